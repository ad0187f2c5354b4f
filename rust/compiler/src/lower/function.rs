//! Functions, lambdas and tail calls.

use std::rc::Rc;

use gdlisp_gdscript::{self as gd, Stmt, StmtKind};
use smol_str::SmolStr;

use super::Lowerer;
use super::code::{Code, Effect};
use super::frame::{FunctionState, Restart, Returning, Variable, assign, lowered_flag};
use super::kept_names::Allowance;
use super::place::assignment;
use super::statement::Destination;
use crate::hir::{Expr, ExprKind, Function, LocalId};
use crate::members::Signature;
use crate::types::Type;

/// How a function is declared, beyond what it says itself.
#[derive(Default)]
pub(super) struct Declaration<'a> {
    pub result: Returning,
    /// Parameters before its own, and statements before its body.
    pub leading: Vec<gd::Param>,
    pub prologue: Option<&'a dyn Fn(&mut Lowerer<'_>)>,
    /// A method's signature, with what it inherits.
    pub method: Option<Rc<Signature>>,
    /// What a method allows the names of its parameters.
    pub allowance: Option<Allowance>,
    /// The type that GDScript gives a setter's parameter, whatever that declares.
    pub received: Option<Type>,
    /// It hides a method of the engine's, so GDScript wants it to take all that one does.
    pub is_lenient: bool,
    /// It is the body of a function that uses `(yield)`.
    pub is_resumable: bool,
    /// Each top-level expression is a block, so that its objects are freed when it ends.
    pub is_program: bool,
    pub is_native: bool,
}

