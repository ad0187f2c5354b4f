//! The compiler's entry point.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Note};
use crate::eval::Interpreter;
use crate::generated::LineMap;
use crate::hir::{Callee, Expr, ExprKind};
use crate::limits::{self, with_stack};
use crate::module::ItemKind;
use crate::resolve::MacroHost;
use crate::source::{FileId, Location, SourceFile, Sources, Span};
use crate::value::Form;
use crate::world::World;
use crate::{expansion, names};

/// How many of the macros behind an error it names.
const NOTED_MACROS: usize = 4;

/// The static function that holds a program's top-level expressions. It gives the last one's value, and may suspend.
pub const MAIN_FUNCTION: &str = "__gdlisp_main";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Options {
    /// The project setting `gdlisp/class_prefix`.
    pub class_prefix: String,
    pub optimize: bool,
    /// The one file that may hold top-level expressions.
    pub program: Option<String>,
    /// The program's functions may be replaced while code that calls them lives on, as in the REPL.
    /// So nothing may rely on what they are inferred to return.
    pub is_redefinable: bool,
}

impl Options {
    /// Whether GDScript knows one of the native classes that take the prefix by this name.
    pub(crate) fn is_prefixed_class(&self, name: &str) -> bool {
        matches!(name.strip_prefix(self.class_prefix.as_str()), Some("Cons" | "Symbol" | "Cell" | "Function"))
    }
}

impl Default for Options {
    fn default() -> Options {
        Options { class_prefix: String::new(), optimize: true, program: None, is_redefinable: false }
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
    world: World,
}

impl Session {
    pub fn new(sources: Rc<dyn Sources>, options: Options) -> Session {
        Session { world: with_stack(|| World::new(sources, options)) }
    }

    pub fn compile(&mut self, path: &str) -> Output {
        let file = self.build(path);
        let world = &self.world;
        let files = world.closure(file);
        let diagnostics: Vec<Diagnostic> =
            files.iter().flat_map(|&member| self.diagnostics(member, member == file)).collect();
        let is_sound = files.iter().all(|&member| world[member].errors == 0);
        let others = files.iter().flat_map(|&member| world[member].files.iter().chain([&world[member].source.path]));
        let dependencies: BTreeSet<&String> = others.filter(|other| *other != path).collect();
        let main = world[file].main_class.map(|main| &world[main]);
        let global = main.filter(|main| matches!(&main.kind, ItemKind::Class(head) if head.is_global));
        Output {
            script: world[file].script.clone().filter(|_| is_sound),
            diagnostics,
            dependencies: dependencies.into_iter().cloned().collect(),
            global_class: global.map(|main| names::translate(main.symbol.stem()).into()),
        }
    }

    /// As [`Session::compile`], without the script.
    pub fn check(&mut self, path: &str) -> Output {
        Output { script: None, ..self.compile(path) }
    }

    /// Resolves and types a module, errors or not, for [`Session::world`]. `None` if it cannot be read.
    pub fn analyze(&mut self, path: &str) -> Option<FileId> {
        with_stack(|| {
            let file = self.world.load(path).ok()?;
            self.world.analyse(file);
            Some(file)
        })
    }

    pub fn world(&self) -> &World {
        &self.world
    }

    /// Forgets a file that has changed, appeared or gone, and all that depends on it.
    /// After a change to the project's names, start a new session.
    pub fn invalidate(&mut self, path: &str) {
        with_stack(|| self.world.forget(path));
    }

    /// The file as Lisp text with its macros expanded: all of it, or only the innermost macro call around `offset`.
    pub fn expand(&mut self, path: &str, offset: Option<u32>) -> Result<String, Vec<Diagnostic>> {
        self.invalidate(path);
        with_stack(|| {
            let file = self.open(path);
            let forms: Vec<Form> = self.world[file].pending.iter().rev().map(|(form, _)| form.clone()).collect();
            self.world.keeps_expansions = true;
            self.world.resolve(file);
            self.world.keeps_expansions = false;
            let mut errors = self.errors(file);
            // One call can be shown although there is an error elsewhere.
            let is_here =
                |error: &Diagnostic| offset.is_none_or(|offset| error.span.file == file && error.span.contains(offset));
            let may_show = self.world[file].fuel > 0 && (offset.is_some() || errors.is_empty());
            let text = may_show.then(|| expansion::expanded_text(&self.world, file, &forms, offset)).flatten();
            text.ok_or_else(|| {
                errors.retain(is_here);
                let at = Span::new(file, offset.unwrap_or(0), offset.unwrap_or(0));
                errors.extend(
                    errors
                        .is_empty()
                        .then(|| Diagnostic::error(at, "there is no macro call here", "put the cursor in one")),
                );
                errors
            })
        })
    }

