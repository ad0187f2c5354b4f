//! `array/map` and its kin, with a function that is in plain sight, as loops.

use std::rc::Rc;

use super::Optimizer;
use super::inline::{apply, can_inline, set_variable};
use crate::builtins::Builtin;
use crate::hir::{Callee, Expr, ExprKind, Function, Literal, LocalId, Param, Sequence};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
enum Job {
    Map,
    Filter,
    Fold,
    Find,
}

fn job(builtin: Builtin) -> Option<(Job, Sequence)> {
    Some(match builtin {
        Builtin::ArrayMap => (Job::Map, Sequence::Engine),
        Builtin::ArrayFilter => (Job::Filter, Sequence::Engine),
        Builtin::ArrayFold => (Job::Fold, Sequence::Engine),
        Builtin::ArrayFind => (Job::Find, Sequence::Engine),
        Builtin::ListMap => (Job::Map, Sequence::List),
        Builtin::ListFilter => (Job::Filter, Sequence::List),
        Builtin::ListFold => (Job::Fold, Sequence::List),
        Builtin::ListFind => (Job::Find, Sequence::List),
        _ => return None,
    })
}

pub(super) fn takes_callback(callee: &Callee) -> bool {
    matches!(callee, Callee::Builtin(builtin) if *builtin == Builtin::Funcall || job(*builtin).is_some())
}

/// Whether the body does nothing to the parameter but read it, and no closure outlives the round with it.
fn only_reads(function: &Function, param: &Param) -> bool {
    let mut is_plain = param.declared.is_none();
    function.body.walk(&mut |expr| match &expr.kind {
        ExprKind::Set(place, _) if set_variable(place) == Some(param.local) => is_plain = false,
        ExprKind::Lambda(_) | ExprKind::LetFunctions(_) | ExprKind::New(..) => is_plain = false,
        _ => {}
    });
    is_plain
}

fn is_never_nil(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(literal) => *literal != Literal::Nil,
        ExprKind::Call(Callee::Builtin(Builtin::Array | Builtin::Dict), args) => args.is_empty(),
        _ => false,
    }
}

impl Optimizer {
    pub(super) fn inline_callback(&mut self, expr: &mut Expr) {
        let span = expr.span;
        let ExprKind::Call(Callee::Builtin(builtin), args) = &mut expr.kind else { return };
        let job = job(*builtin);
        let count = match job {
            Some((job, _)) => 1 + usize::from(job == Job::Fold),
            None if *builtin == Builtin::Funcall => args.len().saturating_sub(1),
            None => return,
        };
        let Some(function) = args.first_mut().and_then(|callback| self.callback(callback, count)) else { return };
        let mut rest = std::mem::take(args).into_iter().skip(1);
        *expr = match job {
            None => apply(function, rest.collect(), span),
            Some((job, sequence)) => {
                let [items, extra] = [rest.next(), rest.next()].map(|arg| arg.unwrap_or(Expr::nil(span)));
                let mut builder = Loop { optimizer: self, sequence, items, block: Vec::with_capacity(4), span };
                let result = match job {
                    Job::Map | Job::Filter => builder.collect(function, job),
                    Job::Fold => builder.fold(function, extra),
                    Job::Find => builder.find(function, extra),
                };
                builder.block.push(result);
                Expr::block(builder.block, span)
            }
        };
    }

    /// The function that an argument is, if it can stand in a loop that calls it with `count` values.
    fn callback(&mut self, callback: &mut Expr, count: usize) -> Option<Function> {
        let span = callback.span;
        match &callback.kind {
            ExprKind::Lambda(function) if can_inline(function, count) => match callback.take().kind {
                ExprKind::Lambda(function) => Some(Rc::unwrap_or_clone(function)),
                _ => None,
            },
            ExprKind::FunctionValue(Callee::Builtin(
                builtin @ (Builtin::Add | Builtin::Subtract | Builtin::Multiply),
            )) if count > 0 => {
                let params: Vec<Param> =
                    (0..count).map(|_| Param { local: self.temporary("item", span), declared: None }).collect();
                let body =
                    Expr::builtin(*builtin, params.iter().map(|param| Expr::local(param.local, span)).collect(), span);
                Some(Function {
                    span,
                    receiver: None,
                    params,
                    required: count,
                    rest: None,
                    returns: None,
                    body,
                    loops: false,
                })
            }
            _ => None,
        }
    }
}

