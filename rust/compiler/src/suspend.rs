//! Which functions are coroutines, and what becomes of calls to them.
//!
//! GDScript refuses the value of a coroutine that is not awaited. Here every call has a value, so a call in tail
//! position is awaited, which passes the suspension on, and any other whose value is used goes through
//! [`ExprKind::Start`] and gives a state.

use std::rc::Rc;

use ahash::AHashSet;

use crate::builtins::Builtin;
use crate::hir::{Callee, Class, DefinitionKind, Expr, ExprKind, Function, Global, ItemId, Local, LocalId, MemberKind};
use crate::members::MemberInfo;
use crate::module::{ItemKind, Suspension};
use crate::source::FileId;
use crate::types::{ClassRef, Type};
use crate::world::World;

pub(crate) fn analyse(world: &mut World, group: &[FileId]) {
    let mut items: Vec<ItemId> = group.iter().flat_map(|&file| world.items(file)).collect();
    // The passes copy the tree, and most modules have nothing to do with coroutines.
    let mut is_involved = false;
    for definition in items.iter().filter_map(|&item| world[item].typed.as_ref()) {
        definition.walk(|expr| {
            is_involved |= matches!(expr.kind, ExprKind::Await(_) | ExprKind::AwaitSignal(..) | ExprKind::Yield(_));
        });
    }
    let has_needs = |&file: &FileId| !world[file].needs.is_empty() || !world[file].scripts.is_empty();
    if !is_involved && !group.iter().any(has_needs) {
        return;
    }
    // Turning round each time, it is quick whether callers stand before or after what they call.
    while items.iter().filter(|&&item| run(world, item, None)).count() > 0 {
        items.reverse();
    }
    for &file in group {
        let around = suspension_around(world, file);
        for item in world.items(file) {
            run(world, item, Some(&around));
        }
    }
}

/// What the module, and all that it needs, may do.
pub(crate) fn suspension_around(world: &World, file: FileId) -> Suspension {
    let mut all = Suspension::default();
    for member in world.closure(file) {
        let own = &world[member].suspension;
        all.methods.extend(own.methods.iter().cloned());
        all.has_values |= own.has_values;
        all.makes_states |= own.makes_states;
    }
    all
}

/// One pass over an item; the last has `around`. Whether it learnt anything.
fn run(world: &mut World, item: ItemId, around: Option<&Suspension>) -> bool {
    let Some(mut shared) = world[item].typed.take() else { return false };
    let definition = Rc::make_mut(&mut shared);
    let is_main = matches!(world[item].kind, ItemKind::Main);
    let mut pass =
        Pass { world, file: item.file, locals: &definition.locals, around, functions: AHashSet::new(), changed: false };
    match &mut definition.kind {
        DefinitionKind::Function(function) => {
            // A program ends with its last expression, even if that started something.
            let suspends = pass.function(Rc::make_mut(function), if is_main { Use::Value } else { Use::Tail });
            pass.changed |= std::mem::replace(&mut pass.world[item].suspends, suspends) != suspends;
        }
        DefinitionKind::Class(class) => pass.class(Rc::make_mut(class)),
        other => other.each_body_mut(|value| pass.visit(value, Use::Value, Use::Value)),
    }
    let changed = pass.changed;
    world[item].typed = Some(shared);
    changed
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    None,
    Value,
    Tail,
    Awaited,
}

struct Pass<'a> {
    world: &'a mut World,
    file: FileId,
    locals: &'a [Local],
    around: Option<&'a Suspension>,
    /// The local functions that suspend.
    functions: AHashSet<LocalId>,
    changed: bool,
}

impl Pass<'_> {
    fn function(&mut self, function: &mut Function, result: Use) -> bool {
        self.visit(&mut function.body, result, result);
        function.body.awaits()
    }

    fn class(&mut self, class: &mut Class) {
        for member in &mut class.members {
            let MemberKind::Method(function) = &mut member.kind else {
                if let MemberKind::Field { init: Some(value), .. } = &mut member.kind {
                    self.visit(value, Use::Value, Use::Value);
                } else if let MemberKind::Property { get, set } = &mut member.kind {
                    get.iter_mut().for_each(|get| _ = self.function(Rc::make_mut(get), Use::Value));
                    set.iter_mut().for_each(|set| _ = self.function(Rc::make_mut(set), Use::None));
                }
                continue;
            };
            let result = if self.world.drops_value(&class.id, &member.name) { Use::None } else { Use::Tail };
            if self.function(Rc::make_mut(function), result)
                && let Some((MemberInfo::Method(signature), _)) =
                    self.world.shape_mut(&class.id).and_then(|shape| shape.members.get_mut(&member.name))
            {
                self.changed |= !std::mem::replace(&mut Rc::make_mut(signature).suspends, true);
                self.world[self.file].suspension.methods.insert(member.name.clone());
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
            ExprKind::The(_, value) if usage == Use::Tail => self.visit(value, usage, result),
            ExprKind::Await(value) => self.visit(value, Use::Awaited, result),
            ExprKind::Lambda(function) => {
                let suspends = self.function(Rc::make_mut(function), Use::Tail);
                self.note_value(suspends);
            }
            ExprKind::LetFunctions(functions) => self.local_functions(functions),
            ExprKind::Call(Callee::Builtin(Builtin::Coroutine), args) => {
                self.world[self.file].suspension.makes_states = true;
                args.iter_mut().for_each(|lambda| lambda.each_body_mut(|body| self.visit(body, Use::Tail, Use::Tail)));
            }
            ExprKind::FunctionValue(callee) => self.note_value(self.callee_suspends(callee)),
            ExprKind::Field(_, name) if self.world[self.file].suspension.methods.contains(name) => {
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
                let suspends = match self.around {
                    Some(_) => function.body.awaits(),
                    None => self.function(Rc::make_mut(function), Use::Tail),
                };
                self.functions.extend(suspends.then_some(*id));
            }
            if self.functions.len() == known {
                break;
            }
        }
        if self.around.is_some() {
            functions.iter_mut().for_each(|(_, function)| _ = self.function(Rc::make_mut(function), Use::Tail));
        }
    }

    fn note_value(&mut self, suspends: bool) {
        self.world[self.file].suspension.has_values |= suspends;
    }

    fn call(&mut self, expr: &mut Expr, usage: Use) {
        if matches!(usage, Use::None | Use::Awaited) {
            return;
        }
        let (does, may) = match &expr.kind {
            ExprKind::Call(Callee::Builtin(Builtin::Funcall), _) => {
                (false, self.around.is_some_and(|all| all.has_values))
            }
            ExprKind::Call(callee, _) => (self.callee_suspends(callee), false),
            ExprKind::Method(receiver, name, _) => {
                let is_call = name == "call";
                let may = self.around.is_some_and(|all| all.methods.contains(name) || (is_call && all.has_values));
                (self.receiver_class(receiver).is_some_and(|class| self.method_suspends(&class, name)), may)
            }
            _ => return,
        };
        if does && usage == Use::Tail {
            expr.kind = ExprKind::Await(Box::new(expr.take()));
        } else if (does || may) && self.around.is_some() {
            expr.kind = ExprKind::Start(Box::new(expr.take()));
            self.world[self.file].suspension.makes_states = true;
        }
    }

    fn callee_suspends(&self, callee: &Callee) -> bool {
        match callee {
            Callee::Item(item) => self.world[*item].suspends,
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
        self.world
            .class_member(class, name)
            .is_some_and(|found| found.signature().is_some_and(|method| method.suspends))
    }
}