    /// Runs the program's top-level expressions in the macro interpreter, and gives what they print.
    /// Tests hold this against what the compiled program prints in Godot.
    pub fn interpret(&mut self, path: &str) -> Result<String, Vec<Diagnostic>> {
        with_stack(|| {
            let file = self.open(path);
            self.world.resolve(file);
            let errors = self.errors(file);
            if !errors.is_empty() {
                return Err(errors);
            }
            let main = self.world.items(file).find(|&item| matches!(self.world[item].kind, ItemKind::Main));
            let Some(main) = main else { return Ok(String::new()) };
            let call = Expr::new(ExprKind::Call(Callee::Item(main), Vec::new()), self.world[main].span);
            let interpreter = Interpreter::default();
            let mut host = MacroHost { world: &mut self.world, file, order: u32::MAX };
            interpreter.evaluate(&mut host, &call).map(|_| interpreter.take_output()).map_err(|error| vec![error])
        })
    }

    pub fn file(&self, file: FileId) -> Option<&Rc<SourceFile>> {
        Some(&self.world.module(file)?.source)
    }

    pub fn locate(&self, span: Span) -> Option<Location> {
        Some(self.file(span.file)?.locate(span.start))
    }

    fn build(&mut self, path: &str) -> FileId {
        with_stack(|| {
            let file = self.open(path);
            self.world.analyse(file);
            self.world.lower(file);
            file
        })
    }

    fn open(&mut self, path: &str) -> FileId {
        self.world.load(path).unwrap_or_else(|reason| {
            self.world.add_broken(
                path,
                String::new(),
                0,
                format!("cannot read {path}: {reason}"),
                "check the path".to_owned(),
            )
        })
    }

    fn errors(&self, file: FileId) -> Vec<Diagnostic> {
        self.world.closure(file).into_iter().flat_map(|member| self.diagnostics(member, false)).collect()
    }

    /// A module's diagnostics in the order of its text, each once, with the macros that it arose in.
    fn diagnostics(&self, file: FileId, with_warnings: bool) -> Vec<Diagnostic> {
        let module = &self.world[file];
        // An error may be why a name seems unused.
        let is_wanted = |diagnostic: &&Diagnostic| diagnostic.is_error() || (with_warnings && module.errors == 0);
        // What the reader made of broken text is a guess, and errors in a guess would only mislead.
        let count = if module.syntax_errors > 0 { module.syntax_errors } else { module.diagnostics.len() };
        let mut all: Vec<Diagnostic> = module.diagnostics.iter().take(count).filter(is_wanted).cloned().collect();
        all.sort_by(|a, b| (a.span.start, &a.message).cmp(&(b.span.start, &b.message)));
        all.dedup_by(|a, b| a.span.start == b.span.start && a.message == b.message);
        for diagnostic in &mut all {
            let owner = &self.world[diagnostic.span.file];
            let of = |span: Span| owner.expansions.get((span.expansion as usize).checked_sub(1)?);
            let chain = std::iter::successors(of(diagnostic.span), |expansion| of(expansion.call)).take(limits::DEPTH);
            let mut seen = Vec::new();
            for expansion in chain.filter(|expansion| expansion.definition.file != FileId::PRELUDE) {
                if !seen.contains(&expansion.definition) && seen.len() < NOTED_MACROS {
                    seen.push(expansion.definition);
                    let message = format!("this code comes from the macro `{}`", expansion.name.name);
                    diagnostic.notes.push(Note { message, span: expansion.definition });
                }
            }
        }
        all
    }
}
