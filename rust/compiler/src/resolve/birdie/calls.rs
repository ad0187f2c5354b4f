//! Calls, whose head may be any expression.

use super::super::expand::Expanded;
use super::super::lookup::{FunctionName, Meaning};
use super::super::release::called_variables;
use super::names::Name;
use super::{Resolver, builtin, head_name};
use crate::builtins::Builtin;
use crate::diagnostic::CallError;
use crate::hir::{Expr, ExprKind, ItemId};
use crate::module::{ItemKind, Namespace};
use crate::source::FileId;
use crate::value::{Form, Symbol, Value};

impl Resolver<'_> {
    pub(super) fn birdie_call(&mut self, head: &Form, form: &Form) -> Expr {
        let span = form.span;
        let failed = Expr::new(ExprKind::Error, span);
        if let Some(expanded) = self.birdie_expand(form) {
            return expanded.map_or(failed, |expansion| self.expr(&expansion));
        }
        let Some(parts) = self.list(form, "a form") else { return failed };
        let args = parts.get(1..).unwrap_or_default();
        let Some(symbol) = head.symbol() else {
            return match self.step_function(head) {
                Some(function) => {
                    self.birdie_call(&function, &Form::list(&[std::slice::from_ref(&function), args].concat(), span))
                }
                None if head.head().is_some() => self.value_call(head, args, form),
                None => self.error(head.span, CallError::BirdieAtomHead { found: head.excerpt() }),
            };
        };
        if let Some(expr) = self.birdie_primitive(&symbol.name, args, span) {
            return expr;
        }
        match self.birdie_name(symbol, head.span) {
            Some(Name::Library(item)) => {
                let copy = self.own_copy(item);
                self.call(FunctionName::Item(copy), head, args, span)
            }
            Some(Name::Item(item)) if matches!(self.world[item].kind, ItemKind::Function(_)) => {
                let args = self.with_step_functions(item, args);
                self.call(FunctionName::Item(item), head, &args, span)
            }
            Some(Name::Local(Meaning::Function(..))) => self.compound(form),
            Some(_) => self.value_call(head, args, form),
            None if self.function_name(symbol, head.span).is_some() => self.compound(form),
            None => self.birdie_unknown(Namespace::Function, symbol, head.span),
        }
    }

    /// The expansion of a macro call. `None` for any other form.
    pub(super) fn birdie_expand(&mut self, form: &Form) -> Option<Expanded> {
        let head = form.head()?;
        if head_name(&head).as_deref() == Some("macro") {
            let Some(meaning) = self.macro_meaning(&head) else { return Some(None) };
            return self.expand_call(&FunctionName::Local(meaning), &builtin("macro", head.span), form);
        }
        let name = match self.birdie_name(head.symbol()?, head.span)? {
            Name::Local(meaning) => FunctionName::Local(meaning),
            Name::Item(item) => FunctionName::Item(item),
            Name::Library(item) => {
                // To a Birdie program these are the language itself, so `gdlisp expand` leaves them as they are.
                let keeps = std::mem::replace(&mut self.world.keeps_expansions, false);
                let expanded = self.expand_call(&FunctionName::Item(item), &head, form);
                self.world.keeps_expansions = keeps;
                return expanded;
            }
        };
        self.expand_call(&name, &head, form)
    }

    /// What `(macro (param…) form…)` defines.
    pub(super) fn macro_meaning(&mut self, form: &Form) -> Option<Meaning> {
        let routine = self.birdie_routine(form)?;
        let function = self.local_macro(&routine.lambda_list, &routine.body, form.span);
        Some(Meaning::Macro(function, routine.lambda_list.arity(), form.span))
    }

    fn value_call(&mut self, head: &Form, args: &[Form], form: &Form) -> Expr {
        let mut function = self.expr(head);
        if !matches!(function.kind, ExprKind::Lambda(_)) {
            function = self.library_call("function", vec![function], form.span);
        }
        Expr::builtin(Builtin::Funcall, std::iter::once(function).chain(self.exprs(args)).collect(), form.span)
    }

    /// `+1` or `-1` as a function. The reader gives integers for them.
    fn step_function(&self, form: &Form) -> Option<Form> {
        let name = match form.value {
            Value::Int(1) => "+1",
            Value::Int(-1) => "-1",
            _ => return None,
        };
        let text = self.world[form.span.file].source.text.get(form.span.start as usize..form.span.end as usize);
        let is_number = text.is_some_and(|text| text != name && text.parse::<i64>().is_ok());
        (!is_number).then(|| Form { value: Value::Symbol(Symbol::builtin(format!("birdie/{name}"))), span: form.span })
    }

    /// Birdie code can call the integers that `+1` and `-1` read as. GDLisp code needs the functions.
    fn with_step_functions(&self, callee: ItemId, args: &[Form]) -> Vec<Form> {
        let mut args = args.to_vec();
        if let ItemKind::Function(routine) = &self.world[callee].kind
            && callee.file != FileId::PRELUDE
        {
            for (arg, param) in args.iter_mut().zip(&routine.lambda_list.params) {
                let is_function = || {
                    let ty = param.ty.as_ref().and_then(Form::word);
                    matches!(ty, Some("Function" | "Callable")) || called_variables(routine).contains(&param.symbol)
                };
                if let Some(function) = self.step_function(arg).filter(|_| is_function()) {
                    *arg = function;
                }
            }
        }
        args
    }
}
