//! The compiler's side of the panel, for one place where forms run.

use std::collections::VecDeque;

use gdlisp_repl::{Dialect, Line, Repl, Setup, Step, Task, is_unfinished, tasks};
use godot::prelude::*;

use crate::workspace;

#[derive(GodotClass)]
#[class(tool, no_init, internal, base = RefCounted)]
pub struct GDLispReplSession {
    is_in_editor: bool,
    /// Made at its first use, with the revision of the project that it has seen.
    repl: Option<(Repl, u64)>,
    waiting: VecDeque<Task>,
}

#[godot_api]
impl GDLispReplSession {
    #[func]
    fn is_unfinished(input: String) -> bool {
        is_unfinished(&input)
    }

    /// The indentation for the line that follows `before`.
    #[func]
    fn indentation(before: String) -> i64 {
        let text = before + "\n";
        gdlisp_syntax::indent_at(&text, text.matches('\n').count()).unwrap_or(0) as i64
    }

    #[func]
    fn new_evaluator() -> Option<Gd<RefCounted>> {
        super::new_evaluator()
    }

    #[func]
    fn enter(&mut self, input: String) {
        self.waiting = tasks(&input).into();
    }

    /// What to do next: `lines` to show, a `request` to evaluate, `reset` or `quit`. It is empty at the end.
    #[func]
    fn next_step(&mut self) -> VarDictionary {
        let step = self.waiting.pop_front().and_then(|task| Some(self.repl()?.begin(task)));
        match step {
            None => VarDictionary::new(),
            Some(Step::Show(lines)) => vdict! { "lines" => &self.shown(lines) },
            Some(Step::Evaluate { request, .. }) => vdict! { "request" => request },
            Some(Step::Reset) => vdict! { "reset" => true },
            Some(Step::Quit) => vdict! { "quit" => true },
        }
    }

    /// The lines to show for a reply. There are none if it answers an older request.
    #[func]
    fn finish(&mut self, reply: String) -> VarArray {
        let lines = self.repl().and_then(|repl| repl.finish(&reply));
        self.shown(lines.unwrap_or_default())
    }

    #[func]
    fn reset(&mut self) {
        self.repl = None;
        self.waiting.clear();
    }

    /// What has been typed of the name at the end of `before`, and then the names that start so.
    #[func]
    fn completions(&mut self, before: String, after: String) -> PackedStringArray {
        let found = self.repl().and_then(|repl| repl.completions(&format!("{before}{after}"), before.len()));
        let Some(found) = found else { return PackedStringArray::new() };
        let labels = found.items.iter().map(|item| item.label.as_str());
        before.get(found.range).into_iter().chain(labels).map(GString::from).collect()
    }
}

impl GDLispReplSession {
    pub fn create(is_in_editor: bool) -> Gd<GDLispReplSession> {
        Gd::from_object(GDLispReplSession { is_in_editor, repl: None, waiting: VecDeque::new() })
    }

    fn repl(&mut self) -> Option<&mut Repl> {
        let revision = workspace::revision();
        if self.repl.is_none() {
            let (project, folder, is_in_editor) = (workspace::project()?, "res://".to_owned(), self.is_in_editor);
            let setup = Setup { project, folder, dialect: Dialect::GdLisp, is_in_editor, has_color: false };
            self.repl = Some((Repl::new(setup), revision));
        }
        let (repl, seen) = self.repl.as_mut()?;
        if std::mem::replace(seen, revision) != revision {
            repl.refresh();
        }
        Some(repl)
    }

    /// Each line as its kind and its text. An error drops the rest of the input.
    fn shown(&mut self, lines: Vec<Line>) -> VarArray {
        if lines.iter().any(|line| matches!(line, Line::Error(_))) {
            self.waiting.clear();
        }
        let pair = |line| match line {
            Line::Value(text) => varray!["value", text],
            Line::Printed(text) => varray!["printed", text],
            Line::Warning(text) => varray!["warning", text],
            Line::Error(text) => varray!["error", text],
        };
        lines.into_iter().map(|line| pair(line).to_variant()).collect()
    }
}
