//! A Birdie file's top level.
//!
//! A name that is defined once, as a function or a plain constant, becomes just that in the script. Any other is a
//! static variable, which a statement sets when the script loads.

use std::rc::Rc;

use super::super::Special;
use super::super::declare::Modifiers;
use super::super::lambda_list::Flavor;
use super::definitions::{Definition, Kind};
use super::names::Name;
use super::{Resolver, Statement, Version, builtin, call, head_name, library};
use crate::hir::ItemId;
use crate::module::{Item, ItemKind, Namespace, Routine};
use crate::resolve::Resolution;
use crate::source::{FileId, Span};
use crate::value::{Form, Symbol, Value};

const STATIC_CONSTRUCTOR: &str = "_static_init";

/// Prepares a file that has just been read.
pub(in super::super) fn begin(world: &mut Resolution, file: FileId) {
    library::load(world);
    let forms: Vec<Form> = world.progress_mut(file).pending.iter().map(|(form, _)| form.clone()).collect();
    forms.iter().for_each(read_constants);
    let mut resolver = Resolver::new(world, file, 0);
    forms.iter().for_each(|form| resolver.note_assignments(form));
}

pub(super) fn holds_statements(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Main) || item.symbol.name == STATIC_CONSTRUCTOR
}

/// Makes `nil` the empty list everywhere, and `t` true in quoted data. In code, `t` may name a local variable.
fn read_constants(form: &Form) {
    let mut waiting = vec![(form.value.clone(), false)];
    while let Some((value, mut is_data)) = waiting.pop() {
        let Value::Cons(cell) = value else { continue };
        if let Value::Symbol(head) = &*cell.car.borrow() {
            is_data |= head.name == "quote";
        }
        for part in [&cell.car, &cell.cdr] {
            let mut part = part.borrow_mut();
            match &*part {
                Value::Symbol(symbol) if symbol.name == "nil" => *part = Value::Nil,
                Value::Symbol(symbol) if symbol.name == "t" && is_data => *part = Value::Bool(true),
                other => waiting.push((other.clone(), is_data)),
            }
        }
    }
}

