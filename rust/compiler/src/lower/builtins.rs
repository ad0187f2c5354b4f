//! The built-ins that are plain GDScript, and the call of the library for the rest.

use ahash::AHashSet;
use gdlisp_gdscript::{self as gd, BinaryOp, StmtKind};
use smol_str::SmolStr;

use super::Lowerer;
use super::code::{Code, CodeForm, Effect, joined};
use super::operator::COMPARED;
use crate::builtins::Builtin;
use crate::engine::VariantType;
use crate::hir::{Expr, ExprKind};
use crate::infer::rules;
use crate::types::Type;

/// The most elements of one literal or call. Each takes a slot on the engine's stack.
pub(super) const CHUNK: usize = 1_000;

/// What a call of the library may do.
pub(super) fn effect(builtin: Builtin) -> Effect {
    use crate::builtins::Effect as Declared;
    match builtin.info().effect {
        Declared::Pure => Effect::Pure,
        Declared::Reads => Effect::Reads,
        Declared::Counts | Declared::Writes | Declared::Calls(_) => Effect::Writes,
    }
}

/// The type, if its values hold no others.
fn plain_type(ty: &Type) -> Option<VariantType> {
    ty.variant_type().filter(|ty| (VariantType::Bool..VariantType::Object).contains(ty))
}

pub(super) fn is_text(ty: &Type) -> bool {
    matches!(ty.variant_type(), Some(VariantType::String | VariantType::StringName))
}

