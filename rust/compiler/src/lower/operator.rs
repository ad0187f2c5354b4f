//! Arithmetic and comparison.

use gdlisp_gdscript::{BinaryOp, ExprKind, Precedence, UnaryOp};

use super::Lowerer;
use super::code::{Code, CodeForm, Effect, exprs, joined};
use crate::builtins::Builtin;
use crate::engine::VariantType;
use crate::infer::rules;
use crate::types::Type;

/// The most operands that are compared, or whose bits are combined, in plain GDScript. Beyond it the library does the work.
pub(super) const COMPARED: usize = 6;
/// The longest run of one operator in an expression.
const RUN: u16 = 40;

fn is_whole(ty: &Type) -> bool {
    use VariantType::{Int, Vector2i, Vector3i, Vector4i};
    matches!(ty.variant_type(), Some(Int | Vector2i | Vector3i | Vector4i))
}

/// Nobody writes `27 != 28`, but a macro or a comparison of many operands may.
fn compare_literals(op: BinaryOp, codes: &[Code; 2]) -> Option<bool> {
    let [left, right] =
        codes.each_ref().map(|code| code.int.filter(|_| matches!(code.expr.kind(), ExprKind::Number(_))));
    let order = left?.cmp(&right?);
    Some(match op {
        BinaryOp::Equal => order.is_eq(),
        BinaryOp::NotEqual => order.is_ne(),
        BinaryOp::Less => order.is_lt(),
        BinaryOp::LessEqual => order.is_le(),
        BinaryOp::Greater => order.is_gt(),
        BinaryOp::GreaterEqual => order.is_ge(),
        _ => return None,
    })
}

