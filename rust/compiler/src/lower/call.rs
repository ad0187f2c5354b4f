//! Calls of functions, constructors and the parent's methods.

use gdlisp_gdscript::{self as gd, StmtKind, UnaryOp};

use super::Lowerer;
use super::code::{Code, CodeForm, Effect, exprs, strongest_effect};
use super::frame::or_unknown;
use super::local_functions::Lifted;
use super::types::string_name;
use crate::builtins::Builtin;
use crate::engine::{self, ApiType, VariantType};
use crate::hir::{Callee, Expr, ExprKind, Function, LocalId};
use crate::infer::rules;
use crate::members::{Found, Signature};
use crate::types::{ClassRef, EnumRef, Type};

/// What a call is made for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Effect,
    Value,
    Await,
    /// For its value, or its state if it suspends.
    Start,
}

pub(super) fn start(callable: &Code, args: &[Code]) -> Code {
    Code::library("start", &[callable.clone(), Code::array(args)], Type::Unknown, Effect::Writes)
}

/// The functions that are declared to take any value, and take only numbers and what is made of them.
fn is_arithmetic(name: &str) -> bool {
    matches!(name, "abs" | "sign" | "floor" | "ceil" | "round" | "snapped" | "wrap" | "min" | "max")
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, expr: &Expr, purpose: Purpose) -> Code {
        let (callee, args) = match &expr.kind {
            ExprKind::Method(receiver, name, args) => return self.method(expr, receiver, name, args, purpose),
            ExprKind::Call(callee, args) => (callee, args),
            _ => return self.value(expr),
        };
        match (callee, args.as_slice()) {
            (Callee::Builtin(builtin @ (Builtin::Min | Builtin::Max)), [a, b]) if a.ty.is_number() && a.ty == b.ty => {
                let codes = self.engine_operands(builtin.info().name, args);
                Code { ty: a.ty.clone(), ..self.engine_call(builtin.info().name, codes) }
            }
            (Callee::Builtin(Builtin::Funcall), [function, args @ ..]) => self.funcall(function, args, purpose),
            (Callee::Builtin(builtin), _) => self.builtin(*builtin, args),
            (Callee::Item(item), _) => {
                let Some(function) = self.world[*item].definition().and_then(|d| d.function()) else {
                    return Code::nil();
                };
                let name = self.item_code(*item);
                if self.item_name(*item) == "_static_init" {
                    return self.without_value(Code::call_of(name, &[], Type::NIL, Effect::Writes), purpose);
                }
                let (code, operands) = self.function_call(
                    name,
                    function,
                    Vec::new(),
                    args,
                    or_unknown(&self.program.types[*item].ty),
                    purpose,
                );
                if purpose == Purpose::Start || (purpose == Purpose::Value && function.is_void()) {
                    code
                } else {
                    Code { effect: operands.max(self.effect_of_calling(*item)), ..code }
                }
            }
            (Callee::Local(local), _) => {
                let Some(Lifted { name, function, .. }) = self.lifted.get(local).cloned() else { return Code::nil() };
                let (name, captured) = (self.own_name(&name, true), self.holders(self.captures.of(*local)));
                self.function_call(name, &function, captured, args, or_unknown(&self.locals[*local].ty), purpose).0
            }
            (Callee::Engine(name), _) => {
                let codes = self.engine_operands(name, args);
                let code = self.engine_call(name, codes);
                if code.ty == Type::NIL { self.without_value(code, purpose) } else { code }
            }
            (Callee::Construct(Type::BOOL), [value]) => self.truth_of(value),
            (Callee::Construct(ty @ Type::Object(_)), [value]) => self.cast(value, ty),
            (Callee::Construct(ty), _) => {
                let codes = self.operands(args);
                self.construct(ty.variant_type().unwrap_or(VariantType::Nil), codes)
            }
            (Callee::Super(receiver, name), _) => self.super_call(expr, *receiver, name, args, purpose),
            (Callee::SuperInit(_), _) => {
                let codes = self.operands(args);
                self.super_init(expr.member.as_deref().and_then(Found::constructor).map(|it| &**it), codes);
                Code::nil()
            }
            (Callee::Verbatim(name), _) => {
                let codes = self.operands(args);
                let code = Code::call(name, &codes, Type::Opaque, Effect::Writes).fallible(self.origin);
                let member = self.frame.class.as_ref().and_then(|class| self.program.class_member(class, name));
                let is_void = member.and_then(|found| found.signature().map(|method| method.returns.is_none()));
                let is_void = engine::function(name).map(|function| function.returns == ApiType::Void).or(is_void);
                if is_void == Some(true) { self.without_value(code, purpose) } else { code }
            }
        }
    }

    /// GDScript forbids using the value of a call that returns nothing, which in Lisp is `()`.
    pub(super) fn without_value(&mut self, code: Code, purpose: Purpose) -> Code {
        if purpose == Purpose::Effect {
            return code;
        }
        self.discard(code);
        Code::nil()
    }

    pub(super) fn holders(&self, locals: &[LocalId]) -> Vec<Code> {
        locals
            .iter()
            .map(|local| self.frame.variables.get(local).map_or_else(Code::nil, |variable| variable.holder()))
            .collect()
    }

    /// The call, and the effect of its arguments.
    fn function_call(
        &mut self,
        name: gd::Expr,
        function: &Function,
        mut captured: Vec<Code>,
        args: &[Expr],
        ty: Type,
        purpose: Purpose,
    ) -> (Code, Effect) {
        let signature = Signature::of(function);
        let mut codes = self.typed_operands(args, |index| signature.params.get(index));
        self.coerce_args(&mut codes, 0, &signature);
        captured.append(&mut codes);
        let code = match purpose {
            Purpose::Value if function.is_void() => {
                self.without_value(Code::call_of(name, &captured, Type::NIL, Effect::Writes), purpose)
            }
            Purpose::Start => start(&Code::atom(name, Type::CALLABLE), &captured),
            _ => Code::call_of(name, &captured, ty, Effect::Writes),
        };
        (code, strongest_effect(&captured))
    }

    /// Fits the operands from `first` on to a signature's parameters.
    pub(super) fn coerce_args(&mut self, codes: &mut [Code], first: usize, signature: &Signature) {
        for (index, ty) in signature.params.iter().enumerate() {
            self.coerce_at(codes, first + index, ty);
            let wanted = signature.native.and_then(|method| method.params.get(index)).map(|param| param.ty);
            if let (Some(ApiType::Enum(name)), Some(code)) = (wanted, codes.get_mut(first + index)) {
                self.fit_enum(code, Some(&EnumRef::engine(name)));
            }
        }
    }

    /// A typed twin differs from its function in the corners, such as NaN. So inference alone decides which is called,
    /// here as in native code, even where GDScript knows less.
    fn engine_operands(&mut self, name: &str, args: &[Expr]) -> Vec<Code> {
        let codes = self.operands(args);
        let (ty, twin) = rules::engine_function(name, &args.iter().map(|arg| arg.ty.clone()).collect::<Vec<_>>());
        let Some(number) = twin.and(ty.variant_type()) else { return codes };
        let typed = |code: Code| if code.ty == Type::Unknown { self.construct(number, vec![code]) } else { code };
        codes.into_iter().map(typed).collect()
    }

    pub(super) fn engine_call(&mut self, name: &str, mut codes: Vec<Code>) -> Code {
        let Some(function) = engine::function(name) else { return Code::nil() };
        let (ty, twin) = rules::engine_function(name, &codes.iter().map(|code| code.ty.clone()).collect::<Vec<_>>());
        match name {
            "str" if codes.is_empty() => return Code::constant(gd::Expr::string(""), Type::STRING),
            "range" => (0..codes.len()).for_each(|index| self.coerce_at(&mut codes, index, &Type::FLOAT)),
            _ => self.coerce_args(&mut codes, 0, &Signature::of_engine(function)),
        }
        let is_math = engine::is_constant_function(name);
        let takes_any = function.is_vararg || function.params.iter().any(|param| param.ty == ApiType::Variant);
        let is_safe =
            twin.is_some() || (codes.iter().all(|code| code.ty.is_number()) && (!takes_any || function.is_vararg));
        let may_fail = !is_safe || matches!(name, "posmod" | "char" | "ord");
        if is_math && may_fail && !codes.is_empty() && codes.iter().all(|code| code.is_constant) {
            let is_misfit = |code: &Code| code.ty.variant_type().is_some_and(|ty| !rules::is_quantity(ty));
            if takes_any && is_arithmetic(name) && codes.iter().any(is_misfit) {
                self.hide_type(&mut codes, 0);
            } else {
                self.hide_doubtful(&mut codes, 0);
            }
        }
        let is_constant = is_math && codes.iter().all(|code| code.is_constant);
        let is_output = name.starts_with("print") || name.starts_with("push_");
        let effect = match name {
            _ if is_math && is_safe => Effect::Pure,
            _ if is_math => Effect::Reads,
            _ => super::effects::of_engine_function(name),
        };
        let name = twin.as_deref().filter(|_| self.world.options.optimize).unwrap_or(name);
        let code = Code { is_constant, ..Code::call(name, &codes, ty, effect) };
        if is_output || name == "str" || effect == Effect::Pure { code } else { code.fallible(self.origin) }
    }

    pub(super) fn construct(&mut self, ty: VariantType, mut codes: Vec<Code>) -> Code {
        if let (VariantType::String, [value]) = (ty, codes.as_slice()) {
            return if value.ty == Type::STRING { codes.swap_remove(0) } else { self.engine_call("str", codes) };
        }
        if let [text] = codes.as_slice()
            && let gd::ExprKind::String(gd::StringKind::String, text) = text.expr.kind()
        {
            match ty {
                VariantType::StringName => return string_name(text),
                VariantType::NodePath => return Code::constant(gd::Expr::node_path(text.clone()), Type::Variant(ty)),
                _ => {}
            }
        }
        self.hide_opaque(&mut codes);
        match rules::constructor(ty, codes.iter().map(|code| &code.ty)) {
            Some(params)
                if ty != VariantType::Int
                    && codes
                        .iter()
                        .zip(params)
                        .any(|(c, p)| c.ty == Type::FLOAT && p.ty == ApiType::Builtin(VariantType::Int)) =>
            {
                self.ignore("narrowing_conversion");
            }
            Some(_) => {}
            None => (0..codes.len()).for_each(|index| self.hide_type(&mut codes, index)),
        }
        // GDScript makes a collection anew each time, except in the value of a constant.
        let is_plain = matches!(ty, VariantType::Array | VariantType::Dictionary);
        let may_fold = ty < VariantType::Dictionary || (is_plain && self.frame.is_constant);
        let is_constant = may_fold && codes.iter().all(|code| code.is_constant);
        let code = Code { is_constant, ..Code::call(ty.name(), &codes, Type::Variant(ty), Effect::Pure) };
        let is_safe = codes.iter().all(|code| code.ty.may_be_copied() && code.ty.variant_type().is_some());
        if is_safe { code } else { code.fallible(self.origin) }
    }

    fn funcall(&mut self, function: &Expr, args: &[Expr], purpose: Purpose) -> Code {
        let mut codes = self.operands(std::iter::once(function).chain(args));
        if codes.first().is_some_and(|code| code.is_opaque() || !matches!(code.ty, Type::CALLABLE | Type::Unknown)) {
            self.hide_type(&mut codes, 0);
        }
        self.keep_before_rest(&mut codes, 0);
        let Some((function, args)) = codes.split_first() else { return Code::nil() };
        match purpose {
            Purpose::Start => start(function, args),
            _ => Code::method(function, "call", args, Type::Unknown, Effect::Writes),
        }
        .fallible(self.origin)
    }

    pub(super) fn function_value(&mut self, callee: &Callee) -> Code {
        let name = match callee {
            Callee::Item(item) => self.item_code(*item),
            Callee::Builtin(builtin) => {
                return Code::library("callable", &[string_name(builtin.info().native)], Type::CALLABLE, Effect::Pure);
            }
            Callee::Engine(name) => gd::Expr::name(*name),
            Callee::Local(local) => return self.local_function_value(*local),
            _ => return Code::nil(),
        };
        Code::atom(name, Type::CALLABLE)
    }

    /// Stands for a call that is a mistake, in code that `check` passed over because it cannot run.
    pub(super) fn never_reached(&mut self, operands: Vec<Code>) -> Code {
        operands.into_iter().for_each(|code| self.discard(code));
        Code::nil()
    }

    pub(super) fn super_init(&mut self, constructor: Option<&Signature>, mut codes: Vec<Code>) {
        if let Some(signature) = constructor.filter(|signature| signature.admits(codes.len())) {
            self.coerce_args(&mut codes, 0, signature);
            self.emit(StmtKind::Expr(gd::Expr::name("super").call(exprs(&codes))));
        }
    }

    fn super_call(&mut self, call: &Expr, receiver: LocalId, name: &str, args: &[Expr], purpose: Purpose) -> Code {
        let Some(class) = self.locals[receiver].declared_class().cloned() else { return Code::nil() };
        let signature = match call.member.as_deref().and_then(Found::signature) {
            Some(signature) if name != "new" => signature.clone(),
            None if self.world.has_unknown_ancestor(&class) => {
                Signature { is_vararg: true, returns: Some(Type::Opaque), ..Signature::default() }.into()
            }
            _ => return self.never_reached(Vec::new()),
        };
        let mut codes = self.typed_operands(args, |index| signature.params.get(index));
        let is_empty = signature.native.is_some_and(|method| method.is_virtual);
        if is_empty || !signature.admits(codes.len()) {
            // The engine's virtual methods do nothing, and GDScript forbids calling them.
            codes.into_iter().for_each(|code| self.discard(code));
            return Code::nil();
        }
        self.coerce_args(&mut codes, 0, &signature);
        let (this, ty) = (self.local(receiver), signature.returns.clone().unwrap_or(Type::NIL));
        let is_started = signature.suspends && matches!(purpose, Purpose::Value | Purpose::Start);
        let code = if this.is_self() && !is_started {
            Code::call_of(gd::Expr::name("super").member(name), &codes, ty, Effect::Writes)
        } else {
            let helper = self.super_helper(class, name, &signature, codes.len());
            if is_started {
                return start(&Code { form: CodeForm::Other, expr: this.member(&helper), ..this }, &codes);
            }
            Code::method(&this, &helper, &codes, ty, Effect::Writes)
        };
        if signature.returns.is_none() && !(signature.suspends && purpose == Purpose::Await) {
            self.without_value(code, purpose)
        } else {
            code
        }
    }

    /// A method that calls the parent's, for code that has left its class.
    fn super_helper(&mut self, class: ClassRef, name: &str, signature: &Signature, count: usize) -> smol_str::SmolStr {
        let helper = self.helper_name(&format!("super-{name}-{}", self.world.ancestors(&class).count()));
        let params: Vec<_> = (0..count).map(|index| gd::Param::new(format!("__gdlisp_{index}"))).collect();
        let call = gd::Expr::name("super").method(name, params.iter().map(|param| gd::Expr::name(param.name.clone())));
        let call = if signature.suspends { call.unary(UnaryOp::Await) } else { call };
        self.ignored.extend(signature.suspends.then_some("redundant_await"));
        let body = if signature.returns.is_some() { StmtKind::Return(Some(call)) } else { StmtKind::Expr(call) };
        let method = gd::Function::new(helper.clone(), params, None, vec![body.at(self.origin)]);
        self.class_helpers.push((class, StmtKind::Function(self.typed_forwarder(method)).at(self.origin)));
        helper
    }
}
