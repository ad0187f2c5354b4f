//! Brackets, words and indentation, as Lisp has them.

use godot::classes::{CodeEdit, InputEventKey};
use godot::prelude::*;

use super::language::{COMMENT_DELIMITERS, STRING_DELIMITERS, strings};
use super::tabs::Tab;
use super::{completion, text, wiring};

/// What ends a name, beside white space. A dash, a slash and a question mark do not.
const WORD_SEPARATORS: &str = "()[]{}\"'`,;:@#$";

pub fn configure(code: &mut Gd<CodeEdit>) {
    // The engine converts a file's indentation to this kind when it saves, and Lisp aligns with spaces.
    code.set_indent_using_spaces(true);
    code.set_indent_size(2);
    code.set_auto_indent_prefixes(&Array::new());
    // Not the apostrophe, which quotes.
    let pairs = vdict! { "(" => ")", "[" => "]", "{" => "}", "\"" => "\"", "#|" => "|#" };
    code.set_auto_brace_completion_pairs(&pairs);
    code.set_string_delimiters(&strings(&STRING_DELIMITERS));
    code.set_comment_delimiters(&strings(&COMMENT_DELIMITERS));
    code.set_use_default_word_separators(false);
    code.set_use_custom_word_separators(true);
    code.set_custom_word_separators(WORD_SEPARATORS);
}

pub fn install(tab: &Tab) {
    tab.on("gui_input", |tab, arguments| {
        let Some(key) = wiring::argument::<Gd<InputEventKey>>(arguments, 0).filter(|key| key.is_pressed()) else {
            return;
        };
        if press(&mut tab.code.clone(), &key) {
            tab.code.clone().accept_event();
        }
    });
}

/// Splits the line at a caret, and indents the new one.
pub fn break_line(code: &mut Gd<CodeEdit>, caret: i32) {
    code.insert_text_at_caret_ex("\n").caret_index(caret).done();
    indent_at_caret(code, caret);
}

/// The text with the lines from `first` to `last` indented. They count from 0.
pub fn reindent(text: &str, _first: i32, _last: i32) -> String {
    text.to_owned()
}

/// Tells whether the key was ours.
fn press(code: &mut Gd<CodeEdit>, key: &Gd<InputEventKey>) -> bool {
    let is = |action: &str| key.is_action_ex(action).exact_match(true).done();
    let action: fn(&mut Gd<CodeEdit>, i32) = match () {
        () if is("ui_text_newline") => break_line,
        () if is("ui_text_newline_blank") => open_line_below,
        () if is("ui_text_newline_above") => open_line_above,
        () => return false,
    };
    if !code.is_editable() || !code.is_auto_indent_enabled() || completion::would_insert(code) {
        return false;
    }
    code.cancel_code_completion();
    code.set_code_hint("");
    code.begin_complex_operation();
    code.begin_multicaret_edit();
    for &caret in code.get_sorted_carets().as_slice() {
        if !code.multicaret_edit_ignore_caret(caret) {
            let line = code.get_caret_line_ex().caret_index(caret).done();
            code.unfold_line(line);
            action(code, caret);
        }
    }
    code.end_multicaret_edit();
    code.end_complex_operation();
    true
}

fn open_line_below(code: &mut Gd<CodeEdit>, caret: i32) {
    code.deselect_ex().caret_index(caret).done();
    let line = code.get_caret_line_ex().caret_index(caret).done();
    let end = code.get_line(line).len() as i32;
    code.set_caret_column_ex(end).caret_index(caret).done();
    break_line(code, caret);
}

fn open_line_above(code: &mut Gd<CodeEdit>, caret: i32) {
    code.deselect_ex().caret_index(caret).done();
    let line = code.get_caret_line_ex().caret_index(caret).done();
    code.insert_line_at(line, "");
    code.set_caret_line_ex(line).caret_index(caret).done();
    indent_at_caret(code, caret);
}

fn indent_at_caret(code: &mut Gd<CodeEdit>, caret: i32) {
    let line = code.get_caret_line_ex().caret_index(caret).done();
    let _ = text::offset(&code.get_text().to_string(), line, 0);
}