impl Lowerer<'_> {
    pub(super) fn arithmetic(&mut self, builtin: Builtin, mut codes: Vec<Code>) -> Code {
        match (builtin, codes.len()) {
            (_, 0) => return Code::int(i64::from(builtin == Builtin::Multiply)),
            (Builtin::Subtract, 1) => return self.negate(codes),
            (Builtin::Divide, 1) => codes.insert(0, Code::int(1)),
            _ => {}
        }
        let Some(op) = rules::operator(builtin).and_then(BinaryOp::from_text) else { return Code::nil() };
        let fold = |left: Code, right: Code| {
            let left = if left.depth > RUN && !self.frame.is_constant { self.reusable(left, "part") } else { left };
            self.binary(op, [left, right])
        };
        codes.into_iter().reduce(fold).unwrap_or_else(Code::nil)
    }

    fn negate(&mut self, mut codes: Vec<Code>) -> Code {
        self.hide_opaque(&mut codes);
        if codes.iter().any(|code| rules::negate(&code.ty).is_none()) {
            self.hide_type(&mut codes, 0);
        }
        let Some(operand) = codes.first() else { return Code::nil() };
        let (expr, ty) =
            (operand.operand(Precedence::Is).unary(UnaryOp::Negate), rules::negate(&operand.ty).unwrap_or_default());
        let code = Code { int: operand.int.and_then(i64::checked_neg), ..Code::of(expr, ty, &codes) };
        if code.ty == Type::Unknown { code.fallible(self.origin) } else { code }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, mut codes: [Code; 2]) -> Code {
        let is_equality = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        if let Some(answer) = compare_literals(op, &codes) {
            return Code::bool(answer);
        }
        let has_nil = codes.iter().any(Code::is_null);
        if is_equality && !has_nil && codes.iter().any(|code| code.ty == Type::SYMBOL) {
            let same = same_symbol(codes);
            return if op == BinaryOp::Equal { same } else { same.negated() };
        }
        if !(is_equality && has_nil) {
            self.hide_opaque(&mut codes);
        }
        let [left, right] = &codes;
        let formats =
            op == BinaryOp::Remainder && matches!(left.ty, Type::STRING | Type::Variant(VariantType::StringName));
        let divides = matches!(op, BinaryOp::Divide | BinaryOp::Remainder) && is_whole(&left.ty) && is_whole(&right.ty);
        let may_fail = formats || divides && right.int.is_none_or(|divisor| divisor == 0 || divisor == -1);
        let are_constant = left.is_constant && right.is_constant;
        if rules::binary(op.text(), &left.ty, &right.ty).is_none() || (divides && are_constant && right.int == Some(0))
        {
            self.hide_type(&mut codes, 0);
        } else if may_fail && are_constant {
            self.hide_doubtful(&mut codes, 0);
        }
        let [left, right] = &codes;
        let may_be_whole = |code: &Code| {
            is_whole(&code.ty) || (code.ty.variant_type().is_none() && code.form != CodeForm::Atom) || code.is_opaque()
        };
        if op == BinaryOp::Divide && may_be_whole(left) && may_be_whole(right) {
            self.ignore("integer_division");
        }
        let expr =
            left.operand(Precedence::Sum).binary(op, right.operand(Precedence::Sum.max(op.precedence().tighter())));
        let ty = rules::binary(op.text(), &left.ty, &right.ty).unwrap_or_default();
        let int = left.int.zip(right.int).and_then(|(a, b)| match op {
            BinaryOp::Add => a.checked_add(b),
            BinaryOp::Subtract => a.checked_sub(b),
            BinaryOp::Multiply => a.checked_mul(b),
            BinaryOp::Divide => a.checked_div(b),
            BinaryOp::Remainder => a.checked_rem(b),
            _ => None,
        });
        let is_plain = |code: &Code| matches!(code.ty, Type::Variant(ty) if ty < VariantType::Object);
        let is_safe = (is_equality && has_nil) || (codes.iter().all(is_plain) && !may_fail);
        let code = Code { int, ..Code::of(expr, ty, &codes) };
        if is_safe { code } else { code.fallible(self.origin) }
    }

    pub(super) fn bitwise(&mut self, op: &str, mut codes: Vec<Code>) -> Code {
        if codes.len() == 1 && op != "~" {
            codes.push(Code::int(if op == "&" { -1 } else { 0 }));
        }
        self.hide_opaque(&mut codes);
        for index in 0..codes.len() {
            if codes.get(index).is_some_and(|code| code.ty.variant_type().is_some() && code.ty != Type::INT) {
                self.hide_type(&mut codes, index);
            }
        }
        let may_be_negative = op.len() == 2 && codes.iter().any(|code| code.int.is_none_or(i64::is_negative));
        if may_be_negative && codes.iter().all(|code| code.is_constant) {
            self.hide_doubtful(&mut codes, 0);
        }
        let expr = match BinaryOp::from_text(op) {
            Some(op) => joined(op, codes.iter().map(|code| code.operand(Precedence::Sign))),
            None => codes.first().unwrap_or(&Code::nil()).operand(Precedence::Is).unary(UnaryOp::BitNot),
        };
        let code = Code::of(expr, Type::INT, &codes);
        if may_be_negative || codes.iter().any(|code| code.ty != Type::INT) { code.fallible(self.origin) } else { code }
    }

    pub(super) fn comparison(&mut self, builtin: Builtin, mut codes: Vec<Code>) -> Code {
        let Some(op) = rules::operator(builtin).and_then(BinaryOp::from_text) else { return Code::nil() };
        if codes.len() < 2 {
            codes.into_iter().for_each(|code| self.discard(code));
            return Code::bool(true);
        }
        if codes.len() > 2 {
            self.all_reusable(&mut codes);
        }
        let mut tests = Vec::new();
        for (index, left) in codes.iter().enumerate() {
            let others = codes.iter().skip(index + 1).take(if builtin == Builtin::NotEq { COMPARED } else { 1 });
            tests.extend(others.map(|right| self.binary(op, [left.clone(), right.clone()])));
        }
        tests.retain(|test| test.truth() != Some(true));
        match tests.len() {
            0 => Code::bool(true),
            1 => tests.swap_remove(0),
            _ => Code::of(joined(BinaryOp::And, exprs(&tests)), Type::BOOL, &tests),
        }
    }
}

/// A test by name is one call of the runtime, as interning is, and also holds of a symbol that Godot has loaded.
fn same_symbol(codes: [Code; 2]) -> Code {
    let quoted = |code: &Code| code.symbol.as_ref().map(|symbol| super::types::string_name(&symbol.name));
    let [left, right] = &codes;
    match quoted(right).map(|name| [left.clone(), name]).or_else(|| quoted(left).map(|name| [right.clone(), name])) {
        Some(args) => Code::library("is_symbol", &args, Type::BOOL, Effect::Pure),
        None => Code::call("is_same", &codes, Type::BOOL, Effect::Pure),
    }
}
