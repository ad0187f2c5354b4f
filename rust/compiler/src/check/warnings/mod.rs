//! Finds what compiles, but will fail or is probably not meant. A false alarm costs more than a miss, so each check
//! keeps quiet wherever the code could be right.
//!
//! Scenes and settings change without the module's knowing, so nothing here is remembered.

mod arguments;
mod bindings;
mod callables;
mod collections;
mod connections;
mod conversions;
mod declarations;
mod enums;
mod formats;
mod gdscript_types;
mod guards;
mod library;
mod lookup;
mod members;
mod nodes;
mod operators;
mod results;
mod signals;
mod strings;
mod tracing;

use std::cell::{Cell, LazyCell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use ahash::AHashMap;
use smol_str::SmolStr;

use super::Checker;
use super::reach::Surroundings;
use crate::diagnostic::{Diagnostic, Kind};
use crate::hir::{Callee, Definition, DefinitionKind, Expr, ExprKind, Fit, ItemId, Literal};
use crate::infer::Program;
use crate::names;
use crate::naming::Names;
use crate::source::{FileId, Span};
use crate::survey::{Hosts, Scenes, Scripts, Survey};
use crate::world::World;
use guards::Guards;
use tracing::Assignments;

/// How many of a file's warnings look for the name that was meant, which may take a millisecond each.
const SUGGESTIONS: usize = 30;

pub(crate) struct Warnings {
    pub found: Vec<Diagnostic>,
    /// Modules that the file does not need, but whose classes would let it be checked further.
    pub wanted: BTreeSet<String>,
}

/// The warnings about a module that has no errors.
pub(crate) fn warnings(program: Program, names: &Names, file: FileId) -> Warnings {
    let world = program.world;
    let survey = world.sources.survey();
    let shared = Shared {
        world,
        program,
        file,
        survey,
        scenes: LazyCell::new(Box::new(move || survey.map(Survey::scenes).unwrap_or_default())),
        scripts: LazyCell::new(Box::new(move || survey.map(Survey::scripts).unwrap_or_default())),
        guards: LazyCell::new(Box::new(move || Guards::of(program, file))),
        searches: RefCell::default(),
        hosts: Default::default(),
        suggestions: Cell::new(SUGGESTIONS),
        wanted: RefCell::default(),
        found: RefCell::default(),
    };
    for item in world.items(file) {
        let Some(definition) = &program.types[item].definition else { continue };
        let mut checker = Checker::new(program, names, item, definition);
        let linter = Linter {
            shared: &shared,
            item,
            definition,
            assignments: LazyCell::new(Box::new(|| Assignments::of(definition))),
        };
        checker.each_reachable(|checker, expr, around| linter.expr(checker, expr, around));
        linter.class();
    }
    Warnings { found: shared.found.take(), wanted: shared.wanted.take() }
}

type Lazy<'a, T> = LazyCell<T, Box<dyn FnOnce() -> T + 'a>>;

/// What holds for the whole file.
struct Shared<'a> {
    world: &'a World,
    program: Program<'a>,
    file: FileId,
    survey: Option<&'a dyn Survey>,
    scenes: Lazy<'a, Arc<Scenes>>,
    scripts: Lazy<'a, Arc<Scripts>>,
    guards: Lazy<'a, Guards>,
    /// Where each path leads from the main class's nodes.
    searches: RefCell<AHashMap<SmolStr, Rc<nodes::Outcome>>>,
    hosts: OnceCell<Hosts>,
    suggestions: Cell<usize>,
    wanted: RefCell<BTreeSet<String>>,
    found: RefCell<Vec<Diagnostic>>,
}

/// Checks one item.
struct Linter<'s, 'a> {
    shared: &'s Shared<'a>,
    item: ItemId,
    definition: &'a Definition,
    assignments: Lazy<'a, Assignments<'a>>,
}

impl<'a> std::ops::Deref for Linter<'_, 'a> {
    type Target = Shared<'a>;

    fn deref(&self) -> &Shared<'a> {
        self.shared
    }
}

