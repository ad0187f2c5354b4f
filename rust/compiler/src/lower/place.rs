//! Assignment.

use gdlisp_gdscript::{self as gd, BinaryOp, StmtKind};

use super::Lowerer;
use super::code::{Code, CodeForm, Effect};
use super::field::can_index;
use super::frame::or_unknown;
use super::statement::{Destination, branches};
use crate::engine::ApiType;
use crate::hir::{Expr, ExprKind, Global};
use crate::members::MemberInfo;
use crate::types::{EnumRef, Type};

/// `target = value`, or `target += rest` where that is the same. That form reads the target last.
pub(super) fn assignment(target: &gd::Expr, value: &Code, is_variable: bool) -> StmtKind {
    use BinaryOp::{Add, Divide, Multiply, Remainder, Subtract};
    let is_call = |part: &gd::Expr| matches!(part.kind(), gd::ExprKind::Call(..));
    match value.expr.kind() {
        gd::ExprKind::Binary(left, op @ (Add | Subtract | Multiply | Divide | Remainder), right)
            if left == target
                && (is_variable
                    || value.effect < Effect::Draws
                    || (value.effect == Effect::Draws && !target.any(is_call))) =>
        {
            StmtKind::Assign(target.clone(), Some(*op), right.unwrapped().clone())
        }
        _ => StmtKind::Assign(target.clone(), None, value.expr.clone()),
    }
}

