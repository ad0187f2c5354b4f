//! Calls of methods.

use gdlisp_gdscript as gd;

use super::Lowerer;
use super::call::{Purpose, start};
use super::code::{Code, Effect, strongest_effect};
use super::types::string_name;
use crate::builtins::Builtin;
use crate::engine::{self, ApiType, VariantType};
use crate::hir::{Callee, Expr, ExprKind, ItemId};
use crate::infer::rules;
use crate::members::{Found, Signature};
use crate::names;
use crate::types::{ClassRef, EnumRef, RuntimeClass, Type};

impl Lowerer<'_> {
    pub(super) fn method(&mut self, call: &Expr, receiver: &Expr, name: &str, args: &[Expr], purpose: Purpose) -> Code {
        if let Some(function) = self.module_function(receiver, name, args.len()).filter(|_| purpose != Purpose::Start) {
            return self.call(&Expr::new(ExprKind::Call(Callee::Item(function), args.to_vec()), call.span), purpose);
        }
        let expected = call.member.as_deref().and_then(Found::signature);
        let wanted = |index: usize| expected?.params.get(index.checked_sub(1)?);
        if let Some(signature) = expected.filter(|it| self.is_bare_static(receiver, name, it) && it.admits(args.len()))
            && purpose != Purpose::Start
        {
            let mut codes = self.typed_operands(args, |index| signature.params.get(index));
            codes.insert(0, Code::name("self", Type::Opaque));
            return self.checked_call(name, signature, &mut codes, purpose);
        }
        let mut codes = self.typed_operands(std::iter::once(receiver).chain(args), wanted);
        codes.first_mut().into_iter().for_each(|code| self.reveal(receiver, code, name));
        let direct = match receiver.as_type() {
            Some(ty) => self.static_method(call, ty, name, &mut codes, purpose),
            None => self.known_method(call, name, &mut codes, purpose),
        };
        if let Some(code) = direct {
            return code;
        }
        let receiver = codes.first().map_or(Type::Unknown, |code| code.ty.clone());
        let is_unknown_member =
            |class| self.member_for(call, &receiver).is_none() && !self.world.has_hidden_members(class);
        let is_open = match (&receiver, codes.first()) {
            (_, Some(code)) if code.is_opaque() || code.is_self() || code.is_singleton() => false,
            (Type::Object(class), _) => is_unknown_member(class),
            _ => receiver == Type::Unknown,
        };
        if !is_open {
            self.hide_type(&mut codes, 0);
        }
        self.keep_before_rest(&mut codes, 0);
        let void = engine::is_void_method(name);
        if purpose == Purpose::Start
            || (purpose != Purpose::Effect && (void.builtins || void.objects && engine::is_builtin_method(name)))
        {
            self.hold_receiver(&mut codes);
        }
        let Some((object, args)) = codes.split_first() else { return Code::nil() };
        let callable = || {
            Code::call_of(
                gd::Expr::name("Callable").member("create"),
                &[object.clone(), string_name(name)],
                Type::CALLABLE,
                Effect::Pure,
            )
        };
        let plain = || Code::method(object, name, args, Type::Unknown, Effect::Writes).fallible(self.origin);
        let code = match purpose {
            _ if name == "free" => return self.without_value(plain(), purpose),
            Purpose::Start => start(&callable(), args),
            Purpose::Effect => plain(),
            // In a debug build it is an error to use the value of an engine method that has none. Whether this is
            // one shows only at run time, and `call` always has a value.
            _ if void.objects && (matches!(receiver, Type::Object(_)) || !engine::is_builtin_method(name)) => {
                Code::method(object, "call", &[&[string_name(name)], args].concat(), Type::Unknown, Effect::Writes)
            }
            _ if void.objects || void.builtins => {
                Code::method(&callable(), "call", args, Type::Unknown, Effect::Writes)
            }
            _ => plain(),
        };
        code.fallible(self.origin)
    }

    /// Whether a static method calls another of its own class, which takes no receiver in GDScript.
    fn is_bare_static(&self, receiver: &Expr, name: &str, method: &Signature) -> bool {
        self.frame.is_static
            && matches!(receiver.as_type(), Some(Type::Object(class)) if self.frame.class.as_ref() == Some(class))
            && method.is_static
            && !method.suspends
            && engine::function(name).is_none()
            && !names::is_reserved(name)
    }

    /// Gives an enum or a preloaded resource the type that GDScript finds the member in, if it is sure to.
    pub(super) fn reveal(&self, holder: &Expr, code: &mut Code, name: &str) {
        if !(code.is_constant && code.is_opaque()) {
            return;
        }
        let is_query = |found: Found| found.signature().and_then(|it| it.native).is_some_and(|method| method.is_const);
        match code.resource.map(|class| Type::Object(ClassRef::Engine(class))) {
            Some(ty) if self.program.member(&ty, name).is_some() => code.ty = ty,
            None if self.program.member(&Type::DICTIONARY, name).is_some_and(is_query)
                && self.is_enum_table(holder) =>
            {
                code.ty = Type::DICTIONARY;
            }
            _ => {}
        }
    }

    /// A `main` class is its script, so its module's declarations can be reached through it.
    pub(super) fn module_member(&self, holder: &Expr, name: &str) -> Option<ItemId> {
        let Type::Object(class @ ClassRef::Lisp(main)) = holder.as_type()? else { return None };
        if self.world[main.file].main_class != Some(*main) || self.program.class_member(class, name).is_some() {
            return None;
        }
        self.world.script_member(main.file, name).filter(|&item| item != *main && self.item_name(item) == name)
    }

    fn module_function(&self, receiver: &Expr, name: &str, count: usize) -> Option<ItemId> {
        let item = self.module_member(receiver, name)?;
        let function = self.program.types[item].definition.as_ref()?.function()?;
        (Signature::of(function).admits(count) && !function.body.awaits()).then_some(item)
    }

    /// A `Callable` does not keep its object alive, so a receiver that may have no other owner gets a variable.
    fn hold_receiver(&mut self, codes: &mut [Code]) {
        if codes.first().is_some_and(|receiver| receiver.effect >= Effect::Draws) {
            self.store_first(codes, 1);
        }
    }

    /// A call on an instance that GDScript can check. `None` if it must be made without types.
    fn known_method(&mut self, call: &Expr, name: &str, codes: &mut [Code], purpose: Purpose) -> Option<Code> {
        let receiver = codes.first().filter(|code| !code.is_opaque())?;
        let found = self.member_for(call, &receiver.ty)?;
        let signature = found.signature().filter(|method| method.admits(codes.len() - 1))?;
        // With a type, GDScript would call the engine's method, and pass over the script's of the same name.
        let native = match &receiver.ty {
            Type::Object(class) => self.world.native_base(class).and_then(|base| base.method(name)),
            _ => None,
        };
        if native.is_some_and(|native| native.is_virtual == signature.native.is_some()) {
            return None;
        }
        // GDScript takes every method of a singleton's class for a static one.
        let is_of_singleton = |class| {
            self.world
                .native_base(class)
                .is_some_and(|base| base.ancestors().any(|class| engine::singleton(class.name).is_some()))
        };
        let seems_static =
            matches!(&receiver.ty, Type::Object(class) if !receiver.is_singleton() && is_of_singleton(class));
        if (signature.is_static || seems_static) && !receiver.is_self() {
            self.ignore("static_called_on_instance");
        }
        Some(self.checked_call(name, signature, codes, purpose))
    }

    fn checked_call(&mut self, name: &str, signature: &Signature, codes: &mut [Code], purpose: Purpose) -> Code {
        self.coerce_args(codes, 1, signature);
        self.keep_before_rest(codes, 0);
        let may_suspend =
            signature.suspends || (purpose == Purpose::Start && (signature.native.is_none() || name == "call"));
        let is_started = may_suspend && matches!(purpose, Purpose::Value | Purpose::Start);
        if is_started {
            self.hold_receiver(codes);
        }
        let Some((receiver, args)) = codes.split_first() else { return Code::nil() };
        if is_started {
            let method = Code { expr: receiver.member(name), ..receiver.clone() };
            return start(if receiver.ty == Type::CALLABLE { receiver } else { &method }, args);
        }
        let takes_function =
            signature.params.contains(&Type::CALLABLE) || matches!(receiver.ty, Type::CALLABLE | Type::SIGNAL);
        let is_query =
            signature.native.is_some_and(|method| method.is_const) && !takes_function && !name.starts_with("call");
        let ty = match signature.native.map(|method| method.returns) {
            Some(ApiType::Enum(name)) => Type::Enum(EnumRef::engine(name)),
            _ => signature.returns.clone().unwrap_or(Type::NIL),
        };
        if let Some(path) = node_path(receiver, name, args).filter(|_| signature.native.is_some()) {
            return Code::of(gd::ExprKind::GetNode(path.clone()).into(), ty, std::slice::from_ref(receiver))
                .fallible(self.origin);
        }
        let is_binding = receiver.ty == Type::CALLABLE && matches!(name, "bind" | "bindv" | "unbind");
        let effect = if is_query || is_binding { Effect::Reads } else { Effect::Writes };
        let code = if receiver.is_self() && engine::function(name).is_none() && !names::is_reserved(name) {
            Code::call(name, args, ty, effect)
        } else {
            Code::method(receiver, name, args, ty, effect)
        };
        let code = code.fallible(self.origin);
        let is_awaited = signature.suspends && purpose == Purpose::Await;
        if signature.returns.is_none() && !is_awaited { self.without_value(code, purpose) } else { code }
    }

    /// GDScript refuses a script that it sees making a class whose base in the engine cannot be made.
    pub(super) fn has_abstract_base(&self, class: &ClassRef) -> bool {
        self.world.native_base(class).is_some_and(|base| !base.is_instantiable)
    }

    /// A call on a type. `None` if it must be made without types.
    fn static_method(
        &mut self,
        call: &Expr,
        ty: &Type,
        name: &str,
        codes: &mut [Code],
        purpose: Purpose,
    ) -> Option<Code> {
        let count = codes.len() - 1;
        let found = call.member.as_deref();
        let signature = found.and_then(Found::signature).filter(|method| method.is_static).cloned();
        let signature = match ty {
            Type::Object(ClassRef::Runtime(RuntimeClass::Library)) => {
                let info = Builtin::of_method(name)?.info();
                let (required, most) = info.arity();
                let params = vec![Type::Unknown; most.unwrap_or(required)];
                Signature {
                    params,
                    required,
                    is_vararg: most.is_none(),
                    returns: Some(Type::Opaque),
                    ..Signature::default()
                }
                .into()
            }
            Type::Object(class) if name == "new" => {
                let constructor = found.and_then(Found::constructor).cloned().unwrap_or_default();
                let is_abstract = match class {
                    ClassRef::Engine(name) => engine::class(name).is_none_or(|class| !class.is_instantiable),
                    ClassRef::Foreign(class) => {
                        self.world.foreign_class(class, |class| class.is_abstract) == Some(true)
                    }
                    _ => self.world.shape(class).is_some_and(|shape| shape.is_abstract),
                };
                if is_abstract || self.has_abstract_base(class) || constructor.suspends {
                    return None;
                }
                Signature { returns: Some(rules::instance_of(class)), native: None, ..(*constructor).clone() }.into()
            }
            Type::Variant(kind) => {
                let Some(signature) = signature.filter(|signature| signature.admits(count)) else {
                    return Some(self.never_reached(Vec::new()));
                };
                *codes.first_mut()? = Code::constant(gd::Expr::name(kind.name()), Type::Opaque);
                signature
            }
            _ => signature?,
        };
        let code = signature.admits(count).then(|| self.checked_call(name, &signature, codes, purpose))?;
        let effect = match ty {
            Type::Object(class) if name == "new" => self.effect_of_making(class),
            Type::Variant(kind) if *kind < VariantType::Object => Effect::Reads,
            _ => Effect::Writes,
        };
        Some(Code { effect: code.effect.min(effect.max(strongest_effect(codes))), ..code })
    }
}

/// The path, if the call is `get_node("path")` on `self`.
fn node_path<'c>(receiver: &Code, name: &str, args: &'c [Code]) -> Option<&'c smol_str::SmolStr> {
    match args.first()?.expr.kind() {
        gd::ExprKind::String(_, path) if receiver.is_self() && name == "get_node" => Some(path),
        _ => None,
    }
}
