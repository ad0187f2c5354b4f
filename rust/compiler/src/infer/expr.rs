//! The type of each expression in one definition.

use std::rc::Rc;

use ahash::{AHashMap, AHashSet};

use super::arrays::{adds_element, array_literal};
use super::rules;
use crate::builtins::Builtin;
use crate::diagnostic::Diagnostic;
use crate::engine;
use crate::hir::{
    Callee, Class, DefinitionKind, Expr, ExprKind, Function, Global, ItemId, Literal, Local, LocalId, MemberKind,
    RestKind, Sequence,
};
use crate::members::{Found, MemberInfo};
use crate::module::ItemKind;
use crate::types::{ClassRef, Type};
use crate::walk::PerLocal;
use crate::world::World;

pub(super) struct Inference<'w> {
    pub world: &'w World,
    pub item: ItemId,
    locals: PerLocal<Local>,
    /// The locals whose types this pass has gone by. If one of them widens, there is another pass.
    was_read: PerLocal<bool>,
    is_stale: bool,
    passes: usize,
    /// What each contained array holds.
    elements: AHashMap<LocalId, Type>,
    used: AHashSet<ItemId>,
    pub errors: Vec<Diagnostic>,
    /// The declared parameters of the local functions, and of the function in hand.
    local_params: AHashMap<LocalId, Vec<Type>>,
    own_params: Vec<Type>,
    returned: Type,
    /// In code that follows a jump, or that a test of types rules out, where a mismatch means nothing.
    pub is_ruled_out: bool,
}

/// The type that each argument must have. An optional one may also be `()`, which `check_args` allows.
fn declared_params(function: &Function) -> Vec<Type> {
    function.params.iter().map(|param| param.declared.clone().unwrap_or_default()).collect()
}

impl<'w> Inference<'w> {
    pub fn new(world: &'w World, locals: PerLocal<Local>, arrays: &[LocalId], item: ItemId) -> Inference<'w> {
        Inference {
            world,
            item,
            locals,
            was_read: PerLocal::default(),
            is_stale: true,
            passes: 0,
            elements: arrays.iter().map(|&array| (array, Type::Never)).collect(),
            used: AHashSet::new(),
            errors: Vec::new(),
            local_params: AHashMap::default(),
            own_params: Vec::new(),
            returned: Type::Never,
            is_ruled_out: false,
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
            self.errors.clear();
            self.was_read = PerLocal::new(self.locals.0.len());
        }
        std::mem::take(&mut self.is_stale)
    }

    pub fn finish(self) -> (PerLocal<Local>, AHashSet<ItemId>, Vec<Diagnostic>) {
        (self.locals, self.used, self.errors)
    }

    /// What the function returns.
    pub fn function(&mut self, function: &mut Function) -> Type {
        for param in &function.params {
            self.widen(param.local, &Type::Unknown);
        }
        if let Some((param, kind)) = &function.rest {
            self.widen(param.local, if *kind == RestKind::Array { &Type::ARRAY } else { &Type::Unknown });
        }
        let outer_params = std::mem::replace(&mut self.own_params, declared_params(function));
        let outer_returned = std::mem::replace(&mut self.returned, Type::Never);
        let last = self.infer(&mut function.body);
        self.own_params = outer_params;
        let returned = std::mem::replace(&mut self.returned, outer_returned);
        function.returns.as_ref().map_or_else(|| rules::join(self.world, &returned, &last), Type::stored)
    }

    pub fn class(&mut self, class: &mut Class) {
        for member in &mut class.members {
            member
                .annotations
                .iter_mut()
                .flat_map(|annotation| &mut annotation.args)
                .for_each(|arg| _ = self.infer(arg));
            match &mut member.kind {
                MemberKind::Field { init: Some(value), .. } | MemberKind::Constant(value) => _ = self.infer(value),
                kind => kind.functions_mut().for_each(|function| _ = self.function(function)),
            }
        }
    }

    fn widen(&mut self, local: LocalId, ty: &Type) {
        let known = &self.locals[local];
        if known.declared.is_none() && known.ty != *ty {
            let joined = rules::join(self.world, &known.ty, ty);
            self.is_stale |= self.was_read[local] && joined != known.ty;
            self.locals[local].ty = joined;
        }
    }

    fn read(&mut self, local: LocalId) -> Type {
        self.was_read[local] = true;
        self.locals[local].ty.clone()
    }

    pub fn infer(&mut self, expr: &mut Expr) -> Type {
        expr.ty = self.compute(expr);
        expr.ty.clone()
    }

    fn compute(&mut self, expr: &mut Expr) -> Type {
        match &mut expr.kind {
            ExprKind::Cond(clauses, otherwise) => return self.cond(clauses, otherwise),
            ExprKind::And(operands) => return self.chain(operands, false),
            ExprKind::Or(operands) => return self.chain(operands, true),
            ExprKind::For(local, sequence, items, body) => {
                let ty = self.infer(items);
                let arrives = ty != Type::Never;
                let element = match (&items.kind, sequence) {
                    _ if !arrives => ty,
                    (ExprKind::Call(Callee::Engine("range"), _), Sequence::Engine) => Type::INT,
                    (_, Sequence::Engine) => self.element_of(items).or_else(|| rules::element(&ty)).unwrap_or_default(),
                    (_, Sequence::List) => Type::Unknown,
                };
                self.widen(*local, &element);
                let outer = self.is_ruled_out;
                self.is_ruled_out |= !arrives;
                self.infer(body);
                self.is_ruled_out = outer;
                return if arrives { Type::NIL } else { Type::Never };
            }
            ExprKind::Lambda(function) => _ = self.function(Rc::make_mut(function)),
            ExprKind::LetFunctions(functions) => {
                self.local_params.extend(functions.iter().map(|(id, function)| (*id, declared_params(function))));
                for (id, function) in functions {
                    let result = self.function(Rc::make_mut(function));
                    self.widen(*id, &result);
                }
            }
            ExprKind::New(class, _) => self.class(Rc::make_mut(class)),
            _ => {}
        }
        let mut arrives = true;
        let (outer, is_block) = (self.is_ruled_out, matches!(expr.kind, ExprKind::Block(_)));
        expr.each_operand_mut(|operand| {
            arrives &= self.infer(operand) != Type::Never;
            self.is_ruled_out |= is_block && !arrives;
        });
        self.is_ruled_out = outer;
        let ty = self.of_operation(expr);
        // A loop's body, a place and an assertion need give no value.
        let may_skip = matches!(expr.kind, ExprKind::While(..) | ExprKind::Set(..) | ExprKind::Assert(..));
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
            ExprKind::TailCall(args) => {
                self.check_args(&self.own_params.clone(), args);
                Type::Never
            }
            ExprKind::Break | ExprKind::Continue => Type::Never,
            ExprKind::Call(callee, args) => self.call(callee, args),
            ExprKind::Method(receiver, name, args) => self.method(receiver, name, args),
            ExprKind::Field(holder, name) => self.field(holder, name),
            ExprKind::Index(container, _) if container.ty == Type::NIL => Type::Never,
            ExprKind::Index(container, key) => {
                self.element_of(container).or_else(|| rules::index(&container.ty, &key.ty)).unwrap_or_default()
            }
            ExprKind::New(class, args) => {
                self.check_constructor(&class.id, args);
                Type::Object(class.id.clone())
            }
            ExprKind::The(ty, value) => {
                self.check(value, ty);
                if matches!(ty, Type::Abstract(_)) { value.ty.stored() } else { ty.clone() }
            }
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
            ExprKind::LetFunctions(_) | ExprKind::Assert(..) | ExprKind::For(..) => Type::NIL,
            _ => Type::Unknown,
        }
    }

