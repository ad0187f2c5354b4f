//! Connections that are undone by a key.
//!
//! Each is a closure of its own, equal only to a closure with its key. So one function can be connected twice, and the
//! signal's own list of connections is the only table needed.

use godot::classes::object::ConnectFlags;
use godot::prelude::*;

use crate::abi::{Closure, Value, name};
use crate::callee::Callee;
use crate::error::{Outcome, describe, error, expected};
use crate::spec::Args;

pub fn connect(args: Args) -> Outcome {
    let (mut object, signal, closure) = connection(args)?;
    let key = closure.key;
    object.connect(&signal, &closure.into_callable());
    Ok(key.into())
}

pub fn connect_once(args: Args) -> Outcome {
    let (mut object, signal, closure) = connection(args)?;
    let key = closure.key;
    object.connect_flags(&signal, &closure.into_callable(), ConnectFlags::ONE_SHOT);
    Ok(key.into())
}

pub fn disconnect(args: Args) -> Outcome {
    let (mut object, signal) = object_and_signal(args)?;
    let mut wanted = Closure::new(String::new(), |_| Ok(Value::NIL));
    wanted.key = args.get(2).int().ok_or_else(|| expected("the key that connecting gave", args.get(2)))?;
    let wanted = wanted.into_callable();
    // The engine needs the connected callable itself, to tell its owner.
    let connections = object.get_signal_connection_list(&signal);
    let mut callables = connections.iter_shared().filter_map(|entry| entry.get("callable")?.try_to::<Callable>().ok());
    let found = callables.find(|callable| *callable == wanted);
    Ok(found.inspect(|callable| object.disconnect(&signal, callable)).is_some().into())
}

fn connection(args: Args) -> Outcome<(Gd<Object>, StringName, Closure)> {
    let (object, signal) = object_and_signal(args)?;
    let f = Callee::new(args.get(2))?.0;
    let owner = f.call(name!("get_object_id"), &[]).ok().and_then(|id| id.int()).unwrap_or(0).cast_unsigned();
    let is_empty = f.call(name!("is_null"), &[]).is_ok_and(|answer| answer.is_true());
    if is_empty || (owner != 0 && Value::from_id(owner).is_none()) {
        return Err(error!("the function is empty, or its object has been freed"));
    }
    let closure = Closure::new(f.variant().to_string(), move |args| f.call(name!("call"), args.0));
    Ok((object, signal, closure.owned_by(owner)))
}

fn object_and_signal(args: Args) -> Outcome<(Gd<Object>, StringName)> {
    let object = args.get(0).object().ok_or_else(|| expected("an object", args.get(0)))?;
    let signal = args.get(1).text("the name of a signal")?;
    // Lisp spells the signal `body_entered` as `body-entered`.
    let name = [signal.clone(), signal.replace('-', "_")].into_iter().find(|name| object.has_signal(name));
    let name = name.ok_or_else(|| error!("{} has no signal `{signal}`", describe(args.get(0))))?;
    Ok((object, StringName::from(&name)))
}
