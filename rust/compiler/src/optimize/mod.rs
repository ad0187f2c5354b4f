//! Rewrites that GDScript cannot do for itself. None changes what a program does, or the order in which it does it.

mod fold;
mod inline;
mod loops;

use crate::hir::{Definition, Expr, ExprKind, Local, LocalId, LocalKind};
use crate::source::Span;
use crate::types::Type;
use crate::walk::PerLocal;

pub(crate) fn optimize(definition: &mut Definition) {
    let mut optimizer = Optimizer { locals: PerLocal(std::mem::take(&mut definition.locals)) };
    definition.kind.each_body_mut(|body| optimizer.visit(body));
    definition.locals = optimizer.locals.0;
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
                fold::fold_call(expr);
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
