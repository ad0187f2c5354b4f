//! Brackets, words and indentation, as Lisp has them.

use gdlisp_project::catch_panic;
use gdlisp_syntax::indent_at;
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
    let line = code.get_caret_line_ex().caret_index(caret).done();
    if wanted_indent(code, line).is_some() {
        let above = code.get_line(line - 1).to_string();
        let [start, end] = [above.trim_end_matches([' ', '\t']), &above].map(|text| text.chars().count() as i32);
        code.remove_text(line - 1, start, line - 1, end);
        indent_at_caret(code, caret);
    }
}

/// The text with the lines from `first` to `last` indented. They count from 0.
pub fn reindent(text: &str, first: i32, last: i32) -> String {
    // The engine reads these lines from the answer without counting them, so a failure must give the text back.
    let lines = first.max(0) as usize..=last.max(0) as usize;
    catch_panic("", || gdlisp_syntax::reindent(text, lines)).unwrap_or_else(|_| text.to_owned())
}

/// Lays the whole text out as `gdlisp fmt` would, as one step of undo.
pub fn format(tab: &Tab) {
    let (mut code, old) = (tab.code.clone(), tab.text());
    let Ok(new) = gdlisp_syntax::format(&old) else { return wiring::inform("Fix the syntax errors first.") };
    if new == old {
        return;
    }
    // Only white space changes, so the caret stays after as many other characters.
    let is_ink = |c: &char| !c.is_whitespace();
    let caret = text::offset(&old, code.get_caret_line(), code.get_caret_column());
    let ink_before = old.get(..caret).unwrap_or_default().chars().filter(is_ink).count();
    let ends = new.char_indices().filter(|(_, c)| is_ink(c)).map(|(at, c)| at + c.len_utf8());
    let (line, column) = text::position(&new, ends.take(ink_before).last().unwrap_or(0));
    let scroll = code.get_v_scroll();
    code.set_text(&new);
    code.set_v_scroll(scroll);
    code.set_caret_line(line);
    code.set_caret_column(column);
    code.emit_signal("text_changed", &[]);
}

/// Tells whether the key was ours.
fn press(code: &mut Gd<CodeEdit>, key: &Gd<InputEventKey>) -> bool {
    let is = |action: &str| key.is_action_ex(action).exact_match(true).done();
    let action: fn(&mut Gd<CodeEdit>, i32) = match () {
        () if is("ui_text_newline") => break_line,
        () if is("ui_text_newline_blank") => open_line_below,
        () if is("ui_text_newline_above") => open_line_above,
        () if is("ui_text_indent") && is_misindented(code) => indent_at_caret,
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

/// Whether the caret is in the margin of a line that is not where it belongs. There Tab puts it right.
fn is_misindented(code: &Gd<CodeEdit>) -> bool {
    let line = code.get_caret_line();
    let margin = code.get_first_non_whitespace_column(line);
    !code.has_selection()
        && code.get_caret_column() <= margin
        && wanted_indent(code, line).is_some_and(|wanted| wanted != margin as usize)
}

fn indent_at_caret(code: &mut Gd<CodeEdit>, caret: i32) {
    let line = code.get_caret_line_ex().caret_index(caret).done();
    let Some(spaces) = wanted_indent(code, line) else { return };
    let margin = code.get_first_non_whitespace_column(line);
    code.remove_text(line, 0, line, margin);
    code.insert_text(&" ".repeat(spaces), line, 0);
    code.set_caret_column_ex(spaces as i32).caret_index(caret).done();
}

/// `None` inside a string.
fn wanted_indent(code: &Gd<CodeEdit>, line: i32) -> Option<usize> {
    indent_at(&code.get_text().to_string(), line as usize)
}
