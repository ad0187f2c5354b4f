//! Constant folding.

use crate::builtins::Builtin;
use crate::hir::{Callee, Expr, ExprKind, Literal};

/// Arithmetic and comparison of two number literals. What would fail or overflow is left for the program.
pub(super) fn fold_call(expr: &mut Expr) {
    let ExprKind::Call(Callee::Builtin(builtin), args) = &expr.kind else { return };
    let folded = match (builtin, args.as_slice()) {
        (Builtin::Not, [value]) => value.as_literal().map(|value| Literal::Bool(!value.is_true())),
        (Builtin::Add | Builtin::Subtract | Builtin::Multiply | Builtin::Divide | Builtin::Mod, [first, rest @ ..])
            if !rest.is_empty() =>
        {
            let first = first.as_literal().cloned();
            first.and_then(|first| {
                rest.iter().try_fold(first, |left, right| binary(*builtin, &left, right.as_literal()?))
            })
        }
        (_, [left, right]) => left.as_literal().zip(right.as_literal()).and_then(|(a, b)| binary(*builtin, a, b)),
        _ => None,
    };
    if let Some(literal) = folded {
        expr.kind = ExprKind::Literal(literal);
    }
}

fn binary(builtin: Builtin, left: &Literal, right: &Literal) -> Option<Literal> {
    let (&Literal::Int(a), &Literal::Int(b)) = (left, right) else { return float_arithmetic(builtin, left, right) };
    Some(match builtin {
        Builtin::Add => Literal::Int(a.checked_add(b)?),
        Builtin::Subtract => Literal::Int(a.checked_sub(b)?),
        Builtin::Multiply => Literal::Int(a.checked_mul(b)?),
        Builtin::Divide => Literal::Int(a.checked_div(b)?),
        Builtin::Mod => Literal::Int(a.checked_rem(b)?),
        Builtin::Eq => Literal::Bool(a == b),
        Builtin::NotEq => Literal::Bool(a != b),
        Builtin::Less => Literal::Bool(a < b),
        Builtin::LessEq => Literal::Bool(a <= b),
        Builtin::Greater => Literal::Bool(a > b),
        Builtin::GreaterEq => Literal::Bool(a >= b),
        _ => return None,
    })
}

fn float_arithmetic(builtin: Builtin, left: &Literal, right: &Literal) -> Option<Literal> {
    let number = |literal: &Literal| match *literal {
        Literal::Int(value) => Some(value as f64),
        Literal::Float(value) => Some(value),
        _ => None,
    };
    let (a, b) = (number(left)?, number(right)?);
    let result = match builtin {
        Builtin::Add => a + b,
        Builtin::Subtract => a - b,
        Builtin::Multiply => a * b,
        Builtin::Divide => a / b,
        _ => return None,
    };
    // GDScript folds `1.0 / 3` itself, and that reads better than its digits.
    (result.is_normal() && result.to_string().len() <= 10).then_some(Literal::Float(result))
}

/// Drops the clauses that a literal test rules out.
pub(super) fn fold_cond(expr: &mut Expr) {
    let ExprKind::Cond(clauses, otherwise) = &mut expr.kind else { return };
    clauses.retain(|(test, _)| test.as_literal().is_none_or(Literal::is_true));
    if let Some(at) = clauses.iter().position(|(test, _)| test.as_literal().is_some()) {
        **otherwise = clauses.swap_remove(at).1;
        clauses.truncate(at);
    }
    if clauses.is_empty() {
        *expr = otherwise.take();
    }
}
