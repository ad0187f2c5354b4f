//! `match`, for a conditional that only compares one value with constants.
//!
//! A pattern of GDScript's fits a value that has its type and equals it, and takes a `String` and a `StringName` for
//! one type. So it says what `==` says where the types are known to be the same, or have just been tested.

use gdlisp_gdscript::{self as gd, Arm, Pattern, StmtKind};

use super::Lowerer;
use super::builtins::is_text;
use super::code::{CodeForm, Effect};
use super::frame::Piece;
use super::statement::Destination;
use crate::builtins::Builtin;
use crate::engine::VariantType;
use crate::hir::{Callee, Expr, ExprKind, Global, LocalKind};
use crate::types::Type;

/// A `match` indents twice, which must not bring a script to Godot's limit.
const DEPTH: usize = 24;

/// One comparison of the subject with a constant.
struct Case<'e> {
    subject: &'e Expr,
    constant: &'e Expr,
    /// Whether a test of the subject's type comes first, as in Lisp's `match`.
    is_guarded: bool,
}

impl Lowerer<'_> {
    /// False if the conditional is no such thing, or too short to gain by it.
    pub(super) fn deliver_match(&mut self, clauses: &[(Expr, Expr)], otherwise: &Expr, to: &Destination) -> bool {
        let Some((subject, patterns)) = self.patterns(clauses) else { return false };
        let (mut arms, mut all_jump) = (Vec::new(), true);
        for (patterns, (test, body)) in patterns.into_iter().zip(clauses) {
            let body = self.nested(|this| this.deliver(body, to));
            all_jump &= body.is_dead;
            arms.push(Arm::new(patterns, body.stmts, self.origin_of(test.span)));
        }
        let follows = all_jump && otherwise.is_nil();
        let last = if follows { Piece::default() } else { self.nested(|this| this.deliver(otherwise, to)) };
        if let Some(origin) = last.stmts.first().map(|first| first.origin) {
            arms.push(Arm::new(vec![Pattern::Wildcard], last.stmts, origin));
        }
        self.emit(StmtKind::Match(subject, arms));
        self.frame.is_dead |= all_jump && last.is_dead;
        if follows {
            self.deliver(otherwise, to);
        }
        true
    }

    /// GDScript's `match` evaluates its subject once, so it needs no variable that serves only to hold that. `parts`
    /// have just been written, from `start` on.
    pub(super) fn match_in_place(&mut self, parts: &[Expr], start: usize) {
        let [Expr { kind: ExprKind::Let(local, _), .. }, _] = parts else { return };
        let Some([first, second, rest @ ..]) = self.frame.block.get_mut(start..) else { return };
        let (StmtKind::Var(variable), StmtKind::Match(subject, arms)) = (&mut first.kind, &mut second.kind) else {
            return;
        };
        let is_own = |expr: &gd::Expr| expr.is_name(&variable.name);
        let is_read_later = arms.iter().flat_map(|arm| &arm.body).chain(&*rest).any(|stmt| stmt.any(is_own));
        if self.locals[*local].kind == LocalKind::Temporary
            && is_own(subject)
            && !is_read_later
            && let Some(value) = variable.value.take()
        {
            (*subject, second.origin) = (value, first.origin);
            self.frame.block.remove(start);
        }
    }

    /// The subject, and the patterns of each clause.
    fn patterns(&mut self, clauses: &[(Expr, Expr)]) -> Option<(gd::Expr, Vec<Vec<Pattern>>)> {
        let cases: Vec<Vec<Case>> = clauses.iter().map(|(test, _)| cases(test)).collect::<Option<_>>()?;
        let (first, count) = (cases.first()?.first()?, cases.iter().flatten().count());
        let is_worth_it = count >= if first.is_guarded { 2 } else { 3 };
        if !is_worth_it
            || self.frame.depth() > DEPTH
            || !cases.iter().flatten().all(|it| same(it.subject, first.subject))
        {
            return None;
        }
        let (needed, subject) = self.detached(|this| this.value(first.subject));
        let is_variable = matches!(first.subject.kind, ExprKind::Local(_) | ExprKind::Item(_));
        let is_plain = (is_variable || subject.form == CodeForm::Member) && subject.effect <= Effect::Reads;
        if !needed.stmts.is_empty() || !is_plain || subject.is_constant {
            return None;
        }
        let mut pattern = |case: &Case| {
            let (needed, code) = self.detached(|this| this.value(case.constant));
            let is_literal = matches!(code.expr.kind(), gd::ExprKind::Number(_) | gd::ExprKind::String(..));
            let is_pattern = is_literal || code.truth().is_some() || code.expr.as_type().is_some();
            (needed.stmts.is_empty() && code.is_constant && is_pattern).then_some(Pattern::Value(code.expr))
        };
        let patterns = cases.iter().map(|cases| cases.iter().map(&mut pattern).collect()).collect::<Option<_>>()?;
        Some((subject.expr, patterns))
    }
}

