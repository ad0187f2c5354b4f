//! Values that can never have the type which the program declares for their place.

use super::Checker;
use super::reach::Surroundings;
use crate::builtins::Builtin;
use crate::diagnostic::TypeError;
use crate::hir::{Callee, Expr, ExprKind, Fit, Function};
use crate::infer::rules;
use crate::types::Type;

/// The type that each argument must have.
fn declared_params(function: &Function) -> Vec<Type> {
    function.params.iter().map(|param| param.declared.clone().unwrap_or_default()).collect()
}

/// Whether the place has its type from the program's own annotation.
fn is_declared(place: &Expr) -> bool {
    matches!(place.kind, ExprKind::Item(_)) || place.member.as_ref().is_some_and(|found| found.is_lisp())
}

impl Checker<'_> {
    pub(super) fn declared_types(&mut self, expr: &Expr, around: &Surroundings) {
        match &expr.kind {
            ExprKind::The(ty, value, fit) => self.value_by(*fit, value, ty),
            ExprKind::Set(place, value) if is_declared(place) => self.value(value, &place.ty),
            ExprKind::TailCall(args) => self.args(&around.function.map(declared_params).unwrap_or_default(), 0, args),
            ExprKind::Call(Callee::Local(local), args) => {
                if let Some(function) = around.local_functions.get(local) {
                    self.args(&declared_params(function), 0, args);
                }
            }
            ExprKind::Call(Callee::Item(item), args) => {
                if let Some(function) = self.program.types[*item].definition.as_ref().and_then(|it| it.function()) {
                    self.args(&declared_params(function), function.required, args);
                }
            }
            ExprKind::Method(receiver, name, _) if self.is_engine_callback(receiver, name) => {}
            ExprKind::Method(_, _, args) | ExprKind::Call(_, args) | ExprKind::New(_, args) => {
                if let Some(signature) = expr.member.as_ref().filter(|it| it.is_lisp()).and_then(|it| it.signature())
                    && !signature.inherits_params
                {
                    self.args(&signature.params, 0, args);
                }
            }
            _ => {}
        }
    }

    /// The types of an override of the engine's may not be the program's own.
    fn is_engine_callback(&self, receiver: &Expr, name: &str) -> bool {
        let is_virtual = |class| self.world.native_base(class).is_some_and(|base| base.method(name).is_some());
        matches!(&receiver.ty, Type::Object(class) if name.starts_with('_') && is_virtual(class))
    }

    /// From `required` on, `()` stands for an argument that is left out.
    fn args(&mut self, params: &[Type], required: usize, args: &[Expr]) {
        for (index, (ty, arg)) in params.iter().zip(args).enumerate() {
            // A call converts a packed array to a typed one, which an assignment does not.
            let is_unpacked = matches!(ty, Type::Array(_)) && arg.ty.variant_type().is_some_and(|ty| ty.is_packed());
            if (index < required || arg.ty != Type::NIL) && !is_unpacked {
                self.value(arg, ty);
            }
        }
    }

    fn value(&mut self, value: &Expr, wanted: &Type) {
        self.value_by(Fit::Assignment, value, wanted);
    }

    /// Reports each way for `value` to end that can never give the type.
    fn value_by(&mut self, fit: Fit, value: &Expr, wanted: &Type) {
        if matches!(wanted, Type::Unknown | Type::Opaque | Type::Never) {
            return;
        }
        match (&value.kind, wanted) {
            (ExprKind::Block(parts), _) if value.ty != Type::Never => {
                parts.last().into_iter().for_each(|last| self.value_by(fit, last, wanted))
            }
            // An untyped array is how a program says that anything may come.
            (ExprKind::Index(array, _), _) if array.ty == Type::ARRAY => {}
            (ExprKind::Cond(clauses, otherwise), _) => {
                for (test, body) in clauses {
                    let truth = self.truth(test);
                    if truth != Some(false) {
                        self.value_by(fit, body, wanted);
                    }
                    if truth == Some(true) {
                        return;
                    }
                }
                // The clauses may cover every case, although we cannot tell.
                if !otherwise.is_nil() {
                    self.value_by(fit, otherwise, wanted);
                }
            }
            (ExprKind::Call(Callee::Builtin(Builtin::Array), elements), Type::Array(element)) => {
                elements.iter().for_each(|item| self.value_by(fit, item, element));
            }
            (ExprKind::Call(Callee::Builtin(Builtin::Dict), entries), Type::Dictionary(entry)) => {
                entries
                    .iter()
                    .zip([&entry.0, &entry.1].into_iter().cycle())
                    .for_each(|(item, ty)| self.value_by(fit, item, ty));
            }
            _ if fit != Fit::Claim && rules::converts(&value.ty, wanted) => {}
            _ if rules::is_mismatch(self.world, &value.ty, wanted) => {
                let (wanted_name, found) = (self.world.type_name(wanted), self.world.type_name(&value.ty));
                let converts =
                    (wanted.is_number() || *wanted == Type::STRING) && !matches!(value.ty, Type::NIL | Type::Object(_));
                self.error(value.span, TypeError::Mismatch { wanted: wanted_name, found, converts });
            }
            _ => {}
        }
    }
}
