//! Ctrl+click, and tooltips.

use gdlisp_ide::{Definition, HelpKind, HelpTopic, Place};
use godot::classes::script_language_extension::LookupResultType;
use godot::classes::{ResourceLoader, Script};
use godot::global::Error;
use godot::prelude::*;

use super::tabs::Tab;
use super::{analysis, text, wiring};
use crate::workspace;

/// A tooltip does not wrap by itself.
const TOOLTIP_WIDTH: usize = 80;

pub fn install(tab: &Tab) {
    tab.code.clone().set_tooltip_request_func(&tab.callable(|tab, _| tooltip(tab).unwrap_or_default()));
}

/// Where the name at the mark in `marked` is defined.
pub fn definition(path: &str, marked: &str) -> VarDictionary {
    let found = text::unmark(marked).and_then(|(text, at)| analysis::ask(path, &text, |ide| ide.definition(path, at)));
    let answer = match found {
        Some(Definition::Source(place)) => in_script(path, &place),
        Some(Definition::Help(topic)) => Some(in_help(topic)),
        None => None,
    };
    // After a failure the engine tries the word as a file's path, which serves scenes and textures.
    answer.unwrap_or_else(|| vdict! { "result" => Error::ERR_CANT_RESOLVE, "type" => 0 })
}

fn in_script(from: &str, place: &Place) -> Option<VarDictionary> {
    let mut answer =
        vdict! { "result" => Error::OK, "type" => LookupResultType::SCRIPT_LOCATION, "location" => place.start().line };
    if place.path() != from {
        let mut loader = ResourceLoader::singleton();
        let is_script = place.path().ends_with(".gd") || gdlisp_compiler::source::is_lisp_path(place.path());
        let script = (is_script && loader.exists(place.path())).then(|| loader.load(place.path()))??;
        answer.set("script", &script.try_cast::<Script>().ok()?);
    }
    Some(answer)
}

fn in_help(HelpTopic { class, member, kind }: HelpTopic) -> VarDictionary {
    let has_prefix = matches!(class.as_str(), "Cons" | "Symbol" | "Cell" | "Function");
    let prefix = workspace::project().filter(|_| has_prefix).map(|project| project.settings().class_prefix);
    let class = prefix.unwrap_or_default() + &class;
    let kind = match kind {
        HelpKind::Class => LookupResultType::CLASS,
        HelpKind::Method => LookupResultType::CLASS_METHOD,
        HelpKind::Property => LookupResultType::CLASS_PROPERTY,
        HelpKind::Signal => LookupResultType::CLASS_SIGNAL,
        HelpKind::Constant => LookupResultType::CLASS_CONSTANT,
        HelpKind::Enum => LookupResultType::CLASS_ENUM,
    };
    vdict! { "result" => Error::OK, "type" => kind, "class_name" => class, "class_member" => member }
}

/// The signature and the docstring of the name under the pointer. For its own names the engine shows its help.
fn tooltip(tab: &Tab) -> Option<String> {
    wiring::editor_setting::<bool>("text_editor/behavior/documentation/enable_tooltips").filter(|&is_on| is_on)?;
    let pointer = tab.code.get_local_mouse_position().to_vector2i();
    let at = tab.code.get_line_column_at_pos_ex(pointer).clamp_line(false).clamp_column(false).done();
    let (path, text) = (tab.path(), tab.text());
    let at = (at.x >= 0 && at.y >= 0).then(|| text::offset(&text, at.y, at.x))?;
    let hover = analysis::ask(&path, &text, |ide| match ide.definition(&path, at) {
        Some(Definition::Help(_)) => None,
        _ => ide.hover(&path, at),
    })?;
    let doc: Vec<String> = hover.doc.lines().map(wrap).collect();
    Some(format!("{}\n\n{}", hover.signature, doc.join("\n")).trim_end().to_owned())
}

fn wrap(line: &str) -> String {
    let (mut wrapped, mut width) = (String::new(), 0);
    for word in line.split_inclusive(' ') {
        let length = word.chars().count();
        if width > 0 && width + length > TOOLTIP_WIDTH {
            wrapped.push('\n');
            width = 0;
        }
        wrapped.push_str(word);
        width += length;
    }
    wrapped
}
