//! Conditionals, `and` and `or`.

use gdlisp_gdscript::{self as gd, BinaryOp, Branch, Origin, Precedence, Stmt, StmtKind};

use super::Lowerer;
use super::code::{Code, CodeForm, Effect, joined};
use super::frame::{Piece, assign, lowered_flag, or_unknown};
use super::statement::Destination;
use crate::builtins::Builtin;
use crate::hir::{Callee, Expr, ExprKind};
use crate::types::Type;

/// The longest run of `elif`, and of `and` or `or`. Godot parses both by recursion.
const RUN: usize = 64;
/// How many times a chain of conditions goes on in an `else` block before it uses a flag instead.
const NESTING: usize = 4;

/// A clause, with the statements that its test needs.
struct Clause {
    before: Vec<Stmt>,
    test: Code,
    origin: Origin,
    body: Piece,
}

pub(super) fn may_be_ternary(clauses: &[(Expr, Expr)], otherwise: &Expr) -> bool {
    let is_statement = |expr: &Expr| {
        use ExprKind::{Assert, Block, Break, Breakpoint, Cond, Continue, For, Lambda, Return, Set, TailCall, While};
        matches!(
            expr.kind,
            Block(_)
                | Set(..)
                | Cond(..)
                | While(..)
                | For(..)
                | Break
                | Continue
                | Breakpoint
                | Return(_)
                | TailCall(_)
                | Assert(..)
                | Lambda(_)
        )
    };
    matches!(clauses, [(_, body)] if !body.runs(&is_statement) && !otherwise.runs(&is_statement))
}

