//! The type of each expression in one definition.

use std::rc::Rc;

use ahash::{AHashMap, AHashSet};

use super::arrays::{adds_element, array_literal};
use super::{Program, rules};
use crate::engine;
use crate::hir::PerLocal;
use crate::hir::{
    Callee, Class, DefinitionKind, Expr, ExprKind, Function, Global, ItemId, Literal, Local, LocalId, RestKind,
    Sequence,
};
use crate::members::{Found, MemberInfo};
use crate::module::ItemKind;
use crate::types::{ClassRef, Type};
use crate::world::World;

pub(super) struct Inference<'w> {
    world: &'w World,
    program: Program<'w>,
    locals: PerLocal<Local>,
    /// The locals whose types this pass has gone by. If one of them widens, there is another pass.
    was_read: PerLocal<bool>,
    is_stale: bool,
    passes: usize,
    /// What each contained array holds.
    elements: AHashMap<LocalId, Type>,
    used: AHashSet<ItemId>,
    returned: Type,
}

impl<'w> Inference<'w> {
    pub fn new(program: Program<'w>, locals: PerLocal<Local>, arrays: &[LocalId]) -> Inference<'w> {
        Inference {
            world: program.world,
            program,
            locals,
            was_read: PerLocal::default(),
            is_stale: true,
            passes: 0,
            elements: arrays.iter().map(|&array| (array, Type::Never)).collect(),
            used: AHashSet::new(),
            returned: Type::Never,
        }
    }

    /// Whether another pass is needed.
    pub fn begin_pass(&mut self) -> bool {
        // A type may move only one variable along in each pass. Where it has that far to go, types are given up.
        const PATIENCE: usize = 32;
        self.passes += 1;
        if self.is_stale && self.passes == PATIENCE {
            let inferred = self.locals.0.iter_mut().filter(|local| local.declared.is_none()).map(|local| &mut local.ty);
            inferred.chain(self.elements.values_mut()).for_each(|ty| *ty = Type::Unknown);
        }
        if self.is_stale {
            self.was_read = PerLocal::new(self.locals.0.len());
        }
        std::mem::take(&mut self.is_stale)
    }

    pub fn finish(self) -> (PerLocal<Local>, AHashSet<ItemId>) {
        (self.locals, self.used)
    }

    /// What the function returns.
    pub fn function(&mut self, function: &mut Function) -> Type {
        for param in &function.params {
            self.widen(param.local, &Type::Unknown);
        }
        if let Some((param, kind)) = &function.rest {
            self.widen(param.local, if *kind == RestKind::Array { &Type::ARRAY } else { &Type::Unknown });
        }
        let outer_returned = std::mem::replace(&mut self.returned, Type::Never);
        let last = self.infer(&mut function.body);
        let returned = std::mem::replace(&mut self.returned, outer_returned);
        function.returns.as_ref().map_or_else(|| rules::join(self.world, &returned, &last), Type::stored)
    }

    pub fn class(&mut self, class: &mut Class) {
        let of_members = class.members.iter_mut().flat_map(|member| &mut member.annotations);
        let annotations = class.annotations.iter_mut().chain(of_members);
        annotations.flat_map(|annotation| &mut annotation.args).for_each(|arg| _ = self.infer(arg));
        for member in &mut class.members {
            member.kind.value_mut().into_iter().for_each(|value| _ = self.infer(value));
            member.kind.functions_mut().for_each(|function| _ = self.function(function));
        }
    }

    fn widen(&mut self, local: LocalId, ty: &Type) {
        let Local { declared, ty: current, .. } = &self.locals[local];
        if declared.is_none() && current != ty {
            let joined = rules::join(self.world, current, ty);
            self.is_stale |= self.was_read[local] && joined != *current;
            self.locals[local].ty = joined;
        }
    }

    fn read(&mut self, local: LocalId) -> Type {
        self.was_read[local] = true;
        self.locals[local].ty.clone()
    }

    pub fn infer(&mut self, expr: &mut Expr) -> Type {
        expr.ty = self.compute(expr).as_value();
        expr.ty.clone()
    }

    fn compute(&mut self, expr: &mut Expr) -> Type {
        match &mut expr.kind {
            ExprKind::Cond(clauses, otherwise) => return self.cond(clauses, otherwise),
            ExprKind::And(operands) | ExprKind::Or(operands) => return self.any_of(operands.iter_mut()),
            ExprKind::For(local, sequence, items, body) => {
                let ty = self.infer(items);
                let arrives = ty != Type::Never;
                let element = match (&items.kind, sequence) {
                    _ if !arrives => ty,
                    (ExprKind::Call(Callee::Engine("range"), _), Sequence::Engine) => Type::INT,
                    (_, Sequence::Engine) => self.element_of(items).or_else(|| rules::element(&ty)).unwrap_or_default(),
                    (_, Sequence::List) => Type::Unknown,
                };
                self.widen(*local, &element.as_value());
                self.infer(body);
                return if arrives { Type::NIL } else { Type::Never };
            }
            ExprKind::Lambda(function) => _ = self.function(Rc::make_mut(function)),
            ExprKind::LetFunctions(functions) => {
                for (id, function) in functions {
                    let result = self.function(Rc::make_mut(function));
                    self.widen(*id, &result);
                }
            }
            ExprKind::New(class, _) => self.class(Rc::make_mut(class)),
            _ => {}
        }
        let mut arrives = true;
        expr.each_operand_mut(|operand| arrives &= self.infer(operand) != Type::Never);
        expr.member = self.member_of(expr).map(Rc::new);
        let ty = self.of_operation(expr);
        // A default, a loop's body, a place and an assertion need give no value.
        let may_skip =
            matches!(expr.kind, ExprKind::Default(..) | ExprKind::While(..) | ExprKind::Set(..) | ExprKind::Assert(..));
        if arrives || may_skip || matches!(expr.kind, ExprKind::Error) { ty } else { Type::Never }
    }

    /// The type of an expression whose operands have theirs.
    fn of_operation(&mut self, expr: &Expr) -> Type {
        match &expr.kind {
            ExprKind::Literal(literal) => Type::of_literal(literal),
            ExprKind::Local(local) => self.read(*local),
            ExprKind::Item(item) => self.item_type(*item),
            ExprKind::Global(global) => global_type(global),
            ExprKind::FunctionValue(_) | ExprKind::Lambda(_) => Type::CALLABLE,
            ExprKind::Block(parts) => parts.last().map_or(Type::NIL, |last| last.ty.clone()),
            ExprKind::Let(local, value) => {
                array_literal(value).into_iter().flatten().for_each(|element| self.store(*local, &element.ty));
                self.widen(*local, &value.ty);
                Type::NIL
            }
            ExprKind::Set(place, value) => self.set(place, value),
            ExprKind::While(test, body) => {
                let leaves = |expr: &Expr| matches!(expr.kind, ExprKind::Break);
                let is_endless = test.as_literal().is_some_and(Literal::is_true) && !body.runs(&leaves);
                if is_endless { Type::Never } else { Type::NIL }
            }
            ExprKind::Return(value) => {
                self.returned = rules::join(self.world, &self.returned, &value.ty);
                Type::Never
            }
            ExprKind::TailCall(_) | ExprKind::Break | ExprKind::Continue => Type::Never,
            ExprKind::Call(callee, args) => self.call(callee, args, expr.member.as_deref()),
            ExprKind::Method(receiver, name, args) => self.method(receiver, name, args, expr.member.as_deref()),
            ExprKind::Field(..) if self.world.foreign_enum_of(expr).is_some() => Type::INT,
            ExprKind::Field(holder, _) => self.field(holder, expr.member.as_deref()),
            ExprKind::Index(container, _) if container.ty == Type::NIL => Type::Never,
            ExprKind::Index(container, key) => {
                self.element_of(container).or_else(|| rules::index(&container.ty, &key.ty)).unwrap_or_default()
            }
            ExprKind::New(class, _) => Type::Object(class.id.clone()),
            ExprKind::The(Type::Abstract(_), value, _) => value.ty.stored(),
            ExprKind::The(ty, ..) => ty.clone(),
            ExprKind::Is(..) => Type::BOOL,
            ExprKind::Await(value) => match &value.ty {
                Type::Variant(_) | Type::Array(_) | Type::Dictionary(_) if value.ty != Type::SIGNAL => value.ty.clone(),
                Type::Object(class)
                    if !matches!(class, ClassRef::Engine("Object" | "RefCounted") | ClassRef::Runtime(_)) =>
                {
                    value.ty.clone()
                }
                _ => Type::Unknown,
            },
            ExprKind::Default(..)
            | ExprKind::LetFunctions(_)
            | ExprKind::Assert(..)
            | ExprKind::Breakpoint
            | ExprKind::For(..) => Type::NIL,
            _ => Type::Unknown,
        }
    }

    /// The type of the elements of an untyped array, where all of them are in sight.
    fn element_of(&self, array: &Expr) -> Option<Type> {
        let elements = match &array.kind {
            ExprKind::Local(local) => return self.elements.get(local).cloned(),
            ExprKind::Item(item) => match &self.program.types[*item].definition.as_ref()?.kind {
                DefinitionKind::Constant(value) => array_literal(value)?,
                _ => return None,
            },
            _ => array_literal(array)?,
        };
        Some(elements.iter().fold(Type::Never, |all, element| rules::join(self.world, &all, &element.ty)))
    }

    fn store(&mut self, array: LocalId, ty: &Type) {
        if let Some(current) = self.elements.get_mut(&array) {
            let joined = rules::join(self.world, current, ty);
            self.is_stale |= std::mem::replace(current, joined) != *current;
        }
    }

    fn item_type(&mut self, item: ItemId) -> Type {
        self.used.insert(item);
        self.program.types[item].ty.clone()
    }

    fn cond(&mut self, clauses: &mut [(Expr, Expr)], otherwise: &mut Expr) -> Type {
        let mut result = Type::Never;
        for (test, body) in clauses {
            self.infer(test);
            result = rules::join(self.world, &result, &self.infer(body));
        }
        rules::join(self.world, &result, &self.infer(otherwise))
    }

    fn any_of<'e>(&mut self, operands: impl Iterator<Item = &'e mut Expr>) -> Type {
        operands.fold(Type::Never, |all, operand| rules::join(self.world, &all, &self.infer(operand)))
    }

