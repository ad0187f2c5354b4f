//! The value of each kind of expression.

use gdlisp_gdscript::{self as gd, Precedence, UnaryOp};

use super::Lowerer;
use super::code::{Code, CodeForm, Effect, preload};
use super::frame::or_unknown;
use super::statement::Destination;
use super::types::string_name;
use crate::hir::{DefinitionKind, Expr, ExprKind, Global, ItemId, Literal, LocalId};
use crate::infer::global_type;
use crate::module::ItemKind;
use crate::names;
use crate::source::script_path;
use crate::types::Type;

impl Lowerer<'_> {
    /// Emits the statements that the expression needs, and gives the rest of it.
    pub(super) fn value(&mut self, expr: &Expr) -> Code {
        if self.frame.is_constant
            && let Some(name) = self.frame.named_parts.remove(&std::ptr::from_ref(expr))
        {
            return name;
        }
        let mut code = self.plain_value(expr);
        if code.is_constant && code.ty == Type::Opaque {
            code.resource = code.resource.or_else(|| self.resource_class(expr));
        }
        if code.is_enum && code.enumeration.is_none() {
            code.enumeration = Self::enum_of_constant(expr);
        }
        self.keeping_zero_sign(expr, code)
    }

    fn plain_value(&mut self, expr: &Expr) -> Code {
        self.at(expr.span, |this| match &expr.kind {
            ExprKind::Error => Code::nil(),
            ExprKind::Literal(literal) => this.literal(literal),
            ExprKind::Local(local) => this.local(*local),
            ExprKind::Item(item) => this.item(*item),
            ExprKind::Global(global) => this.global(global),
            ExprKind::FunctionValue(callee) => this.function_value(callee),
            ExprKind::Lambda(function) => this.lambda(function, None, false),
            ExprKind::Block(parts) => this.block(parts, Self::value).unwrap_or_else(Code::nil),
            ExprKind::Set(place, value) => this.set(place, value, true),
            ExprKind::Cond(clauses, otherwise) => this.cond_value(clauses, otherwise, &expr.ty),
            ExprKind::And(operands) | ExprKind::Or(operands) => this.chain_value(expr, operands),
            ExprKind::Call(..) | ExprKind::Method(..) => this.call(expr, super::call::Purpose::Value),
            ExprKind::Start(call) => this.call(call, super::call::Purpose::Start),
            ExprKind::Field(holder, name) => this.field(expr, holder, name),
            ExprKind::Index(container, key) => this.index(expr, container, key),
            ExprKind::New(class, args) => this.anonymous_class(class, args, expr.member.as_deref()),
            ExprKind::The(ty, value, _) => this.the(ty, value),
            ExprKind::Is(value, ty) => {
                let code = this.value(value);
                this.is(code, ty)
            }
            ExprKind::Await(value) => this.await_value(value),
            ExprKind::AwaitSignal(object, signal) => this.await_signal(object, signal),
            ExprKind::Yield(resumed) => this.yield_value(*resumed),
            ExprKind::Let(..)
            | ExprKind::Default(..)
            | ExprKind::LetFunctions(_)
            | ExprKind::While(..)
            | ExprKind::For(..)
            | ExprKind::Break
            | ExprKind::Continue
            | ExprKind::Breakpoint
            | ExprKind::Return(_)
            | ExprKind::TailCall(_)
            | ExprKind::Assert(..) => {
                this.deliver(expr, &Destination::Discard);
                Code::nil()
            }
        })
    }

    fn literal(&mut self, literal: &Literal) -> Code {
        match literal {
            Literal::Nil => Code::nil(),
            Literal::Bool(value) => Code::bool(*value),
            Literal::Int(value) => Code::int(*value),
            Literal::Float(value) if self.frame.is_constant => {
                Code::constant(names::float_literal(*value), Type::FLOAT)
            }
            Literal::Float(value) => {
                let is_computed = *value == 0.0 && value.is_sign_negative();
                Code { is_constant: !is_computed, ..Code::atom(names::float_expression(*value), Type::FLOAT) }
            }
            Literal::Str(text) => Code::constant(gd::Expr::string(&**text), Type::STRING),
            Literal::Symbol(symbol) => {
                let interned = Code::library("intern", &[string_name(&symbol.name)], Type::SYMBOL, Effect::Pure);
                Code { symbol: Some(symbol.clone()), ..interned }
            }
        }
    }

    pub(super) fn local(&self, local: LocalId) -> Code {
        self.frame.variables.get(&local).map_or_else(Code::nil, super::frame::Variable::code)
    }

    pub(super) fn item(&mut self, item: ItemId) -> Code {
        let (name, ty) = (self.item_code(item), or_unknown(&self.program.types[item].ty));
        match self.world[item].kind {
            ItemKind::Variable(_) => Code { form: CodeForm::Other, ..Code::atom(name, ty).at_least(Effect::Reads) },
            _ => {
                let value = self.program.types[item].definition.as_ref().map(|definition| &definition.kind);
                let (int, is_enum) = match value {
                    Some(DefinitionKind::Constant(Expr { kind: ExprKind::Literal(Literal::Int(value)), .. })) => {
                        (Some(*value), false)
                    }
                    _ => (None, ty == Type::INT),
                };
                Code { int, is_enum, ..Code::constant(name, ty) }
            }
        }
    }

    fn global(&mut self, global: &Global) -> Code {
        let ty = global_type(global);
        match global {
            Global::Type(ty) => self.type_value(ty),
            Global::Constant(name, value) => {
                let is_member =
                    self.frame.class.as_ref().is_some_and(|class| self.program.class_member(class, name).is_some());
                if is_member || self.names.taken.contains(name) {
                    return Code::int(*value);
                }
                let (owner, last) = name.rsplit_once('.').map_or((None, &**name), |(owner, last)| (Some(owner), last));
                let expr = owner.map_or_else(|| gd::Expr::name(last), |owner| gd::Expr::name(owner).member(last));
                Code { int: Some(*value), is_enum: true, ..Code::constant(expr, ty) }
            }
            Global::Float(name, _) => Code::constant(gd::Expr::name(*name), ty),
            Global::Singleton(name) => Code::name(name, ty),
            Global::Autoload(name, _) => Code::name(name.as_str(), ty),
            Global::Resource(path) => Code { form: CodeForm::Other, ..Code::constant(preload(&script_path(path)), ty) },
            Global::Verbatim(name) => {
                Code { form: CodeForm::Member, ..Code::name(name.as_str(), ty).at_least(Effect::Reads) }
            }
        }
    }

    fn awaited(&self, operand: &Code, ty: Type) -> Code {
        let expr = operand.operand(Precedence::Postfix).unary(UnaryOp::Await);
        let code = Code::of(expr, ty, std::slice::from_ref(operand));
        Code { form: CodeForm::Call, is_constant: false, ..code.at_least(Effect::Writes).fallible(self.origin) }
    }

    fn await_value(&mut self, value: &Expr) -> Code {
        let is_call = matches!(value.kind, ExprKind::Call(..) | ExprKind::Method(..));
        let operand = if is_call {
            self.at(value.span, |this| this.call(value, super::call::Purpose::Await))
        } else {
            self.value(value)
        };
        // To GDScript an awaited constant is still a constant, and a singleton still a class.
        let operand = if operand.is_constant || operand.is_singleton() {
            self.store_as(&operand, &Type::Unknown)
        } else {
            operand
        };
        let is_coroutine = matches!(value.kind, ExprKind::Call(crate::hir::Callee::Item(item), _) if self.program.coroutines.function_suspends(item));
        // Even a coroutine of ours may be none to GDScript, since an `await` that is never reached is left out.
        if operand.ty != Type::SIGNAL && (operand.ty != Type::Unknown || is_call) {
            self.ignore("redundant_await");
        }
        let may_be_state = self.hazards.makes_states
            && !is_coroutine
            && matches!(operand.ty, Type::Unknown | Type::Opaque | Type::Object(_));
        let awaited =
            self.awaited(&operand, if operand.ty == Type::SIGNAL { Type::Unknown } else { operand.ty.clone() });
        if !may_be_state {
            return awaited;
        }
        let state = if is_call && operand.ty != Type::NIL { awaited } else { operand };
        self.awaited(&Code::library("settle", &[state], Type::Unknown, Effect::Reads), Type::Unknown)
    }

    fn await_signal(&mut self, object: &Expr, signal: &Expr) -> Code {
        let mut codes = self.operands([object, signal]);
        self.coerce_at(&mut codes, 0, &Type::Object(crate::types::ClassRef::Engine("Object")));
        self.coerce_at(&mut codes, 1, &Type::Variant(crate::engine::VariantType::StringName));
        if codes.iter().all(|code| code.is_constant) {
            self.hide_type(&mut codes, 0);
        }
        self.awaited(&Code::call("Signal", &codes, Type::SIGNAL, Effect::Reads), Type::Unknown)
    }

    fn yield_value(&mut self, resumed: LocalId) -> Code {
        let awaited = self.awaited(&self.local(resumed), Type::Unknown);
        let sent = self.reusable(awaited, "sent");
        if let Some(dropped) = self.frame.function.dropped.clone() {
            let leave = self.nested(Self::return_default);
            let compared = [sent.clone(), Code::name(&dropped, Type::Unknown)];
            self.emit_if(&Code::call("is_same", &compared, Type::BOOL, Effect::Pure), leave.stmts);
        }
        sent
    }
}