    /// The type of the elements of an untyped array, where all of them are in sight.
    fn element_of(&self, array: &Expr) -> Option<Type> {
        let elements = match &array.kind {
            ExprKind::Local(local) => return self.elements.get(local).cloned(),
            ExprKind::Item(item) => match &self.world[*item].typed.as_ref()?.kind {
                DefinitionKind::Constant(value) => array_literal(value)?,
                _ => return None,
            },
            _ => array_literal(array)?,
        };
        Some(elements.iter().fold(Type::Never, |all, element| rules::join(self.world, &all, &element.ty)))
    }

    fn store(&mut self, array: LocalId, ty: &Type) {
        if let Some(known) = self.elements.get_mut(&array) {
            let joined = rules::join(self.world, known, ty);
            self.is_stale |= std::mem::replace(known, joined) != *known;
        }
    }

    fn item_type(&mut self, item: ItemId) -> Type {
        self.used.insert(item);
        self.world[item].ty.clone()
    }

    fn cond(&mut self, clauses: &mut [(Expr, Expr)], otherwise: &mut Expr) -> Type {
        let outer = self.is_ruled_out;
        let mut result = Type::Never;
        for (test, body) in clauses {
            self.infer(test);
            let (truth, rest_is_ruled_out) = (self.truth(test), self.is_ruled_out);
            self.is_ruled_out |= truth == Some(false);
            let ty = self.infer(body);
            result = rules::join(self.world, &result, &ty);
            self.is_ruled_out = rest_is_ruled_out || truth == Some(true);
        }
        let ty = self.infer(otherwise);
        self.is_ruled_out = outer;
        rules::join(self.world, &result, &ty)
    }

    /// `and` and `or`, which stop at an operand whose truth is `stop`.
    fn chain(&mut self, operands: &mut [Expr], stop: bool) -> Type {
        let outer = self.is_ruled_out;
        let mut result = Type::Never;
        for operand in operands {
            let ty = self.infer(operand);
            result = rules::join(self.world, &result, &ty);
            self.is_ruled_out |= self.truth(operand) == Some(stop);
        }
        self.is_ruled_out = outer;
        result
    }