struct Loop<'a> {
    optimizer: &'a mut Optimizer,
    sequence: Sequence,
    items: Expr,
    block: Vec<Expr>,
    span: Span,
}

impl Loop<'_> {
    fn read(&self, local: LocalId) -> Expr {
        Expr::local(local, self.span)
    }

    fn variable(&mut self, name: &str, value: Expr) -> LocalId {
        let local = self.optimizer.temporary(name, self.span);
        self.block.push(Expr::bind(local, value));
        local
    }

    /// Evaluates the sequence now, if an argument after it is about to be.
    fn before(&mut self, later: &Expr) {
        if later.as_literal().is_none() && !is_never_nil(later) {
            let items = self.items.take();
            let items = self.variable("items", items);
            self.items = self.read(items);
        }
    }

    /// Takes the last parameter as the loop's variable, or a new variable where the body may change it.
    fn item(&mut self, function: &mut Function, keeps_item: bool) -> (LocalId, Vec<Expr>) {
        match function.params.last() {
            Some(param) if !keeps_item || only_reads(function, param) => {
                let local = param.local;
                function.params.pop();
                (local, Vec::new())
            }
            _ => {
                let item = self.optimizer.temporary("item", self.span);
                (item, vec![self.read(item)])
            }
        }
    }

    fn each(&mut self, item: LocalId, body: Expr) {
        let kind = ExprKind::For(item, self.sequence, Box::new(self.items.take()), Box::new(body));
        self.block.push(Expr::new(kind, self.span));
    }

    fn collect(&mut self, mut function: Function, job: Job) -> Expr {
        let span = self.span;
        let result = self
            .variable(if job == Job::Map { "mapped" } else { "kept" }, Expr::builtin(Builtin::Array, Vec::new(), span));
        let (item, args) = self.item(&mut function, job == Job::Filter);
        let value = apply(function, args, span);
        let append = |value: Expr| Expr::local(result, value.span).method("append", vec![value]);
        self.each(
            item,
            if job == Job::Map { append(value) } else { Expr::when(value, append(Expr::local(item, span)), span) },
        );
        match self.sequence {
            Sequence::Engine => self.read(result),
            Sequence::List => Expr::builtin(Builtin::ArrayToList, vec![self.read(result)], span),
        }
    }

    fn find(&mut self, mut function: Function, default: Expr) -> Expr {
        let span = self.span;
        self.before(&default);
        let found = self.variable("found", default);
        let (item, args) = self.item(&mut function, true);
        let stop = vec![Expr::set(self.read(found), self.read(item), span), Expr::new(ExprKind::Break, span)];
        self.each(item, Expr::when(apply(function, args, span), Expr::block(stop, span), span));
        self.read(found)
    }

    fn fold(&mut self, mut function: Function, start: Expr) -> Expr {
        let span = self.span;
        self.before(&start);
        let has_start = is_never_nil(&start);
        let own = function.params.first().filter(|param| only_reads(&function, param)).map(|param| param.local);
        let (item, mut args) = self.item(&mut function, !has_start);
        let total = match own {
            Some(total) => {
                function.params.remove(0);
                self.block.push(Expr::bind(total, start));
                total
            }
            None => {
                let total = self.variable("total", start);
                args.insert(0, self.read(total));
                total
            }
        };
        let step = Expr::set(self.read(total), apply(function, args, span), span);
        if has_start {
            self.each(item, step);
            return self.read(total);
        }
        let is_first =
            self.variable("is-first", Expr::builtin(Builtin::Eq, vec![self.read(total), Expr::nil(span)], span));
        let first = vec![
            Expr::set(self.read(total), self.read(item), span),
            Expr::set(self.read(is_first), Expr::bool(false, span), span),
        ];
        self.each(
            item,
            Expr::new(ExprKind::Cond(vec![(self.read(is_first), Expr::block(first, span))], Box::new(step)), span),
        );
        let what = if self.sequence == Sequence::List { "list/fold: the list" } else { "array/fold: the array" };
        let message = Expr::string(&format!("{what} is empty, and there is no start value"), span);
        let fail = Expr::new(ExprKind::Call(Callee::Engine("push_error"), vec![message]), span);
        self.block.push(Expr::when(self.read(is_first), fail, span));
        self.read(total)
    }
}
