//! `flet` and `labels`. Their functions become static ones, which can call each other with no reference cycle.
//!
//! As a value, one that captures is a lambda that is made once, so that it equals itself. A lambda that held itself
//! would never be freed, so one whose function needs it is given it as a bound argument: `again.bind(again)`.

use std::rc::Rc;

use gdlisp_gdscript::{self as gd, BinaryOp, StmtKind};
use smol_str::SmolStr;

use super::Lowerer;
use super::code::{Code, Effect, exprs};
use super::frame::{Frame, Variable};
use super::function::Declaration;
use crate::hir::{Function, LocalId};
use crate::types::{ClassRef, Type};

/// The static function that a local one became.
#[derive(Clone)]
pub(super) struct Lifted {
    pub name: SmolStr,
    pub function: Rc<Function>,
    /// The variables for the lambdas that its own lambda must be bound to, since they are made along with it.
    bound: Vec<LocalId>,
}

impl Lowerer<'_> {
    pub(super) fn lift(&mut self, functions: &[(LocalId, Rc<Function>)]) {
        let lambdas: ahash::AHashSet<LocalId> =
            functions.iter().filter_map(|(id, _)| self.captures.lambdas.get(id)).copied().collect();
        for (id, function) in functions {
            let name = self.helper_name(&self.locals[*id].name.clone());
            let bound = self.captures.of(*id).iter().filter(|local| lambdas.contains(local)).copied().collect();
            self.lifted.insert(*id, Lifted { name, function: function.clone(), bound });
        }
        functions.iter().for_each(|(id, _)| self.declare_lambda(*id));
        for (id, function) in functions {
            let outer = self.frame.variables_of(self.captures.of(*id));
            let main = self.world[self.file].main_class.map(ClassRef::Lisp);
            let frame = std::mem::replace(&mut self.frame, Frame::in_class(main, false));
            let name = self.lifted.get(id).map(|lifted| lifted.name.clone()).unwrap_or_default();
            self.frame.function_name = name.clone();
            let leading = outer.into_iter().map(|(local, variable)| self.captured_parameter(local, variable)).collect();
            let result = self.returning(function, Some(&self.locals[*id].ty));
            let lowered = self.function(function, Declaration { result, leading, ..Declaration::default() });
            self.frame = frame;
            let origin = self.origin_of(function.span);
            self.helpers.push(vec![StmtKind::Function(gd::Function { name, is_static: true, ..lowered }).at(origin)]);
        }
    }

    pub(super) fn local_function_value(&mut self, id: LocalId) -> Code {
        let Some(lifted) = self.lifted.get(&id).cloned() else { return Code::nil() };
        match self.captures.lambdas.get(&id).map(|&lambda| self.local(lambda)) {
            None => Code::atom(self.own_name(&lifted.name, true), Type::CALLABLE),
            Some(lambda) if lifted.bound.is_empty() => lambda,
            Some(lambda) => Code::method(&lambda, "bind", &self.holders(&lifted.bound), Type::CALLABLE, Effect::Pure),
        }
    }

    /// Makes the lambda for a function that captures and is used as a value.
    fn declare_lambda(&mut self, id: LocalId) {
        let Some((&variable, lifted)) = self.captures.lambdas.get(&id).zip(self.lifted.get(&id).cloned()) else {
            return;
        };
        let name = self.local_name(variable);
        let mut lambda = gd::Function { is_inline: true, ..gd::Function::default() };
        self.nested(|this| {
            let call = this.forwarding_call(id, &lifted, &mut lambda);
            lambda.body = Some(vec![StmtKind::Return(Some(call)).at(this.origin)]);
        });
        let lambda = self.typed_forwarder(lambda);
        let stmt = self.declaration(&name, &Type::CALLABLE, &Code::atom(gd::Expr::lambda(lambda), Type::CALLABLE));
        self.push(stmt);
        self.frame.variables.insert(variable, Variable::plain(&name, Type::CALLABLE));
    }

    /// Gives the lambda its parameters, and passes them on to the static function after what that captures.
    fn forwarding_call(&mut self, id: LocalId, lifted: &Lifted, lambda: &mut gd::Function) -> gd::Expr {
        let Lifted { function, bound, .. } = lifted;
        let callee = self.own_name(&lifted.name, true);
        let captured = |this: &Self, bound_values: Vec<gd::Expr>| {
            let value = |local: &LocalId| match bound.iter().position(|other| other == local) {
                Some(at) => bound_values.get(at).cloned(),
                None => exprs(&this.holders(&[*local])).next(),
            };
            this.captures.of(id).iter().filter_map(value).collect::<Vec<_>>()
        };
        if function.required == function.params.len() && function.rest.is_none() && !function.body.awaits() {
            let locals = function.params.iter().map(|param| &param.local).chain(bound);
            lambda.params = locals.map(|&local| gd::Param::new(self.fresh(&self.locals[local].name.clone()))).collect();
            let mut args: Vec<_> = lambda.params.iter().map(|param| gd::Expr::name(param.name.clone())).collect();
            let bound_values = args.split_off(function.params.len());
            return callee.call(captured(self, bound_values).into_iter().chain(args));
        }
        let name = self.fresh("args");
        lambda.rest = Some(gd::Param::new(name.clone()).into());
        let (args, count) = (gd::Expr::name(name), bound.len() as i64);
        let bound_values = (-count..0).map(|index| args.clone().index(gd::Expr::int(index))).collect();
        let own = if count == 0 { args } else { args.method("slice", [0, -count].map(gd::Expr::int)) };
        callee.method("callv", [gd::Expr::array(captured(self, bound_values)).binary(BinaryOp::Add, own)])
    }

    fn captured_parameter(&mut self, local: LocalId, outer: Variable) -> gd::Param {
        let name = self.local_name(local);
        self.note_variable(local, &name, outer.is_boxed);
        let annotated = if outer.is_boxed { Type::ARRAY } else { self.annotation_for(&outer.ty, false) };
        self.frame.variables.insert(local, Variable { name: gd::Expr::name(name.clone()), is_mutable: false, ..outer });
        self.parameter(&name, &annotated)
    }
}
