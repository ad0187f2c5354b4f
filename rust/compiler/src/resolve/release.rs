//! Lets go of the forms of what has been resolved. They take more memory than the tree that was made of them, and are
//! quickest to free while they are still in the processor's cache.

use std::rc::Rc;

use super::nested::MemberForm;
use super::{Resolution, Special};
use crate::builtins::{Builtin, Effect};
use crate::hir::ItemId;
use crate::limits;
use crate::module::{ClassHead, ItemKind, Routine};
use crate::value::{Symbol, Value};

/// The item must not be resolved again, as one is that a macro needed before its module was declared.
pub(super) fn release_forms(world: &mut Resolution, item: ItemId) {
    match &mut world[item].kind {
        ItemKind::Function(routine) => {
            let (lambda_list, called) = (routine.lambda_list.clone(), called_variables(routine));
            *routine = Rc::new(Routine { called, ..Routine::new(lambda_list, Vec::new()) });
        }
        ItemKind::Class(head) => {
            *head = Rc::new(ClassHead { parent: head.parent.clone(), members: Vec::new(), ..**head });
            // A constant may yet be asked for as a type.
            if let Some(members) = world.progress_mut(item.file).members.get_mut(&item) {
                let is_constant = |member: &&MemberForm| member.special == Special::Defconst;
                *members = members.iter().filter(is_constant).cloned().collect();
            }
        }
        _ => {}
    }
}

/// The variables that a function gives to a built-in that takes a function first.
pub(super) fn called_variables(routine: &Routine) -> Vec<Symbol> {
    let mut called = routine.called.clone();
    let mut waiting: Vec<Value> = routine.body.iter().map(|form| form.value.clone()).collect();
    let mut fuel = limits::EXPANDED_FORMS;
    while let Some(mut rest) = waiting.pop() {
        called.extend(called_variable(&rest));
        while let (Value::Cons(cell), 1..) = (rest, fuel) {
            fuel -= 1;
            let element = cell.car.borrow();
            waiting.extend(matches!(*element, Value::Cons(_)).then(|| element.clone()));
            rest = cell.cdr.borrow().clone();
        }
    }
    called
}

fn called_variable(call: &Value) -> Option<Symbol> {
    let Value::Cons(call) = call else { return None };
    let (Value::Symbol(head), Value::Cons(args)) = (&*call.car.borrow(), &*call.cdr.borrow()) else { return None };
    let Value::Symbol(first) = &*args.car.borrow() else { return None };
    (head.unique == 0 && Builtin::named(&head.name)?.info().effect == Effect::Calls(0)).then(|| first.clone())
}
