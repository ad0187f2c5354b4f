//! Which functions are coroutines, and what becomes of calls to them.
//!
//! GDScript refuses the value of a coroutine that is not awaited. Here every call has a value, so a call in tail
//! position is awaited, which passes the suspension on, and any other whose value is used goes through
//! [`ExprKind::Start`] and gives a state.
//!
//! That decides the type of the call, so this pass runs before inference, and goes by declared types alone.

mod coroutines;

use std::rc::Rc;

use ahash::{AHashMap, AHashSet};

pub use coroutines::Coroutines;
pub(crate) use coroutines::Hazards;

use crate::builtins::Builtin;
use crate::hir::{
    Accessor, Bodies, Callee, Class, Definition, DefinitionKind, Expr, ExprKind, Field, Function, Global, ItemId,
    Local, LocalId, MemberKind,
};
use crate::module::ItemKind;
use crate::source::FileId;
use crate::types::{ClassRef, Type};
use crate::world::World;

/// Adds what suspends in the bodies to `coroutines`, and gives them back with their calls marked.
pub(crate) fn mark_calls(world: &World, coroutines: &mut Coroutines, mut bodies: Bodies) -> Bodies {
    if !bodies.iter().any(|(item, _)| may_be_involved(world, *item)) {
        return bodies;
    }
    // Turning round each time, it is quick whether callers stand before or after what they call.
    let mut order: Vec<_> = bodies.iter_mut().collect();
    let mut learn = |(item, definition): &mut (ItemId, Rc<Definition>)| run(world, coroutines, *item, definition, None);
    while order.iter_mut().fold(false, |has_learnt, body| learn(body) | has_learnt) {
        order.reverse();
    }
    let mut hazards = AHashMap::new();
    for (item, definition) in &mut bodies {
        let hazards = hazards.entry(item.file).or_insert_with(|| coroutines.hazards(world, item.file));
        run(world, coroutines, *item, definition, Some(hazards));
    }
    bodies
}

/// Most modules have nothing to do with coroutines.
fn may_be_involved(world: &World, item: ItemId) -> bool {
    let needs = &world[item.file].needs;
    !needs.modules.is_empty() || !needs.scripts.is_empty() || world[item].contents.waits
}

/// One pass over an item; the last has `hazards`. Whether it learnt anything.
fn run(
    world: &World,
    coroutines: &mut Coroutines,
    item: ItemId,
    definition: &mut Rc<Definition>,
    hazards: Option<&Hazards>,
) -> bool {
    let Definition { locals, kind } = Rc::make_mut(definition);
    let mut pass =
        Pass { world, coroutines, file: item.file, locals, hazards, functions: AHashSet::new(), changed: false };
    match kind {
        DefinitionKind::Function(function) => {
            // A program ends with its last expression, even if that started something.
            let result = if matches!(world[item].kind, ItemKind::Main) { Use::Value } else { Use::Tail };
            if pass.function(Rc::make_mut(function), result) {
                pass.changed |= pass.own().functions.insert(item);
            }
        }
        DefinitionKind::Class(class) => pass.class(Rc::make_mut(class)),
        other => other.each_body_mut(|value| pass.visit(value, Use::Value, Use::Value)),
    }
    pass.changed
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    None,
    Value,
    Tail,
    Awaited,
}

struct Pass<'a> {
    world: &'a World,
    coroutines: &'a mut Coroutines,
    file: FileId,
    locals: &'a [Local],
    hazards: Option<&'a Hazards>,
    /// The local functions that suspend.
    functions: AHashSet<LocalId>,
    changed: bool,
}

