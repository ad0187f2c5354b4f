//! Values that can never have the type which the program declares for their place.

use super::expr::Inference;
use super::rules;
use crate::builtins::Builtin;
use crate::diagnostic::Diagnostic;
use crate::hir::{Callee, Expr, ExprKind};
use crate::types::Type;

impl Inference<'_> {
    pub fn check_args(&mut self, params: &[Type], args: &[Expr]) {
        self.check_optional_args(params, 0, args);
    }

    /// From `required` on, `()` stands for an argument that is left out.
    pub fn check_optional_args(&mut self, params: &[Type], required: usize, args: &[Expr]) {
        for (index, (ty, arg)) in params.iter().zip(args).enumerate() {
            if index < required || arg.ty != Type::NIL {
                self.check(arg, ty);
            }
        }
    }

    /// Reports each way for `value` to end that can never give the type.
    pub fn check(&mut self, value: &Expr, wanted: &Type) {
        if self.is_ruled_out || matches!(wanted, Type::Unknown | Type::Opaque | Type::Never) {
            return;
        }
        match (&value.kind, wanted) {
            (ExprKind::Block(parts), _) if value.ty != Type::Never => {
                parts.last().into_iter().for_each(|last| self.check(last, wanted))
            }
            // An untyped array is how a program says that anything may come.
            (ExprKind::Index(array, _), _) if array.ty == Type::ARRAY => {}
            (ExprKind::Cond(clauses, otherwise), _) => {
                for (test, body) in clauses {
                    let truth = self.truth(test);
                    if truth != Some(false) {
                        self.check(body, wanted);
                    }
                    if truth == Some(true) {
                        return;
                    }
                }
                // The clauses may cover every case, although we cannot tell.
                if !otherwise.is_nil() {
                    self.check(otherwise, wanted);
                }
            }
            (ExprKind::Call(Callee::Builtin(Builtin::Array), elements), Type::Array(element)) => {
                elements.iter().for_each(|item| self.check(item, element));
            }
            (ExprKind::Call(Callee::Builtin(Builtin::Dict), entries), Type::Dictionary(entry)) => {
                entries
                    .iter()
                    .zip([&entry.0, &entry.1].into_iter().cycle())
                    .for_each(|(item, ty)| self.check(item, ty));
            }
            _ if rules::is_mismatch(self.world, &value.ty, wanted) => {
                let (wanted_name, found) = (self.world.type_name(wanted), self.world.type_name(&value.ty));
                let converts =
                    (wanted.is_number() || *wanted == Type::STRING) && !matches!(value.ty, Type::NIL | Type::Object(_));
                let hint = if converts {
                    format!("convert it with `({wanted_name} …)`")
                } else {
                    format!("this is {found}")
                };
                let span = if value.span.file == self.item.file { value.span } else { self.world[self.item].name_span };
                self.errors.push(Diagnostic::error(span, format!("expected {wanted_name}, found {found}"), hint));
            }
            _ => {}
        }
    }
}
