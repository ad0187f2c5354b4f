//! An expression of GDScript's, with what lowering knows of it.

use gdlisp_gdscript::{self as gd, BinaryOp, Origin, Precedence, UnaryOp};

use crate::types::{EnumRef, Type};
use crate::value::Symbol;

/// An expression.
#[derive(Debug, Clone)]
pub(super) struct Code {
    pub expr: gd::Expr,
    /// At least as narrow as the type that GDScript gives it.
    pub ty: Type,
    pub effect: Effect,
    pub form: CodeForm,
    /// Whether GDScript evaluates it while parsing, where a failure would reject the whole script.
    pub is_constant: bool,
    /// The value of a constant integer, where it is known.
    pub int: Option<i64>,
    /// The symbol that it quotes.
    pub symbol: Option<Symbol>,
    /// Whether GDScript gives it the type of an enum.
    pub is_enum: bool,
    /// Which enum that is, where we know it.
    pub enumeration: Option<EnumRef>,
    /// The class of a preloaded resource, whose type is opaque.
    pub resource: Option<&'static str>,
    /// The Lisp line of the first part that may fail.
    pub fails_at: Option<Origin>,
    pub depth: u16,
}

/// Whether an expression may be evaluated later than where it stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    /// It gives the same at any time.
    Pure,
    /// It reads a variable that a statement may set, but no call.
    Local,
    /// It reads what a call may change, or it may fail.
    Reads,
    /// It may draw a random number or make an object, which only another such call can notice.
    Draws,
    Writes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum CodeForm {
    /// A literal or a name: cheap to repeat.
    Atom,
    /// A bare member of `self`. GDScript reads it only when the operation that uses it runs.
    Member,
    /// It may stand as a statement.
    Call,
    /// An array or dictionary literal.
    Collection,
    Other,
}

impl Code {
    /// Something that is cheap to repeat, and gives the same at any time.
    pub fn atom(expr: gd::Expr, ty: Type) -> Code {
        let (ty, enumeration) = match ty {
            Type::Enum(found) => (Type::INT, Some(found)),
            other => (other, None),
        };
        Code {
            expr,
            ty,
            effect: Effect::Pure,
            form: CodeForm::Atom,
            is_constant: false,
            int: None,
            symbol: None,
            is_enum: enumeration.is_some(),
            enumeration,
            resource: None,
            fails_at: None,
            depth: 0,
        }
    }

    pub fn name(name: &str, ty: Type) -> Code {
        Code::atom(gd::Expr::name(name), ty)
    }

    pub fn constant(expr: gd::Expr, ty: Type) -> Code {
        Code { is_constant: true, ..Code::atom(expr, ty) }
    }

    pub fn nil() -> Code {
        Code::constant(gd::Expr::null(), Type::NIL)
    }

    pub fn bool(value: bool) -> Code {
        Code::constant(gd::Expr::bool(value), Type::BOOL)
    }

    pub fn int(value: i64) -> Code {
        Code { int: Some(value), ..Code::constant(gd::Expr::int(value), Type::INT) }
    }

    /// An operation on `parts`, which has their effects and is constant if they all are.
    pub fn of(expr: gd::Expr, ty: Type, parts: &[Code]) -> Code {
        Code {
            effect: strongest_effect(parts),
            form: CodeForm::Other,
            is_constant: parts.iter().all(|part| part.is_constant),
            fails_at: parts.iter().find_map(|part| part.fails_at),
            depth: parts.iter().map(|part| part.depth + 1).max().unwrap_or(0),
            ..Code::atom(expr, ty)
        }
    }

    pub fn call_of(callee: gd::Expr, args: &[Code], ty: Type, effect: Effect) -> Code {
        let code = Code::of(callee.call(exprs(args)), ty, args);
        Code { form: CodeForm::Call, is_constant: false, ..code.at_least(effect) }
    }

    pub fn call(function: &str, args: &[Code], ty: Type, effect: Effect) -> Code {
        Code::call_of(gd::Expr::name(function), args, ty, effect)
    }

    /// A call of the runtime's.
    pub fn library(function: &str, args: &[Code], ty: Type, effect: Effect) -> Code {
        Code::call_of(gd::Expr::name("GDLisp").member(function), args, ty, effect)
    }

    pub fn method(receiver: &Code, name: &str, args: &[Code], ty: Type, effect: Effect) -> Code {
        let code = Code::call_of(receiver.member(name), args, ty, effect);
        let depth = code.depth.max(receiver.depth + 1);
        Code { fails_at: receiver.fails_at.or(code.fails_at), depth, ..code.at_least(receiver.effect) }
    }