impl Pass<'_> {
    fn own(&mut self) -> &mut coroutines::OfModule {
        self.coroutines.0.or_default(self.file)
    }

    fn function(&mut self, function: &mut Function, result: Use) -> bool {
        self.visit(&mut function.body, result, result);
        function.body.awaits()
    }

    fn class(&mut self, class: &mut Class) {
        for member in &mut class.members {
            let MemberKind::Method(function) = &mut member.kind else {
                if let MemberKind::Field(Field { init, get, set, .. }) = &mut member.kind {
                    init.iter_mut().for_each(|value| self.visit(value, Use::Value, Use::Value));
                    get.iter_mut()
                        .filter_map(Accessor::function_mut)
                        .for_each(|get| _ = self.function(get, Use::Value));
                    set.iter_mut().filter_map(Accessor::function_mut).for_each(|set| _ = self.function(set, Use::None));
                }
                continue;
            };
            let result = if self.world.drops_value(&class.id, &member.name) { Use::None } else { Use::Tail };
            if self.function(Rc::make_mut(function), result) {
                self.changed |= self.own().methods.insert((class.id.clone(), member.name.clone()));
                self.own().hazards.methods.insert(member.name.clone());
            }
        }
    }

    /// `result` is what becomes of a value that the function returns.
    fn visit(&mut self, expr: &mut Expr, usage: Use, result: Use) {
        let inner = if usage == Use::Awaited { Use::Value } else { usage };
        match &mut expr.kind {
            ExprKind::Block(operands) => self.sequence(operands, Use::None, inner, result),
            ExprKind::And(operands) | ExprKind::Or(operands) => self.sequence(operands, Use::Value, inner, result),
            ExprKind::Cond(clauses, otherwise) => {
                for (test, body) in clauses {
                    self.visit(test, Use::Value, result);
                    self.visit(body, inner, result);
                }
                self.visit(otherwise, inner, result);
            }
            ExprKind::While(first, body) | ExprKind::For(_, _, first, body) => {
                self.visit(first, Use::Value, result);
                self.visit(body, Use::None, result);
            }
            ExprKind::Return(value) => self.visit(value, result, result),
            ExprKind::The(_, value, _) if usage == Use::Tail => self.visit(value, usage, result),
            ExprKind::Await(value) => self.visit(value, Use::Awaited, result),
            ExprKind::Lambda(function) => {
                let suspends = self.function(Rc::make_mut(function), Use::Tail);
                self.note_value(suspends);
            }
            ExprKind::LetFunctions(functions) => self.local_functions(functions),
            ExprKind::Call(Callee::Builtin(Builtin::Coroutine), args) => {
                self.own().hazards.makes_states = true;
                args.iter_mut().for_each(|lambda| lambda.each_body_mut(|body| self.visit(body, Use::Tail, Use::Tail)));
            }
            ExprKind::FunctionValue(callee) => self.note_value(self.callee_suspends(callee)),
            ExprKind::Field(_, name) if self.own().hazards.methods.contains(name) => {
                self.note_value(true);
                expr.each_operand_mut(|operand| self.visit(operand, Use::Value, result));
            }
            _ => {
                expr.each_operand_mut(|operand| self.visit(operand, Use::Value, result));
                if let ExprKind::New(class, _) = &mut expr.kind {
                    self.class(Rc::make_mut(class));
                }
                self.call(expr, usage);
            }
        }
    }

    fn sequence(&mut self, operands: &mut [Expr], early: Use, last: Use, result: Use) {
        let count = operands.len();
        for (index, operand) in operands.iter_mut().enumerate() {
            self.visit(operand, if index + 1 == count { last } else { early }, result);
        }
    }

    fn local_functions(&mut self, functions: &mut [(LocalId, Rc<Function>)]) {
        loop {
            let known = self.functions.len();
            for (id, function) in functions.iter_mut() {
                // In the last pass the awaits are all in place, and each call must be wrapped only once.
                let suspends = match self.hazards {
                    Some(_) => function.body.awaits(),
                    None => self.function(Rc::make_mut(function), Use::Tail),
                };
                self.functions.extend(suspends.then_some(*id));
            }
            if self.functions.len() == known {
                break;
            }
        }
        if self.hazards.is_some() {
            functions.iter_mut().for_each(|(_, function)| _ = self.function(Rc::make_mut(function), Use::Tail));
        }
    }

    fn note_value(&mut self, suspends: bool) {
        self.own().hazards.has_values |= suspends;
    }

    fn call(&mut self, expr: &mut Expr, usage: Use) {
        if matches!(usage, Use::None | Use::Awaited) {
            return;
        }
        let (does, may) = match &expr.kind {
            ExprKind::Call(Callee::Builtin(Builtin::Funcall), _) => {
                (false, self.hazards.is_some_and(|all| all.has_values))
            }
            ExprKind::Call(callee, _) => (self.callee_suspends(callee), false),
            ExprKind::Method(receiver, name, _) => {
                let is_call = name == "call";
                let may = self.hazards.is_some_and(|all| all.methods.contains(name) || (is_call && all.has_values));
                (self.receiver_class(receiver).is_some_and(|class| self.method_suspends(&class, name)), may)
            }
            _ => return,
        };
        if does && usage == Use::Tail {
            expr.kind = ExprKind::Await(Box::new(expr.take()));
        } else if (does || may) && self.hazards.is_some() {
            expr.kind = ExprKind::Start(Box::new(expr.take()));
            self.own().hazards.makes_states = true;
        }
    }

    fn callee_suspends(&self, callee: &Callee) -> bool {
        match callee {
            Callee::Item(item) => self.coroutines.function_suspends(*item),
            Callee::Local(local) => self.functions.contains(local),
            Callee::Super(receiver, name) => {
                let parent = self.declared_class(*receiver).and_then(|class| self.world.parent(&class));
                parent.is_some_and(|parent| self.method_suspends(&parent, name))
            }
            _ => false,
        }
    }

    fn receiver_class(&self, receiver: &Expr) -> Option<ClassRef> {
        match &receiver.kind {
            ExprKind::Local(local) => self.declared_class(*local),
            ExprKind::Global(Global::Type(Type::Object(class)) | Global::Autoload(_, Some(class))) => {
                Some(class.clone())
            }
            _ => None,
        }
    }

    fn declared_class(&self, local: LocalId) -> Option<ClassRef> {
        self.locals.get(local.0 as usize)?.declared_class().cloned()
    }

    fn method_suspends(&self, class: &ClassRef, name: &str) -> bool {
        let found = self.world.declared_class_member(class, name);
        found.is_some_and(|found| self.coroutines.method_suspends(&found, name))
    }
}
