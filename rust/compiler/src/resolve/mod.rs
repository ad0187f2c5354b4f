//! From forms to the resolved tree: declarations, macro expansion and names.
//!
//! Expansion and resolution are one pass, since a local name may hide a macro. A module's declarations are collected
//! first, in order; a body is resolved when it is first asked for, which for a macro is in the middle of another.

mod annotations;
mod birdie;
mod class;
mod constant;
mod control;
mod declare;
mod enums;
mod expand;
mod export;
mod expr;
mod function;
mod globals;
mod imports;
mod inherit;
mod lambda_list;
mod lookup;
mod method;
mod modifiers;
mod nested;
mod overrides;
mod parameters;
mod pattern;
mod place;
mod quote;
mod release;
mod resolution;
mod silence;
mod slot;
mod speed;
mod tail;
mod type_form;
mod unknown;
mod variables;

use std::rc::Rc;

use ahash::AHashMap;
use smol_str::SmolStr;

pub use birdie::birdie_library;
pub(crate) use expand::MacroHost;
pub use globals::{engine_value, global_function_names, global_value_names};
pub(crate) use resolution::Resolution;

pub use crate::builtins::Special;

use crate::diagnostic::{
    AtomError, BracketError, CallError, Diagnostic, FormError, Kind, MacroError, NameError, Slip, Usage,
};
use crate::form::NotAList;
use crate::hir::PerLocal;
use crate::hir::{Contents, Definition, DefinitionKind, Expr, ExprKind, ItemId, Local, LocalId, LocalKind};
use crate::lambda_list::{Arity, LambdaList, ParamForm};
use crate::limits;
use crate::module::{ItemKind, ItemState, Module, Namespace, Reference, Target};
use crate::source::{FileId, Span};
use crate::types::Type;
use crate::value::{Form, Symbol};
use function::Context;
use lookup::Binding;
use resolution::{Progress, Stage};

fn resolve_module(world: &mut Resolution, file: FileId) {
    declare::declare_all(world, file);
    Resolver::new(world, file, u32::MAX).check_imports();
    // Resolving an item may add others.
    let mut index = 0;
    while (index as usize) < world[file].items.len() {
        let item = ItemId { file, index };
        if definition(world, item).is_some() {
            release::release_forms(world, item);
        }
        index += 1;
    }
    imports::warn_of_unused(world, file);
}

/// Handles a module's `#lang` line.
fn select_language(world: &mut Resolution, file: FileId, lang: SmolStr, span: Span) {
    world[file].lang = Some(lang.clone());
    match lang.as_str() {
        "gdlisp" => {}
        "birdie" => birdie::begin(world, file),
        _ => {
            world.progress_mut(file).pending.clear();
            world.report(file, Diagnostic::new(span, AtomError::UnknownLanguage { name: lang.into() }));
        }
    }
}

/// Resolves an item, unless that is done. `None` while it is being resolved: it needs itself.
fn definition(world: &mut Resolution, item: ItemId) -> Option<Rc<Definition>> {
    if matches!(world[item].state, ItemState::Waiting) {
        world[item].state = ItemState::Resolving;
        let errors = world[item.file].reports.errors;
        let definition = Rc::new(Resolver::for_item(world, item).item(item));
        world[item].contents = Contents::of(&definition);
        world[item].state = ItemState::Resolved { definition, is_broken: world[item.file].reports.errors > errors };
    }
    world[item].definition().cloned()
}

/// The state of resolving one item.
struct Resolver<'w> {
    world: &'w mut Resolution,
    file: FileId,
    /// The item's index.
    item: u32,
    /// How many items stand before the code in hand. Its macros must be among them.
    order: u32,
    locals: PerLocal<Local>,
    is_read: PerLocal<bool>,
    scope: AHashMap<(Namespace, Symbol), Vec<Binding>>,
    /// The names in `scope`, in the order in which they were bound.
    trail: Vec<(Namespace, Symbol)>,
    /// Locals before this one belong to the running program, and are out of reach of the local macro in hand.
    barrier: u32,
    context: Context,
    /// The Birdie bodies around the code in hand.
    scopes: Vec<birdie::Scope>,
    /// The members so far of the enum that the item is.
    earlier_members: AHashMap<SmolStr, i64>,
    /// Whether the code in hand is a type, a parent or a constant's value, where no instance can be meant.
    is_static: bool,
}