impl Lowerer<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, args: &[Expr]) -> Code {
        use Builtin::{Add, Divide, Eq, Greater, GreaterEq, Less, LessEq, Max, Min, Mod, Multiply, NotEq, Subtract};
        match (builtin, args) {
            (Builtin::Not, [value]) => return self.test(value).negated(),
            (Builtin::Bool, [value]) => return self.truth_of(value),
            (Builtin::Coroutine, [Expr { kind: ExprKind::Lambda(body), .. }]) => {
                let body = self.lambda(body, None, true);
                return self.library_call(builtin, &[body]);
            }
            (Builtin::Array | Builtin::List | Builtin::Dict, _) if args.len() > CHUNK && !self.frame.is_constant => {
                return self.large_collection(builtin, args);
            }
            _ => {}
        }
        let mut codes = self.operands(args);
        if let Some(op) = rules::bit_operator(builtin).filter(|_| codes.len() <= COMPARED || self.frame.is_constant) {
            return self.bitwise(op, codes);
        }
        match (builtin, codes.as_slice()) {
            (Add | Subtract | Multiply | Divide | Mod | Builtin::Power, _) => {
                self.keep_leading_zero_sign(builtin, args, &mut codes);
                self.arithmetic(builtin, codes)
            }
            (Eq | NotEq | Less | LessEq | Greater | GreaterEq, _) if codes.len() <= COMPARED => {
                self.comparison(builtin, codes)
            }
            (Builtin::Equal, [left, right]) => match self.plain_equal(left, right) {
                Some(test) => test,
                None => self.library_call(builtin, &codes),
            },
            (Builtin::Member, [item, container]) if !self.may_be_list(&container.ty) => {
                self.binary(BinaryOp::In, [item.clone(), container.clone()])
            }
            (Builtin::TypeId, _) => Code::call("typeof", &codes, Type::INT, Effect::Pure),
            (Builtin::Format, [text, values @ ..]) => self.format(text, values),
            (Min | Max, []) => {
                let bound = if builtin == Min { f64::INFINITY } else { f64::NEG_INFINITY };
                Code::constant(crate::names::float_literal(bound), Type::FLOAT)
            }
            (Min | Max, [_]) => codes.swap_remove(0),
            (Min | Max, _) => {
                let ty = rules::builtin(builtin, &codes.iter().map(|code| code.ty.clone()).collect::<Vec<_>>());
                Code { ty, ..self.engine_call(builtin.info().name, codes) }
            }
            (Builtin::Array, _) => self.array(&codes),
            (Builtin::Dict, _) => self.dictionary(codes),
            (Builtin::List, []) => Code::nil(),
            (Builtin::Vector, [_, _]) => self.construct(VariantType::Vector2, codes),
            (Builtin::Vector, [_, _, z])
                if z.ty != Type::NIL && (z.ty.variant_type().is_some() || self.frame.is_constant) =>
            {
                self.construct(VariantType::Vector3, codes)
            }
            (Builtin::Len, [_]) if self.frame.is_constant => Code {
                is_constant: codes.iter().all(|it| it.is_constant),
                ..Code::call("len", &codes, Type::INT, Effect::Pure)
            },
            (Builtin::Len, [value]) if !value.is_opaque() && value.ty.variant_type().is_some() => match value
                .ty
                .variant_type()
            {
                Some(VariantType::String | VariantType::StringName) => {
                    Code::method(value, "length", &[], Type::INT, Effect::Pure)
                }
                Some(ty) if ty >= VariantType::Dictionary => Code::method(value, "size", &[], Type::INT, Effect::Reads),
                _ => self.library_call(builtin, &codes),
            },
            (Builtin::GodotVersion, _) => {
                let info = gd::Expr::name("Engine").method("get_version_info", []);
                let part = |(key, unit)| info.clone().member(key).binary(BinaryOp::Multiply, gd::Expr::int(unit));
                let parts = [("major", 1_000_000), ("minor", 10_000), ("patch", 100)].map(part);
                Code { is_constant: false, ..Code::of(joined(BinaryOp::Add, parts), Type::INT, &[]) }
            }
            _ => self.library_call(builtin, &codes),
        }
    }

    fn library_call(&mut self, builtin: Builtin, args: &[Code]) -> Code {
        let ty = rules::builtin(builtin, &args.iter().map(|arg| arg.ty.clone()).collect::<Vec<_>>());
        let code = Code::library(builtin.info().native, args, ty, effect(builtin));
        if effect(builtin) == Effect::Pure { code } else { code.fallible(self.origin) }
    }

    /// `equal?` of values that hold no others is `==`, where their types have it. A vector or the like has it only with
    /// its own type, so one test of a variable's type settles that.
    fn plain_equal(&mut self, left: &Code, right: &Code) -> Option<Code> {
        let plain = |code: &Code| plain_type(&code.ty).filter(|_| !code.is_opaque());
        let operands = [left.clone(), right.clone()];
        match (plain(left), plain(right)) {
            (Some(_), Some(_)) => {
                rules::binary("==", &left.ty, &right.ty).map(|_| self.binary(BinaryOp::Equal, operands))
            }
            (None, Some(ty))
                if (VariantType::Vector2..=VariantType::Color).contains(&ty)
                    && left.ty == Type::Unknown
                    && left.form == CodeForm::Atom
                    && !left.is_constant
                    && right.is_constant =>
            {
                let guard = self.is(left.clone(), &right.ty);
                let same = left.expr.clone().binary(BinaryOp::Equal, right.operand(gd::Precedence::Sum));
                Some(Code::of(guard.expr.clone().binary(BinaryOp::And, same), Type::BOOL, &[guard]))
            }
            _ => None,
        }
    }

    /// GDScript's `in` fails on a list.
    fn may_be_list(&self, ty: &Type) -> bool {
        [Type::NIL, Type::CONS].iter().any(|list| rules::is_instance(self.world, ty, list) != Some(false))
    }

    /// A single value needs no array, unless it might be one.
    fn format(&mut self, text: &Code, values: &[Code]) -> Code {
        let text = if is_text(&text.ty) {
            text.clone()
        } else {
            Code::call("str", std::slice::from_ref(text), Type::STRING, Effect::Reads)
        };
        let operand = match values {
            [only] if plain_type(&only.ty).is_some() => only.clone(),
            _ => self.array(values),
        };
        self.binary(BinaryOp::Remainder, [text, operand])
    }

    pub(super) fn truth_of(&mut self, value: &Expr) -> Code {
        let test = self.test(value);
        if test.ty == Type::BOOL { test } else { test.negated().negated() }
    }

    /// Only in the value of a constant is a literal itself constant.
    fn array(&self, codes: &[Code]) -> Code {
        let code = Code::array(codes);
        Code { is_constant: code.is_constant && self.frame.is_constant, ..code }
    }

    pub(super) fn dictionary(&mut self, mut codes: Vec<Code>) -> Code {
        // GDScript refuses a literal in which a constant key is repeated.
        let constant_keys = codes.iter().step_by(2).filter(|key| key.is_constant).count();
        let mut seen = AHashSet::new();
        for index in (0..codes.len()).step_by(2).filter(|_| constant_keys > 1) {
            let Some(key) = codes.get(index).filter(|key| key.is_constant) else { continue };
            match LiteralKey::of(key) {
                Some(value) if seen.insert(value.clone()) => {}
                Some(_) => self.hide_type(&mut codes, index),
                None => self.hide_doubtful(&mut codes, index),
            }
        }
        let entries = codes.as_chunks().0.iter().map(|[key, value]| (key.expr.clone(), value.expr.clone()));
        let code = Code::of(gd::Expr::dictionary(entries), Type::DICTIONARY, &codes);
        Code { form: CodeForm::Collection, is_constant: code.is_constant && self.frame.is_constant, ..code }
    }

    fn large_collection(&mut self, builtin: Builtin, args: &[Expr]) -> Code {
        let is_dictionary = builtin == Builtin::Dict;
        let empty = if is_dictionary { self.dictionary(Vec::new()) } else { self.array(&[]) };
        let whole = self.store_as(&empty, &empty.ty);
        for chunk in args.chunks(CHUNK) {
            let codes = self.operands(chunk);
            let part = if is_dictionary { self.dictionary(codes) } else { self.array(&codes) };
            let call = if is_dictionary {
                whole.member("merge").call([part.expr.clone(), gd::Expr::bool(true)])
            } else {
                whole.member("append_array").call([part.expr.clone()])
            };
            self.emit_for(&part, StmtKind::Expr(call));
        }
        if builtin == Builtin::List { self.library_call(Builtin::ArrayToList, &[whole]) } else { whole }
    }
}

/// A key of a dictionary whose value is plain to see.
#[derive(Clone, PartialEq, Eq, Hash)]
enum LiteralKey {
    Null,
    Bool(bool),
    Int(i64),
    Float(SmolStr),
    String(SmolStr),
}

impl LiteralKey {
    fn of(key: &Code) -> Option<LiteralKey> {
        Some(match (key.int, key.expr.kind()) {
            (Some(value), _) => LiteralKey::Int(value),
            (_, gd::ExprKind::Null) => LiteralKey::Null,
            (_, gd::ExprKind::Bool(value)) => LiteralKey::Bool(*value),
            (_, gd::ExprKind::Number(spelling)) => LiteralKey::Float(spelling.clone()),
            (_, gd::ExprKind::String(gd::StringKind::String | gd::StringKind::StringName, text)) => {
                LiteralKey::String(text.clone())
            }
            _ => return None,
        })
    }
}
