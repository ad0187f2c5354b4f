//! A bound on how deeply a definition's blocks nest once it is made of statements, which is known without making them.

use super::{Definition, Expr, ExprKind};
use crate::limits;

/// The most blocks that one form opens around an operand, as a loop does that stands for a call with a callback.
const PER_FORM: usize = 3;

/// It counts the blocks of the class and the function that hold the code.
pub(super) fn deepest_blocks(definition: &Definition) -> usize {
    let mut deepest = 0;
    definition.kind.each_body(|body| deepest = deepest.max(depth(body)));
    deepest + 2 * PER_FORM
}

fn depth(expr: &Expr) -> usize {
    // Each clause or operand of a chain may stand in a block under the one before it.
    let is_chain = matches!(expr.kind, ExprKind::Cond(..) | ExprKind::And(_) | ExprKind::Or(_));
    let opens = matches!(expr.kind, ExprKind::While(..) | ExprKind::For(..) | ExprKind::Assert(..));
    let (mut deepest, mut own) = (0, if opens { PER_FORM } else { 0 });
    expr.each_operand(|operand| {
        own += usize::from(is_chain);
        deepest = deepest.max(own + depth(operand));
    });
    expr.each_body(|body| deepest = deepest.max(PER_FORM + depth(body)));
    // The body of a local function may be put in the place of its call, however deep that is.
    match &expr.kind {
        ExprKind::Block(parts) if matches!(parts.first(), Some(Expr { kind: ExprKind::LetFunctions(_), .. })) => {
            2 * deepest
        }
        _ => deepest,
    }
    .min(limits::BLOCK_DEPTH)
}