    fn set(&mut self, place: &Expr, value: &Expr) -> Type {
        match &place.kind {
            ExprKind::Local(local) => self.widen(*local, &value.ty),
            ExprKind::Index(array, _) => {
                if let ExprKind::Local(array) = array.kind {
                    self.store(array, &value.ty);
                }
            }
            _ => {}
        }
        value.ty.clone()
    }

    fn call(&mut self, callee: &Callee, args: &[Expr], member: Option<&Found>) -> Type {
        let with_types = |rule: &dyn Fn(&[Type]) -> Type| match args {
            [first, second] => rule(&[first.ty.clone(), second.ty.clone()]),
            [only] => rule(std::slice::from_ref(&only.ty)),
            _ => rule(&args.iter().map(|arg| arg.ty.clone()).collect::<Vec<_>>()),
        };
        match callee {
            Callee::Item(item) => self.item_type(*item),
            Callee::Local(local) => self.read(*local),
            Callee::Builtin(builtin) => with_types(&|types| rules::builtin(*builtin, types)),
            Callee::Engine(name) => with_types(&|types| rules::engine_function(name, types).0),
            Callee::Construct(ty) => ty.clone(),
            Callee::Super(..) => result_of(member),
            Callee::SuperInit(_) => Type::NIL,
            Callee::Verbatim(_) => Type::Unknown,
        }
    }

