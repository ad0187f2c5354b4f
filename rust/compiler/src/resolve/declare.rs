//! A module's top level: which names it declares.
//!
//! Forms are taken one at a time, and only as far as someone asks. So two modules may use each other's macros, as
//! long as no macro needs itself.

use std::rc::Rc;

use super::enums::split_doc;
use super::lambda_list::Flavor;
use super::lookup::FunctionName;
pub(super) use super::modifiers::Modifiers;
use super::{LambdaList, Resolver, Special, Stage};
use crate::diagnostic::{ClassError, DeclarationError, Diagnostic, NameError, Remark};
use crate::hir::ItemId;
use crate::module::{ClassHead, Item, ItemKind, ItemState, Namespace, Routine, Target};
use crate::options::MAIN_FUNCTION;
use crate::resolve::Resolution;
use crate::source::{FileId, Span};
use crate::value::{Form, Symbol};

pub(super) fn declare_all(world: &mut Resolution, file: FileId) {
    while declare_next(world, file, false) {}
}

/// An item of the module itself. `Err` if it is not among those so far, and the rest cannot be had now.
pub(super) fn find(world: &mut Resolution, file: FileId, key: &(Namespace, Symbol)) -> Result<Option<ItemId>, Blocked> {
    loop {
        if let Some(item) = world.declared(file, key) {
            return Ok(Some(item));
        }
        if !declare_next(world, file, true) {
            return if world.is_declared(file) { Ok(None) } else { Err(Blocked) };
        }
    }
}

/// The module is waiting, in the middle of its declarations, for the one that asks.
pub(super) struct Blocked;

/// Declares one form. False if there is none, or if it must wait.
fn declare_next(world: &mut Resolution, file: FileId, may_wait: bool) -> bool {
    if world.progress_mut(file).stage != Stage::Declaring {
        return false;
    }
    let order = world[file].items.len() as u32;
    let mut resolver = Resolver::new(world, file, order);
    let Some((form, depth)) = resolver.progress().pending.pop() else {
        resolver.finish_declarations();
        return false;
    };
    resolver.progress().stage = Stage::Busy;
    let must_wait = may_wait && resolver.awaits_import(&form);
    if must_wait {
        resolver.progress().pending.push((form, depth));
    } else if resolver.spend(form.span, depth) {
        resolver.nested(form.span, |resolver| resolver.top_level(&form, depth));
    }
    resolver.progress().stage = Stage::Declaring;
    !must_wait
}

/// The docstring of a body, which may stand before or after `(returns …)`.
pub(super) fn docstring(body: &[Form]) -> Option<Rc<str>> {
    match body {
        [first, doc, _, ..] if first.starts_with("returns") => doc.string().cloned(),
        [doc, _, ..] => doc.string().cloned(),
        _ => None,
    }
}