impl Lowerer<'_> {
    pub(super) fn set(&mut self, place: &Expr, value: &Expr, wants_value: bool) -> Code {
        let (target, ty, code) = match &place.kind {
            ExprKind::Field(..) | ExprKind::Index(..) => return self.set_part(place, value, wants_value),
            ExprKind::Local(local) => {
                let Some(variable) = self.frame.variables.get(local).cloned() else { return Code::nil() };
                let target = variable.code();
                let is_checked = matches!(&value.kind, ExprKind::The(ty, ..) if *ty == variable.annotated);
                if !variable.is_boxed && (is_checked || branches(value) || !wants_value) {
                    self.deliver(value, &Destination::Assign(target.expr.clone(), variable.annotated));

                    return target;
                }
                let code = self.value(value);
                if variable.is_boxed {
                    self.emit_for(&code, assignment(&target.expr, &code, false));
                    return target;
                }
                (target, variable.annotated, code)
            }
            _ => {
                let target = self.value(place);
                let ty = or_unknown(&target.declared_type());
                let code = self.value_for(value, &ty);
                (target, ty, code)
            }
        };
        let code = if wants_value { self.reusable(code, "value") } else { code };
        let assigned = self.coerce(code.clone(), &ty);
        self.emit_for(&assigned, assignment(&target.expr, &assigned, target.effect < Effect::Reads));
        code
    }

    /// Whether the place is a field of `self` that gives back just what `value` is, once that is stored.
    fn holds_as_is(&self, place: &Expr, value: &Expr) -> bool {
        let ExprKind::Field(holder, _) = &place.kind else { return false };
        let found = place.member.as_deref().filter(|found| found.is_lisp());
        matches!(holder.kind, ExprKind::Local(local) if self.local(local).is_self())
            && matches!(found.map(|found| &found.info), Some(MemberInfo::Field { has_accessors: false, .. }))
            && (place.ty == Type::Unknown || place.ty == value.ty)
    }

    fn set_part(&mut self, place: &Expr, value: &Expr, wants_value: bool) -> Code {
        if wants_value && self.holds_as_is(place, value) {
            self.set_part(place, value, false);
            return self.value(place);
        }
        // Part of a vector is set through the place that holds it, so the steps to that place stay in the target.
        let mut steps = Vec::new();
        let mut root = place;
        while let ExprKind::Field(holder, _) | ExprKind::Index(holder, _) = &root.kind {
            steps.insert(0, root);
            let goes_on = root.changes_holder() || matches!(holder.ty.variant_type(), Some(ty) if ty.is_packed());
            root = holder;
            if !goes_on {
                break;
            }
        }
        let is_replaced = |expr: &Expr| match (&expr.kind, &root.kind) {
            (ExprKind::Set(place, _), ExprKind::Local(local)) => {
                matches!(place.kind, ExprKind::Local(set) if set == *local)
            }
            _ => false,
        };
        let first = steps.first().copied().unwrap_or(place);
        let is_variable = matches!(root.kind, ExprKind::Local(_) | ExprKind::Item(_)) && first.changes_holder();
        let is_variable = is_variable
            && !(matches!(first.kind, ExprKind::Index(..))
                && root.ty == Type::Unknown
                && (value.runs(&is_replaced) || place.runs(&is_replaced)));
        let keys = steps.iter().filter_map(|step| match &step.kind {
            ExprKind::Index(_, key) => Some(&**key),
            _ => None,
        });
        let nothing = Expr::nil(root.span);
        let count = keys.clone().count() + 2;
        let parts = std::iter::once(if is_variable { &nothing } else { root }).chain(keys).chain([value]);
        let mut codes = self.typed_operands(parts, |index| (index + 1 == count).then_some(&place.ty));
        (1..count - 1).for_each(|key| self.keep_before_rest(&mut codes, key));
        (1..count - 1)
            .for_each(|key| _ = codes.get(key).is_some_and(Code::is_opaque).then(|| self.hide_type(&mut codes, key)));
        if wants_value && codes.last().is_some_and(|code| code.form != CodeForm::Atom || code.effect > Effect::Pure) {
            self.evaluate_ahead(&mut codes, count - 1);
            let last = codes.pop().map(|code| self.reusable(code, "value"));
            codes.extend(last);
        }
        // GDScript copies the vector before it evaluates the value, and writes all of the copy back.
        let is_copied = steps.len() > 1 || (is_variable && self.value(root).effect >= Effect::Reads);
        if is_copied && codes.last().is_some_and(|code| code.effect == Effect::Writes) {
            self.store_first(&mut codes, count);
        }
        let result = codes.last().cloned().unwrap_or_else(Code::nil);
        let with_root = |this: &mut Self, codes: &mut Vec<Code>| {
            if let (true, Some(first)) = (is_variable, codes.first_mut()) {
                *first = Code { effect: Effect::Pure, ..this.value(root) };
            }
        };
        with_root(self, &mut codes);
        match self.target(root, &steps, &codes) {
            Some(target) => self.fit_target(&mut codes, &target, &steps),
            None => self.hide_type(&mut codes, 0),
        }
        let (Some(target), Some(assigned)) =
            (self.target(&nothing, &steps, &codes).or_else(|| self.target(root, &steps, &codes)), codes.last())
        else {
            return result;
        };
        self.emit_for(assigned, assignment(&target.expr, assigned, false));
        result
    }

    fn fit_target(&mut self, codes: &mut [Code], target: &Code, steps: &[&Expr]) {
        let last = codes.len() - 1;
        self.coerce_at(codes, last, &target.declared_type());
        let (Some(code), Some(ExprKind::Field(holder, name))) =
            (codes.get_mut(last), steps.last().map(|step| &step.kind))
        else {
            return;
        };
        if let (true, Type::Object(class)) = (target.is_enum && target.enumeration.is_none(), &holder.ty) {
            let base = self.world.native_base(class);
            match base.and_then(|base| base.property(name)).map(|property| property.ty) {
                Some(ApiType::Enum(name)) => self.fit_enum(code, Some(&EnumRef::engine(name))),
                Some(_) if base.is_some_and(|base| base.method(&format!("get_{name}")).is_some()) => {}
                // The API does not tell of an enum behind a private getter.
                _ => self.fit_enum(code, None),
            }
        }
    }

    /// The place as GDScript, from its root and keys. `None` if the parser might refuse to assign to it.
    fn target(&mut self, root: &Expr, steps: &[&Expr], codes: &[Code]) -> Option<Code> {
        let (first, mut keys) = codes.split_first().map(|(first, rest)| (first, rest.iter()))?;
        let mut target = first.clone();
        for (index, step) in steps.iter().enumerate() {
            target = match &step.kind {
                ExprKind::Field(holder, name) => {
                    let class = match &root.kind {
                        ExprKind::Global(Global::Type(ty)) if index == 0 => Some(ty),
                        _ => None,
                    };
                    let found = self.member_for(step, class.unwrap_or(&target.ty));
                    if found.is_some_and(|found| !matches!(found.info, MemberInfo::Field { is_writable: true, .. })) {
                        return None;
                    }
                    if class.is_some() {
                        self.static_field(step, holder, name)?
                    } else {
                        self.field_of(step, &target, name)?
                    }
                }
                _ => {
                    let key = keys.next()?;
                    can_index(&target, key).then(|| self.index_of(&target, key))?
                }
            };
            if first.is_constant && !matches!(root.kind, ExprKind::Global(Global::Type(_))) {
                return None;
            }
        }
        Some(target)
    }
}