    pub fn array(elements: &[Code]) -> Code {
        Code { form: CodeForm::Collection, ..Code::of(gd::Expr::array(exprs(elements)), Type::ARRAY, elements) }
    }

    /// The type that GDScript has for it as a place.
    pub fn declared_type(&self) -> Type {
        self.enumeration.clone().map_or_else(|| self.ty.clone(), Type::Enum)
    }

    #[must_use]
    pub fn at_least(self, effect: Effect) -> Code {
        Code { effect: self.effect.max(effect), ..self }
    }

    /// Marks it as something that may fail on this Lisp line.
    #[must_use]
    pub fn fallible(self, origin: Origin) -> Code {
        Code { fails_at: self.fails_at.or(Some(origin)), ..self.at_least(Effect::Reads) }
    }

    pub fn member(&self, name: &str) -> gd::Expr {
        self.expr.clone().member(name)
    }

    /// In brackets for the reader's sake, unless it binds at least as tightly as `precedence`.
    pub fn operand(&self, precedence: Precedence) -> gd::Expr {
        self.expr.clone().operand(precedence)
    }

    pub fn negated(&self) -> Code {
        match self.truth() {
            Some(truth) => Code::bool(!truth),
            None => {
                let expr = opposite(&self.expr).unwrap_or_else(|| self.operand(Precedence::Sum).unary(UnaryOp::Not));
                Code::of(expr, Type::BOOL, std::slice::from_ref(self)).at_least(self.truth_effect())
            }
        }
    }

    /// Whether an array is true depends on what it holds at the time.
    pub fn truth_effect(&self) -> Effect {
        if matches!(self.ty, Type::BOOL | Type::INT | Type::FLOAT | Type::STRING) {
            Effect::Pure
        } else {
            Effect::Reads
        }
    }

    pub fn truth(&self) -> Option<bool> {
        match self.expr.kind() {
            gd::ExprKind::Bool(value) => Some(*value),
            gd::ExprKind::Null => Some(false),
            _ => None,
        }
    }

    /// Whether GDScript may know its type or value better than we do.
    pub fn is_opaque(&self) -> bool {
        self.ty == Type::Opaque || (self.is_constant && self.ty.variant_type().is_none())
    }

    /// GDScript takes a singleton for its class, so it is no instance to GDScript, and has only the methods listed.
    pub fn is_singleton(&self) -> bool {
        self.form == CodeForm::Atom && self.expr.as_name().is_some_and(|name| crate::engine::singleton(name).is_some())
    }

    pub fn is_self(&self) -> bool {
        self.expr.is_name("self")
    }

    pub fn is_null(&self) -> bool {
        *self.expr.kind() == gd::ExprKind::Null
    }
}

pub(super) fn strongest_effect(codes: &[Code]) -> Effect {
    codes.iter().map(|code| code.effect).max().unwrap_or(Effect::Pure)
}

pub(super) fn exprs(codes: &[Code]) -> impl Iterator<Item = gd::Expr> {
    codes.iter().map(|code| code.expr.clone())
}

/// `a op b op c`.
pub(super) fn joined(op: BinaryOp, operands: impl IntoIterator<Item = gd::Expr>) -> gd::Expr {
    operands.into_iter().reduce(|left, right| left.binary(op, right)).unwrap_or_else(gd::Expr::null)
}

pub(super) fn preload(path: &str) -> gd::Expr {
    gd::Expr::name("preload").call([gd::Expr::string(path)])
}

/// The last name in `name` or `a.b.name`.
pub(super) fn last_name(expr: &gd::Expr) -> Option<&str> {
    match expr.kind() {
        gd::ExprKind::Name(name) | gd::ExprKind::Member(_, name) => Some(name),
        _ => None,
    }
}

/// The negation of a test that has an operator of its own for that.
fn opposite(test: &gd::Expr) -> Option<gd::Expr> {
    match test.kind().clone() {
        gd::ExprKind::Binary(left, BinaryOp::Equal, right) => Some(left.binary(BinaryOp::NotEqual, right)),
        gd::ExprKind::Binary(left, BinaryOp::NotEqual, right) => Some(left.binary(BinaryOp::Equal, right)),
        gd::ExprKind::Binary(left, BinaryOp::In, right) => Some(left.binary(BinaryOp::NotIn, right)),
        gd::ExprKind::Is { value, ty, is_negated } => {
            Some(gd::ExprKind::Is { value, ty, is_negated: !is_negated }.into())
        }
        _ => None,
    }
}
