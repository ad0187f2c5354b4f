//! Answers each request.

use std::collections::BTreeMap;
use std::ops::Range;

use gdlisp_compiler::engine;
use gdlisp_ide::{Completion, Definition, Ide, Reference, outline};
use gdlisp_project::catch_panic;
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::convert;
use super::documents::{Document, Documents};

pub type Answer = Result<Value, Refusal>;
type Refusal = (ErrorCode, String);

pub fn capabilities() -> Value {
    json!({
        "textDocumentSync": {"openClose": true, "change": 1, "save": true},
        "completionProvider": {"triggerCharacters": ["(", ":", "@", "/"]},
        "hoverProvider": true,
        "signatureHelpProvider": {"triggerCharacters": [" "]},
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": {"prepareProvider": true},
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "documentOnTypeFormattingProvider": {"firstTriggerCharacter": "\n"},
    })
}

pub fn answer(documents: &mut Documents, client: &Value, method: &str, params: &Value) -> Answer {
    let handler: fn(&mut Request) -> Answer = match method {
        "textDocument/completion" => completion,
        "textDocument/hover" => hover,
        "textDocument/signatureHelp" => signature_help,
        "textDocument/definition" => definition,
        "textDocument/references" => references,
        "textDocument/documentHighlight" => highlights,
        "textDocument/prepareRename" => prepare_rename,
        "textDocument/rename" => rename,
        "textDocument/documentSymbol" => symbols,
        "textDocument/formatting" => formatting,
        "textDocument/onTypeFormatting" => indentation,
        _ => return Err((ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
    };
    let document = convert::text_at(params, "/textDocument/uri").and_then(|uri| documents.get(uri));
    let document = document.cloned().ok_or_else(|| invalid("the document is not open"))?;
    let answered = catch_panic(method, || handler(&mut Request { documents, document, client, params }));
    answered.unwrap_or_else(|problem| Err((ErrorCode::InternalError, problem.message)))
}

struct Request<'a> {
    documents: &'a mut Documents,
    document: Document,
    client: &'a Value,
    params: &'a Value,
}

impl Request<'_> {
    fn offset(&self) -> Result<usize, Refusal> {
        let offset = self.params.get("position").and_then(|at| convert::offset(&self.document.file, at));
        offset.ok_or_else(|| invalid("the position is missing"))
    }

    /// Asks about the request's position.
    fn ask<T>(&mut self, question: impl FnOnce(&mut Ide, &str, usize) -> T) -> Result<T, Refusal> {
        let offset = self.offset()?;
        let answer = self.documents.ask(&self.document, |ide, path| question(ide, path, offset));
        answer.map_err(|message| (ErrorCode::InternalError, message))
    }

    fn range(&self, range: &Range<usize>) -> Value {
        convert::range(&self.document.file, range)
    }

    fn client_has(&self, capability: &str) -> bool {
        self.client.pointer(capability) == Some(&Value::Bool(true))
    }
}

fn invalid(message: &str) -> Refusal {
    (ErrorCode::InvalidParams, message.to_owned())
}

fn failed(message: String) -> Refusal {
    (ErrorCode::RequestFailed, message)
}

