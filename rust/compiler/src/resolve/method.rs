//! Methods, constructors, getters and setters.

use std::rc::Rc;

use super::class::ClassContext;
use super::declare::{Modifiers, docstring};
use super::lambda_list::Flavor;
use super::lookup::Meaning;
use super::{LambdaList, Resolver};
use crate::diagnostic::{AbstractError, DeclarationError, ParameterError};
use crate::hir::{Accessor, Annotation, Callee, Expr, ExprKind, Field, Function, LocalId, Member, MemberKind};
use crate::module::Namespace;
use crate::names;
use crate::source::Span;
use crate::types::ClassRef;
use crate::value::{Form, Symbol};

enum Role {
    Method,
    Constructor,
    /// With the property's name.
    Getter(Form),
    Setter(Form),
}

impl Role {
    fn of(name: &Form) -> Role {
        match name.elements().as_deref() {
            Ok([word, property]) if word.word() == Some("get") => Role::Getter(property.clone()),
            Ok([word, property]) if word.word() == Some("set") => Role::Setter(property.clone()),
            _ if name.symbol().is_some_and(|symbol| names::member(&symbol.name) == "_init") => Role::Constructor,
            _ => Role::Method,
        }
    }

    fn flavor(&self) -> Flavor {
        match self {
            Role::Method => Flavor::Ordinary,
            Role::Constructor => Flavor::Constructor,
            Role::Getter(_) | Role::Setter(_) => Flavor::Simple,
        }
    }
}

impl Resolver<'_> {
    pub(super) fn method(
        &mut self,
        name: &Form,
        params: &Form,
        rest: &[Form],
        class: &ClassContext,
        span: Span,
    ) -> Option<Member> {
        let role = Role::of(name);
        let list = self.lambda_list(params, role.flavor());
        let (modifiers, body) = self.method_modifiers(&role, &list, rest);
        let receiver = self.method_receiver(&role, &modifiers, class, span);
        let function = match receiver {
            _ if modifiers.has("abstract") => self.abstract_method(&list, body, span),
            Some(receiver) if matches!(role, Role::Constructor) => {
                self.constructor(&list, body, receiver, !modifiers.has("without-super"), span)
            }
            _ => self.function(&list, body, span),
        };
        let function = Rc::new(Function { receiver, ..function });
        let property = Field { is_static: receiver.is_none(), is_computed: true, ..Field::default() };
        let (name, kind) = match &role {
            Role::Method | Role::Constructor => (name, MemberKind::Method(function)),
            Role::Getter(name) => {
                (name, MemberKind::Field(Field { get: Some(Accessor::Function(function)), ..property }))
            }
            Role::Setter(name) => {
                (name, MemberKind::Field(Field { set: Some(Accessor::Function(function)), ..property }))
            }
        };
        match role {
            Role::Getter(_) if !list.arity().admits(0) => _ = self.error(params.span, ParameterError::OfGetter),
            Role::Setter(_) if !list.arity().admits(1) => _ = self.error(params.span, ParameterError::OfSetter),
            _ => {}
        }
        let mark =
            modifiers.find("abstract").map(|span| Annotation { name: "abstract".into(), args: Vec::new(), span });
        let doc = if mark.is_some() { body.iter().find_map(Form::string).cloned() } else { docstring(body) };
        let member = self.named_member(name, kind, doc, span)?;
        Some(Member { annotations: mark.into_iter().collect(), is_untyped: modifiers.has("untyped"), ..member })
    }

    fn method_modifiers<'f>(&mut self, role: &Role, list: &LambdaList, forms: &'f [Form]) -> (Modifiers, &'f [Form]) {
        let newer: &[_] = match role {
            Role::Method => &["abstract", "untyped"],
            Role::Constructor => &["without-super"],
            Role::Getter(_) | Role::Setter(_) => &[],
        };
        let params = || list.params.iter().chain(list.rest.as_ref().map(|(param, _)| param));
        let is_free =
            |word: &&str| params().all(|param| param.symbol.name != *word) && !self.is_value_among(forms, word);
        let allowed: Vec<_> = newer.iter().copied().filter(is_free).chain(["static"]).collect();
        self.modifiers(forms, &allowed)
    }

    /// Binds `self`. A static method has none, and in a static property it stands for the class.
    fn method_receiver(
        &mut self,
        role: &Role,
        modifiers: &Modifiers,
        class: &ClassContext,
        span: Span,
    ) -> Option<LocalId> {
        let never_static = match (role, &class.id) {
            (Role::Constructor, _) => Some("a constructor"),
            (_, ClassRef::Anonymous(..)) => Some("a member of an anonymous class"),
            _ => modifiers.has("abstract").then_some("an abstract method"),
        };
        if let Some((span, what)) = modifiers.find("static").zip(never_static) {
            self.error(span, DeclarationError::NeverStatic { what });
        }
        let receiver = (!modifiers.has("static") || never_static.is_some()).then(|| self.new_receiver(&class.id, span));
        match (receiver, role) {
            (None, Role::Getter(_) | Role::Setter(_)) => self.bind_self_to_class(&class.id, span),
            _ => self.bind(
                Namespace::Value,
                &Symbol::new("self"),
                receiver.map_or(Meaning::NoReceiver, Meaning::Variable),
            ),
        }
        receiver
    }

    fn abstract_method(&mut self, list: &LambdaList, body: &[Form], span: Span) -> Function {
        self.function_with(list, span, |resolver, _| {
            if let Some(extra) = resolver.function_head(body).iter().find(|form| form.string().is_none()) {
                resolver.error(extra.span, AbstractError::Body);
            }
            Expr::nil(span)
        })
    }

    fn constructor(
        &mut self,
        list: &LambdaList,
        body: &[Form],
        receiver: LocalId,
        calls_parent: bool,
        span: Span,
    ) -> Function {
        let body = body.get(usize::from(docstring(body).is_some())..).unwrap_or_default();
        // `(returns Void)` may stand on either side of the call.
        let (head, body) = body.split_at(usize::from(body.first().is_some_and(|first| first.starts_with("returns"))));
        let (parent_call, body) = match body {
            [first, rest @ ..] if first.starts_with("super") => (Some(first), rest),
            _ => (None, body),
        };
        let mut prologue = Vec::new();
        let mut function = self.function_with(list, span, |resolver, params| {
            if calls_parent || parent_call.is_some() {
                let args = parent_call.and_then(|call| resolver.list(call, "a call")).unwrap_or_default();
                let args = resolver.exprs(args.get(1..).unwrap_or_default());
                let call_span = parent_call.map_or(span, |call| call.span);
                prologue.push(Expr::new(ExprKind::Call(Callee::SuperInit(receiver), args), call_span));
            }
            for (form, param) in list.params.iter().zip(params).filter(|(form, _)| form.is_field) {
                let field = Expr::local(receiver, form.span).field(&names::member(&form.symbol.name));
                prologue.push(Expr::set(field, Expr::local(param.local, form.span), form.span));
            }
            resolver.function_body(&[head, body].concat(), span)
        });
        function.begin_with(prologue);
        function
    }
}