fn cases(test: &Expr) -> Option<Vec<Case<'_>>> {
    match &test.kind {
        ExprKind::Or(tests) => {
            Some(tests.iter().map(cases).collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
        }
        ExprKind::And(tests) => {
            let [guard, comparison] = tests.as_slice() else { return None };
            let (subject, constant) = compared(comparison)?;
            tests_type(guard, subject, &constant.ty).then(|| vec![Case { subject, constant, is_guarded: true }])
        }
        _ => {
            let (subject, constant) = compared(test)?;
            // `equal?` tests the type itself, and only a text equals a text.
            let is_guarded = matches!(test.kind, ExprKind::Call(Callee::Builtin(Builtin::Equal), _));
            (are_alike(&subject.ty, &constant.ty) || (is_guarded && is_text(&constant.ty)))
                .then(|| vec![Case { subject, constant, is_guarded }])
        }
    }
}

fn compared(test: &Expr) -> Option<(&Expr, &Expr)> {
    let ExprKind::Call(Callee::Builtin(Builtin::Eq | Builtin::Equal), args) = &test.kind else { return None };
    let [subject, constant] = args.as_slice() else { return None };
    let is_named = |expr: &Expr| {
        matches!(
            expr.kind,
            ExprKind::Item(_) | ExprKind::Local(_) | ExprKind::Global(Global::Type(_) | Global::Constant(..))
        )
    };
    (constant.as_literal().is_some() || is_named(constant.place_root(|step| matches!(step.kind, ExprKind::Field(..)))))
        .then_some((subject, constant))
}

/// Whether the guard passes just the values that a pattern of this type may fit.
fn tests_type(guard: &Expr, subject: &Expr, ty: &Type) -> bool {
    let tested = |test: &Expr| match &test.kind {
        ExprKind::Is(value, ty) if same(value, subject) => Some(ty.clone()),
        _ => None,
    };
    match &guard.kind {
        ExprKind::Or(either) => {
            is_text(ty)
                && either.iter().map(tested).eq([Type::STRING, Type::Variant(VariantType::StringName)].map(Some))
        }
        _ => matches!(*ty, Type::INT | Type::FLOAT | Type::BOOL) && tested(guard).as_ref() == Some(ty),
    }
}

/// Whether both are one variable, or one field of it.
fn same(a: &Expr, b: &Expr) -> bool {
    match (&a.kind, &b.kind) {
        (ExprKind::Local(a), ExprKind::Local(b)) => a == b,
        (ExprKind::Item(a), ExprKind::Item(b)) => a == b,
        (ExprKind::Field(a, name), ExprKind::Field(b, other)) => name == other && same(a, b),
        _ => false,
    }
}

/// Whether `==` says of two such values what `equal?` does.
fn are_alike(a: &Type, b: &Type) -> bool {
    (*a == Type::INT && *b == Type::INT) || (is_text(a) && is_text(b))
}