impl Lowerer<'_> {
    /// An expression of which only the truth matters.
    pub(super) fn test(&mut self, expr: &Expr) -> Code {
        self.at(expr.span, |this| match &expr.kind {
            ExprKind::And(operands) => this.logical(operands, false),
            ExprKind::Or(operands) => this.logical(operands, true),
            ExprKind::Literal(literal) => Code::bool(literal.is_true()),
            ExprKind::Call(Callee::Builtin(Builtin::Not), args) => {
                args.first().map_or_else(Code::nil, |arg| this.test(arg)).negated()
            }
            ExprKind::Block(parts) => this.block(parts, Self::test).unwrap_or_else(Code::nil),
            _ => {
                let code = this.value(expr);
                if code.expr.precedence() < Precedence::Ternary { this.reusable(code, "test") } else { code }
            }
        })
    }

    /// The truth of `or`, which stops at a true operand, or of `and`.
    fn logical(&mut self, operands: &[Expr], stop: bool) -> Code {
        let op = if stop { BinaryOp::Or } else { BinaryOp::And };
        let mut runs: Vec<(Piece, Vec<Code>)> = Vec::new();
        for operand in operands {
            let (before, code) = self.detached(|this| this.test(operand));
            // The parser folds `and` and `or` of constants, but only of these types.
            let is_foldable = matches!(code.ty, Type::NIL | Type::BOOL | Type::INT | Type::FLOAT);
            let code = if code.is_constant && !is_foldable { code.negated().negated() } else { code };
            let ends = before.is_dead || code.truth() == Some(stop);
            match runs.last_mut() {
                Some((_, run)) if before.stmts.is_empty() && run.len() < RUN && code.depth < RUN as u16 => {
                    run.push(code)
                }
                _ => runs.push((before, vec![code])),
            }
            if ends {
                break;
            }
        }
        let join = |mut run: Vec<Code>| {
            run.retain(|code| code.truth() != Some(!stop));
            match run.as_slice() {
                [] => Code::bool(!stop),
                [_] => run.swap_remove(0),
                _ => {
                    let expr = joined(op, run.iter().map(|code| code.operand(Precedence::And)));
                    let effect = run.iter().map(Code::truth_effect).max().unwrap_or(Effect::Pure);
                    let code = Code::of(expr, Type::BOOL, &run).at_least(effect);
                    Code { depth: code.depth + run.len() as u16 / 2, ..code }
                }
            }
        };
        let mut runs = runs.into_iter().map(|(before, run)| (before, join(run))).peekable();
        let Some((before, first)) = runs.next() else { return Code::bool(!stop) };
        self.splice(before);
        if runs.peek().is_none() {
            return first;
        }
        let name = self.fresh("holds");
        let as_bool = |code: Code| if code.ty == Type::BOOL { code } else { code.negated().negated() };
        let stmt = self.declaration(&name, &Type::BOOL, &as_bool(first));
        self.push(stmt);
        for (mut before, code) in runs {
            let code = as_bool(code);
            let assignment = assign(&name, code.expr.clone()).at(self.origin_for(&code));
            before.stmts.extend((!before.is_dead).then_some(assignment));
            self.emit_if(&goes_on(&name, stop), before.stmts);
        }
        Code::name(&name, Type::BOOL)
    }

    pub(super) fn chain_value(&mut self, expr: &Expr, operands: &[Expr]) -> Code {
        let stop = matches!(expr.kind, ExprKind::Or(_));
        let Some((first, rest)) = operands.split_first() else { return Code::nil() };
        if operands.iter().all(|operand| operand.ty == Type::BOOL) {
            return self.logical(operands, stop);
        }
        let first = self.value(first);
        let ty = or_unknown(&expr.ty.stored());
        let (name, annotated) = (self.fresh("result"), self.annotation_for(&ty, false));
        let first = self.coerce(first, &annotated);
        let stmt = self.declaration(&name, &annotated, &first);
        self.push(stmt);
        let to = Destination::Assign(gd::Expr::name(name.clone()), annotated);
        for operand in rest {
            let body = self.nested(|this| this.deliver(operand, &to));
            self.emit_if(&goes_on(&name, stop), body.stmts);
        }
        Code::name(&name, ty)
    }

    /// `and` and `or` where no variable is needed for the value. False if one is.
    pub(super) fn deliver_chain(&mut self, expr: &Expr, operands: &[Expr], to: &Destination) -> bool {
        let stop = matches!(expr.kind, ExprKind::Or(_));
        let Some((last, early)) = operands.split_last() else { return false };
        match to {
            Destination::Assign(..) => return false,
            _ if early.is_empty() => self.deliver(last, to),
            Destination::Discard => {
                let test = self.logical(early, stop);
                let test = if stop { test.negated() } else { test };
                let body = self.nested(|this| this.deliver(last, to));
                self.emit_if(&test, body.stmts);
            }
            _ if operands.iter().all(|operand| operand.ty == Type::BOOL) => return false,
            _ => {
                for operand in early {
                    let code = self.value(operand);
                    let code = if code.ty == Type::BOOL || code.form == CodeForm::Atom {
                        code
                    } else {
                        self.reusable(code, "result")
                    };
                    let result = if code.ty == Type::BOOL { Code::bool(stop) } else { code.clone() };
                    let test = if stop { code } else { code.negated() };
                    let body = self.nested(|this| this.finish(result, &Destination::Return));
                    self.emit_if(&test, body.stmts);
                }
                self.deliver(last, to);
            }
        }
        true
    }

    pub(super) fn cond_value(&mut self, clauses: &[(Expr, Expr)], otherwise: &Expr, ty: &Type) -> Code {
        let mut result = None;
        if may_be_ternary(clauses, otherwise) {
            let ternary = self.short_cond(clauses, otherwise, |this| {
                let (code, annotated) = this.result_variable(ty);
                Destination::Assign(result.insert(code).expr.clone(), annotated)
            });
            return ternary.or(result).unwrap_or_else(Code::nil);
        }
        let (code, annotated) = self.result_variable(ty);
        self.deliver_cond(clauses, otherwise, &Destination::Assign(code.expr.clone(), annotated));
        code
    }

    pub(super) fn deliver_short_cond(&mut self, clauses: &[(Expr, Expr)], otherwise: &Expr, to: &Destination) {
        if matches!(to, Destination::Assign(_, Type::Array(_) | Type::Dictionary(_))) {
            self.deliver_cond(clauses, otherwise, to);
        } else if let Some(code) = self.short_cond(clauses, otherwise, |_| to.clone()) {
            self.finish(code, to);
        }
    }

    /// `a if test else b`. Where that will not do, the value goes to the destination that `fallback` gives.
    fn short_cond(
        &mut self,
        clauses: &[(Expr, Expr)],
        otherwise: &Expr,
        fallback: impl FnOnce(&mut Self) -> Destination,
    ) -> Option<Code> {
        let (test, body) = clauses.first()?;
        let test = self.test(test);
        let [(yes, a), (no, b)] = [body, otherwise].map(|branch| self.detached(|this| this.value(branch)));
        let is_plain = |code: &Code| !code.is_opaque() && !code.is_singleton();
        let is_inline =
            yes.stmts.is_empty() && no.stmts.is_empty() && !test.is_constant && is_plain(&a) && is_plain(&b);
        let is_scalar = |code: &Code| matches!(code.ty, Type::Variant(ty) if ty < crate::engine::VariantType::Object);
        let is_alike = a.ty == b.ty || a.ty == Type::Unknown || b.ty == Type::Unknown;
        if is_inline && (is_alike || (is_scalar(&a) && is_scalar(&b))) {
            if !is_alike
                || a.is_enum
                || b.is_enum
                || (a.ty == Type::Unknown && a.form == CodeForm::Call && b.ty != a.ty)
            {
                self.ignore("incompatible_ternary");
            }
            let [yes, condition, no] = [&a, &test, &b].map(|code| code.operand(Precedence::Or));
            let expr = gd::Expr::ternary(yes, condition, no);
            let ty = if a.ty == b.ty { a.ty.clone() } else { Type::Unknown };
            let (effect, is_enum) = (test.truth_effect(), a.is_enum || b.is_enum);
            let enumeration = a.enumeration.clone().filter(|_| a.enumeration == b.enumeration);
            return Some(Code { is_enum, enumeration, ..Code::of(expr, ty, &[test, a, b]).at_least(effect) });
        }
        let to = fallback(self);
        let [body, last] = [(yes, a), (no, b)].map(|(piece, code)| {
            self.nested(|this| {
                this.splice(piece);
                this.finish(code, &to);
            })
        });
        let origin = self.origin_for(&test);
        self.emit_clauses(vec![Clause { before: Vec::new(), test, origin, body }], last);
        None
    }

    pub(super) fn deliver_cond(&mut self, clauses: &[(Expr, Expr)], otherwise: &Expr, to: &Destination) {
        if self.deliver_match(clauses, otherwise, to) {
            return;
        }
        let mut lowered: Vec<Clause> = Vec::with_capacity(clauses.len());
        let mut before = Piece::default();
        let mut last = Some(otherwise);
        for (test, body) in clauses {
            let (piece, code) = self.detached(|this| this.test(test));
            before.stmts.extend(piece.stmts);
            before.is_dead = piece.is_dead;
            if code.truth().is_some() || piece.is_dead {
                if code.truth() == Some(false) && !piece.is_dead {
                    continue;
                }
                last = (!piece.is_dead).then_some(body);
                break;
            }
            let body = self.nested(|this| this.deliver(body, to));
            let origin = code.fails_at.unwrap_or_else(|| self.origin_of(test.span));
            lowered.push(Clause { before: std::mem::take(&mut before.stmts), test: code, origin, body });
        }
        // After clauses that all jump away, the rest needs no block of its own.
        let is_flat = lowered.iter().all(|clause| clause.body.is_dead);
        let rest = |this: &mut Self| {
            this.splice(before);
            last.into_iter().for_each(|last| this.deliver(last, to));
        };
        if is_flat {
            self.emit_clauses(lowered, Piece::default());
            rest(self);
        } else {
            let last = self.nested(rest);
            self.emit_clauses(lowered, last);
        }
    }

    fn emit_clauses(&mut self, clauses: Vec<Clause>, last: Piece) {
        let all_jump = clauses.iter().all(|clause| clause.body.is_dead);
        let mut runs: Vec<Vec<Clause>> = Vec::new();
        for clause in clauses {
            match runs.last_mut() {
                Some(run) if clause.before.is_empty() && run.len() < RUN => run.push(clause),
                _ => runs.push(vec![clause]),
            }
        }
        let origin = self.origin;
        let stmts = if all_jump && last.stmts.is_empty() {
            runs.into_iter().flat_map(|run| chain(run, None)).collect()
        } else if runs.len() <= NESTING {
            let nest = |rest: Vec<Stmt>, run| chain(run, (!rest.is_empty()).then(|| Branch::new(None, rest, origin)));
            let stmts = runs.into_iter().rev().fold(last.stmts, nest);
            return self.splice(Piece { stmts, is_dead: all_jump && last.is_dead });
        } else {
            let flag = self.fresh("is-decided");
            let raise = assign(&flag, gd::Expr::bool(true)).at(origin);
            runs.iter_mut().flatten().for_each(|clause| clause.body.stmts.insert(0, raise.clone()));
            let blocks = runs.into_iter().map(|run| chain(run, None)).chain([last.stmts]);
            let guarded = blocks
                .filter(|block| !block.is_empty())
                .map(|block| Stmt::when(goes_on(&flag, true).expr, block, origin));
            std::iter::once(lowered_flag(&flag).at(origin)).chain(guarded).collect()
        };
        self.splice(Piece { stmts, is_dead: false });
    }
}

/// The test that a variable has not reached the truth at which a chain stops.
fn goes_on(name: &str, stop: bool) -> Code {
    let value = Code::name(name, Type::BOOL);
    if stop { value.negated() } else { value }
}

/// What the first test needs, then `if` and its `elif`s.
fn chain(mut run: Vec<Clause>, otherwise: Option<Branch>) -> Vec<Stmt> {
    let Some(first) = run.first_mut() else { return Vec::new() };
    let (mut stmts, origin) = (std::mem::take(&mut first.before), first.origin);
    let branches = run.into_iter().map(|clause| Branch::new(Some(clause.test.expr), clause.body.stmts, clause.origin));
    stmts.reserve_exact(1);
    stmts.push(StmtKind::If(branches.chain(otherwise).collect()).at(origin));
    stmts
}