    /// Whether a test is true, if types alone decide it.
    pub fn truth(&self, test: &Expr) -> Option<bool> {
        match &test.kind {
            ExprKind::Literal(literal) => Some(literal.is_true()),
            ExprKind::Is(value, ty) => rules::is_instance(self.world, &value.ty, ty),
            ExprKind::Call(Callee::Builtin(Builtin::Not), args) => self.truth(args.first()?).map(|truth| !truth),
            ExprKind::And(tests) => tests.iter().any(|test| self.truth(test) == Some(false)).then_some(false),
            ExprKind::Or(tests) => tests.iter().all(|test| self.truth(test) == Some(false)).then_some(false),
            _ => (test.ty == Type::NIL).then_some(false),
        }
    }

    fn set(&mut self, place: &Expr, value: &Expr) -> Type {
        match &place.kind {
            ExprKind::Local(local) => self.widen(*local, &value.ty),
            ExprKind::Item(_) => self.check(value, &place.ty),
            ExprKind::Index(array, _) => {
                if let ExprKind::Local(array) = array.kind {
                    self.store(array, &value.ty);
                }
            }
            ExprKind::Field(holder, name) if self.member_of(holder, name).is_some_and(|found| found.is_lisp()) => {
                self.check(value, &place.ty);
            }
            _ => {}
        }
        value.ty.clone()
    }

    fn call(&mut self, callee: &Callee, args: &[Expr]) -> Type {
        let types = || args.iter().map(|arg| arg.ty.clone()).collect::<Vec<_>>();
        match callee {
            Callee::Item(item) => {
                if let Some(function) = self.world[*item].definition().and_then(|definition| definition.function()) {
                    self.check_optional_args(&declared_params(function), function.required, args);
                }
                self.item_type(*item)
            }
            Callee::Local(local) => {
                self.check_args(&self.local_params.get(local).cloned().unwrap_or_default(), args);
                self.read(*local)
            }
            Callee::Builtin(builtin) => rules::builtin(*builtin, &types()),
            Callee::Engine(name) => rules::engine_function(name, &types()).0,
            Callee::Construct(ty) => ty.clone(),
            Callee::Super(receiver, name) => {
                let found = self.parent_of(*receiver).and_then(|parent| self.world.class_member(&parent, name));
                self.result_of(found, args)
            }
            Callee::SuperInit(receiver) => {
                if let Some(parent) = self.parent_of(*receiver) {
                    self.check_constructor(&parent, args);
                }
                Type::NIL
            }
            Callee::Verbatim(_) => Type::Unknown,
        }
    }

    fn parent_of(&self, receiver: LocalId) -> Option<ClassRef> {
        self.world.parent(self.locals[receiver].declared_class()?)
    }

    fn member_of(&self, holder: &Expr, name: &str) -> Option<Found> {
        match &holder.kind {
            ExprKind::Global(Global::Type(ty)) => self.world.member(ty, name),
            _ => self.world.member(&holder.ty, name),
        }
    }

    fn method(&mut self, receiver: &Expr, name: &str, args: &[Expr]) -> Type {
        if let (ExprKind::Local(array), [element], true) = (&receiver.kind, args, adds_element(name)) {
            self.store(*array, &element.ty);
        }
        match &receiver.kind {
            ExprKind::Global(Global::Type(Type::Object(class))) if name == "new" => {
                self.check_constructor(class, args);
                rules::instance_of(class)
            }
            // It fails. Later, the receiver may turn out to be an object.
            _ if receiver.ty == Type::NIL => Type::Never,
            _ => {
                // The types of an override of the engine's may not be the program's own.
                let is_virtual = |class| self.world.native_base(class).is_some_and(|base| base.method(name).is_some());
                let is_checked =
                    !matches!(&receiver.ty, Type::Object(class) if name.starts_with('_') && is_virtual(class));
                self.result_of(self.member_of(receiver, name), if is_checked { args } else { &[] })
            }
        }
    }

    fn result_of(&mut self, found: Option<Found>, args: &[Expr]) -> Type {
        let Some((found, signature)) = found.as_ref().and_then(|found| Some((found, found.signature()?))) else {
            return Type::Unknown;
        };
        if found.is_lisp() {
            self.check_args(&signature.params, args);
        }
        match &signature.returns {
            // A script's own override may return something else than the engine's virtual method says.
            _ if signature.native.is_some_and(|method| method.is_virtual) => Type::Unknown,
            _ if signature.suspends && !found.is_lisp() => Type::Unknown,
            Some(ty) => ty.clone(),
            None => Type::NIL,
        }
    }

    fn check_constructor(&mut self, class: &ClassRef, args: &[Expr]) {
        self.result_of(self.world.class_member(class, "_init"), args);
    }

    fn field(&mut self, holder: &Expr, name: &str) -> Type {
        if matches!(holder.kind, ExprKind::Item(item) if matches!(self.world[item].kind, ItemKind::Enum(_))) {
            return Type::INT;
        }
        let Some(found) = self.member_of(holder, name) else {
            return if holder.ty == Type::NIL { Type::Never } else { Type::Unknown };
        };
        match (&found.info, &found.owner) {
            (MemberInfo::Constant(_), Some(ClassRef::Lisp(class))) => _ = self.used.insert(*class),
            // A dictionary's key may have the name of one of its methods.
            (_, None) if holder.ty.variant_type() == Some(engine::VariantType::Dictionary) => return Type::Unknown,
            _ => {}
        }
        found.ty()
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
