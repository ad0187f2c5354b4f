//! Godot 3's coroutines, on top of GDScript's `await`.
//!
//! A suspended GDScript function is an engine object, here called its frame, connected to the signal that it awaits.
//! Each time it suspends we take that connection away and keep the frame ourselves. If the signal was `resumed`, it is
//! a `yield`, and only the state object can go on. Otherwise a closure of ours waits in the frame's place, holding the
//! state. So a function lives exactly as long as something can still resume it, and we always have its newest frame.

use std::mem::take;
use std::sync::atomic::{AtomicBool, Ordering};

use godot::classes::object::ConnectFlags;
use godot::prelude::*;
use parking_lot::Mutex;

use crate::abi::{self, Closure, ObjectId, Value, name};
use crate::callee::Callee;
use crate::classes::{Phase, State};
use crate::error::{Outcome, error};
use crate::spec::Args;

/// A suspended function. Its newest state owns it.
pub struct Suspended {
    frame: Value,
    /// The owner of the signal `resumed`, and the value that tells the function to unwind. Each function has its own,
    /// because threads cannot share the signals of an object that an extension made.
    token: Value,
    /// Whether it stands at a `yield` rather than at another signal.
    is_at_yield: bool,
    /// Whether it returns at once when a `yield` gives it the token for that.
    can_unwind: bool,
    /// The states that have been resumed, which must still signal the end.
    earlier: Pruned,
}

/// `GDLisp.coroutine`.
pub fn run(args: Args) -> Outcome {
    let body = Callee::new(args.get(0))?;
    let mut owner = RefCounted::new_gd();
    owner.add_user_signal("resumed");
    let (resumed, token) = (Value::of(Signal::from_object_signal(&owner, "resumed")), Value::of(owner));
    let can_unwind = body.0.call(name!("get_argument_count"), &[]).is_ok_and(|count| count.int() == Some(2));
    let result = if can_unwind { body.call(&[&resumed, &token]) } else { body.call(&[&resumed]) };
    Ok(begin(result?, token, can_unwind))
}

/// `GDLisp.start`.
pub fn start(args: Args) -> Outcome {
    let arguments = if args.get(1).is_nil() { Vec::new() } else { crate::library::spread(args.get(1))? };
    Ok(begin(Callee::new(args.get(0))?.call_with(&arguments)?, Value::NIL, false))
}

/// `GDLisp.settle`.
pub fn settle(args: Args) -> Outcome {
    let value = args.get(0);
    let Some((state, object)) = abi::downcast::<State>(value).and_then(|state| Some((state, value.object()?))) else {
        return Ok(value.clone());
    };
    if let Some(result) = state.result() {
        return Ok(result);
    }
    // The caller's frame, which holds the state, will exist once it has awaited.
    let id = value.object_id().unwrap_or_default();
    let hold = Closure::new("settle".into(), move |_| {
        hold_awaiting_frames(id);
        Ok(Value::NIL)
    });
    hold.into_callable().call_deferred(&[]);
    Ok(Value::of(Signal::from_object_signal(&object, "completed")))
}

/// Goes on from `state`, and gives the next state or the result.
pub fn resume(state: &State, value: &Value) -> Outcome {
    let (this, value) = (state.object(), value.clone());
    let mut function = state.take_function()?;
    if !function.is_at_yield {
        take_connection(&function.frame);
    }
    function.earlier.push(this, is_watched);
    Ok(match function.proceed(&value)? {
        Some(result) => result,
        None => function.wait_in(State::new_object()),
    })
}

pub fn wind_down() {
    for state in abi::living::<State>() {
        match state.take_function() {
            Ok(function) if !function.is_at_yield => state.enter(Phase::Waiting(function)),
            dropped => drop(dropped),
        }
    }
    forbid_unwinding();
}

/// At exit GDScript deletes its functions while their frames still say that they are valid.
pub fn forbid_unwinding() {
    MAY_UNWIND.store(false, Ordering::Relaxed);
}

pub fn clear() {
    let held = take(&mut *HELD.lock());
    drop(held);
}

impl Suspended {
    /// False once its instance has been freed or its script reloaded.
    pub fn can_go_on(&self) -> bool {
        is_waiting(&self.frame)
    }

    /// Runs to the next suspension, or to the end and its result.
    fn proceed(&mut self, value: &Value) -> Outcome<Option<Value>> {
        if !self.can_go_on() {
            return Err(error!("the function cannot go on, because its object has been freed or its script reloaded"));
        }
        let result = self.frame.call(name!("resume"), &[value]).unwrap_or(Value::NIL);
        if is_frame(&result) {
            self.frame = result;
            return Ok(None);
        }
        self.frame = Value::NIL;
        let states = take(&mut self.earlier).values;
        // All are finished before any listener runs, since a listener may look at the others.
        states.iter().filter_map(abi::downcast::<State>).for_each(|state| state.enter(Phase::Finished(result.clone())));
        for mut object in states.iter().filter_map(Value::object) {
            object.emit_signal("completed", std::slice::from_ref(result.variant()));
        }
        Ok(Some(result))
    }

