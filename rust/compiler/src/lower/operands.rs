//! The order of evaluation, and hiding types from Godot's parser.

use gdlisp_gdscript::{self as gd, Stmt, StmtKind};

use super::Lowerer;
use super::code::{Code, CodeForm, Effect};
use crate::hir::Expr;
use crate::types::Type;

/// Deeper expressions are stored in parts, since Godot parses and compiles them by recursion.
const DEPTH: u16 = 48;

/// Whether the order of the two may show.
fn conflicts(a: &Code, b: &Code) -> bool {
    let (least, most) = (a.effect.min(b.effect), a.effect.max(b.effect));
    least >= Effect::Draws || (most == Effect::Writes && least == Effect::Reads)
}

/// Nothing needs to be evaluated before such a statement.
fn only_makes_lambda(stmt: &Stmt) -> bool {
    let StmtKind::Var(gd::Variable { value: Some(value), .. }) = &stmt.kind else { return false };
    matches!(value.kind(), gd::ExprKind::Lambda(lambda) if !lambda.is_inline)
}

impl Lowerer<'_> {
    pub(super) fn operands<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Code> {
        self.typed_operands(exprs, |_| None)
    }

    /// Lowers expressions that run left to right. `wanted` gives the type that an array literal must take.
    pub(super) fn typed_operands<'e, 't>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        wanted: impl Fn(usize) -> Option<&'t Type>,
    ) -> Vec<Code> {
        let exprs = exprs.into_iter();
        let mut codes: Vec<Code> = Vec::with_capacity(exprs.size_hint().0);
        // Those before `settled` need no more storing; the last member that GDScript would read late ends at `late`.
        let (mut settled, mut late) = (0, 0);
        for (index, expr) in exprs.enumerate() {
            let mark = self.frame.block.len();
            let mut code = match wanted(index) {
                Some(ty) => self.value_for(expr, ty),
                None => self.value(expr),
            };
            if code.depth > DEPTH && !self.frame.is_constant {
                code = self.reusable(code, "part");
            }
            if self.frame.block.iter().skip(mark).any(|stmt| !only_makes_lambda(stmt)) {
                self.store_at(mark, codes.get_mut(settled..).unwrap_or_default(), Effect::Local);
                settled = index;
            } else if code.effect == Effect::Writes && late > settled {
                self.store_at(mark, codes.get_mut(settled..late).unwrap_or_default(), Effect::Reads);
                late = 0;
            }
            if code.form == CodeForm::Member {
                late = index + 1;
            }
            codes.push(code);
        }
        codes
    }

    /// Evaluates those of `codes` that have at least this effect, at a place in the current block.
    fn store_at(&mut self, at: usize, codes: &mut [Code], least: Effect) {
        let mut stmts = Vec::new();
        for code in codes.iter_mut().filter(|code| code.effect >= least) {
            let (stmt, variable) = self.stored(code, "operand");
            stmts.push(stmt);
            *code = variable;
        }
        // In a block that was dead already there is nothing to evaluate them for.
        if !self.frame.is_dead || at < self.frame.block.len() {
            self.frame.block.splice(at..at, stmts);
        }
    }

    /// Evaluates the first `count` operands now.
    pub(super) fn store_first(&mut self, codes: &mut [Code], count: usize) {
        self.store_at(self.frame.block.len(), codes.get_mut(..count).unwrap_or_default(), Effect::Reads);
    }

    /// Prepares for the operand at `index` to be evaluated now, ahead of those before it. Where that would show, they
    /// are evaluated first.
    pub(super) fn evaluate_ahead(&mut self, codes: &mut [Code], index: usize) {
        let Some((last, earlier)) = codes.get(..=index).and_then(<[Code]>::split_last) else { return };
        if earlier.iter().any(|early| conflicts(early, last)) {
            self.store_first(codes, index);
        }
    }

    /// GDScript evaluates the operand at `index` after those that follow it: a method's receiver, or the key in an
    /// assignment. Where that would show, it is evaluated now.
    pub(super) fn keep_before_rest(&mut self, codes: &mut [Code], index: usize) {
        let Some((early, rest)) = codes.get(index..).and_then(<[Code]>::split_first) else { return };
        if rest.iter().any(|later| conflicts(early, later)) {
            self.store_first(codes, index + 1);
        }
    }

    /// Makes every operand safe to use more than once, in one expression.
    pub(super) fn all_reusable(&mut self, codes: &mut [Code]) {
        for code in codes.iter_mut().filter(|code| code.form != CodeForm::Atom) {
            if !self.frame.is_constant {
                *code = self.reusable(code.clone(), "operand");
            }
        }
    }

    /// Puts an operand in a `Variant` variable, so that GDScript's parser knows nothing of it.
    ///
    /// `as Variant` would not do: it keeps a constant constant, and the bytecode generator sees through it.
    pub(super) fn hide_type(&mut self, codes: &mut [Code], index: usize) {
        self.evaluate_ahead(codes, index);
        if let Some(code) = codes.get_mut(index) {
            *code = self.store_as(code, &Type::Unknown);
        }
    }

    /// Hides an operand that GDScript may well accept. The value of a constant has to take that chance.
    pub(super) fn hide_doubtful(&mut self, codes: &mut [Code], index: usize) {
        if !self.frame.is_constant {
            self.hide_type(codes, index);
        }
    }

    /// Hides each operand whose type GDScript may know better than we do.
    pub(super) fn hide_opaque(&mut self, codes: &mut [Code]) {
        for index in 0..codes.len() {
            if codes.get(index).is_some_and(Code::is_opaque) {
                self.hide_doubtful(codes, index);
            }
        }
    }

    pub(super) fn store_as(&mut self, code: &Code, ty: &Type) -> Code {
        let name = self.fresh("value");
        let stmt = self.declaration(&name, ty, code);
        self.push(stmt);
        Code::name(&name, ty.clone())
    }
}
