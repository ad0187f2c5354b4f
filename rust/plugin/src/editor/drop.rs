//! Files and nodes that are dropped into the text. The engine would write GDScript for them.

use gdlisp_compiler::source::{file_stem, is_lisp_path};
use gdlisp_syntax::atom::string_literal;
use godot::classes::{Input, Os};
use godot::global::Key;
use godot::prelude::*;

use super::tabs::Tab;
use super::{surroundings, typing, wiring};

/// What the keys that are held ask for, as in GDScript.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    /// Ctrl.
    Declaration,
    /// Alt.
    Export,
}

pub fn install(tab: &Tab) {
    let can_drop = tab.callable(|tab, arguments| !forms(tab, arguments).is_empty());
    let drop = tab.callable(|tab, arguments| {
        if let Some(position) = wiring::argument::<Vector2>(arguments, 0) {
            insert(tab, position, &forms(tab, arguments));
        }
    });
    tab.code.clone().set_drag_forwarding(&Callable::invalid(), &can_drop, &drop);
}

fn insert(tab: &Tab, position: Vector2, forms: &[String]) {
    if forms.is_empty() {
        return;
    }
    let mut code = tab.code.clone();
    code.remove_secondary_carets();
    // A drop made from the keyboard has no position.
    if position.is_finite() {
        let at = code.get_line_column_at_pos(position.to_vector2i());
        code.deselect();
        code.set_caret_line(at.y);
        code.set_caret_column(at.x);
    }
    code.begin_complex_operation();
    for (index, form) in forms.iter().enumerate() {
        match index {
            0 => {}
            _ if form.starts_with('(') => typing::break_line(&mut code, 0),
            _ => code.insert_text_at_caret(" "),
        }
        code.insert_text_at_caret(form);
    }
    code.end_complex_operation();
    code.grab_focus();
}

fn forms(tab: &Tab, arguments: &[&Variant]) -> Vec<String> {
    let Some(data) = wiring::argument::<VarDictionary>(arguments, 1) else { return Vec::new() };
    let field = |name: &str| data.get(name).unwrap_or_default();
    let form = wanted_form();
    match field("type").to_string().as_str() {
        "files" | "files_and_dirs" => {
            let paths = field("files").try_to_relaxed::<PackedStringArray>().unwrap_or_default();
            paths.as_slice().iter().map(|path| file(&path.to_string(), form)).collect()
        }
        "resource" => {
            let path = field("resource").try_to::<Gd<Resource>>().map(|resource| resource.get_path().to_string());
            path.iter().filter(|path| !path.is_empty() && !path.contains("::")).map(|path| file(path, form)).collect()
        }
        "nodes" => {
            let paths = field("nodes").try_to::<VarArray>().unwrap_or_default();
            let nodes =
                paths.iter_shared().filter_map(|path| tab.code.get_node_or_null(&path.try_to::<NodePath>().ok()?));
            nodes.filter_map(|dropped| node(tab, &dropped, form)).collect()
        }
        "obj_property" => vec![string_literal(&field("property").to_string())],
        _ => Vec::new(),
    }
}

fn wanted_form() -> Form {
    let command = if Os::singleton().has_feature("macos") { Key::META } else { Key::CTRL };
    match [command, Key::ALT].map(|key| Input::singleton().is_key_pressed(key)) {
        [true, _] => Form::Declaration,
        [_, true] => Form::Export,
        _ => Form::Plain,
    }
}

fn file(path: &str, form: Form) -> String {
    let literal = string_literal(path);
    match form {
        _ if form == Form::Plain || path.ends_with('/') => literal,
        _ if is_lisp_path(path) => format!("(use {literal})"),
        Form::Export => format!("(defvar {} (preload {literal}) (export))", variable(file_stem(path))),
        _ => format!("(defconst {} (preload {literal}))", variable(file_stem(path)).to_uppercase()),
    }
}

fn node(tab: &Tab, node: &Gd<Node>, form: Form) -> Option<String> {
    let path = surroundings::reference(&surroundings::home(tab)?, node);
    let (name, class) = (variable(&node.get_name().to_string()), node.get_class());
    Some(match form {
        Form::Plain => path,
        Form::Declaration => format!("(defvar {name} (the {class} {path}) onready)"),
        Form::Export => format!("(defvar {name} (export {class}))"),
    })
}

/// A variable's name after a file's or a node's.
fn variable(name: &str) -> String {
    let name = GString::from(name).to_snake_case().to_string();
    let name = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    if name.starts_with(char::is_alphabetic) { name } else { format!("_{name}") }
}
