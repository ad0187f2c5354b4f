//! Definitions and `setq` as expressions, and the scopes that they are local to.

use std::rc::Rc;

use super::super::lambda_list::Flavor;
use super::super::lookup::Meaning;
use super::names::Name;
use super::{Resolver, Scope, call, head_name};
use crate::diagnostic::{Diagnostic, FormError, ParameterError, Remark};
use crate::hir::{Expr, ExprKind, LocalId, LocalKind};
use crate::module::{ItemKind, Namespace, Routine};
use crate::source::Span;
use crate::value::{Form, Symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Variable,
    Constant,
    Function,
    Assignment,
}

/// The arguments of `(birdie/sys-define kind name value doc)`.
pub(super) struct Definition {
    pub kind: Kind,
    pub name: Form,
    pub value: Form,
    pub doc: Option<Rc<str>>,
    pub span: Span,
}

impl Definition {
    pub fn parse(args: &[Form], span: Span) -> Option<Definition> {
        let [kind, name, value, doc] = args else { return None };
        let kind = match kind.word()? {
            "variable" => Kind::Variable,
            "constant" => Kind::Constant,
            "function" => Kind::Function,
            _ => Kind::Assignment,
        };
        Some(Definition { kind, name: name.clone(), value: value.clone(), doc: doc.string().cloned(), span })
    }

    /// Whether the value is written `(head …)`.
    pub fn is(&self, head: &str) -> bool {
        head_name(&self.value).as_deref() == Some(head)
    }
}

