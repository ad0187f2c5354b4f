//! Calling function values.

use crate::abi::{self, Value};
use crate::callee::Callee;
use crate::error::{Outcome, error, expected};
use crate::heap;
use crate::interned::Interned;
use crate::spec::Args;

pub(super) static CALLABLES: Interned = Interned::new();

pub fn funcall(args: Args) -> Outcome {
    Callee::new(args.get(0))?.call(args.after(1))
}

pub fn apply(args: Args) -> Outcome {
    Callee::new(args.get(0))?.call_with(&spread_last(args.after(1))?)
}

/// The engine makes a `Callable` of a native static method too, but one that says it is not valid.
pub fn callable(args: Args) -> Outcome {
    CALLABLES.get_or_make(args.get(0), |name| {
        let method = super::METHODS.iter().find(|method| method.name == name);
        method.and_then(abi::static_callable).ok_or_else(|| error!("GDLisp has no method `{name}`"))
    })
}

/// The elements of a list or an array, as arguments.
pub fn spread(arguments: &Value) -> Outcome<Vec<Value>> {
    // The engine puts a pointer to each argument on the stack.
    const MOST: usize = 100_000;
    let values = if arguments.is_array() {
        arguments.read_array(<[Value]>::to_vec)?
    } else {
        heap::with(|heap| heap.list(arguments)).map_err(|_| expected("a list or an array of arguments", arguments))?;
        heap::with(|heap| heap.elements(arguments).map(Iterator::collect))?
    };
    if values.len() > MOST {
        return Err(error!("a call takes at most {MOST} arguments, not {}; `list_fold` has no limit", values.len()));
    }
    Ok(values)
}

pub fn spread_last(args: &[&Value]) -> Outcome<Vec<Value>> {
    let Some((last, leading)) = args.split_last() else { return Ok(Vec::new()) };
    let mut values = spread(last)?;
    values.splice(..0, leading.iter().copied().cloned());
    Ok(values)
}
