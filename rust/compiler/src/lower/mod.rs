//! From the resolved tree, where everything is an expression, to GDScript's statements.
//!
//! Two rules hold throughout. Operands run left to right, so whatever a later operand's statements could disturb is
//! stored first (`operands`). And Godot's parser must accept the result, so an operation that it would refuse gets
//! its operand through a `Variant` variable, and fails at run time as it would have without types (`hide`).

mod builtins;
mod call;
mod captures;
mod class;
mod code;
mod cond;
mod constant;
mod expr;
mod frame;
mod function;
mod member;
mod naming;
mod operands;
mod operator;
mod order;
mod place;
mod script;
mod statement;
mod types;
mod unused;

use std::collections::BTreeSet;
use std::rc::Rc;

use ahash::{AHashMap, AHashSet};
use smol_str::SmolStr;

pub(crate) use naming::ScriptNames;

use crate::diagnostic::Diagnostic;
use crate::hir::{DefinitionKind, Function, Local, LocalId, MemberKind};
use crate::module::Suspension;
use crate::session::Script;
use crate::source::{FileId, Span};
use crate::types::ClassRef;
use crate::walk::PerLocal;
use crate::world::World;
use crate::{generated, limits, names, suspend};
use captures::Captures;
use code::{Printer, Stmt};
use frame::Frame;

pub(crate) fn lower(world: &mut World, file: FileId) {
    let closure = world.closure(file);
    for &member in &closure {
        naming::script_names(world, member);
    }
    let names = naming::script_names(world, file);
    let mut lowerer = Lowerer {
        world,
        file,
        names,
        around: suspend::suspension_around(world, file),
        properties: property_names(world, &closure),
        ignored: BTreeSet::new(),
        used_scripts: BTreeSet::new(),
        helpers: Vec::new(),
        helper_names: AHashSet::new(),
        helper_counts: AHashMap::default(),
        class_helpers: Vec::new(),
        reserved: AHashMap::default(),
        errors: Vec::new(),
        owner: SmolStr::default(),
        locals: PerLocal::default(),
        captures: Captures::default(),
        lifted: AHashMap::default(),
        frame: Frame::default(),
        line: 1,
    };
    let mut printer = Printer::default();
    printer.print(&lowerer.script(), 0);
    let mut errors = lowerer.errors;
    let source = &world[file].source;
    errors.extend(printer.too_deep.map(|line| {
        let (start, limit) = (source.line_start(line), limits::BLOCK_DEPTH);
        let message = format!("conditions, loops and lambdas nest more than {limit} deep here");
        Diagnostic::error(Span::new(file, start, start), message, "move the inner part into a function")
    }));
    let (text, line_map) =
        generated::frame(source.path.rsplit('/').next().unwrap_or_default(), &printer.text, &printer.lines);
    world[file].script = errors.is_empty().then_some(Script { text, line_map });
    errors.into_iter().for_each(|error| world.report(file, error));
}

/// The names of the properties whose getters or setters are Lisp code, so that reading one may do anything.
fn property_names(world: &World, files: &[FileId]) -> AHashSet<SmolStr> {
    let mut names = AHashSet::new();
    for module in files.iter().map(|&file| &world[file]) {
        for definition in module.items.iter().filter_map(|item| item.definition()) {
            if let DefinitionKind::Class(class) = &definition.kind {
                let properties =
                    class.members.iter().filter(|member| matches!(member.kind, MemberKind::Property { .. }));
                names.extend(properties.map(|member| member.name.clone()));
            }
        }
        let members = module.anonymous.iter().flat_map(|shape| &shape.members);
        let has_accessors = |info: &_| matches!(info, crate::members::MemberInfo::Field { has_accessors: true, .. });
        names.extend(members.filter(|(_, (info, _))| has_accessors(info)).map(|(name, _)| name.clone()));
    }
    names
}

struct Lowerer<'w> {
    world: &'w World,
    file: FileId,
    names: Rc<ScriptNames>,
    around: Suspension,
    properties: AHashSet<SmolStr>,
    /// The warnings of GDScript's that are about things which Lisp means to do.
    ignored: BTreeSet<&'static str>,
    used_scripts: BTreeSet<SmolStr>,
    /// Local functions, anonymous classes and initialisers, for the end of the script.
    helpers: Vec<Vec<Stmt>>,
    helper_names: AHashSet<SmolStr>,
    /// How many numbers each helper's name has used up.
    helper_counts: AHashMap<String, u32>,
    /// Methods that a class in progress must gain.
    class_helpers: Vec<(ClassRef, Stmt)>,
    /// Whether a name is one of the engine's or the project's, remembered.
    reserved: AHashMap<SmolStr, bool>,
    errors: Vec<Diagnostic>,

    /// The name of the definition in hand.
    owner: SmolStr,
    locals: PerLocal<Local>,
    captures: Captures,
    /// The static function that each local function became.
    lifted: AHashMap<LocalId, (SmolStr, Rc<Function>)>,

    frame: Frame,
    /// The Lisp line of the expression in hand.
    line: u32,
}

impl Lowerer<'_> {
    fn line_of(&self, span: Span) -> u32 {
        if span.file == self.file { self.world[self.file].source.line(span.start) } else { self.line }
    }

    /// Runs `inner` with the span's line as the current one.
    fn at<T>(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> T) -> T {
        let line = self.line_of(span);
        let outer = std::mem::replace(&mut self.line, line);
        let result = inner(self);
        self.line = outer;
        result
    }

    fn error(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.errors.push(Diagnostic::error(span, message, hint));
    }

    fn ignore(&mut self, warning: &'static str) {
        self.ignored.insert(warning);
    }

    fn note_identifier(&mut self, name: &str) {
        if names::may_look_confusable(name) {
            self.ignore("confusable_identifier");
        }
    }
}
