//! The compiler's entry point.

use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::generated::LineMap;
use crate::source::{FileId, Location, SourceFile, Sources, Span};

/// The static function that holds a program's top-level expressions. It gives the last one's value, and may suspend.
pub const MAIN_FUNCTION: &str = "__gdlisp_main";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Options {
    /// The project setting `gdlisp/class_prefix`.
    pub class_prefix: String,
    pub optimize: bool,
    /// The one file that may hold top-level expressions.
    pub program: Option<String>,
}

impl Default for Options {
    fn default() -> Options {
        Options { class_prefix: String::new(), optimize: true, program: None }
    }
}

#[derive(Debug, Clone)]
pub struct Output {
    /// `None` if there is an error in the file or in a module that it needs.
    pub script: Option<Script>,
    /// The file's errors and warnings, and the errors of the modules that it needs.
    pub diagnostics: Vec<Diagnostic>,
    /// Every other file that the result depends on, however indirectly, missing ones too. Sorted.
    pub dependencies: Vec<String>,
    /// The name that a `global` class gives the script.
    pub global_class: Option<String>,
}

#[derive(Debug, Clone)]
pub struct Script {
    pub text: String,
    pub line_map: LineMap,
}

/// Compiles files, and remembers the modules that it has seen, so that many files cost little more than one.
///
/// The output does not depend on the order of the calls. A session stays on the thread that made it, and brings
/// its own stack.
pub struct Session {
    sources: Rc<dyn Sources>,
    options: Options,
    files: Vec<Rc<SourceFile>>,
}

impl Session {
    pub fn new(sources: Rc<dyn Sources>, options: Options) -> Session {
        Session { sources, options, files: Vec::new() }
    }

    pub fn compile(&mut self, path: &str) -> Output {
        Output { script: None, ..self.check(path) }
    }

    /// As [`Session::compile`], without the script.
    pub fn check(&mut self, path: &str) -> Output {
        let _ = (self.sources.exists(path), &self.options);
        Output { script: None, diagnostics: Vec::new(), dependencies: Vec::new(), global_class: None }
    }

    /// Forgets a file that has changed, appeared or gone, and all that depends on it.
    /// After a change to the project's names, start a new session.
    pub fn invalidate(&mut self, _path: &str) {}

    /// The file as Lisp text with its macros expanded: all of it, or only the innermost macro call around `offset`.
    pub fn expand(&mut self, _path: &str, _offset: Option<u32>) -> Result<String, Vec<Diagnostic>> {
        Err(Vec::new())
    }

    pub fn file(&self, file: FileId) -> Option<&Rc<SourceFile>> {
        self.files.get(file.0 as usize)
    }

    pub fn locate(&self, span: Span) -> Option<Location> {
        Some(self.file(span.file)?.locate(span.start))
    }
}
