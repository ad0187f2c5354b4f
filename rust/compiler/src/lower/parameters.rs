//! A function's parameters: their names, types and defaults, and what the body must do to an argument first.

use gdlisp_gdscript::{self as gd, Stmt, StmtKind};
use smol_str::SmolStr;

use super::Lowerer;
use super::code::{Code, Effect};
use super::frame::{Restart, Variable};
use super::function::Declaration;
use super::overrides::written_param;
use super::statement::Destination;
use super::types::string_name;
use crate::hir::{Callee, Expr, ExprKind, Function, Global, LocalId, LocalKind, Param, RestKind};
use crate::members::Signature;
use crate::types::{AbstractType, Type};

/// Stands for an argument that was left out, where GDScript cannot write its default. `()` is a value like any other.
fn left_out() -> Code {
    string_name("__gdlisp_left_out")
}

fn needs_check(declared: &Type, received: &Type) -> bool {
    declared != received && *declared != Type::Abstract(AbstractType::Any)
}

fn restarts_without_default(function: &Function) -> bool {
    let leaves_out = |expr: &Expr| matches!(&expr.kind, ExprKind::TailCall(args) if args.len() < function.params.len());
    function.loops && function.defaults().next().is_some() && function.body.runs(&leaves_out)
}

impl Lowerer<'_> {
    /// Names the parameters. One that needs a box or a check is received under another name first.
    pub(super) fn parameters(
        &mut self,
        function: &Function,
        declaration: &Declaration<'_>,
        written: &mut gd::Function,
    ) -> Restart {
        let signature = declaration.method.clone().unwrap_or_else(|| Signature::of(function).into());
        let (mut params, mut unready) = (Vec::new(), Vec::new());
        let is_plain = declaration.prologue.is_none() && !restarts_without_default(function);
        let mut filled_from = if is_plain { usize::MAX } else { 0 };
        for (index, (param, ty)) in function.params.iter().zip(&signature.params).enumerate() {
            let mut unsaid = written_param(&signature, index).filter(|_| !declaration.is_lenient);
            let mut ty = match &declaration.received {
                Some(ty) => ty.clone(),
                None if declaration.is_lenient => Type::Unknown,
                None => unsaid.as_ref().map_or(ty, |(_, ty)| ty).clone(),
            };
            let mut default = (index >= function.required || declaration.is_lenient).then(gd::Expr::null);
            if let Some(value) = function.default_of(param) {
                default = (index < filled_from).then(|| self.written_default(value, &ty, &unready)).flatten();
                if default.is_none() {
                    (filled_from, ty, default) = (filled_from.min(index), Type::Unknown, Some(left_out().expr));
                    unsaid = None;
                }
            }
            let (name, is_ready) = self.name_parameter(function, param, &ty, declaration);
            unready.extend((!is_ready).then_some(param.local));
            let mut declared = gd::Param {
                default,
                ..unsaid.map_or_else(|| self.parameter(&name, &ty), |(ty, _)| gd::Param::typed(name.clone(), ty))
            };
            // GDScript would take the type of the default for the parameter's, and hold overriding methods to it.
            if ty == Type::Unknown && function.default_of(param).is_some() {
                declared.typing = gd::Typing::Written(self.type_code(&ty));
            }
            written.params.push(declared);
            params.push((name, ty));
        }
        if declaration.is_resumable {
            let dropped = self.fresh("dropped");
            written.params.push(gd::Param::new(dropped.clone()));
            self.frame.function.dropped = Some(dropped);
        }
        let rest = function.rest.as_ref().map(|(param, kind)| {
            let usage = self.captures.usage[param.local];
            if *kind == RestKind::Array && !usage.is_assigned && param.declared.is_none() {
                let kept = declaration
                    .allowance
                    .as_ref()
                    .and_then(|allowance| self.kept_name(function, param.local, allowance));
                let name = kept.unwrap_or_else(|| self.local_name(param.local));
                self.note_variable(param.local, &name, false);
                self.frame.variables.insert(
                    param.local,
                    Variable { is_mutable: function.loops, ..Variable::plain(&name, Type::ARRAY) },
                );
                name
            } else {
                self.fresh("rest")
            }
        });
        let extra = rest.clone().or_else(|| declaration.is_lenient.then(|| self.fresh("_rest")));
        let array = self.is_fully_typed.then(|| gd::Type::named("Array"));
        written.rest = extra.map(|name| gd::Param::typed(name, array).into());
        let absent =
            function.params.iter().map(|it| function.default_of(it).map_or_else(Code::nil, |_| left_out())).collect();
        Restart { params, rest, absent, filled_from, flag: None, is_flag_raised: false }
    }

    /// The name under which GDScript receives an argument of type `ty`, and whether that is the variable as it is.
    fn name_parameter(
        &mut self,
        function: &Function,
        param: &Param,
        ty: &Type,
        declaration: &Declaration<'_>,
    ) -> (SmolStr, bool) {
        let (usage, is_declared) = (self.captures.usage[param.local], self.locals[param.local].declared.is_some());
        let is_checked = param.declared.as_ref().is_some_and(|declared| needs_check(declared, ty));
        // GDScript would judge each use of an opaque one by a type that we cannot see.
        let is_widened =
            !is_declared && *ty != Type::Unknown && (usage.is_assigned || (usage.is_read && *ty == Type::Opaque));
        let is_copied = usage.is_boxed || is_widened || (is_checked && is_declared);
        let allowance = declaration.allowance.as_ref().filter(|_| !is_copied);
        let name = match allowance.and_then(|allowance| self.kept_name(function, param.local, allowance)) {
            Some(kept) => kept,
            None if is_copied || is_checked => self.argument_name(param.local, is_copied),
            None => self.local_name(param.local),
        };
        if !is_copied {
            self.define(param.local, name.clone(), ty.clone());
            self.frame.variables.entry(param.local).and_modify(|variable| variable.is_mutable |= function.loops);
        }
        (name, !is_copied && !is_checked)
    }

    /// A default as GDScript writes one. `None` if it needs statements, or a parameter that only the body prepares.
    fn written_default(&mut self, value: &Expr, ty: &Type, unready: &[LocalId]) -> Option<gd::Expr> {
        let needs_body = |expr: &Expr| match &expr.kind {
            ExprKind::Local(local) => unready.contains(local),
            kind => matches!(kind, ExprKind::LetFunctions(_) | ExprKind::New(..) | ExprKind::Set(..)),
        };
        // GDScript does not check a lambda there as part of its function, so one that reaches for the class stays out.
        let has_lambda = value.runs(&|expr| matches!(expr.kind, ExprKind::Lambda(_)));
        let mut is_too_much = false;
        value.walk(&mut |expr| is_too_much |= needs_body(expr) || (has_lambda && !self.stands_alone(expr)));
        if is_too_much {
            return None;
        }
        let value = match &value.kind {
            ExprKind::The(declared, inner, _) if declared == ty => inner,
            _ => value,
        };
        let (piece, code) = self.detached(|this| {
            let code = this.value_for(value, ty);
            this.coerce(code, ty)
        });
        piece.stmts.is_empty().then(|| self.binding("", ty, &code).value).flatten()
    }

    /// Whether a node needs nothing of its script or of `self`.
    fn stands_alone(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Local(local) => self.locals[*local].kind != LocalKind::Receiver,
            ExprKind::Call(callee, _) | ExprKind::FunctionValue(callee) => {
                matches!(callee, Callee::Builtin(_) | Callee::Engine(_) | Callee::Construct(Type::Variant(_)))
            }
            ExprKind::Item(_) | ExprKind::Global(Global::Type(Type::Object(_)) | Global::Verbatim(_)) => false,
            _ => true,
        }
    }

    pub(super) fn parameter(&mut self, name: &str, ty: &Type) -> gd::Param {
        gd::Param::typed(name, (*ty != Type::Unknown).then(|| self.type_code(ty)))
    }

    fn argument_name(&mut self, local: LocalId, is_copied: bool) -> SmolStr {
        let name = self.locals[local].name.clone();
        self.fresh(&if is_copied { format!("{}_argument", crate::names::translate(&name)).into() } else { name })
    }

    /// Fills in, checks, converts and boxes the arguments that need it.
    pub(super) fn receive(&mut self, function: &Function, received: &Restart) {
        for (index, (param, (name, ty))) in function.params.iter().zip(&received.params).enumerate() {
            let mut argument = Code::name(name.as_str(), ty.clone());
            if let Some(default) = function.default_of(param).filter(|_| index >= received.filled_from) {
                let fill = self
                    .nested(|this| this.deliver(default, &Destination::Assign(argument.expr.clone(), Type::Unknown)));
                let is_left_out = gd::Expr::name("is_same").call([argument.expr.clone(), left_out().expr]);
                self.push(Stmt::when(is_left_out, fill.stmts, self.origin));
            }
            match param.declared.as_ref().filter(|declared| needs_check(declared, ty)) {
                Some(declared) if self.locals[param.local].declared.is_some() => {
                    argument = self.checked(argument, declared)
                }
                Some(declared) => {
                    let check = self.nested(|this| {
                        let converted = this.checked(argument.clone(), declared);
                        this.finish(converted, &Destination::Assign(argument.expr.clone(), Type::Unknown));
                    });
                    let is_given = argument.expr.clone().binary(gd::BinaryOp::NotEqual, gd::Expr::null());
                    self.push(Stmt::when(is_given, check.stmts, self.origin));
                }
                None => {}
            }
            if self.frame.variables.get(&param.local).is_none_or(|variable| !variable.name.is_name(name)) {
                self.bind_code(param.local, argument);
            }
        }
        let Some(((param, kind), name)) = function.rest.as_ref().zip(received.rest.clone()) else { return };
        if self.frame.variables.get(&param.local).is_some_and(|variable| variable.name.is_name(&name)) {
            return;
        }
        let mut items = Code::name(&name, Type::ARRAY);
        if *kind == RestKind::List {
            items = Code::library("array_to_list", &[items], Type::Unknown, Effect::Reads);
        }
        let items = match &param.declared {
            Some(ty @ Type::Array(_)) => {
                let typed = self.store_as(&Code::array(&[]), ty);
                self.emit(StmtKind::Expr(typed.member("assign").call([items.expr])));
                typed
            }
            Some(ty) => self.checked(items, ty),
            None => items,
        };
        self.bind_code(param.local, items);
    }
}
