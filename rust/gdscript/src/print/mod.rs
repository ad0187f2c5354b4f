//! From a tree to text, with the origin of each line.

mod expr;
mod stmt;
mod string;
mod wrap;

use std::borrow::Borrow;
use std::fmt;

pub(crate) use string::breaks_comment;
pub use string::quote;

use crate::tree::{Expr, Origin, Stmt, Type};

#[derive(Debug, Default)]
pub struct Printed {
    pub text: String,
    /// One for each line of the text.
    pub origins: Vec<Origin>,
    /// For each depth of indentation from 1, the first statement that reaches it.
    pub depths: Vec<Origin>,
}

/// Indents with tabs. An empty block is `pass`. Statements that are handed over are freed as they are printed.
pub fn print(script: impl IntoIterator<Item: Borrow<Stmt>>) -> Printed {
    let mut printer = Printer::default();
    script.into_iter().for_each(|stmt| printer.stmt(stmt.borrow()));
    printer.end_line();
    printer.out
}

impl Stmt {
    /// How many bytes it takes on one line, with no indentation.
    pub fn width(&self) -> usize {
        let mut printer = Printer::default();
        printer.flat(|printer| printer.stmt(self));
        printer.out.text.trim_end().len()
    }
}

#[derive(Default)]
struct Printer {
    out: Printed,
    /// The origin and the depth that a new line gets.
    origin: Origin,
    depth: usize,
    is_line_open: bool,
    /// Where the open line's text starts, after its tabs.
    line_start: usize,
    /// Whether what is being printed stays on one line, however wide.
    is_flat: bool,
}

impl Printer {
    /// What follows a lambda's block finds its line ended, and so starts another.
    fn write(&mut self, text: &str) {
        if !std::mem::replace(&mut self.is_line_open, true) {
            self.out.text.extend(std::iter::repeat_n('\t', self.depth));
            self.out.origins.push(self.origin);
            self.line_start = self.out.text.len();
            if self.depth > self.out.depths.len() {
                self.out.depths.push(self.origin);
            }
        }
        self.out.text.push_str(text);
    }

    fn words(&mut self, words: &[&str]) {
        words.iter().for_each(|word| self.write(word));
    }

    fn end_line(&mut self) {
        if std::mem::take(&mut self.is_line_open) {
            self.out.text.push('\n');
        }
    }

    fn blank_line(&mut self) {
        self.out.text.push('\n');
        self.out.origins.push(self.origin);
    }

    /// Ends the line, and prints what `inner` does one level deeper.
    fn indented(&mut self, inner: impl FnOnce(&mut Printer)) {
        let origin = self.origin;
        self.end_line();
        self.depth += 1;
        inner(self);
        self.end_line();
        self.depth -= 1;
        self.origin = origin;
    }

    fn separated<T>(&mut self, items: impl IntoIterator<Item = T>, mut each: impl FnMut(&mut Printer, T)) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.write(", ");
            }
            each(self, item);
        }
    }
}

fn display(f: &mut fmt::Formatter<'_>, part: impl FnOnce(&mut Printer)) -> fmt::Result {
    let mut printer = Printer::default();
    part(&mut printer);
    f.write_str(printer.out.text.trim_end_matches('\n'))
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(f, |printer| printer.flat(|printer| printer.expr(self)))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(f, |printer| printer.ty(self))
    }
}

impl fmt::Display for Stmt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(f, |printer| printer.stmt(self))
    }
}
