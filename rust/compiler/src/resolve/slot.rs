//! What follows a colon: fields, methods, and the members of enums and types.

use smol_str::SmolStr;

use super::globals::{EngineEnum, GlobalValue};
use super::lookup::{Meaning, ValueName};
use super::{Arity, Resolver};

use crate::builtins::Builtin;
use crate::diagnostic::{CallError, NameError, Usage};
use crate::engine::{self, godot3};
use crate::hir::{Callee, Expr, ExprKind, Global, ItemId};
use crate::module::{ItemKind, Namespace};
use crate::names;
use crate::source::Span;
use crate::types::{AbstractType, ClassRef, RuntimeClass, Type};
use crate::value::{Form, Symbol, Value};

impl Resolver<'_> {
    pub(super) fn slot(&mut self, object: &Form, name: &Form, span: Span) -> Expr {
        let Some(symbol) = self.member_name(name) else { return Expr::new(ExprKind::Error, span) };
        if let Some(found) = self.engine_enum(object) {
            return match found.member(&symbol.name) {
                Some(constant) => Expr::new(ExprKind::Global(constant), span),
                None => self.no_member(object, name, found.members().iter().map(|&(name, _)| name)),
            };
        }
        let member = names::member(&symbol.name);
        // A static method has no `self`, but `@Name` is still the class's.
        let own = self.class_in_hand().filter(|_| object.word() == Some("self"));
        if let Some(found) = own.and_then(|class| self.declared_member(&class, &symbol, name.span)) {
            return Expr { span, ..found };
        }
        let mut holder = self.expr(object);
        if let ExprKind::Global(Global::Autoload(autoload, Some(class))) = holder.kind.clone() {
            if let ClassRef::Lisp(main) = &class {
                self.module().needs.autoloads.insert(main.file, autoload);
                if let Some(found) = self.declared_member(&class, &symbol, name.span) {
                    return Expr { span, ..found };
                }
            }
            if self.is_static {
                holder.kind = ExprKind::Global(Global::Type(Type::Object(class)));
            }
        }
        if let Some(found) = self.member_of_declaration(&holder, &symbol, name.span) {
            return Expr { span, ..found };
        }
        if let Some(item) = self.as_enum(&holder)
            && !self.enum_has(item, &member)
        {
            return self.no_member(object, name, self.enum_member_names(item).iter().map(SmolStr::as_str));
        }
        let kind = match &holder.kind {
            ExprKind::Global(Global::Type(Type::Variant(ty))) => {
                let renamed = || godot3::type_constant(*ty, &member).and_then(|name| ty.info().constant(name));
                match ty.info().constant(&member).or_else(renamed) {
                    Some(constant) => ExprKind::Field(Box::new(holder), constant.name.into()),
                    None => return self.no_member(object, name, ty.info().members.constants.iter().map(|c| c.name)),
                }
            }
            ExprKind::Global(global) => match self.static_member(global, &member) {
                Some(found) => ExprKind::Global(found),
                None => ExprKind::Field(Box::new(holder), member),
            },
            _ => ExprKind::Field(Box::new(holder), member),
        };
        Expr::new(kind, span)
    }

    /// The innermost class around the code in hand.
    fn class_in_hand(&self) -> Option<ClassRef> {
        let outer = || self.world[self.file].items.get(self.item as usize)?.outer.map(ClassRef::Lisp);
        self.context.class.as_ref().map(|class| class.id.clone()).or_else(outer)
    }

    fn member_of_declaration(&mut self, holder: &Expr, name: &Symbol, span: Span) -> Option<Expr> {
        match &holder.kind {
            ExprKind::Global(Global::Type(Type::Object(class))) => self.declared_member(class, name, span),
            ExprKind::Global(Global::Resource(path)) => self.module_member(path, name, span),
            ExprKind::Item(item) if *item == (ItemId { file: self.file, index: self.item }) => {
                self.earlier_members.get(&names::member(&name.name)).map(|&value| Expr::int(value, span))
            }
            _ => None,
        }
    }

    /// A constant of an engine class.
    fn static_member(&self, holder: &Global, member: &SmolStr) -> Option<Global> {
        let class = match holder {
            Global::Type(Type::Object(ClassRef::Engine(name))) => engine::class(name)?,
            Global::Singleton(name) => engine::singleton(name)?.1,
            _ => return None,
        };
        let name = if class.constant(member).is_some() { member } else { godot3::class_constant(class, member)? };
        Some(Global::Constant(format!("{}.{name}", class.name).into(), class.constant(name)?))
    }

    /// The engine's enum that a form names: `Key`, or `Node:ProcessMode`.
    pub(super) fn engine_enum(&mut self, form: &Form) -> Option<EngineEnum> {
        let (owner, name) = form.slot().map_or((form.clone(), None), |(owner, name)| (owner, Some(name)));
        let symbol = owner.symbol().filter(|symbol| symbol.name.starts_with(char::is_uppercase))?;
        let (owner, members) = match (self.value_name(symbol, owner.span)?, &name) {
            (ValueName::Global(GlobalValue::Enum(found)), None) => return Some(found),
            (ValueName::Global(GlobalValue::Expr(ExprKind::Global(global))), Some(name)) => match global {
                Global::Type(Type::Object(ClassRef::Engine(class))) | Global::Singleton(class) => {
                    (class, engine::class(class)?.enumeration(name.word()?)?)
                }
                // GDScript has the members of `Variant.Type` and `Variant.Operator` as globals.
                Global::Type(Type::Abstract(AbstractType::Any)) => {
                    let named = engine::global_enum(&format!("{}.{}", symbol.name, name.word()?))?;
                    return Some(EngineEnum::Named(named, SmolStr::default()));
                }
                Global::Type(Type::Variant(ty)) => (ty.name(), ty.info().enumeration(name.word()?)?),
                _ => return None,
            },
            _ => return None,
        };
        Some(EngineEnum::Named(members, format!("{owner}.").into()))
    }

    /// The enum of the program's that the expression is.
    pub(super) fn as_enum(&self, expr: &Expr) -> Option<ItemId> {
        let ExprKind::Item(item) = expr.kind else { return None };
        matches!(self.world[item].kind, ItemKind::Enum(_)).then_some(item)
    }

    fn enum_has(&self, item: ItemId, member: &str) -> bool {
        let gather = || self.enum_member_names(item).iter().map(|name| names::member(name)).collect();
        self.world[item].enum_members.get_or_init(gather).contains(member)
    }

    fn enum_member_names(&self, item: ItemId) -> Vec<SmolStr> {
        let ItemKind::Enum(members) = &self.world[item].kind else { return Vec::new() };
        let name = |member: &Form| Some(member.head().as_ref().unwrap_or(member).symbol()?.name.clone());
        members.iter().filter_map(name).collect()
    }

    fn no_member<'a>(&mut self, object: &Form, name: &Form, known: impl Iterator<Item = &'a str> + Clone) -> Expr {
        let written = name.excerpt();
        let near = names::suggest(&written, known.clone());
        let some = known.take(6).map(str::to_owned).collect();
        self.error(name.span, NameError::NoConstant { owner: object.excerpt(), name: written, near, some })
    }

    fn member_name(&mut self, form: &Form) -> Option<Symbol> {
        let found = form.symbol().cloned();
        found.or_else(|| self.fail(form.span, NameError::MemberName { found: form.excerpt() }))
    }

    /// `(.name object arg…)`.
    pub(super) fn dotted_call(&mut self, head: &Symbol, head_span: Span, args: &[Form], span: Span) -> Expr {
        let Some((object, args)) = args.split_first() else {
            let (name, usage) = (head.name.to_string(), format!("({} object …)", head.name));
            return self.error(
                span,
                CallError::Count { name, arity: Arity { min: 1, max: None }, given: 0, usage: Usage::Written(usage) },
            );
        };
        let name = Value::Symbol(Symbol::new(head.name.trim_start_matches('.')));
        self.method_call(object, &Form { value: name, span: head_span }, args, span)
    }

    /// What `super` is in a static method: the parent class.
    fn static_parent(&mut self, span: Span) -> Option<Expr> {
        let this = self.local(Namespace::Value, &Symbol::new("self"), false)?;
        let class = self.context.class.as_ref().filter(|_| !matches!(this, Meaning::Variable(_)))?;
        Some(Expr::new(ExprKind::Global(Global::Type(Type::Object(class.parent.clone()))), span))
    }

    pub(super) fn method_call(&mut self, object: &Form, name: &Form, args: &[Form], span: Span) -> Expr {
        let Some(symbol) = self.member_name(name) else { return Expr::new(ExprKind::Error, span) };
        let member = names::member(&symbol.name);
        if object.word() == Some("super") {
            if let Some(parent) = self.static_parent(object.span) {
                return Expr::new(ExprKind::Method(Box::new(parent), member, self.exprs(args)), span);
            }
            let Some(ValueName::Local(Meaning::Variable(receiver))) = self.value_name(&Symbol::new("self"), span)
            else {
                return self.error(object.span, NameError::SuperWithoutSelf);
            };
            self.read_local(receiver, Span { end: object.span.start, ..object.span });
            return Expr::new(ExprKind::Call(Callee::Super(receiver, member.into()), self.exprs(args)), span);
        }
        let receiver = self.expr(object);
        let mut args = self.exprs(args);
        if let ExprKind::Global(Global::Type(ty)) = &receiver.kind
            && member == "new"
        {
            // The constructors of an extension's classes take no arguments, so these are functions.
            let builtin = match (ty, args.len()) {
                (Type::Object(ClassRef::Runtime(RuntimeClass::Cons)), 2) => Some(Builtin::Cons),
                (Type::Object(ClassRef::Runtime(RuntimeClass::Symbol)), 1) => Some(Builtin::Intern),
                (Type::Object(ClassRef::Runtime(RuntimeClass::Cell)), 0 | 1) => Some(Builtin::MakeCell),
                (Type::Abstract(AbstractType::Function), 1 | 2) => Some(Builtin::MakeFunction),
                _ => None,
            };
            if let Some(builtin) = builtin {
                return Expr::builtin(builtin, args, span);
            }
        }
        if let (ExprKind::Global(Global::Singleton("ResourceLoader")), "load", [path, ..]) =
            (&receiver.kind, member.as_str(), args.as_mut_slice())
        {
            self.redirect_load(path);
        }
        Expr::new(ExprKind::Method(Box::new(receiver), member, args), span)
    }
}
