//! Local arrays that nothing else can reach. All that is stored in one is in sight, so its elements have a type.

use crate::builtins::Builtin;
use crate::hir::{Callee, Definition, Expr, ExprKind, LocalId, PerLocal};

/// Whether a method of an array stores its argument, and nothing else.
pub(super) fn adds_element(name: &str) -> bool {
    matches!(name, "append" | "push_back" | "push_front")
}

pub(super) fn array_literal(expr: &Expr) -> Option<&[Expr]> {
    match &expr.kind {
        ExprKind::Call(Callee::Builtin(Builtin::Array), elements) => Some(elements),
        _ => None,
    }
}

/// The variables that start as an array literal, and are only indexed, walked, measured, added to and taken from.
pub(super) fn contained_arrays(definition: &Definition) -> Vec<LocalId> {
    // Each mention counts up, and each harmless use of one counts down.
    let mut escapes: PerLocal<Option<i32>> = PerLocal::new(definition.locals.len());
    definition.walk(|expr| {
        let is_harmless =
            |name: &str| adds_element(name) || matches!(name, "size" | "is_empty" | "clear" | "pop_back" | "pop_front");
        let (mention, step) = match &expr.kind {
            ExprKind::Let(local, value) => {
                *escapes[*local].get_or_insert_default() += i32::from(array_literal(value).is_none());
                return;
            }
            ExprKind::Local(_) => (Some(expr), 1),
            ExprKind::Index(array, _) | ExprKind::For(_, _, array, _) => (Some(&**array), -1),
            ExprKind::Method(array, name, _) if is_harmless(name) => (Some(&**array), -1),
            ExprKind::Call(Callee::Builtin(Builtin::Len), args) => (args.first(), -1),
            _ => return,
        };
        if let Some(ExprKind::Local(local)) = mention.map(|mention| &mention.kind) {
            escapes[*local].iter_mut().for_each(|count| *count += step);
        }
    });
    (0..).map(LocalId).zip(escapes.0).filter(|&(_, count)| count == Some(0)).map(|(local, _)| local).collect()
}
