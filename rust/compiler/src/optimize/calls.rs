//! Replaces the calls of `inline` functions, of any module, by their bodies.

use ahash::AHashSet;

use super::inline::set_variable;
use super::returns::without_returns;
use crate::builtins::Builtin;
use crate::hir::{
    Callee, Definition, Expr, ExprKind, Function, Global, ItemId, Local, LocalId, LocalKind, PerLocal, RestKind,
};
use crate::infer::Program;
use crate::source::Span;
use crate::types::Type;

/// The most nodes that are copied into one definition. Helpers that each call the next twice would double them without
/// end, so beyond this the calls stay.
const COPIED: usize = 50_000;

/// `program` is the code as it was written.
pub(super) fn inline_calls(program: Program, item: ItemId, Definition { locals, mut kind }: Definition) -> Definition {
    let mut inliner = Inliner { program, locals: PerLocal(locals), shared: AHashSet::new(), copied: 0 };
    let typed = program.types[item].definition.iter().flat_map(|typed| &typed.locals);
    inliner.locals.0.iter_mut().zip(typed).for_each(|(local, typed)| local.ty = typed.ty.clone());
    kind.each_body(|body| inliner.note_shared(body));
    kind.each_body_mut(|body| inliner.visit(body));
    Definition { locals: inliner.locals.0, kind }
}

/// The function whose body can take the place of this call. The REPL may give its own a new body at any time.
pub(super) fn callee(program: Program, expr: &Expr) -> Option<ItemId> {
    let (ExprKind::Call(Callee::Item(item), _), world) = (&expr.kind, program.world) else { return None };
    let may_change =
        world.options.is_redefinable && world.options.program.as_ref() == Some(&world[item.file].source.path);
    let definition = world[*item].definition().filter(|_| world[*item].speed.is_inline && !may_change)?;
    let mut can_move = true;
    definition.walk(|expr| can_move &= !belongs_to_its_script(expr));
    can_move.then_some(*item)
}

fn belongs_to_its_script(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::New(..) | ExprKind::Global(Global::Verbatim(_)) | ExprKind::Call(Callee::Verbatim(_), _)
    )
}

struct Inliner<'a> {
    program: Program<'a>,
    /// With the types that they had as written.
    locals: PerLocal<Local>,
    /// The variables that a nested function sets, and that so may change during any call.
    shared: AHashSet<LocalId>,
    copied: usize,
}