impl Lowerer<'_> {
    /// The function, as yet without a name.
    pub(super) fn function(&mut self, function: &Function, declaration: Declaration<'_>) -> gd::Function {
        let is_strict = self.is_fully_typed && declaration.method.is_none();
        let result = match &declaration.result {
            Returning::Untyped if is_strict => Returning::Typed(Type::Unknown),
            other => other.clone(),
        };
        let inherited = declaration.method.as_ref().filter(|method| method.inherits_result);
        let (inherits_result, written_result) =
            (inherited.is_some(), inherited.and_then(|it| it.written.result.clone()));
        let state = FunctionState { result, inherits_result, written_result, ..FunctionState::default() };
        let outer = std::mem::replace(&mut self.frame.function, state);
        if let Some(receiver) = function.receiver {
            self.frame.variables.insert(receiver, Variable::plain("self", self.locals[receiver].ty.clone()));
        }
        let mut lowered = gd::Function { params: declaration.leading.clone(), ..gd::Function::default() };
        let body = self.at(function.span, |this| {
            this.nested(|this| {
                let restart = this.parameters(function, &declaration, &mut lowered);
                declaration.prologue.into_iter().for_each(|prologue| prologue(this));
                // Machine code takes every argument, so it waits for the defaults that the body fills in.
                let fills = restart.filled_from < function.params.len();
                if declaration.is_native && !fills {
                    this.try_native(function, &restart);
                }
                let receive = |this: &mut Self| {
                    this.receive(function, &restart);
                    if declaration.is_native && fills {
                        this.try_native(function, &restart);
                    }
                };
                if !function.loops {
                    receive(this);
                    return this.function_body(&function.body, declaration.is_program);
                }
                this.frame.function.restart = Some(restart.clone());
                let mut round = this.nested(|this| {
                    receive(this);
                    this.deliver(&function.body, &Destination::Return);
                });
                let flag = this.frame.function.restart.take().and_then(|restart| restart.flag);
                round.stmts.splice(0..0, flag.map(|flag| lowered_flag(&flag).at(this.origin)));
                round.stmts.pop_if(|last| last.kind == StmtKind::Continue);
                this.emit(StmtKind::While(gd::Expr::bool(true), round.stmts));
                this.return_unreached();
            })
        });
        let state = std::mem::replace(&mut self.frame.function, outer);
        if is_strict {
            self.type_params(&mut lowered.params);
        }
        let result = match &state.result {
            Returning::Nothing => Some(gd::Type::void()),
            Returning::Untyped => None,
            Returning::Typed(ty) => Some(state.written_result.map_or_else(|| self.type_code(ty), gd::Type::named)),
        };
        gd::Function { result, body: Some(body.stmts), ..lowered }
    }

    fn function_body(&mut self, body: &Expr, is_program: bool) {
        match &body.kind {
            ExprKind::Block(parts) if is_program => {
                let Some((last, early)) = parts.split_last() else { return };
                for part in early {
                    let piece = self.nested(|this| this.deliver(part, &Destination::Discard));
                    if piece.stmts.iter().any(|stmt| matches!(stmt.kind, StmtKind::Var(_))) {
                        self.at(part.span, |this| this.emit_if(&Code::bool(true), piece.stmts));
                    } else {
                        self.splice(piece);
                    }
                }
                self.deliver(last, &Destination::Finish);
            }
            _ => self.deliver(body, &Destination::Finish),
        }
        // A chain of conditions that uses a flag hides from GDScript that each of its ends returns.
        self.return_unreached();
    }

    /// A function's call of itself in tail position.
    pub(super) fn restart(&mut self, args: &[Expr]) {
        let Some(restart) = &self.frame.function.restart else { return };
        let Restart { params: mut targets, rest, absent, .. } = restart.clone();
        let mut codes = self.typed_operands(args, |index| targets.get(index).map(|(_, ty)| ty));
        targets.iter().enumerate().for_each(|(index, (_, ty))| self.coerce_at(&mut codes, index, ty));
        let others = codes.split_off(targets.len().min(codes.len()));
        codes.extend(absent.into_iter().skip(codes.len()));
        codes.extend(rest.is_some().then(|| Code { is_constant: false, ..Code::array(&others) }));
        targets.extend(rest.map(|name| (name, Type::ARRAY)));
        let mut moves: Vec<(SmolStr, Code)> = targets.into_iter().map(|(name, _)| name).zip(codes).collect();
        moves.retain(|(name, code)| !code.expr.is_name(name));
        // The first move whose value needs a parameter that an earlier one has changed.
        let last_clash = |moves: &[(SmolStr, Code)]| {
            (0..moves.len()).rev().find(|&at| {
                moves
                    .get(..=at)
                    .and_then(<[_]>::split_last)
                    .is_some_and(|((_, code), earlier)| earlier.iter().any(|(name, _)| code.expr.mentions(name)))
            })
        };
        if last_clash(&moves).is_some() && moves.iter().all(|(_, code)| code.effect < Effect::Draws) {
            moves.reverse();
            if last_clash(&moves).is_some() {
                moves.reverse();
            }
        }
        let stored = last_clash(&moves).map_or(0, |at| at + 1);
        for (index, (_, code)) in moves.iter_mut().enumerate().take(stored) {
            if !code.is_constant && (index > 0 || code.effect > Effect::Local) {
                let (stmt, variable) = self.stored(code, "next");
                self.push(stmt);
                *code = variable;
            }
        }
        for (name, code) in moves {
            self.emit_for(&code, assignment(&gd::Expr::name(name), &code, true));
        }
        self.continue_function();
    }

    fn continue_function(&mut self) {
        if self.frame.function.loop_depth == 0 {
            return self.jump(StmtKind::Continue);
        }
        let known = self.frame.function.restart.as_ref().and_then(|restart| restart.flag.clone());
        // It is declared at the top of the function, before the blocks that could use its name.
        let flag = known.unwrap_or_else(|| self.helper_name("is-restarting"));
        self.emit(assign(&flag, gd::Expr::bool(true)));
        self.jump(StmtKind::Break);
        if let Some(restart) = &mut self.frame.function.restart {
            restart.flag = Some(flag);
            restart.is_flag_raised = true;
        }
    }

    /// After a loop that a tail call may have left.
    pub(super) fn pass_restart_on(&mut self) {
        let is_outermost = self.frame.function.loop_depth == 0;
        let Some(Restart { flag: Some(flag), is_flag_raised: is_raised @ true, .. }) = &mut self.frame.function.restart
        else {
            return;
        };
        *is_raised = !is_outermost;
        let jump = if is_outermost { StmtKind::Continue } else { StmtKind::Break };
        let stmt = Stmt::when(gd::Expr::name(flag.clone()), vec![jump.at(self.origin)], self.origin);
        self.push(stmt);
    }

    /// The result of a function whose type may have been inferred.
    pub(super) fn returning(&self, function: &Function, inferred: Option<&Type>) -> Returning {
        match (&function.returns, inferred) {
            (Some(Type::NIL), _) => Returning::Nothing,
            (Some(ty), _) if !matches!(ty, Type::Abstract(_)) => Returning::Typed(ty.clone()),
            (_, Some(ty)) if *ty != Type::NIL => Returning::Typed(self.annotation_for(ty, false)),
            (Some(_), _) => Returning::Typed(Type::Unknown),
            _ => Returning::Untyped,
        }
    }

    /// A lambda of one line stands where it is used. A longer one, or one for the variable `named`, gets a variable.
    pub(super) fn lambda(&mut self, function: &Function, named: Option<LocalId>, is_resumable: bool) -> Code {
        let gives_nothing =
            || function.body.ty == Type::NIL && !function.body.runs(&|expr| matches!(expr.kind, ExprKind::Return(_)));
        let result = match self.returning(function, None) {
            Returning::Untyped if self.is_fully_typed && gives_nothing() => Returning::Nothing,
            other => other,
        };
        let declaration = Declaration { result, is_resumable, ..Declaration::default() };
        let lambda = self.function(function, declaration);
        let body = lambda.body.as_deref().unwrap_or_default();
        if named.is_none() && fits_on_a_line(body) {
            let fails_at = body.first().map(|only| only.origin);
            let code = Code::of(gd::Expr::lambda(gd::Function { is_inline: true, ..lambda }), Type::CALLABLE, &[]);
            return Code {
                is_constant: false,
                fails_at,
                ..code.at_least(if self.frame.function.restart.is_some() { Effect::Local } else { Effect::Pure })
            };
        }
        let name = named
            .map(|local| self.local_name(local))
            .unwrap_or_else(|| self.fresh(if is_resumable { "body" } else { "callback" }));
        let stmt = self.declaration(&name, &Type::CALLABLE, &Code::atom(gd::Expr::lambda(lambda), Type::CALLABLE));
        self.push(stmt);
        Code::name(&name, Type::CALLABLE)
    }
}

/// Whether the body of a lambda can follow its colon.
fn fits_on_a_line(body: &[Stmt]) -> bool {
    const WIDTH: usize = 100;
    let [only] = body else { return body.is_empty() };
    let is_call = |expr: &gd::Expr| matches!(expr.kind(), gd::ExprKind::Call(..));
    let is_simple = match &only.kind {
        StmtKind::Return(value) => value.is_some(),
        StmtKind::Expr(expr) => is_call(expr) || matches!(expr.kind(), gd::ExprKind::Unary(_, call) if is_call(call)),
        _ => false,
    };
    is_simple && !only.any(|expr| matches!(expr.kind(), gd::ExprKind::Lambda(_))) && only.width() < WIDTH
}