impl Resolver<'_> {
    fn top_level(&mut self, form: &Form, depth: usize) {
        if form.starts_with("annotation") {
            let next = super::silence::next_form(self.progress().pending.iter().rev().map(|(form, _)| form));
            if self.silence(form, next).is_some() {
                return;
            }
        }
        if self.module().is_birdie() && self.birdie_top_level(form, depth) {
            return;
        }
        let is_program = self.world.options.program.as_ref() == Some(&self.world[self.file].source.path);
        let special = form.head().and_then(|head| Special::named(head.word()?));
        let is_tool = |parts: Vec<Form>| matches!(parts.as_slice(), [_, name] if name.word() == Some("tool"));
        if special == Some(Special::Annotation) && form.elements().is_ok_and(is_tool) {
            self.module().has_tool_annotation = true;
        } else if let Some(special) = special.filter(|special| special.is_declaration() || *special == Special::Progn) {
            let Some(args) = self.special_args(special, form) else { return };
            if special == Special::Progn {
                self.progress().pending.extend(args.into_iter().rev().map(|form| (form, depth + 1)));
            } else {
                self.declaration(special, &args, form.span);
            }
        } else if !(is_program && self.is_builtin_expression(form))
            && let Some(expansion) = self.expand_once(form)
        {
            self.progress().pending.extend(expansion.map(|form| (form, depth + 1)));
        } else if form.is_nil() && depth > 0 {
            // A macro that declares nothing.
        } else if is_program {
            let order = self.order;
            self.progress().statements.push((form.clone(), order));
        } else {
            self.not_a_declaration(form);
        }
    }

    /// A built-in macro that declares nothing is expanded later, when a definition further down may have hidden it.
    fn is_builtin_expression(&mut self, form: &Form) -> bool {
        let name = form.head().and_then(|head| self.function_name(head.symbol()?, head.span));
        matches!(name, Some(FunctionName::Item(item)) if item.file == FileId::PRELUDE && !self.world[item].symbol.name.starts_with("def"))
    }

    /// Whether the form's head may be a macro of a module that is waiting for this one.
    fn awaits_import(&mut self, form: &Form) -> bool {
        let Some(head) = form.head() else { return false };
        let Some(symbol) = head.symbol() else { return false };
        Special::named(&symbol.name).is_none()
            && self.module_item(self.file, Namespace::Function, symbol, head.span).is_err()
            && !matches!(self.function_name(symbol, head.span), Some(FunctionName::Item(_)))
    }

    fn finish_declarations(&mut self) {
        if self.module().is_birdie() {
            self.finish_birdie();
        }
        if let Some((first, _)) = self.progress().statements.first() {
            let span = first.span;
            let name = Form { value: crate::value::Value::Symbol(Symbol::builtin(MAIN_FUNCTION)), span };
            self.declare(&name, ItemKind::Main, &Modifiers::default(), None, span);
        }
        let progress = self.progress();
        progress.stage = Stage::Declared;
        progress.members.clear();
        progress.parents.clear();
        let module = self.module();
        // What macros needed early was resolved without the later declarations, which may hide built-ins.
        module.references.retain(|reference| !matches!(reference.target, Target::Local(..)));
        for item in &mut module.items {
            item.state = ItemState::Waiting;
        }
    }

    fn declaration(&mut self, special: Special, args: &[Form], span: Span) {
        match (special, args) {
            (Special::Use, [path, rest @ ..]) => self.declare_import(path, rest, span),
            (Special::Defn | Special::Defmacro, [name, params, rest @ ..]) => {
                let allowed: &[&str] = match special {
                    _ if self.file == FileId::PRELUDE => &["sys/shim"],
                    Special::Defn => &["static", "native", "inline"],
                    _ => &["static"],
                };
                let (modifiers, body) = self.modifiers(rest, allowed);
                if let Some(span) = modifiers.find("static") {
                    self.error(span, DeclarationError::StaticFunction);
                }
                let lambda_list = self.lambda_list(params, Flavor::Ordinary);
                let forms = super::speed::with_words(rest, body);
                let routine =
                    Rc::new(Routine { is_shim: modifiers.has("sys/shim"), ..Routine::new(lambda_list, forms) });
                let kind =
                    if special == Special::Defn { ItemKind::Function(routine) } else { ItemKind::Macro(routine) };
                self.declare(name, kind, &modifiers, docstring(body), span);
            }
            (Special::DefineSymbolMacro | Special::Defgetter, [name, value, rest @ ..]) => {
                let modifiers = self.only_modifiers(rest, &[]);
                let body = vec![value.clone()];
                let routine = Rc::new(Routine::new(LambdaList::default(), body));
                let kind = if special == Special::Defgetter {
                    ItemKind::Getter(routine)
                } else {
                    ItemKind::SymbolMacro(routine)
                };
                self.declare(name, kind, &modifiers, None, span);
            }
            (Special::Defconst, [name, value, rest @ ..]) => {
                let (modifiers, doc) = self.documented_modifiers(rest, &[]);
                self.declare(name, ItemKind::Constant(value.clone()), &modifiers, doc, span);
            }
            (Special::Defvar, [name, rest @ ..]) => self.declare_variable(name, rest, span),
            (Special::Defenum, [name, rest @ ..]) if name.is_nil() => {
                let (modifiers, members) = self.modifiers(rest, &[]);
                self.declare_enumerators(members, &modifiers);
            }
            (Special::Defenum, [name, rest @ ..]) => {
                let (kind, modifiers, doc) = self.enum_head(rest);
                self.declare(name, kind, &modifiers, doc, span);
            }
            (Special::Defclass, [name, parent, rest @ ..]) => self.declare_class(name, parent, rest, span),
            _ => {
                self.error(span, DeclarationError::MemberInModule { name: special.info().name });
            }
        }
    }

    /// What follows an enum's name.
    pub(super) fn enum_head(&mut self, rest: &[Form]) -> (ItemKind, Modifiers, Option<Rc<str>>) {
        let (modifiers, rest) = self.modifiers(rest, &[]);
        let (doc, members) = split_doc(rest);
        (ItemKind::Enum(members.into()), modifiers, doc)
    }

    /// What follows a class's name.
    pub(super) fn class_head(&mut self, parent: &Form, rest: &[Form]) -> (ItemKind, Modifiers, Option<Rc<str>>) {
        let newer = (!self.is_value_among(rest, "abstract")).then_some("abstract");
        let (modifiers, rest) =
            self.modifiers(rest, &Vec::from_iter(["main", "global", "tool"].into_iter().chain(newer)));
        let (doc, members) = split_doc(rest);
        let [is_global, is_tool, is_abstract] = ["global", "tool", "abstract"].map(|word| modifiers.has(word));
        let head = ClassHead { parent: parent.clone(), is_global, is_tool, is_abstract, members: members.to_vec() };
        (ItemKind::Class(Rc::new(head)), modifiers, doc)
    }

    fn declare_class(&mut self, name: &Form, parent: &Form, rest: &[Form], span: Span) {
        let (kind, modifiers, doc) = self.class_head(parent, rest);
        let Some(id) = self.declare(name, kind, &modifiers, doc, span) else { return };
        match (modifiers.find("main"), self.module().main_class) {
            (Some(_), None) => self.module().main_class = Some(id),
            (Some(span), Some(first)) => {
                let error = Diagnostic::new(span, ClassError::SecondMain);
                self.report(error.with_note(self.world[first].name_span, Remark::FirstMainClass));
            }
            (None, _) => {
                for word in ["global", "tool"] {
                    if let Some(span) = modifiers.find(word) {
                        self.error(span, ClassError::ModifierNeedsMain { word });
                    }
                }
            }
        }
    }

    pub(super) fn declare(
        &mut self,
        name: &Form,
        kind: ItemKind,
        modifiers: &Modifiers,
        doc: Option<Rc<str>>,
        span: Span,
    ) -> Option<ItemId> {
        let symbol = self.new_name(name, kind.noun())?;
        let key = (kind.namespace(), symbol.clone());
        let file = self.file;
        if let Some(&index) = self.progress().scope.get(&key) {
            let error = Diagnostic::new(name.span, NameError::DefinedTwice { name: symbol.name.to_string() });
            self.report(error.with_note(self.world[ItemId { file, index }].name_span, Remark::FirstDefinition));
            return None;
        }
        let item = self.add_item(symbol, name.span, kind, doc, span);
        self.world[item].is_private = modifiers.has("private");
        self.progress().scope.insert(key, item.index);
        Some(item)
    }

    /// Adds an item to the module, without giving it a name there.
    pub(super) fn add_item(
        &mut self,
        symbol: Symbol,
        name_span: Span,
        kind: ItemKind,
        doc: Option<Rc<str>>,
        span: Span,
    ) -> ItemId {
        let index = self.module().items.len() as u32;
        self.module().items.push(Item {
            symbol,
            name_span,
            span,
            is_private: false,
            doc,
            kind,
            speed: Default::default(),
            outer: None,
            enumerator: None,
            shape: None,
            is_deferred: false,
            enum_members: Default::default(),
            state: ItemState::Waiting,
            contents: Default::default(),
        });
        ItemId { file: self.file, index }
    }
}
