//! Arithmetic and comparison.

use super::Lowerer;
use super::code::{Code, CodeForm, Effect, Precedence};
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

impl Lowerer<'_> {
    pub(super) fn arithmetic(&mut self, builtin: Builtin, mut codes: Vec<Code>) -> Code {
        match (builtin, codes.len()) {
            (_, 0) => return Code::int(i64::from(builtin == Builtin::Multiply)),
            (Builtin::Subtract, 1) => return self.negate(codes),
            (Builtin::Divide, 1) => codes.insert(0, Code::int(1)),
            _ => {}
        }
        let op = rules::operator(builtin).unwrap_or_default();
        let fold = |left: Code, right: Code| {
            let left = if left.depth > RUN && !self.frame.is_constant { self.fix(left, "part") } else { left };
            self.binary(op, [left, right])
        };
        codes.into_iter().reduce(fold).unwrap_or_else(Code::nil)
    }

    fn negate(&mut self, mut codes: Vec<Code>) -> Code {
        self.hide_opaque(&mut codes);
        if codes.iter().any(|code| rules::negate(&code.ty).is_none()) {
            self.hide(&mut codes, 0);
        }
        let Some(operand) = codes.first() else { return Code::nil() };
        let (text, ty) =
            (format!("-{}", operand.operand(Precedence::Is)), rules::negate(&operand.ty).unwrap_or_default());
        let code = Code { int: operand.int.and_then(i64::checked_neg), ..Code::of(text, Precedence::Sign, ty, &codes) };
        if code.ty == Type::Unknown { code.fallible(self.line) } else { code }
    }

    pub(super) fn binary(&mut self, op: &str, mut codes: [Code; 2]) -> Code {
        let is_equality = matches!(op, "==" | "!=");
        let has_nil = codes.iter().any(|code| code.text == "null");
        if is_equality && !has_nil && codes.iter().any(|code| code.ty == Type::SYMBOL) {
            let same = Code::call("is_same", &codes, Type::BOOL, Effect::Fixed);
            return if op == "==" { same } else { same.negated() };
        }
        if !(is_equality && has_nil) {
            self.hide_opaque(&mut codes);
        }
        let [left, right] = &codes;
        let formats = op == "%" && matches!(left.ty, Type::STRING | Type::Variant(VariantType::StringName));
        let divides = matches!(op, "/" | "%") && is_whole(&left.ty) && is_whole(&right.ty);
        let may_fail = formats || divides && right.int.is_none_or(|divisor| divisor == 0 || divisor == -1);
        let are_constant = left.is_constant && right.is_constant;
        if rules::binary(op, &left.ty, &right.ty).is_none() || (divides && are_constant && right.int == Some(0)) {
            self.hide(&mut codes, 0);
        } else if may_fail && are_constant {
            self.hide_doubtful(&mut codes, 0);
        }
        let [left, right] = &codes;
        let may_be_whole = |code: &Code| {
            is_whole(&code.ty) || (code.ty.variant_type().is_none() && code.form != CodeForm::Atom) || code.is_opaque()
        };
        if op == "/" && may_be_whole(left) && may_be_whole(right) {
            self.ignore("integer_division");
        }
        let (precedence, tighter) = match op {
            "+" | "-" => (Precedence::Sum, Precedence::Product),
            "*" | "/" | "%" => (Precedence::Product, Precedence::Sign),
            "in" => (Precedence::In, Precedence::Sum),
            _ => (Precedence::Comparison, Precedence::Sum),
        };
        let first = left.operand(precedence.max(Precedence::Sum));
        let form = CodeForm::Binary(first.len());
        let text = format!("{first} {op} {}", right.operand(tighter));
        let ty = rules::binary(op, &left.ty, &right.ty).unwrap_or_default();
        let int = left.int.zip(right.int).and_then(|(a, b)| match op {
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "/" => a.checked_div(b),
            "%" => a.checked_rem(b),
            _ => None,
        });
        let is_plain = |code: &Code| matches!(code.ty, Type::Variant(ty) if ty < VariantType::Object);
        let is_safe = (is_equality && has_nil) || (codes.iter().all(is_plain) && !may_fail);
        let code = Code { form, int, ..Code::of(text, precedence, ty, &codes) };
        if is_safe { code } else { code.fallible(self.line) }
    }

    pub(super) fn bitwise(&mut self, op: &str, mut codes: Vec<Code>) -> Code {
        if codes.len() == 1 && op != "~" {
            codes.push(Code::int(if op == "&" { -1 } else { 0 }));
        }
        self.hide_opaque(&mut codes);
        for index in 0..codes.len() {
            if codes.get(index).is_some_and(|code| code.ty.variant_type().is_some() && code.ty != Type::INT) {
                self.hide(&mut codes, index);
            }
        }
        let may_be_negative = op.len() == 2 && codes.iter().any(|code| code.int.is_none_or(i64::is_negative));
        if may_be_negative && codes.iter().all(|code| code.is_constant) {
            self.hide_doubtful(&mut codes, 0);
        }
        let code = match codes.as_slice() {
            [only] => Code::of(format!("~{}", only.operand(Precedence::Is)), Precedence::Sign, Type::INT, &codes),
            _ => {
                let texts: Vec<_> = codes.iter().map(|code| code.operand(Precedence::Sign)).collect();
                Code::of(texts.join(&format!(" {op} ")), Precedence::Bits, Type::INT, &codes)
            }
        };
        if may_be_negative || codes.iter().any(|code| code.ty != Type::INT) { code.fallible(self.line) } else { code }
    }

    pub(super) fn comparison(&mut self, builtin: Builtin, mut codes: Vec<Code>) -> Code {
        let op = rules::operator(builtin).unwrap_or_default();
        if codes.len() < 2 {
            codes.into_iter().for_each(|code| self.discard(code));
            return Code::bool(true);
        }
        if codes.len() > 2 {
            self.fix_all(&mut codes);
        }
        let mut tests = Vec::new();
        for (index, left) in codes.iter().enumerate() {
            let others = codes.iter().skip(index + 1).take(if builtin == Builtin::NotEq { COMPARED } else { 1 });
            tests.extend(others.map(|right| self.binary(op, [left.clone(), right.clone()])));
        }
        if tests.len() == 1 {
            return tests.swap_remove(0);
        }
        let texts: Vec<_> = tests.iter().map(|test| test.operand(Precedence::Not)).collect();
        Code::of(texts.join(" and "), Precedence::And, Type::BOOL, &tests)
    }
}
