//! From the resolved tree, where everything is an expression, to GDScript's statements.
//!
//! Two rules hold throughout. Operands run left to right, so whatever a later operand's statements could disturb is
//! stored first (`operands`). And Godot's parser must accept the result, so an operation that it would refuse gets
//! its operand through a `Variant` variable, and fails at run time as it would have without types (`hide_type`).

mod builtins;
mod call;
mod captures;
mod cases;
mod class;
mod code;
mod cond;
mod constant;
mod effects;
mod enums;
mod expr;
mod field;
mod folded;
mod frame;
mod function;
mod kept_names;
mod late_values;
mod local_functions;
mod method;
mod naming;
mod native;
mod operands;
mod operator;
mod order;
mod overrides;
mod parameters;
mod place;
mod script;
mod statement;
mod strict;
mod types;
mod unused;
mod variables;

use std::collections::BTreeSet;
use std::rc::Rc;

use ahash::{AHashMap, AHashSet};
use gdlisp_gdscript::{Origin, Stmt};
use smol_str::SmolStr;

use crate::eval::Interpreter;
use crate::generated::ScriptVariable;
use crate::hir::{Definition, DefinitionKind, Expr, ExprKind, Field, ItemId, Local, LocalId, LocalKind, PerLocal};
use crate::infer::Program;
use crate::members::Found;
use crate::names;
use crate::naming::{Names, ScriptNames};
use crate::source::{FileId, Span};
use crate::suspend::Hazards;
use crate::types::{ClassRef, Type};
use crate::value::Vector;
use crate::world::World;
use captures::Captures;
use frame::Frame;
use local_functions::Lifted;

/// A module's script, before it is printed.
pub(crate) struct Lowered {
    pub tree: Vec<Stmt>,
    /// The paths of the other sources that the tree's origins number, from 1.
    pub files: Vec<String>,
    pub variables: Vec<ScriptVariable>,
}

/// It fails at each constant that needs statements, for a reason that `check` does not know.
pub(crate) fn lower(program: Program, all_names: &Names, file: FileId) -> Result<Lowered, Vec<Span>> {
    let world = program.world;
    let Some(names) = all_names.of(file) else { return Err(Vec::new()) };
    let mut lowerer = Lowerer {
        world,
        program,
        file,
        all_names,
        names,
        hazards: program.coroutines.hazards(world, file),
        properties: property_names(world, &world.with_needed(file)),
        is_fully_typed: strict::is_fully_typed(program, file),
        ignored: BTreeSet::new(),
        used_scripts: BTreeSet::new(),
        helpers: Vec::new(),
        helper_names: AHashSet::new(),
        helper_counts: AHashMap::default(),
        class_helpers: Vec::new(),
        reserved: AHashMap::default(),
        unworkable: Vec::new(),
        interpreter: Interpreter::default(),
        quiet_items: AHashMap::default(),
        owner: SmolStr::default(),
        definition: None,
        vectors: None,
        locals: PerLocal::default(),
        captures: Captures::default(),
        lifted: AHashMap::default(),
        frame: Frame::default(),
        origin: Origin::line(1),
        files: Vec::new(),
        variables: Vec::new(),
    };
    let tree = lowerer.script();
    let Lowerer { files, variables, unworkable, .. } = lowerer;
    if unworkable.is_empty() { Ok(Lowered { tree, files, variables }) } else { Err(unworkable) }
}

/// The names of the properties whose getters or setters are Lisp code, so that reading one may do anything.
fn property_names(world: &World, files: &[FileId]) -> AHashSet<SmolStr> {
    let mut names = AHashSet::new();
    for module in files.iter().map(|&file| &world[file]) {
        for definition in module.items.iter().filter_map(|item| item.definition()) {
            if let DefinitionKind::Class(class) = &definition.kind {
                let properties =
                    class.members.iter().filter(|member| member.as_field().is_some_and(Field::has_accessors));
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
    program: Program<'w>,
    file: FileId,
    all_names: &'w Names,
    names: &'w ScriptNames,
    hazards: Hazards,
    properties: AHashSet<SmolStr>,
    /// Whether every declaration gets a type.
    is_fully_typed: bool,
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
    /// The constants that GDScript could not work out.
    unworkable: Vec<Span>,
    files: Vec<String>,
    variables: Vec<ScriptVariable>,
    /// For the values of constants.
    interpreter: Interpreter,
    /// Whether a call keeps to itself, when so many calls deep are looked at.
    quiet_items: AHashMap<(ItemId, usize), bool>,

    /// The name of the definition in hand.
    owner: SmolStr,
    definition: Option<&'w Definition>,
    locals: PerLocal<Local>,
    captures: Captures,
    lifted: AHashMap<LocalId, Lifted>,
    /// The constant vectors in it, once they are asked for.
    vectors: Option<Vec<Vector>>,

    frame: Frame,
    /// The Lisp line of the expression in hand.
    origin: Origin,
}

impl Lowerer<'_> {
    /// Built-in code stands on the line that uses it. So does all code of other files in the REPL, which tells the
    /// statements of one input from those of another by their lines.
    fn origin_of(&mut self, span: Span) -> Origin {
        let source = &self.world[span.file].source;
        if span.file == self.file {
            return Origin::line(source.line(span.start));
        } else if !source.path.starts_with("res://") || self.world.options.is_redefinable {
            return self.origin;
        }
        let index = self.files.iter().position(|path| *path == source.path).unwrap_or_else(|| {
            self.files.push(source.path.clone());
            self.files.len() - 1
        });
        Origin { file: index as u32 + 1, line: source.line(span.start) }
    }

    /// Runs `inner` with the span's line as the current one.
    fn at<T>(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> T) -> T {
        let origin = self.origin_of(span);
        let outer = std::mem::replace(&mut self.origin, origin);
        let result = inner(self);
        self.origin = outer;
        result
    }

    fn note_variable(&mut self, local: LocalId, name: &SmolStr, is_boxed: bool) {
        let Local { name: lisp_name, span, scope, kind, .. } = &self.locals[local];
        if *kind != LocalKind::Temporary {
            let (function, line) = (self.frame.function_name.clone(), self.world[span.file].source.line(span.start));
            let scope = [scope.start, scope.end].map(|offset| self.world[scope.file].source.line(offset));
            self.variables.push(ScriptVariable {
                function,
                name: name.clone(),
                lisp_name: lisp_name.clone(),
                line,
                scope,
                is_boxed,
            });
        }
    }

    /// What an access refers to, for GDScript. That is what inference recorded, unless the holder has become code of
    /// another type, as it does when it is hidden.
    fn member_for(&self, access: &Expr, holder: &Type) -> Option<Rc<Found>> {
        let (ExprKind::Field(written, name) | ExprKind::Method(written, name, _)) = &access.kind else { return None };
        if written.as_type().unwrap_or(&written.ty) == holder {
            access.member.clone()
        } else {
            self.program.member(holder, name).map(Rc::new)
        }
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
