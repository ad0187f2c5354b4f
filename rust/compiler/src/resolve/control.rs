//! Conditions, bindings, loops and jumps.

use super::lambda_list::is_bracket;
use super::lookup::{FunctionName, Meaning};
use super::{Resolver, Special};
use crate::diagnostic::{CallError, FormError};
use crate::hir::{Expr, ExprKind, Literal, LocalId, LocalKind, Sequence};
use crate::module::Namespace;
use crate::source::{FileId, Span};
use crate::types::Type;
use crate::value::{Form, Symbol};

type Clauses = Vec<(Expr, Expr)>;

/// A conditional. A test that is plainly true ends it, and one in the last place joins it, so that a chain of
/// `if`s stays flat.
pub(super) fn conditional(mut clauses: Clauses, mut otherwise: Expr, span: Span) -> Expr {
    if let Some(at) = clauses.iter().position(|(test, _)| test.as_literal() == Some(&Literal::Bool(true))) {
        otherwise = clauses.swap_remove(at).1;
        clauses.truncate(at);
    }
    if clauses.is_empty() {
        return otherwise;
    }
    if let ExprKind::Cond(more, last) = otherwise.kind {
        clauses.extend(more);
        return Expr::new(ExprKind::Cond(clauses, last), span);
    }
    Expr::new(ExprKind::Cond(clauses, Box::new(otherwise)), span)
}

