//! Between our answers and the protocol's JSON. Its columns count UTF-16 code units.

use std::ops::Range;

use gdlisp_compiler::Severity;
use gdlisp_compiler::source::SourceFile;
use gdlisp_ide::{HelpKind, HelpTopic, NameKind, OutlineItem, Place, Report, SignatureHelp};
use serde_json::{Value, json};

pub fn text_at<'a>(value: &'a Value, pointer: &str) -> Option<&'a str> {
    value.pointer(pointer)?.as_str()
}

/// A position past the end of its line, or of the file, means that end.
pub fn offset(file: &SourceFile, position: &Value) -> Option<usize> {
    let number = |name| position.get(name)?.as_u64();
    let start = file.line_start(u32::try_from(number("line")?).unwrap_or(u32::MAX).saturating_add(1)) as usize;
    let line = file.text.get(start..)?.split('\n').next()?;
    let (wanted, mut units) = (number("character")?, 0);
    let reached = line.char_indices().find(|(_, c)| {
        units += c.len_utf16() as u64;
        units > wanted
    });
    Some(start + reached.map_or(line.len(), |(at, _)| at))
}

pub fn range(file: &SourceFile, range: &Range<usize>) -> Value {
    let position = |offset: usize| {
        let line = file.line(offset as u32);
        let before = file.text.get(file.line_start(line) as usize..offset).unwrap_or_default();
        json!({"line": line - 1, "character": before.encode_utf16().count()})
    };
    json!({"start": position(range.start), "end": position(range.end)})
}

pub fn diagnostic(report: &Report, location: impl Fn(&Place) -> Option<Value>) -> Value {
    let note = |(place, message): &(Place, String)| Some(json!({"location": location(place)?, "message": message}));
    json!({
        "range": range(&report.place.file, &report.place.range),
        "severity": if report.severity == Severity::Error { 1 } else { 2 },
        "source": "gdlisp",
        "message": format!("{}\n{}", report.message, report.hint).trim_end(),
        "relatedInformation": report.notes.iter().filter_map(note).collect::<Vec<_>>(),
    })
}

pub fn markdown(text: &str) -> Value {
    json!({"kind": "markdown", "value": text})
}

pub fn signature_help(help: &SignatureHelp, has_offsets: bool) -> Value {
    let units = |end: usize| help.label.get(..end).unwrap_or_default().encode_utf16().count();
    let param = |range: &Range<usize>| match has_offsets {
        true => json!({"label": [units(range.start), units(range.end)]}),
        false => json!({"label": help.label.get(range.clone())}),
    };
    let params: Vec<Value> = help.params.iter().map(param).collect();
    json!({
        "signatures": [{"label": help.label, "documentation": markdown(&help.doc), "parameters": params}],
        "activeSignature": 0,
        "activeParameter": help.active.unwrap_or(help.params.len()),
    })
}

pub fn document_symbol(file: &SourceFile, item: &OutlineItem) -> Value {
    json!({
        "name": item.name,
        "detail": item.detail,
        "kind": kind_numbers(item.kind).symbol,
        "range": range(file, &item.range),
        "selectionRange": range(file, &item.name_range),
        "children": item.children.iter().map(|child| document_symbol(file, child)).collect::<Vec<_>>(),
    })
}

pub struct KindNumbers {
    pub completion: u8,
    pub symbol: u8,
}

pub fn kind_numbers(kind: NameKind) -> KindNumbers {
    let (completion, symbol) = match kind {
        NameKind::Keyword => (14, 20),
        NameKind::Macro | NameKind::Function => (3, 12),
        NameKind::Method => (2, 6),
        NameKind::Variable => (6, 13),
        NameKind::Field => (5, 8),
        NameKind::Signal => (23, 24),
        NameKind::Constant => (21, 14),
        NameKind::Enum => (13, 10),
        NameKind::EnumMember => (20, 22),
        NameKind::Class => (7, 5),
    };
    KindNumbers { completion, symbol }
}

/// The topic's place in the engine's online manual.
pub fn manual_url(topic: &HelpTopic) -> String {
    let class = topic.class.to_lowercase();
    let page = format!("https://docs.godotengine.org/en/stable/classes/class_{class}.html");
    let (class, member) = (class.trim_start_matches('@'), topic.member.to_lowercase().replace('_', "-"));
    let kind = match topic.kind {
        HelpKind::Class => return page,
        HelpKind::Enum => return format!("{page}#enum-{class}-{member}"),
        HelpKind::Method if member.starts_with('-') => "private-method",
        HelpKind::Method => "method",
        HelpKind::Property => "property",
        HelpKind::Signal => "signal",
        HelpKind::Constant => "constant",
    };
    format!("{page}#class-{class}-{kind}-{}", member.trim_start_matches('-'))
}