impl<'w> Resolver<'w> {
    fn new(world: &'w mut Resolution, file: FileId, item: u32) -> Resolver<'w> {
        Resolver {
            world,
            file,
            item,
            order: item,
            locals: PerLocal::default(),
            is_read: PerLocal::default(),
            scope: AHashMap::default(),
            trail: Vec::new(),
            barrier: 0,
            context: Context::default(),
            scopes: Vec::new(),
            earlier_members: AHashMap::default(),
            is_static: false,
        }
    }

    fn for_item(world: &'w mut Resolution, item: ItemId) -> Resolver<'w> {
        Resolver { order: world.position(item), ..Resolver::new(world, item.file, item.index) }
    }

    fn item(mut self, id: ItemId) -> Definition {
        let span = self.world[id].span;
        let kind = match self.world[id].kind.clone() {
            ItemKind::Function(routine) => {
                let body = self.take_speed(id, &routine);
                let mut function = self.function(&routine.lambda_list, &body, span);
                tail::mark_tail_calls(&mut function, &crate::hir::Callee::Item(id));
                DefinitionKind::Function(Rc::new(function))
            }
            ItemKind::Macro(routine) | ItemKind::SymbolMacro(routine) | ItemKind::Getter(routine) => {
                DefinitionKind::Function(Rc::new(self.function(&routine.lambda_list, &routine.body, span)))
            }
            ItemKind::Constant(form) if self.world[id].enumerator.is_some() => {
                DefinitionKind::Constant(self.constant(&form).checked(Some(&Type::INT)))
            }
            ItemKind::Constant(form) => DefinitionKind::Constant(self.constant(&form)),
            ItemKind::Variable(form) => DefinitionKind::Variable(self.module_variable(&form, span)),
            ItemKind::Enum(members) => DefinitionKind::Enum(self.enum_members(id, &members)),
            ItemKind::Class(head) => DefinitionKind::Class(Rc::new(self.declared_class(id, &head))),
            ItemKind::Main => DefinitionKind::Function(Rc::new(self.main_function(span))),
        };
        self.warn_of_unused_locals();
        Definition { locals: self.locals.0, kind }
    }

    fn warn_of_unused_locals(&mut self) {
        let unread = self.locals.0.iter().zip(&self.is_read.0).filter(|&(_, &is_read)| !is_read);
        for (local, _) in unread {
            let noun = match local.kind {
                LocalKind::Variable => "variable",
                LocalKind::Function => "function",
                _ => continue,
            };
            if local.span.expansion == 0 && !local.name.starts_with('_') {
                let warning = Diagnostic::new(local.span, Slip::UnusedLocal { noun, name: local.name.to_string() });
                self.world.report(self.file, warning);
            }
        }
    }

    fn module(&mut self) -> &mut Module {
        &mut self.world[self.file]
    }

    fn progress(&mut self) -> &mut Progress {
        self.world.progress_mut(self.file)
    }

    /// Whether the module's later declarations are still unknown, because a macro needs this code now.
    fn is_early(&self) -> bool {
        !self.world.is_declared(self.file)
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Expr {
        let span = diagnostic.span;
        self.world.report(self.file, diagnostic);
        Expr::new(ExprKind::Error, span)
    }

    fn error(&mut self, span: Span, kind: impl Into<Kind>) -> Expr {
        self.report(Diagnostic::new(span, kind))
    }

    /// Counts an error that needs no report: it has had one, or there are too many.
    fn fail_quietly(&mut self, span: Span) -> Expr {
        self.module().reports.errors += 1;
        Expr::new(ExprKind::Error, span)
    }

    /// Reports an error, for a caller that gives up.
    fn fail<T>(&mut self, span: Span, kind: impl Into<Kind>) -> Option<T> {
        self.error(span, kind);
        None
    }

    /// Notes what a name in the text means, for the editor.
    fn refer(&mut self, span: Span, target: Target) {
        if span.expansion == 0 {
            self.module().references.push(Reference { span, target });
        }
    }

    /// Goes one form deeper, within the limits. Past one, the rest of the module is skipped.
    fn nested<T>(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if !self.spend(span, self.world.depth) {
            return None;
        }
        self.world.depth += 1;
        let result = inner(self);
        self.world.depth -= 1;
        Some(result)
    }

    /// Accounts for one form at this depth.
    fn spend(&mut self, span: Span, depth: usize) -> bool {
        let fuel = self.progress().fuel;
        if fuel > 1 && depth < limits::DEPTH {
            self.progress().fuel -= 1;
            return true;
        }
        let limit = match fuel {
            0 | 1 => MacroError::TooManyForms { limit: limits::EXPANDED_FORMS },
            _ => MacroError::DeepExpansion { limit: limits::DEPTH },
        };
        self.give_up(Diagnostic::new(span, limit));
        false
    }

    /// Reports that a limit was passed, however many errors came before, and skips the rest of the module.
    fn give_up(&mut self, error: Diagnostic) {
        let is_first = std::mem::take(&mut self.progress().fuel) > 0;
        let reports = &mut self.module().reports;
        reports.errors += 1;
        reports.diagnostics.extend(is_first.then_some(error));
    }

    /// The elements of what must be a proper list. `expected` describes it, as in "a list of bindings".
    fn list(&mut self, form: &Form, expected: &str) -> Option<Vec<Form>> {
        match form.elements() {
            Ok(elements) => Some(elements),
            Err(NotAList::Atom) => {
                self.fail(form.span, FormError::NotAList { expected: expected.into(), found: form.excerpt() })
            }
            Err(NotAList::Dotted) => self.fail(form.span, BracketError::DottedCode),
            Err(NotAList::Circular) => self.fail(form.span, MacroError::CircularCode),
        }
    }

    /// The arguments of a special form, if their number is right.
    fn special_args(&mut self, special: Special, form: &Form) -> Option<Vec<Form>> {
        let mut args = self.list(form, "a form")?;
        let head = args.remove(0);
        self.refer(head.span, Target::Special(special));
        let info = special.info();
        let arity = Arity { min: info.arity.0, max: info.arity.1 };
        if !arity.admits(args.len()) {
            let usage = Usage::Written(info.usage.into());
            return self.fail(form.span, CallError::Count { name: info.name.into(), arity, given: args.len(), usage });
        }
        Some(args)
    }

    /// A name that is being defined. `role` is "variable", "function" and so on.
    fn new_name(&mut self, form: &Form, role: &str) -> Option<Symbol> {
        let Some(symbol) = form.symbol() else {
            return self.fail(form.span, NameError::NewName { role: role.into(), found: form.excerpt() });
        };
        let name = symbol.name.as_str();
        let is_reserved =
            matches!(name, "self" | "super" | "GDLisp") || name.starts_with("sys/") || name.starts_with("__gdlisp");
        if is_reserved && symbol.unique == 0 && symbol.home != Some(FileId::PRELUDE) {
            return self.fail(form.span, NameError::Reserved { name: name.into(), role: role.into() });
        }
        Some(symbol.clone())
    }

    fn new_local(&mut self, name: &str, kind: LocalKind, span: Span, scope: Span) -> LocalId {
        self.is_read.0.push(false);
        self.locals.add(Local { name: name.into(), span, scope, kind, declared: None, ty: Type::Unknown })
    }

    fn named_local(&mut self, symbol: &Symbol, kind: LocalKind, span: Span, scope: Span) -> LocalId {
        let is_made_up = symbol.unique != 0 && kind != LocalKind::Function;
        self.new_local(symbol.stem(), if is_made_up { LocalKind::Temporary } else { kind }, span, scope)
    }

    /// Evaluates `value` once, in `setup`, and gives an expression that reads the result.
    fn temporary(&mut self, name: &str, value: Expr, setup: &mut Vec<Expr>) -> Expr {
        if value.as_literal().is_some() {
            return value;
        }
        let span = value.span;
        let local = self.new_local(name, LocalKind::Temporary, span, span);
        setup.push(Expr::bind(local, value));
        Expr::local(local, span)
    }
}