    /// What an access refers to, once its operands have their types.
    fn member_of(&self, expr: &Expr) -> Option<Found> {
        let inherited = |receiver: LocalId, name| {
            self.program.class_member(&self.world.parent(self.locals[receiver].declared_class()?)?, name)
        };
        match &expr.kind {
            ExprKind::Method(holder, name, _) if name == "new" && holder.as_type().is_some() => {
                self.program.member(holder.as_type()?, "_init")
            }
            ExprKind::Method(holder, name, _) | ExprKind::Field(holder, name) => {
                self.program.member(holder.as_type().unwrap_or(&holder.ty), name)
            }
            ExprKind::New(class, _) => self.program.class_member(&class.id, "_init"),
            ExprKind::Call(Callee::Super(receiver, name), _) => inherited(*receiver, name),
            ExprKind::Call(Callee::SuperInit(receiver), _) => inherited(*receiver, "_init"),
            _ => None,
        }
    }

    fn method(&mut self, receiver: &Expr, name: &str, args: &[Expr], member: Option<&Found>) -> Type {
        if let (ExprKind::Local(array), [element], true) = (&receiver.kind, args, adds_element(name)) {
            self.store(*array, &element.ty);
        }
        match receiver.as_type() {
            Some(Type::Object(class)) if name == "new" => rules::instance_of(class),
            // It fails. Later, the receiver may turn out to be an object.
            _ if receiver.ty == Type::NIL => Type::Never,
            _ => result_of(member),
        }
    }