impl Inliner<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        expr.each_operand_mut(|operand| self.visit(operand));
        expr.each_body_mut(|body| self.visit(body));
        let Some(item) = callee(self.program, expr).filter(|_| self.copied < COPIED) else { return };
        let (Some(mut function), ExprKind::Call(_, args)) = (self.copy(item), &mut expr.kind) else { return };
        let mut block = self.bind(&mut function, std::mem::take(args), expr.span);
        self.visit(&mut function.body);
        block.push(without_returns(function, &self.program.types[item].ty, &mut self.locals));
        *expr = Expr::block(block, expr.span);
    }

    fn copy(&mut self, item: ItemId) -> Option<Function> {
        let (written, typed) = (self.program.world[item].definition()?, self.program.types[item].definition.as_ref()?);
        let copy = written.function()?.copy(|local| {
            let Some(twin) = typed.locals.get(local.0 as usize).cloned() else { return local };
            let kind = if twin.kind == LocalKind::Parameter { LocalKind::Variable } else { twin.kind };
            self.locals.add(Local { kind, ..twin })
        });
        copy.body.walk(&mut |_| self.copied += 1);
        self.note_shared(&copy.body);
        Some(copy)
    }

    /// Evaluates the arguments, once and in order. One that is a literal or a steady variable takes its parameter's
    /// place, since in GDScript each assignment costs as much as an operator.
    fn bind(&mut self, function: &mut Function, mut args: Vec<Expr>, span: Span) -> Vec<Expr> {
        let (given, others) = (args.len(), args.split_off(function.params.len().min(args.len())));
        let args_set = args.iter().chain(&others).any(|arg| arg.runs(&|it| matches!(it.kind, ExprKind::Set(..))));
        let defaults = settle_defaults(function, given);
        let changed = needing_their_own(&function.body);
        args.resize_with(function.params.len(), || Expr::nil(span));
        let mut block = Vec::new();
        for (index, (param, arg)) in function.params.iter().zip(args).enumerate() {
            let declared = param.declared.as_ref().filter(|_| index < given);
            let has_default = defaults.contains(&param.local);
            if has_default && index >= given {
                continue;
            } else if !args_set && !changed.contains(&param.local) && self.can_stand_for(&arg, declared) {
                substitute(&mut function.body, param.local, &arg);
            } else if index < function.required || has_default || declared.is_none() {
                block.push(Expr::bind(param.local, arg.checked(declared)));
            } else {
                block.extend(bind_optional(param.local, arg, declared));
            }
        }
        if let Some((param, kind)) = &function.rest {
            let all = Expr::builtin(if *kind == RestKind::List { Builtin::List } else { Builtin::Array }, others, span);
            block.push(Expr::bind(param.local, all.checked(param.declared.as_ref())));
        }
        block
    }

    fn can_stand_for(&self, arg: &Expr, declared: Option<&Type>) -> bool {
        let ty = match &arg.kind {
            ExprKind::Literal(literal) => Type::of_literal(literal),
            ExprKind::Local(local) if !self.shared.contains(local) => self.locals[*local].ty.clone(),
            _ => return false,
        };
        declared.is_none_or(|declared| *declared == ty)
    }

    fn note_shared(&mut self, body: &Expr) {
        body.walk(&mut |expr| {
            expr.each_body(|nested| {
                nested.walk(&mut |inner| {
                    if let ExprKind::Set(place, _) = &inner.kind {
                        self.shared.extend(set_variable(place));
                    }
                });
            });
        });
    }
}

/// Has the body bind the parameters with a default that get no argument. Gives all those with a default.
fn settle_defaults(function: &mut Function, given: usize) -> Vec<LocalId> {
    let defaults = function.defaults().map(|(local, _)| local).collect();
    let is_left_out = |local| function.params.iter().skip(given).any(|param| param.local == local);
    if let ExprKind::Block(parts) = &mut function.body.kind {
        parts.retain(|part| !matches!(part.kind, ExprKind::Default(local, _) if !is_left_out(local)));
        for part in parts {
            if let ExprKind::Default(local, value) = &mut part.kind {
                *part = Expr::bind(*local, value.take());
            }
        }
    }
    defaults
}

/// An optional argument may be `()`, whatever its type.
fn bind_optional(local: LocalId, arg: Expr, declared: Option<&Type>) -> [Expr; 2] {
    let (span, variable) = (arg.span, Expr::local(local, arg.span));
    let is_given = Expr::builtin(Builtin::NotEq, vec![variable.clone(), Expr::nil(span)], span);
    [Expr::bind(local, arg), Expr::when(is_given, Expr::set(variable.clone(), variable.checked(declared), span), span)]
}

/// The variables that the body sets, in whole or in part, and those that its nested functions may keep.
fn needing_their_own(body: &Expr) -> AHashSet<LocalId> {
    let mut locals = AHashSet::new();
    body.walk(&mut |expr| {
        if let ExprKind::Set(place, _) = &expr.kind {
            locals.extend(set_variable(place));
        }
        expr.each_body(|nested| {
            nested.walk(&mut |inner| {
                if let ExprKind::Local(local) = inner.kind {
                    locals.insert(local);
                }
            });
        });
    });
    locals
}

fn substitute(expr: &mut Expr, param: LocalId, arg: &Expr) {
    match expr.kind {
        ExprKind::Local(local) if local == param => expr.kind = arg.kind.clone(),
        _ => expr.each_operand_mut(|operand| substitute(operand, param, arg)),
    }
}