impl Resolver<'_> {
    pub(super) fn cond(&mut self, clauses: &[Form], span: Span) -> Expr {
        // A clause of one element yields its test, which is what `or` does with the clauses after it.
        let mut groups: Vec<(Clauses, Vec<Expr>)> = vec![(Vec::with_capacity(clauses.len()), Vec::new())];
        for clause in clauses {
            let Some(parts) = self.list(clause, "a clause") else { continue };
            let Some((test, body)) = parts.split_first() else {
                self.error(clause.span, FormError::EmptyClause);
                continue;
            };
            let test = self.expr(test);
            let body = (!body.is_empty()).then(|| self.body(body, clause.span));
            match (groups.last_mut(), body) {
                (Some((clauses, bare)), Some(body)) if bare.is_empty() => clauses.push((test, body)),
                (Some((_, bare)), None) => bare.push(test),
                (_, body) => groups.push((body.map(|body| (test, body)).into_iter().collect(), Vec::new())),
            }
        }
        groups.into_iter().rev().fold(Expr::nil(span), |mut rest, (clauses, mut bare)| {
            if !bare.is_empty() {
                bare.push(rest);
                rest = Expr::new(ExprKind::Or(bare), span);
            }
            conditional(clauses, rest, span)
        })
    }

    pub(super) fn let_form(&mut self, bindings: &Form, body: &[Form], in_turn: bool, span: Span) -> Expr {
        let mut clauses = self.list(bindings, "a list of bindings").unwrap_or_default();
        if clauses.first().and_then(Form::symbol).is_some_and(is_bracket) {
            clauses.clear();
            return self.error(bindings.span, FormError::SquareBindings);
        }
        self.scoped(|resolver| {
            let mut block = Vec::with_capacity(clauses.len() + 1);
            let mut names = Vec::new();
            for clause in &clauses {
                resolver.binding(clause, span, &mut block, &mut names);
                if in_turn {
                    resolver.bind_variables(&mut names);
                }
            }
            resolver.bind_variables(&mut names);
            block.push(resolver.body(body, span));
            Expr::block(block, span)
        })
    }

    fn binding(&mut self, clause: &Form, scope: Span, block: &mut Vec<Expr>, names: &mut Vec<(Symbol, LocalId)>) {
        let parts = if clause.symbol().is_some() { Ok(vec![clause.clone()]) } else { clause.elements() };
        let parts = parts.unwrap_or_default();
        let Some((target, init)) = parts.split_first().filter(|(first, _)| !first.symbol().is_some_and(is_bracket))
        else {
            self.error(clause.span, FormError::NotABinding { found: clause.excerpt() });
            return;
        };
        if let Some((name, ty)) = self.typed_name(target) {
            let value = if init.is_empty() {
                Expr::zero(ty.as_ref().unwrap_or(&Type::Unknown), clause.span)
            } else {
                self.body(init, clause.span)
            };
            self.variable_binding(&name, value.checked(ty.as_ref()), scope, block, names);
            return;
        }
        let value = self.body(init, clause.span);
        if target.symbol().is_none() {
            let subject = self.temporary("value", value, block);
            return self.destructure(target, &subject, scope, block, names);
        }
        self.variable_binding(target, value, scope, block, names);
    }

    /// A variable that has the type of its value, if that is a `the`.
    fn variable_binding(
        &mut self,
        name: &Form,
        value: Expr,
        scope: Span,
        block: &mut Vec<Expr>,
        names: &mut Vec<(Symbol, LocalId)>,
    ) -> Option<LocalId> {
        let symbol = self.new_name(name, "variable")?;
        let local = self.named_local(&symbol, LocalKind::Variable, name.span, scope);
        if let ExprKind::The(ty, ..) = &value.kind {
            self.locals[local].declared = Some(ty.clone());
        }
        block.push(Expr::bind(local, value));
        names.push((symbol, local));
        Some(local)
    }

    /// The parts of `(name Type)`, unless it is a pattern. The type is `None` if it has an error.
    fn typed_name(&mut self, target: &Form) -> Option<(Form, Option<Type>)> {
        let [name, ty]: [Form; 2] = target.elements().ok()?.try_into().ok()?;
        let is_pattern = matches!(name.word(), Some("list" | "array" | "or" | "quote" | "="))
            || match self.function_name(name.symbol()?, name.span) {
                Some(FunctionName::Item(item)) => item.file != FileId::PRELUDE && self.world[item].kind.is_macro(),
                Some(FunctionName::Local(meaning)) => matches!(meaning, Meaning::Macro(..)),
                _ => false,
            };
        (!is_pattern).then(|| (name, self.type_form(&ty)))
    }

    pub(super) fn bind_variables(&mut self, names: &mut Vec<(Symbol, LocalId)>) {
        for (symbol, local) in names.drain(..) {
            self.bind(Namespace::Value, &symbol, Meaning::Variable(local));
        }
    }

    fn in_loop(&mut self, inner: impl FnOnce(&mut Self) -> ExprKind, span: Span) -> Expr {
        let outer = std::mem::replace(&mut self.context.in_loop, true);
        let kind = self.scoped(inner);
        self.context.in_loop = outer;
        Expr::new(kind, span)
    }

    pub(super) fn while_form(&mut self, test: &Form, body: &[Form], span: Span) -> Expr {
        self.in_loop(
            |resolver| ExprKind::While(Box::new(resolver.expr(test)), Box::new(resolver.body(body, span))),
            span,
        )
    }

    pub(super) fn for_form(
        &mut self,
        special: Special,
        target: &Form,
        items: &Form,
        body: &[Form],
        span: Span,
    ) -> Expr {
        let sequence = if special == Special::For { Sequence::Engine } else { Sequence::List };
        let items = Box::new(self.expr(items));
        let build = |resolver: &mut Self| {
            let (mut block, mut names) = (Vec::new(), Vec::new());
            let local = if target.symbol().is_some() {
                let Some(symbol) = resolver.new_name(target, "variable") else { return ExprKind::Error };
                // Counting rounds is use enough.
                let local = resolver.named_local(&symbol, LocalKind::Variable, target.span, span);
                resolver.is_read[local] = true;
                names.push((symbol, local));
                local
            } else {
                let local = resolver.new_local("item", LocalKind::Temporary, target.span, span);
                let item = Expr::local(local, target.span);
                if let Some((name, ty)) = resolver.typed_name(target) {
                    let typed =
                        resolver.variable_binding(&name, item.checked(ty.as_ref()), span, &mut block, &mut names);
                    typed.inspect(|&typed| resolver.is_read[typed] = true);
                } else {
                    resolver.destructure(target, &item, span, &mut block, &mut names);
                }
                local
            };
            resolver.bind_variables(&mut names);
            block.push(resolver.body(body, span));
            ExprKind::For(local, sequence, items, Box::new(Expr::block(block, span)))
        };
        self.in_loop(build, span)
    }

    pub(super) fn jump(&mut self, special: Special, value: Option<&Form>, span: Span) -> Expr {
        let name = special.info().name;
        let kind = match special {
            Special::Return if !self.context.in_function => {
                return self.error(span, FormError::ReturnOutsideFunction);
            }
            Special::Return => {
                let value = value.map_or(Expr::nil(span), |value| self.expr(value));
                ExprKind::Return(Box::new(value.returned(self.context.returns.as_ref())))
            }
            _ if self.context.in_loop && special == Special::Break => ExprKind::Break,
            _ if self.context.in_loop => ExprKind::Continue,
            _ if self.context.in_outer_loop => {
                return self.error(span, FormError::JumpOutOfFunction { name });
            }
            _ => return self.error(span, FormError::JumpOutsideLoop { name }),
        };
        Expr::new(kind, span)
    }

    pub(super) fn suspension(&mut self, special: Special, args: &[Form], span: Span) -> Expr {
        if !self.context.in_function {
            return self.error(span, FormError::WaitOutsideFunction { name: special.info().name });
        }
        let kind = match (special, args) {
            (Special::Await, [value]) => ExprKind::Await(Box::new(self.expr(value))),
            (_, [object, signal]) => ExprKind::AwaitSignal(Box::new(self.expr(object)), Box::new(self.expr(signal))),
            (_, []) => {
                let known = self.context.resumed;
                let resumed = known.unwrap_or_else(|| self.new_local("resumed", LocalKind::Temporary, span, span));
                self.context.resumed = Some(resumed);
                ExprKind::Yield(resumed)
            }
            _ => {
                return self.error(span, CallError::YieldCount);
            }
        };
        Expr::new(kind, span)
    }
}