    fn field(&mut self, holder: &Expr, member: Option<&Found>) -> Type {
        if matches!(holder.kind, ExprKind::Item(item) if matches!(self.world[item].kind, ItemKind::Enum(_))) {
            return Type::INT;
        }
        let Some(found) = member else {
            return if holder.ty == Type::NIL { Type::Never } else { Type::Unknown };
        };
        match (&found.info, &found.owner) {
            (MemberInfo::Constant(_), Some(ClassRef::Lisp(class))) => _ = self.used.insert(*class),
            (MemberInfo::Field { .. }, Some(ClassRef::Lisp(class)))
                if self.world[*class].shape.as_ref().is_some_and(|shape| shape.infers_fields) =>
            {
                self.used.insert(*class);
            }
            // A dictionary's key may have the name of one of its methods.
            (_, None) if holder.ty.variant_type() == Some(engine::VariantType::Dictionary) => return Type::Unknown,
            _ => {}
        }
        found.ty()
    }
}

fn result_of(member: Option<&Found>) -> Type {
    let Some((found, signature)) = member.and_then(|found| Some((found, found.signature()?))) else {
        return Type::Unknown;
    };
    match &signature.returns {
        // A script's own override may return something else than the engine's virtual method says.
        _ if signature.native.is_some_and(|method| method.is_virtual) => Type::Unknown,
        _ if signature.suspends && !found.is_lisp() => Type::Unknown,
        Some(ty) => ty.clone(),
        None => Type::NIL,
    }
}

pub fn global_type(global: &Global) -> Type {
    match global {
        Global::Constant(..) => Type::INT,
        Global::Float(..) => Type::FLOAT,
        Global::Singleton(name) => {
            engine::singleton(name).map_or(Type::Opaque, |(_, class)| Type::Object(ClassRef::Engine(class.name)))
        }
        Global::Autoload(_, Some(class)) => Type::Object(class.clone()),
        Global::Resource(path) if path.ends_with(".tscn") || path.ends_with(".scn") => {
            Type::Object(ClassRef::Engine("PackedScene"))
        }
        Global::Verbatim(_) => Type::Unknown,
        Global::Type(_) | Global::Autoload(..) | Global::Resource(_) => Type::Opaque,
    }
}