impl Resolver<'_> {
    /// Takes one top-level form. False if it is one of GDLisp's declarations, such as `use`.
    pub(in super::super) fn birdie_top_level(&mut self, form: &Form, depth: usize) -> bool {
        self.order = u32::MAX;
        let parts = form.elements().unwrap_or_default();
        let Some((head, args)) = parts.split_first() else {
            self.progress().birdie.statements.push(Statement { form: form.clone(), declared: None });
            return true;
        };
        let is_birdie = head.symbol().is_none_or(|symbol| self.is_birdie_name(symbol));
        let is_known = is_birdie && head.symbol().is_none_or(|symbol| self.birdie_name(symbol, head.span).is_some());
        let special = head.word().and_then(Special::named).filter(|_| !is_known);
        if special.is_some_and(|special| special.is_declaration() || special == Special::Progn) {
            return false;
        }
        let definition = Definition::parse(args, form.span).filter(|_| head.word() == Some("birdie/sys-define"));
        if let Some(definition) = definition {
            self.define_global(&definition, args);
        } else if let Some(expanded) = if is_known { self.birdie_expand(form) } else { self.expand_once(form) } {
            expanded.iter().for_each(|expansion| self.note_assignments(expansion));
            self.progress().pending.extend(expanded.map(|expansion| (expansion, depth + 1)));
        } else {
            self.progress().birdie.statements.push(Statement { form: form.clone(), declared: None });
        }
        true
    }

    /// Gives the statements to the program, or else to the script's static constructor.
    pub(in super::super) fn finish_birdie(&mut self) {
        let is_program = self.world.options.program.as_ref() == Some(&self.world[self.file].source.path);
        let statements = std::mem::take(&mut self.progress().birdie.statements);
        let last = statements.last().filter(|_| is_program).and_then(|last| {
            let name = Form::new(Value::Symbol(last.declared.clone()?), last.form.span);
            Some(call("quote", &[name], last.form.span))
        });
        let running = statements.into_iter().filter(|statement| statement.declared.is_none());
        let mut body: Vec<Form> = running.map(|statement| statement.form).chain(last).collect();
        if is_program {
            self.progress().statements.extend(body.into_iter().map(|form| (form, u32::MAX)));
        } else if let Some(span) = body.first().map(|first| first.span) {
            body.push(Form::list(&[], span));
            let routine = Routine::new(Default::default(), body);
            let kind = ItemKind::Function(Rc::new(routine));
            self.declare(&builtin(STATIC_CONSTRUCTOR, span), kind, &Modifiers::private(span), None, span);
        }
    }

    /// Notes the names that may come to be variables of the module without a definition at its top.
    fn note_assignments(&mut self, top: &Form) {
        let mut waiting = vec![(top.clone(), true, false)];
        // A macro may have made a form that contains itself.
        for _ in 0..crate::limits::EXPANDED_FORMS + self.module().source.text.len() {
            let Some((form, is_top, is_local)) = waiting.pop() else { break };
            let parts = form.elements().unwrap_or_default();
            let head = head_name(&form).unwrap_or_default();
            let name = match head.as_str() {
                "quote" => continue,
                "setq" if !is_top => parts.get(1),
                "defvar" | "defconst" | "defun" | "defclass" if !is_top && !is_local => parts.get(1),
                _ => None,
            };
            self.progress().birdie.assigned.extend(name.and_then(Form::symbol).cloned());
            let opens_scope = matches!(
                head.as_str(),
                "defun" | "defmacro" | "defclass" | "lambda" | "macro" | "let" | "foreach" | "sys-scope"
            );
            let inner = parts.into_iter().filter(|part| part.head().is_some());
            waiting.extend(inner.map(|part| (part, is_top && head == "progn", is_local || opens_scope)));
        }
    }

    fn define_global(&mut self, definition: &Definition, args: &[Form]) -> Option<()> {
        let Definition { kind, name, value, doc, span } = definition;
        let symbol = self.defined_name(definition)?;
        let earlier = self.progress().birdie.versions.get(&symbol).and_then(|versions| versions.last().cloned());
        let statement = call("birdie/sys-initialize", args, *span);
        let taken = self.own_item(Namespace::Value, &symbol).or(self.own_item(Namespace::Function, &symbol));
        if let Some(item) = taken.filter(|_| earlier.as_ref().is_some_and(|earlier| earlier.is_constant)) {
            self.constant_error(&symbol, name.span, self.world[item].name_span);
            return None;
        }
        if *kind == Kind::Assignment && taken.is_none() && self.is_imported(&symbol, name.span) {
            let form = call("birdie/sys-define", args, *span);
            self.progress().birdie.statements.push(Statement { form, declared: None });
            return None;
        }
        let is_plain = matches!(value.value, Value::Int(_) | Value::Float(_) | Value::Str(_));
        let is_fixed = taken.is_none() && !self.progress().birdie.assigned.contains(&symbol);
        let as_macro = self.global_macro(definition, &symbol, taken.is_some());
        let declared = match kind {
            _ if as_macro.is_some() || definition.is("macro") => true,
            Kind::Function if is_fixed => {
                let function = ItemKind::Function(Rc::new(self.birdie_routine(value)?));
                self.declare(name, function, &Modifiers::default(), doc.clone(), *span).is_some()
            }
            Kind::Constant if is_plain && taken.is_none() => {
                self.declare(name, ItemKind::Constant(value.clone()), &Modifiers::default(), doc.clone(), *span);
                true
            }
            _ => {
                self.define_variable(definition, &symbol)?;
                false
            }
        };
        let doc = if *kind == Kind::Assignment { earlier.and_then(|earlier| earlier.doc) } else { doc.clone() };
        let globals = &mut self.progress().birdie;
        let version = Version { at: span.start, doc, is_constant: *kind == Kind::Constant, as_macro };
        globals.versions.entry(symbol.clone()).or_default().push(version);
        // A macro has no value to assign, even if the name is later given one.
        let form = if as_macro.is_some() { Form::list(&[], *span) } else { statement };
        globals.statements.push(Statement { form, declared: declared.then_some(symbol) });
        Some(())
    }

    fn is_imported(&mut self, symbol: &Symbol, span: Span) -> bool {
        matches!(self.birdie_name(symbol, span), Some(Name::Item(item)) if item.file != self.file)
    }

    /// The macro that a definition gives its name to: a new one, or one that has a name already.
    fn global_macro(&mut self, definition: &Definition, symbol: &Symbol, is_taken: bool) -> Option<ItemId> {
        let Definition { name, value, doc, span, .. } = definition;
        let routine = match value.symbol().and_then(|other| self.birdie_name(other, value.span)) {
            Some(Name::Item(item) | Name::Library(item)) => match &self.world[item].kind {
                ItemKind::Macro(routine) if !routine.is_shim && item.file == self.file => routine.clone(),
                ItemKind::Macro(routine) if !routine.is_shim => return Some(item),
                _ => return None,
            },
            _ if definition.is("macro") => Rc::new(self.birdie_routine(value)?),
            _ => return None,
        };
        let symbol = if is_taken { self.progress().interpreter.gensym(&symbol.name) } else { symbol.clone() };
        let name = Form { value: Value::Symbol(symbol), span: name.span };
        self.declare(&name, ItemKind::Macro(routine), &Modifiers::default(), doc.clone(), *span)
    }

    fn define_variable(&mut self, definition: &Definition, symbol: &Symbol) -> Option<()> {
        let Definition { kind, name, value, doc, span } = definition;
        let is_new = self.own_item(Namespace::Value, symbol).is_none();
        let variable = self.global_variable(symbol, Some(value), *span)?;
        let function = self.own_item(Namespace::Function, symbol).filter(|&item| !self.world[item].kind.is_macro());
        if is_new {
            self.world[variable].doc = doc.clone();
            // Others get the function below, so that the name stays unambiguous to them.
            self.world[variable].is_private =
                *kind == Kind::Function || (function.is_some() && definition.is("lambda"));
        }
        let args = builtin("arguments", *span);
        let forwarder = ItemKind::Function(Rc::new(Routine::new(
            self.lambda_list(&call("&arr", std::slice::from_ref(&args), *span), Flavor::Ordinary),
            vec![call("apply", &[Form { span: super::made_up(*span), ..name.clone() }, args], *span)],
        )));
        match function {
            Some(function) if is_new => {
                // What was a function of the script is now the variable's first value.
                self.world[function].kind = forwarder;
                let statements = self.progress().birdie.statements.iter_mut();
                statements.filter(|it| it.declared.as_ref() == Some(symbol)).for_each(|it| it.declared = None);
            }
            None if definition.is("lambda") && self.own_item(Namespace::Function, symbol).is_none() => {
                self.declare(name, forwarder, &Modifiers::default(), doc.clone(), *span);
            }
            _ => {}
        }
        Some(())
    }
}
