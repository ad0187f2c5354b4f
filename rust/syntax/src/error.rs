//! What is wrong with a text.

use std::ops::Range;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SyntaxError {
    /// Bytes of the text.
    pub range: Range<usize>,
    pub message: String,
    /// What to try.
    pub hint: String,
    /// Another place that explains this one.
    pub note: Option<(Range<usize>, String)>,
    /// More text at the end could put it right.
    pub is_unfinished: bool,
}

impl SyntaxError {
    pub(crate) fn new(range: Range<usize>, message: impl Into<String>, hint: impl Into<String>) -> SyntaxError {
        SyntaxError { range, message: message.into(), hint: hint.into(), note: None, is_unfinished: false }
    }

    pub(crate) fn unfinished(self) -> SyntaxError {
        SyntaxError { is_unfinished: true, ..self }
    }

    pub(crate) fn with_note(self, range: Range<usize>, message: impl Into<String>) -> SyntaxError {
        SyntaxError { note: Some((range, message.into())), ..self }
    }
}

/// Keeps the first errors only: a file that is not Lisp at all has one for every few bytes.
#[derive(Debug, Default)]
pub(crate) struct Errors(pub Vec<SyntaxError>);

impl Errors {
    const LIMIT: usize = 50;

    pub fn add(&mut self, error: impl FnOnce() -> SyntaxError) {
        if self.0.len() < Errors::LIMIT {
            self.0.push(error());
        }
    }
}