    /// Takes over the frame's connection, and makes `state` the owner.
    fn wait_in(mut self, state: Value) -> Value {
        let token = self.token.object_id();
        let signal = take_connection(&self.frame).and_then(|signal| Some((signal.object()?, signal.name())));
        let signal = signal.filter(|(object, _)| Some(object.instance_id().to_i64() as u64) != token);
        let frame = self.frame.object_id().unwrap_or_default();
        self.is_at_yield = signal.is_none();
        abi::downcast::<State>(&state).inspect(|state| state.enter(Phase::Waiting(self)));
        if let Some((mut object, name)) = signal {
            let state = state.clone();
            let wake = Closure::new("await".into(), move |args| {
                on_signal(&state, args);
                Ok(Value::NIL)
            });
            // With the frame as its owner, the engine disconnects it whenever it would have disconnected the frame.
            object.connect_flags(&name, &wake.owned_by(frame).into_callable(), ConnectFlags::ONE_SHOT);
        }
        state
    }
}

impl Drop for Suspended {
    /// The engine frees a frame's variables only when the function returns, or when its instance or script goes while
    /// someone else holds the frame.
    fn drop(&mut self) {
        if self.is_at_yield && self.can_unwind && MAY_UNWIND.load(Ordering::Relaxed) && self.can_go_on() {
            self.frame = self.frame.call(name!("resume"), &[&self.token]).unwrap_or(Value::NIL);
            take_connection(&self.frame);
        }
        if is_frame(&self.frame) {
            hold(std::mem::replace(&mut self.frame, Value::NIL));
        }
    }
}

/// Values that are kept while a test says so. The test runs each time they have doubled, so a push takes constant time
/// on average.
#[derive(Default)]
struct Pruned {
    values: Vec<Value>,
    limit: usize,
}

impl Pruned {
    fn push(&mut self, value: Value, is_needed: fn(&Value) -> bool) {
        if self.values.len() > self.limit {
            self.values.retain(is_needed);
            self.limit = 2 * self.values.len() + 4;
        }
        self.values.push(value);
    }
}

static MAY_UNWIND: AtomicBool = AtomicBool::new(true);

/// Frames that may never be resumed, held so that the engine frees their variables with their instance or script.
static HELD: Mutex<Pruned> = Mutex::new(Pruned { values: Vec::new(), limit: 0 });

fn hold(frame: Value) {
    // Pruning frees frames, which is not done under the lock.
    let mut held = take(&mut *HELD.lock());
    held.push(frame, is_waiting);
    let mut shared = HELD.lock();
    held.values.append(&mut shared.values);
    *shared = held;
}

fn hold_awaiting_frames(state: ObjectId) {
    let Some(state) = Value::from_id(state).and_then(|state| state.object()) else { return };
    let connections = state.get_signal_connection_list("completed");
    let callables = connections.iter_shared().filter_map(|connection| connection.get("callable"));
    let targets = callables.filter_map(|callable| Value::of(callable).call(name!("get_object"), &[]).ok());
    targets.filter(is_frame).for_each(hold);
}

fn begin(result: Value, token: Value, can_unwind: bool) -> Value {
    if !is_frame(&result) {
        return result;
    }
    Suspended { frame: result, token, is_at_yield: false, can_unwind, earlier: Pruned::default() }
        .wait_in(State::new_object())
}

/// Nobody could be given a new state here, so the same one goes on standing for the function.
fn on_signal(state: &Value, args: Args) {
    let Some(Ok(mut function)) = abi::downcast::<State>(state).map(|state| state.take_function()) else { return };
    let value = match args.0 {
        [] | [_] => args.get(0).clone(),
        several => Value::array(several.iter().copied().cloned()),
    };
    function.earlier.values.push(state.clone());
    if let Ok(None) = function.proceed(&value) {
        function.earlier.values.pop();
        function.wait_in(state.clone());
    }
}

/// Disconnects a frame, and gives the signal that it was waiting for.
fn take_connection(frame: &Value) -> Option<Signal> {
    let connection = frame.call(name!("get_incoming_connections"), &[]).ok()?.element(0)?;
    let signal = connection.get(&Value::of("signal"))?;
    signal.call(name!("disconnect"), &[&connection.get(&Value::of("callable"))?]).ok()?;
    signal.variant().try_to().ok()
}

fn is_frame(value: &Value) -> bool {
    value.reference_count() > 0 && value.object().is_some_and(|object| object.is_class("GDScriptFunctionState"))
}

fn is_waiting(frame: &Value) -> bool {
    frame.call(name!("is_valid"), &[&true.into()]).is_ok_and(|is_valid| is_valid.is_true())
}

/// Whether anyone could notice a state's `completed`.
fn is_watched(state: &Value) -> bool {
    state.reference_count() > 1 || state.object().is_some_and(|object| object.has_connections("completed"))
}
