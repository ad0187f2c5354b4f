//! `GDLispState`: a suspended function, as its caller sees it.

use std::mem::replace;

use parking_lot::Mutex;

use crate::abi::{self, Newborn, ObjectId, Value};
use crate::coroutine::{self, Suspended};
use crate::dispose::dispose_one;
use crate::error::{Outcome, error};
use crate::spec::{Class, Native, Signal, methods};

pub struct State {
    id: ObjectId,
    phase: Mutex<Phase>,
}

pub enum Phase {
    Waiting(Suspended),
    /// The function is running, or a later state has it.
    Resumed,
    Finished(Value),
}

static CLASS: Class<State> = {
    let mut class = Class::new(
        "GDLispState",
        "A suspended function, which Lisp calls `GDScriptFunctionState`.",
        "A Lisp function that reaches `(yield)` gives its caller one of these, as functions did in Godot 3. \
         [method resume] goes on. To wait for the result instead, write `await GDLisp.settle(state)`.\n\
         A function that waits for a signal goes on by itself, even if its state is dropped. One that stands at a \
         `(yield)` ends when its state is dropped.",
        methods! {
            Instance resume ("&opt value") -> Any = |state, args| coroutine::resume(state, args.get(0)),
                "Goes on, with `value` as what the `(yield)` gives, and returns the next state or the function's result. \
                 A wait for a signal is cut short. A state can be resumed once."
            Instance is_valid ("&opt extended_check") -> Bool = |state, _| Ok(State::is_valid(state).into()),
                "Whether [method resume] can be called: false once it has been, or the function's object has been freed. \
                 The argument is for code from Godot 3, and changes nothing."
        },
        &[],
    );
    class.signals = &[Signal {
        name: "completed",
        param: "result",
        doc: "Emitted by every state of a call, the first to the last, when the function returns.",
    }];
    class
};

impl State {
    pub fn new_object() -> Value {
        abi::instantiate(|object| State { id: object.id(), phase: Mutex::new(Phase::Resumed) })
    }

    pub fn object(&self) -> Value {
        Value::from_id(self.id).unwrap_or(Value::NIL)
    }

    pub fn result(&self) -> Option<Value> {
        match &*self.phase.lock() {
            Phase::Finished(result) => Some(result.clone()),
            Phase::Waiting(_) | Phase::Resumed => None,
        }
    }

    pub fn enter(&self, phase: Phase) {
        let old = replace(&mut *self.phase.lock(), phase);
        // Only now that the lock is free, since this may run a script.
        if let Phase::Finished(result) = old {
            dispose_one(result);
        }
    }

    pub fn take_function(&self) -> Outcome<Suspended> {
        let mut phase = self.phase.lock();
        match replace(&mut *phase, Phase::Resumed) {
            Phase::Waiting(function) => Ok(function),
            Phase::Resumed => Err(error!("this state has been resumed already; use the one that `resume` returned")),
            finished @ Phase::Finished(_) => {
                *phase = finished;
                Err(error!("the function has returned already"))
            }
        }
    }

    fn is_valid(&self) -> bool {
        matches!(&*self.phase.lock(), Phase::Waiting(function) if function.can_go_on())
    }
}

impl Native for State {
    fn class() -> &'static Class<State> {
        &CLASS
    }

    fn create(object: &Newborn) -> State {
        State { id: object.id(), phase: Mutex::new(Phase::Finished(Value::NIL)) }
    }

    fn empty(&self) {
        self.enter(Phase::Resumed);
    }
}