impl Resolver<'_> {
    pub(super) fn birdie_scope(&mut self, body: &[Form], span: Span) -> Expr {
        self.scopes.push(Scope { end: span.end, ..Scope::default() });
        let body = self.scoped(|resolver| {
            // Local functions may call each other.
            for form in body.iter().filter(|form| form.starts_with("defun")) {
                if let Ok([_, name, ..]) = form.elements().as_deref()
                    && let Some(symbol) = name.symbol()
                {
                    let local = resolver.scope_variable(symbol, name.span);
                    resolver.bind(Namespace::Value, symbol, Meaning::Variable(local));
                }
            }
            resolver.exprs(body)
        });
        let setup = self.scopes.pop().unwrap_or_default().setup;
        Expr::block(setup.into_iter().chain(body).collect(), span)
    }

    pub(super) fn birdie_define(&mut self, definition: &Definition) -> Expr {
        let Definition { kind, name, value, doc, span } = definition;
        let failed = Expr::new(ExprKind::Error, *span);
        let Some(symbol) = self.defined_name(definition) else { return failed };
        if let Some(scope) = self.scopes.last_mut().filter(|_| *kind != Kind::Assignment) {
            scope.docs.push((symbol.clone(), doc.clone()));
        }
        if definition.is("macro") {
            let Some(meaning) = self.macro_meaning(value) else { return failed };
            self.bind(Namespace::Value, &symbol, meaning);
            return self.quote(name);
        }
        if *kind == Kind::Assignment || self.scopes.is_empty() {
            let place = self.birdie_place(&symbol, name.span);
            return self.assignment(place, definition);
        }
        let local = self.scope_variable(&symbol, name.span);
        let meaning = match kind {
            Kind::Constant => Meaning::Alias(Expr::local(local, name.span)),
            _ => Meaning::Variable(local),
        };
        // A function sees its own name; any other value sees the name that is about to be hidden.
        if definition.is("lambda") {
            self.bind(Namespace::Value, &symbol, meaning.clone());
        }
        let place = self.mention_local(local, name.span);
        let expr = self.assignment(place, definition);
        self.bind(Namespace::Value, &symbol, meaning);
        expr
    }

    /// A top-level definition, when its turn comes to run. It has been checked.
    pub(super) fn birdie_initialize(&mut self, definition: &Definition) -> Expr {
        let name = &definition.name;
        let Some(item) = name.symbol().and_then(|symbol| self.own_item(Namespace::Value, symbol)) else {
            return Expr::new(ExprKind::Error, definition.span);
        };
        self.use_item(item, name.span);
        self.assignment(Expr::new(ExprKind::Item(item), name.span), definition)
    }

    pub(super) fn defined_name(&mut self, definition: &Definition) -> Option<Symbol> {
        let name = &definition.name;
        let is_global = self.scopes.is_empty() || definition.kind == Kind::Assignment;
        let is_true = name.word() == Some("t") && is_global && !self.trail.iter().any(|(_, local)| local.name == "t");
        if name.is_nil() || is_true {
            return self.fail(name.span, FormError::SetTruth { name: if is_true { "t" } else { "nil" } });
        }
        self.new_name(name, if definition.kind == Kind::Function { "function" } else { "variable" })
    }

    /// The parts of `(lambda (param…) form…)`, or of the same with `macro`.
    pub(super) fn birdie_routine(&mut self, form: &Form) -> Option<Routine> {
        let parts = self.list(form, "a form")?;
        let [_, params, body @ ..] = parts.as_slice() else {
            return self.fail(form.span, ParameterError::Missing);
        };
        let body = vec![call("birdie/sys-scope", body, form.span)];
        Some(Routine::new(self.lambda_list(params, Flavor::Ordinary), body))
    }

    pub(super) fn constant_error(&mut self, symbol: &Symbol, span: Span, defined_at: Span) -> Expr {
        let error =
            Diagnostic::new(span, FormError::SetFixed { noun: "constant".into(), name: symbol.name.to_string() });
        self.report(error.with_note(defined_at, Remark::DefinedHere))
    }

    fn assignment(&mut self, place: Expr, definition: &Definition) -> Expr {
        let (value, span) = (self.expr(&definition.value), definition.span);
        if matches!(place.kind, ExprKind::Error) {
            return Expr::block(vec![value, place], span);
        }
        Expr::block(vec![Expr::set(place, value, span), self.quote(&definition.name)], span)
    }

    /// The variable that `setq` sets. Where there is none, it makes one in the module.
    fn birdie_place(&mut self, symbol: &Symbol, span: Span) -> Expr {
        let item = match self.birdie_name(symbol, span) {
            Some(Name::Local(Meaning::Variable(local))) => return self.mention_local(local, span),
            Some(Name::Local(Meaning::Alias(constant))) => return self.constant_error(symbol, span, constant.span),
            Some(Name::Local(_)) => return self.not_a_variable(symbol, "macro", span),
            Some(Name::Item(item)) => Some(item),
            Some(Name::Library(_)) | None => self.global_variable(symbol, None, span),
        };
        let Some(item) = item else { return Expr::new(ExprKind::Error, span) };
        let found = &self.world[item];
        let versions = self.world.progress(item.file).and_then(|it| it.birdie.versions.get(&found.symbol));
        if versions.is_some_and(|versions| versions.iter().any(|version| version.is_constant)) {
            return self.constant_error(symbol, span, found.name_span);
        }
        if !matches!(found.kind, ItemKind::Variable(_)) {
            return self.not_a_variable(symbol, found.kind.noun(), span);
        }
        self.use_item(item, span);
        Expr::new(ExprKind::Item(item), span)
    }

    fn not_a_variable(&mut self, symbol: &Symbol, noun: &str, span: Span) -> Expr {
        self.error(span, FormError::SetFixed { noun: noun.into(), name: symbol.name.to_string() })
    }

    /// The innermost scope's variable of this name. Until its definition runs, it has the value that it hides.
    fn scope_variable(&mut self, symbol: &Symbol, span: Span) -> LocalId {
        let known = self.scopes.last().and_then(|scope| scope.variables.iter().find(|(name, _)| name == symbol));
        if let Some(&(_, local)) = known {
            return local;
        }
        let hidden = match self.birdie_name(symbol, span) {
            Some(Name::Local(Meaning::Variable(outer))) if outer.0 >= self.barrier => ExprKind::Local(outer),
            Some(Name::Item(item)) if matches!(self.world[item].kind, ItemKind::Variable(_)) => {
                self.note_module(item.file);
                ExprKind::Item(item)
            }
            _ => Expr::nil(span).kind,
        };
        let end = self.scopes.last().map_or(span.end, |scope| scope.end);
        let local = self.named_local(symbol, LocalKind::Variable, span, Span { end, ..span });
        if let Some(scope) = self.scopes.last_mut() {
            scope.variables.push((symbol.clone(), local));
            scope.setup.push(Expr::bind(local, Expr::new(hidden, span)));
        }
        local
    }
}
