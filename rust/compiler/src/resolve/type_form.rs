//! Types as programs write them.

use std::rc::Rc;

use super::Resolver;
use crate::diagnostic::TypeError;
use crate::engine::{self, VariantType};
use crate::hir::{Callee, DefinitionKind, Expr, ExprKind, Fit, Global, ItemId};
use crate::module::ItemKind;
use crate::source::Span;
use crate::types::{AbstractType, ClassRef, Type};
use crate::value::Form;

/// The type that an expression names, if that is known when compiling.
pub(super) fn named_type(expr: &Expr) -> Option<Type> {
    match &expr.kind {
        ExprKind::Global(Global::Type(ty)) => Some(ty.clone()),
        ExprKind::Global(Global::Singleton(name)) => {
            Some(Type::Object(ClassRef::Engine(engine::singleton(name)?.1.name)))
        }
        _ => None,
    }
}

fn is_name(form: &Form) -> bool {
    form.symbol().is_some() || form.slot().is_some() || form.starts_with("preload")
}

/// What GDScript can say of an element: it has no typed collections within collections.
fn element(ty: Type) -> Type {
    match ty {
        Type::Array(_) => Type::ARRAY,
        Type::Dictionary(_) => Type::DICTIONARY,
        Type::Abstract(_) | Type::NIL => Type::Unknown,
        other => other,
    }
}

pub(super) fn array_of(ty: Type) -> Type {
    match element(ty) {
        Type::Unknown => Type::ARRAY,
        ty => Type::Array(Rc::new(ty)),
    }
}

impl Resolver<'_> {
    /// `None` if the form is no type, which has been reported.
    pub(super) fn type_form(&mut self, form: &Form) -> Option<Type> {
        let form = self.expand_fully(form)?;
        let parts = form.elements().unwrap_or_default();
        match (parts.first().and_then(Form::word), parts.as_slice()) {
            (Some("Array"), [_, inner]) => return Some(array_of(self.inner_type(inner)?)),
            (Some("Dictionary"), [_, key, value]) => {
                return Some(match (element(self.inner_type(key)?), element(self.inner_type(value)?)) {
                    (Type::Unknown, Type::Unknown) => Type::DICTIONARY,
                    entry => Type::Dictionary(Rc::new(entry)),
                });
            }
            _ if form.is_nil() => return Some(Type::Variant(VariantType::Nil)),
            _ if is_name(&form) => {
                if let Some(ty) = self.type_named(&form)? {
                    return Some(ty);
                }
            }
            _ => {}
        }
        self.fail(form.span, TypeError::NotAType { found: form.excerpt() })
    }

    /// `(as value Type)`.
    pub(super) fn cast(&mut self, value: &Form, ty: &Form, span: Span) -> Expr {
        let value = self.expr(value);
        let kind = match self.type_form(ty) {
            None | Some(Type::Abstract(AbstractType::Any)) => return value,
            Some(ty @ (Type::Object(_) | Type::Variant(_))) if ty != Type::NIL => {
                ExprKind::Call(Callee::Construct(ty), vec![value])
            }
            Some(ty) => ExprKind::The(ty, Box::new(value), Fit::Cast),
        };
        Expr::new(kind, span)
    }

    /// The type in `(returns …)`, which may be `Void`.
    pub(super) fn result_type(&mut self, form: &Form) -> Option<Type> {
        let void = form.symbol().filter(|_| form.word() == Some("Void"));
        if void.is_some_and(|void| self.value_name(void, form.span).is_none()) {
            return Some(Type::NIL);
        }
        self.type_form(form)
    }

    /// Whether a form is a type, where it might be a value. A form with an error counts as one.
    pub(super) fn is_type(&mut self, form: &Form, is_variable: &dyn Fn(&Form) -> bool) -> bool {
        let root = std::iter::successors(Some(form.clone()), |form| Some(form.slot()?.0)).last();
        let root = root.unwrap_or(form.clone());
        if is_variable(&root) {
            return false;
        }
        let Some(expanded) = self.expand_once(form) else {
            let parts = form.elements().unwrap_or_default();
            return match (parts.first().and_then(Form::word), parts.as_slice()) {
                (Some("Array"), [_, inner @ ..]) | (Some("Dictionary"), [_, inner @ ..]) if !inner.is_empty() => {
                    let is_type =
                        |this: &mut Self, form: &Form| this.nested(form.span, |it| it.is_type(form, is_variable));
                    inner.len() <= 2 && inner.iter().all(|form| is_type(self, form) != Some(false))
                }
                _ => is_name(&root) && !matches!(self.type_named(form), Some(None)),
            };
        };
        expanded.is_none_or(|form| self.nested(form.span, |it| it.is_type(&form, is_variable)) != Some(false))
    }

    /// The class or enum that a name stands for, if any. The outer `None` is an error, which has been reported.
    fn type_named(&mut self, form: &Form) -> Option<Option<Type>> {
        if let Some(found) = self.engine_enum(form) {
            return Some(Some(found.as_type()));
        }
        let expr = self.static_expr(form);
        if matches!(expr.kind, ExprKind::Error) {
            return None;
        }
        Some(named_type(&expr).or_else(|| self.enum_named_by(&expr).map(Type::Enum)))
    }

    fn inner_type(&mut self, form: &Form) -> Option<Type> {
        self.nested(form.span, |resolver| resolver.type_form(form))?
    }

    /// A constant that holds a script or a type is that type, so that it can be extended and named in `the`.
    pub(super) fn type_constant(&mut self, item: ItemId) -> Option<ExprKind> {
        let ItemKind::Constant(form) = &self.world[item].kind else { return None };
        if !is_name(form) {
            return None;
        }
        let definition = super::definition(self.world, item)?;
        let DefinitionKind::Constant(Expr { kind: kind @ ExprKind::Global(Global::Type(ty)), .. }) = &definition.kind
        else {
            return None;
        };
        match ty {
            Type::Object(ClassRef::Lisp(class)) => self.note_module(class.file),
            Type::Object(ClassRef::Foreign(class)) => {
                if let Some(path) = &class.path {
                    self.resource(path, None, self.world[item].span);
                }
            }
            _ => {}
        }
        Some(kind.clone())
    }
}
