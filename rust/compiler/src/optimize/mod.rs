//! Rewrites that GDScript cannot do for itself. None changes what a program does, or the order in which it does it.

mod calls;
mod fold;
mod inline;
mod loops;
mod returns;

use crate::hir::{Definition, Expr, ExprKind, ItemId, Local, LocalId, LocalKind, PerLocal};
use crate::infer::Program;
use crate::source::Span;
use crate::types::Type;

/// `None` if there is nothing to improve, as in most definitions. `program` is the code as it was written.
pub(crate) fn optimize(program: Program, item: ItemId, definition: &Definition) -> Option<Definition> {
    let (mut has_call, mut has_work, mut is_marked) = (false, false, false);
    // The typed copy lies together in memory, and so is the quicker to search and to copy. But where its calls have
    // been marked for suspending, they would be marked again.
    let typed = program.types[item].definition.as_deref()?;
    typed.walk(|expr| {
        has_call = has_call || calls::callee(program, expr).is_some();
        has_work = has_work || is_candidate(expr);
        is_marked |= matches!(expr.kind, ExprKind::Await(_) | ExprKind::Start(_));
    });
    let copy = (has_call || has_work).then(|| if is_marked { definition } else { typed }.clone())?;
    let Definition { locals, mut kind } = if has_call { calls::inline_calls(program, item, copy) } else { copy };
    let mut optimizer = Optimizer { locals: PerLocal(locals) };
    kind.each_body_mut(|body| optimizer.visit(body));
    Some(Definition { locals: optimizer.locals.0, kind })
}

/// Whether a rewrite may apply to the expression as it stands.
fn is_candidate(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Call(callee, _) => loops::takes_callback(callee) || fold::value_of_call(expr).is_some(),
        ExprKind::Cond(clauses, _) => clauses.is_empty() || clauses.iter().any(|(test, _)| test.as_literal().is_some()),
        ExprKind::LetFunctions(_) => true,
        _ => false,
    }
}

struct Optimizer {
    locals: PerLocal<Local>,
}

impl Optimizer {
    fn visit(&mut self, expr: &mut Expr) {
        expr.each_operand_mut(|operand| self.visit(operand));
        expr.each_body_mut(|body| self.visit(body));
        match &expr.kind {
            ExprKind::Call(..) => {
                self.inline_callback(expr);
                if let Some(value) = fold::value_of_call(expr) {
                    expr.kind = ExprKind::Literal(value);
                }
            }
            ExprKind::Cond(..) => fold::fold_cond(expr),
            ExprKind::Block(_) => self.inline_local_functions(expr),
            _ => {}
        }
    }

    fn temporary(&mut self, name: &str, span: Span) -> LocalId {
        let kind = LocalKind::Temporary;
        self.locals.add(Local { name: name.into(), span, scope: span, kind, declared: None, ty: Type::Unknown })
    }
}
