//! The line editor, for a terminal.

use std::borrow::Cow;
use std::env;
use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};

use gdlisp_ide::{Completion, Completions};
use gdlisp_repl::{Dialect, is_unfinished};
use gdlisp_syntax::{Class, highlight};
use nu_ansi_term::{Color, Style};
use reedline::{
    ColumnarMenu, Completer, Emacs, FileBackedHistory, Highlighter, KeyCode, KeyModifiers, MenuBuilder, Prompt,
    PromptEditMode, PromptHistorySearch, Reedline, ReedlineEvent, ReedlineMenu, Signal, Span, StyledText, Suggestion,
    ValidationResult, Validator, default_emacs_keybindings,
};

use super::Input;
use crate::terminal;

const HISTORY_LENGTH: usize = 1000;
const MENU: &str = "completions";

/// Reads until Ctrl+D, or until the REPL has ended.
pub fn read(inputs: &Sender<Input>, dialect: Dialect) -> Option<()> {
    let mut keys = default_emacs_keybindings();
    let complete = vec![ReedlineEvent::Menu(MENU.to_owned()), ReedlineEvent::MenuNext];
    keys.add_binding(KeyModifiers::NONE, KeyCode::Tab, ReedlineEvent::UntilFound(complete));
    keys.add_binding(KeyModifiers::SHIFT, KeyCode::BackTab, ReedlineEvent::MenuPrevious);
    let history = history_file().and_then(|file| FileBackedHistory::with_file(HISTORY_LENGTH, file).ok());
    let mut editor = Reedline::create()
        .with_history(Box::new(history.unwrap_or_default()))
        .with_validator(Box::new(Lisp(dialect)))
        .with_highlighter(Box::new(Lisp(dialect)))
        .with_completer(Box::new(Names(inputs.clone())))
        .with_menu(ReedlineMenu::EngineCompleter(Box::new(ColumnarMenu::default().with_name(MENU).with_marker(""))))
        .with_quick_completions(true)
        .with_partial_completions(true)
        .with_edit_mode(Box::new(Emacs::new(keys)))
        .with_ansi_colors(terminal::has_color())
        .use_bracketed_paste(true);
    loop {
        match editor.read_line(&Lisp(dialect)) {
            Ok(Signal::Success(text)) => {
                let _ = editor.sync_history();
                Input::enter(inputs, text)?;
            }
            Ok(Signal::CtrlC) => {}
            Ok(Signal::CtrlD) => return None,
            Err(error) => {
                terminal::error(&format!("cannot read from the terminal: {error}"));
                return None;
            }
        }
    }
}

/// The REPL may end while the prompt is up. An editor leaves raw mode when it is dropped.
pub fn restore_terminal() {
    drop(Reedline::create());
    terminal::print("\x1b[?2004l");
}

pub fn suggestions(found: Option<Completions>) -> Vec<Suggestion> {
    let Some(Completions { range, items }) = found else { return Vec::new() };
    let span = Span::new(range.start, range.end);
    items
        .into_iter()
        .map(|Completion { label, .. }| Suggestion { value: label, span, ..Suggestion::default() })
        .collect()
}

fn history_file() -> Option<PathBuf> {
    let folder = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = folder("XDG_STATE_HOME").or_else(|| folder("LOCALAPPDATA"));
    Some(state.or_else(|| Some(folder("HOME")?.join(".local/state")))?.join("gdlisp").join("history"))
}

struct Lisp(Dialect);

/// The compiler stays on the main thread, so this asks there.
struct Names(Sender<Input>);

impl Completer for Names {
    fn complete(&mut self, line: &str, cursor: usize) -> Vec<Suggestion> {
        let (sender, answer) = channel();
        let _ = self.0.send(Input::Complete(line.to_owned(), cursor, sender));
        answer.recv().unwrap_or_default()
    }
}

impl Validator for Lisp {
    fn validate(&self, line: &str) -> ValidationResult {
        if is_unfinished(line) { ValidationResult::Incomplete } else { ValidationResult::Complete }
    }
}

impl Highlighter for Lisp {
    fn highlight(&self, line: &str, _cursor: usize) -> StyledText {
        let (mut styled, mut done) = (StyledText::new(), 0);
        let part = |range| line.get(range).unwrap_or_default();
        for (range, class) in highlight(line) {
            styled.push((Style::new(), String::from(part(done..range.start))));
            done = range.end;
            styled.push((style(class), String::from(part(range))));
        }
        styled.push((Style::new(), String::from(part(done..line.len()))));
        styled
    }
}

impl Prompt for Lisp {
    fn render_prompt_left(&self) -> Cow<'_, str> {
        if self.0 == Dialect::Birdie { "birdie> " } else { "gdlisp> " }.into()
    }

    fn render_prompt_right(&self) -> Cow<'_, str> {
        "".into()
    }

    fn render_prompt_indicator(&self, _mode: PromptEditMode) -> Cow<'_, str> {
        "".into()
    }

    fn render_prompt_multiline_indicator(&self) -> Cow<'_, str> {
        "   ...> ".into()
    }

    fn render_prompt_history_search_indicator(&self, search: PromptHistorySearch) -> Cow<'_, str> {
        format!("(search: {}) ", search.term).into()
    }
}

fn style(class: Class) -> Style {
    match class {
        Class::Comment => Style::new().dimmed(),
        Class::String | Class::Docstring | Class::NodePath => Color::Green.normal(),
        Class::Number | Class::Constant => Color::Yellow.normal(),
        Class::Keyword | Class::ControlFlow => Color::Magenta.normal(),
        Class::Definition => Color::Blue.bold(),
        Class::Function => Color::Blue.normal(),
        Class::Type => Color::Cyan.normal(),
        Class::Error => Color::Red.normal(),
        Class::Member | Class::Punctuation | Class::Bracket | Class::Name => Style::new(),
    }
}
