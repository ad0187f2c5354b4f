//! Classes, declared and anonymous.

use std::rc::Rc;

use smol_str::SmolStr;

use super::enums::enumerators;
use super::function::Context;
use super::lambda_list::Flavor;
use super::lookup::Meaning;
use super::nested::MemberForm;
use super::type_form::named_type;
use super::{Resolver, Special};
use crate::diagnostic::{DeclarationError, Diagnostic, InheritanceError, NameError, Remark};
use crate::hir::{Annotation, Class, Expr, ExprKind, Global, ItemId, LocalId, LocalKind, Member, MemberKind};
use crate::members::Shape;
use crate::module::{ClassHead, Namespace};
use crate::source::Span;
use crate::types::{ClassRef, Type};
use crate::value::{Form, Symbol, Value};
use crate::{engine, names};

/// The class that the code in hand is in.
pub(super) struct ClassContext {
    pub id: ClassRef,
    pub parent: ClassRef,
    pub is_main: bool,
    /// The names of its own members, as they were written.
    names: Vec<SmolStr>,
}

impl Resolver<'_> {
    pub(super) fn declared_class(&mut self, id: ItemId, head: &ClassHead) -> Class {
        let (span, parent, members) = (self.world[id].span, self.written_parent(head), self.members_of(id));
        let has_parent = parent.is_some();
        let mut class = self.class(ClassRef::Lisp(id), parent, &members, span);
        class.annotations.extend(head.is_abstract.then(|| Annotation {
            name: "abstract".into(),
            args: Vec::new(),
            span,
        }));
        self.world[id].shape = Some(Rc::new(Shape::of(&class, has_parent)));
        class
    }

    pub(super) fn written_parent(&mut self, head: &ClassHead) -> Option<ClassRef> {
        match head.parent.elements().as_deref() {
            Ok([]) => Some(ClassRef::Engine("RefCounted")),
            Ok([parent]) => self.parent_class(parent),
            _ => self.fail(head.parent.span, InheritanceError::NotOneParent),
        }
    }

    pub(super) fn anonymous_class(&mut self, head: &Form, members: &[Form], span: Span) -> Expr {
        let is_bare = head.symbol().is_some() || head.slot().is_some();
        let parts =
            if is_bare { Some(vec![head.clone()]) } else { self.list(head, "a parent class") }.unwrap_or_default();
        let parent = parts.first().and_then(|parent| self.parent_class(parent));
        let args = self.exprs(parts.get(1..).unwrap_or_default());
        let (file, has_parent) = (self.file, parent.is_some() || parts.is_empty());
        let number = self.module().anonymous.len();
        self.module().anonymous.push(Rc::default());
        let mut forms = Vec::new();
        self.member_forms(members, &mut forms);
        let class = self.class(ClassRef::Anonymous(file, number as u32), parent, &forms, span);
        if let Some(shape) = self.module().anonymous.get_mut(number) {
            *shape = Rc::new(Shape::of(&class, has_parent));
        }
        Expr::new(ExprKind::New(Rc::new(class), args), span)
    }

    fn parent_class(&mut self, form: &Form) -> Option<ClassRef> {
        let expr = self.static_expr(form);
        let name = form.excerpt();
        let error = match (named_type(&expr), &expr.kind) {
            (_, ExprKind::Error) => return None,
            (Some(Type::Object(ClassRef::Runtime(_))), _) | (_, ExprKind::Global(Global::Singleton(_))) => {
                InheritanceError::Sealed { name }
            }
            (Some(Type::Object(class)), _) => return Some(class),
            (_, ExprKind::Local(_)) => InheritanceError::VariableParent { name },
            _ => InheritanceError::NotAClass { name },
        };
        self.fail(form.span, error)
    }

    fn class(&mut self, id: ClassRef, parent: Option<ClassRef>, members: &[MemberForm], span: Span) -> Class {
        let parent = parent.unwrap_or(ClassRef::Engine("RefCounted"));
        let names = members.iter().filter_map(|member| Some(member.args.first()?.symbol()?.name.clone())).collect();
        let is_main = self.module().main_class.is_some_and(|main| id == ClassRef::Lisp(main));
        let context = Rc::new(ClassContext { id: id.clone(), parent: parent.clone(), is_main, names });
        let in_outer_loop = self.context.in_loop || self.context.in_outer_loop;
        let inner = Context { class: Some(context.clone()), in_outer_loop, ..Context::default() };
        let outer = std::mem::replace(&mut self.context, inner);
        let receiver = self.new_receiver(&id, span);
        let mut class =
            Class { span, id, parent, receiver, annotations: Vec::new(), members: Vec::with_capacity(members.len()) };
        let mut pending = super::annotations::Pending::default();
        for form in members {
            if form.special == Special::Annotation {
                self.annotation(&form.args, form.span, &context, &mut class.annotations, &mut pending);
                continue;
            }
            for mut member in self.scoped(|resolver| resolver.members(form, &context, receiver)) {
                member.annotations.splice(0..0, pending.take());
                self.add_member(&mut class.members, member);
            }
        }
        self.end_annotations(pending);
        class.members.iter_mut().for_each(|member| self.complete_member(member));
        self.context = outer;
        class
    }

    pub(super) fn new_receiver(&mut self, class: &ClassRef, span: Span) -> LocalId {
        let receiver = self.new_local("self", LocalKind::Receiver, Span { end: span.start, ..span }, span);
        self.locals[receiver].declared = Some(Type::Object(class.clone()));
        receiver
    }

    /// In what belongs to the class rather than to an instance, `@name` is a member of the class.
    pub(super) fn bind_self_to_class(&mut self, class: &ClassRef, span: Span) {
        let itself = Expr::new(ExprKind::Global(Global::Type(Type::Object(class.clone()))), span);
        self.bind(Namespace::Value, &Symbol::new("self"), Meaning::Alias(itself));
    }

    /// What one declaration adds to the class.
    fn members(&mut self, form: &MemberForm, class: &ClassContext, receiver: LocalId) -> Vec<Member> {
        let is_static = matches!(form.special, Special::Defconst | Special::Defenum | Special::Defclass);
        match (form.special, form.args.as_slice()) {
            _ if is_static && matches!(class.id, ClassRef::Anonymous(..)) => {
                self.error(form.span, DeclarationError::AnonymousConstant);
                Vec::new()
            }
            (Special::Defenum, [name, rest @ ..]) if name.is_nil() => self.class_enumerators(rest, class, form.span),
            _ => Vec::from_iter(self.member(form, class, receiver)),
        }
    }

    fn member(&mut self, form: &MemberForm, class: &ClassContext, receiver: LocalId) -> Option<Member> {
        let span = form.span;
        match (form.special, form.args.as_slice()) {
            (Special::Defn, [name, params, rest @ ..]) => self.method(name, params, rest, class, span),
            (Special::Defvar, [name, rest @ ..]) => self.field(name, rest, class, receiver, span),
            (Special::Defconst, [name, value, rest @ ..]) => {
                let doc = self.documented_modifiers(rest, &[]).1;
                self.bind_self_to_class(&class.id, span);
                let value = self.constant(value);
                self.named_member(name, MemberKind::Constant(value), doc, span)
            }
            (Special::Defsignal, [name, rest @ ..]) => self.signal(name, rest, span),
            (Special::Defenum | Special::Defclass, [name, ..]) => {
                self.named_member(name, MemberKind::Item(form.item?), self.world[form.item?].doc.clone(), span)
            }
            (special, _) => {
                let name = if special == Special::Defgetter { "deflazy" } else { special.info().name };
                self.fail(span, DeclarationError::InClass { name })
            }
        }
    }

    fn signal(&mut self, name: &Form, rest: &[Form], span: Span) -> Option<Member> {
        let (params, rest) = rest.split_at(usize::from(rest.first().is_some_and(|form| form.string().is_none())));
        let doc = self.documented_modifiers(rest, &[]).1;
        let list = params.first().map(|params| self.lambda_list(params, Flavor::Simple)).unwrap_or_default();
        let params = list
            .params
            .iter()
            .map(|param| (names::translate(&param.symbol.name), param.ty.as_ref().and_then(|ty| self.type_form(ty))));
        let kind = MemberKind::Signal(params.collect());
        self.named_member(name, kind, doc, span)
    }

    fn class_enumerators(&mut self, forms: &[Form], class: &ClassContext, span: Span) -> Vec<Member> {
        self.bind_self_to_class(&class.id, span);
        let of_self = |name: Form| {
            let word = |word| Form { value: Value::Symbol(word), span: name.span };
            Form::list(&[word(Symbol::builtin("access-slot")), word(Symbol::new("self")), name.clone()], name.span)
        };
        let mut members = Vec::new();
        for (form, value, enumerator) in enumerators(forms, of_self) {
            let kind = MemberKind::Constant(self.constant(&value).checked(Some(&Type::INT)));
            let Some(member) = self.named_member(&form.name, kind, form.doc, form.span) else { continue };
            let itself = Expr::new(ExprKind::Global(Global::Type(Type::Object(class.id.clone()))), form.name.span);
            self.bind_earlier_member(&member.symbol, itself.field(&member.name));
            members.push(Member { enumerator: Some(enumerator), ..member });
        }
        members
    }

    pub(super) fn named_member(
        &mut self,
        name: &Form,
        kind: MemberKind,
        doc: Option<Rc<str>>,
        span: Span,
    ) -> Option<Member> {
        let symbol = self.new_name(name, "member")?;
        Some(Member {
            name: names::member(&symbol.name),
            symbol,
            name_span: name.span,
            span,
            doc,
            annotations: Vec::new(),
            enumerator: None,
            is_untyped: false,
            kind,
        })
    }

    fn add_member(&mut self, members: &mut Vec<Member>, new: Member) {
        let Some(old) = members.iter_mut().find(|old| old.name == new.name) else { return members.push(new) };
        let (name, span, is_same) = (new.symbol.name.to_string(), new.name_span, old.symbol == new.symbol);
        if !self.merge_into_property(old, new) {
            let kind =
                if is_same { NameError::MemberTwice { name } } else { NameError::MemberTwiceInGdscript { name } };
            self.report(Diagnostic::new(span, kind).with_note(old.name_span, Remark::FirstDefinition));
        }
    }

    /// Whether a bare name may have been meant as a member.
    pub(super) fn class_may_have(&self, class: &ClassContext, name: &str) -> bool {
        let inherited = || match &class.parent {
            ClassRef::Engine(parent) => {
                engine::class(parent).is_some_and(|parent| parent.has_member(&names::member(name)))
            }
            _ => false,
        };
        class.names.iter().any(|own| own == name) || inherited()
    }
}