fn completion(request: &mut Request) -> Answer {
    let Some(found) = request.ask(Ide::completions)? else { return Ok(Value::Null) };
    let typed = request.document.file.text.get(found.range.clone()).unwrap_or_default().to_lowercase();
    // Typing on can only narrow this, so the client need not ask again.
    let fits = |item: &&Completion| {
        let mut letters = item.label.chars().flat_map(char::to_lowercase);
        typed.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    let range = request.range(&found.range);
    let item = |(rank, item): (usize, &Completion)| {
        json!({
            "label": item.label,
            "kind": convert::kind_numbers(item.kind).completion,
            "detail": item.detail,
            "documentation": convert::markdown(&item.doc),
            "sortText": format!("{rank:05}"),
            "textEdit": {"range": range, "newText": item.label},
        })
    };
    let items: Value = found.items.iter().filter(fits).enumerate().map(item).collect();
    Ok(Value::from_iter([("isIncomplete", false.into()), ("items", items)]))
}

fn hover(request: &mut Request) -> Answer {
    let Some(hover) = request.ask(Ide::hover)? else { return Ok(Value::Null) };
    let mut text = format!("```lisp\n{}\n```\n\n{}", hover.signature, hover.doc).trim_end().to_owned();
    if let Some(Definition::Help(topic)) = request.ask(Ide::definition)?
        && (topic.class.starts_with('@') || engine::is_global_name(&topic.class))
    {
        text += &format!("\n\n[Godot's manual]({})", convert::manual_url(&topic));
    }
    Ok(json!({"contents": convert::markdown(&text), "range": request.range(&hover.range)}))
}

fn signature_help(request: &mut Request) -> Answer {
    let has_offsets =
        request.client_has("/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport");
    Ok(request.ask(Ide::signature_help)?.map(|help| convert::signature_help(&help, has_offsets)).into())
}

fn definition(request: &mut Request) -> Answer {
    let Some(Definition::Source(place)) = request.ask(Ide::definition)? else { return Ok(Value::Null) };
    Ok(request.documents.location(&request.document, &place).map(|location| vec![location]).into())
}

fn references(request: &mut Request) -> Answer {
    let others = request.documents.neighbours(&request.document);
    let wants_definition = request.params.pointer("/context/includeDeclaration") != Some(&Value::Bool(false));
    let found = request.ask(|ide, path, offset| ide.references(path, offset, &others))?;
    let wanted = found.iter().filter(|found| wants_definition || !found.is_definition);
    Ok(wanted.filter_map(|found| request.documents.location(&request.document, &found.place)).collect())
}

fn highlights(request: &mut Request) -> Answer {
    let found = request.ask(|ide, path, offset| ide.references(path, offset, &[]))?;
    let is_here = |found: &&Reference| found.place.path() == request.document.file.path;
    Ok(found.iter().filter(is_here).map(|found| json!({"range": request.range(&found.place.range)})).collect())
}

fn prepare_rename(request: &mut Request) -> Answer {
    let place = request.ask(Ide::prepare_rename)?.map_err(failed)?;
    Ok(json!({"range": request.range(&place.range), "placeholder": place.text()}))
}

fn rename(request: &mut Request) -> Answer {
    let name = convert::text_at(request.params, "/newName").ok_or_else(|| invalid("the new name is missing"))?;
    let others = request.documents.neighbours(&request.document);
    let mut changes = BTreeMap::<String, Vec<Value>>::new();
    for edit in request.ask(|ide, path, offset| ide.rename(path, offset, name, &others))?.map_err(failed)? {
        let uri = request.documents.uri(&request.document, edit.place.path());
        let uri = uri.ok_or_else(|| failed(format!("`{}` cannot be edited", edit.place.path())))?;
        let range = convert::range(&edit.place.file, &edit.place.range);
        changes.entry(uri).or_default().push(json!({"range": range, "newText": edit.text}));
    }
    Ok(json!({"changes": changes}))
}

fn symbols(request: &mut Request) -> Answer {
    let file = &request.document.file;
    Ok(outline(&file.text).iter().map(|item| convert::document_symbol(file, item)).collect())
}

/// One edit, from the first line that changes to the last. A file with syntax errors is left alone.
fn formatting(request: &mut Request) -> Answer {
    let old = request.document.file.text.as_str();
    let new = match gdlisp_syntax::format(old) {
        Ok(new) if new != old => new,
        _ => return Ok(json!([])),
    };
    let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let start: usize = old.split_inclusive('\n').zip(new.split_inclusive('\n')).map_while(same).sum();
    let (old, new) = (old.split_at(start).1, new.split_at(start).1);
    let end: usize = old.split_inclusive('\n').rev().zip(new.split_inclusive('\n').rev()).map_while(same).sum();
    let text = new.split_at(new.len() - end).0.replace('\n', request.document.line_end.as_str());
    Ok(json!([{"range": request.range(&(start..start + old.len() - end)), "newText": text}]))
}

fn indentation(request: &mut Request) -> Answer {
    let file = &request.document.file;
    let line = file.line(request.offset()? as u32);
    let start = file.line_start(line) as usize;
    let margin = file.text.bytes().skip(start).take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let edit = |spaces| json!({"range": request.range(&(start..start + margin)), "newText": " ".repeat(spaces)});
    Ok(gdlisp_syntax::indent_at(&file.text, line as usize - 1).map(edit).into_iter().collect())
}