impl Linter<'_, '_> {
    fn expr(&self, checker: &Checker, expr: &Expr, around: &Surroundings) {
        // The dialect's library tests types in ways that only its author could mend.
        if expr.span.expansion != 0 && self.world[self.file].lang.as_deref() == Some("birdie") {
            return;
        }
        match &expr.kind {
            ExprKind::Method(receiver, name, args) => self.method(expr, receiver, name, args),
            ExprKind::Field(holder, name) => self.field(expr, holder, name),
            ExprKind::Set(place, value) => self.assignment(place, value),
            ExprKind::Call(Callee::Builtin(builtin), args) => self.builtin(expr, *builtin, args),
            ExprKind::Call(Callee::Engine(name), args) => self.engine_function(name, args),
            ExprKind::Call(Callee::Item(item), args) => self.function_call(*item, args),
            ExprKind::Call(Callee::Construct(ty), args) => self.construction(expr, ty, args),
            ExprKind::Call(Callee::Super(_, name), args) => self.super_call(expr, name, args),
            ExprKind::AwaitSignal(object, signal) => _ = self.named_signal(object, signal),
            ExprKind::Index(container, key) => self.index(expr, container, key),
            ExprKind::For(_, sequence, items, body) => {
                self.sequence(*sequence, items);
                self.ends(body);
            }
            ExprKind::While(_, body) => self.ends(body),
            ExprKind::Block(parts) => parts.iter().rev().skip(1).for_each(|part| self.discarded(part)),
            ExprKind::Is(value, ty) => self.type_test(expr, value, ty),
            ExprKind::Literal(Literal::Str(_)) => self.stored_path(expr),
            ExprKind::Let(local, value) => self.binding(*local, value),
            ExprKind::The(ty, value, fit) => {
                if *fit != Fit::Cast {
                    self.declared_enum(value, ty);
                }
                self.node_type(ty, value);
                self.result(checker, expr, around);
            }
            _ => {}
        }
    }

    fn class(&self) {
        if let DefinitionKind::Class(class) = &self.definition.kind {
            self.early_nodes(class);
            self.connections(class);
            self.declarations(class);
        }
    }
}

impl Shared<'_> {
    fn warn(&self, span: Span, kind: impl Into<Kind>) {
        if span.file == self.file {
            self.found.borrow_mut().push(Diagnostic::new(span, kind));
        }
    }

    fn text(&self, span: Span) -> &str {
        self.world[span.file].source.text.get(span.start as usize..span.end as usize).unwrap_or_default()
    }

    /// The name of a member where it is written, which is after its holder unless a macro has moved it.
    fn written(&self, access: Span, holder: Span, name: &str) -> (Span, String) {
        let follows = access.expansion == 0 && access.contains(holder.end);
        let rest = Span { start: if follows { holder.end } else { access.start }, ..access };
        let mut start = rest.start;
        for piece in self.text(rest).split_inclusive(|c| !gdlisp_syntax::is_symbol_char(c)).take(1000) {
            let word = piece.trim_end_matches(|c| !gdlisp_syntax::is_symbol_char(c));
            if !word.is_empty() && names::member(word) == name {
                return (Span { start, end: start + word.len() as u32, ..access }, word.to_owned());
            }
            start += piece.len() as u32;
        }
        (access, names::lisp_spelling(name))
    }

    fn suggest(&self, name: &str, candidates: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
        self.suggestions.set(self.suggestions.get().checked_sub(1)?);
        names::suggest(name, candidates)
    }
}

/// Whether one name is the other with a character added, dropped or changed, or with two neighbours swapped.
fn is_one_slip(a: &str, b: &str) -> bool {
    let start = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    let (a, b) = (a.as_bytes().split_at(start).1, b.as_bytes().split_at(start).1);
    let end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    match (a.split_at(a.len() - end).0, b.split_at(b.len() - end).0) {
        ([_], [] | [_]) | ([], [_]) => true,
        ([a, b], [c, d]) => (a, b) == (d, c),
        _ => false,
    }
}
