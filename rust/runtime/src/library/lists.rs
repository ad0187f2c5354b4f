//! List functions that call no script, and so do their work in one turn of the lock.

use crate::abi::Value;
use crate::error::{Error, Outcome, counted, error, expected};
use crate::heap::{self, Heap};
use crate::spec::Args;
use crate::store::{CellId, Chain, Flaw, Side};
use crate::walk::{Build, ListBuilder, ListWalk, Walk};

pub fn list(args: Args) -> Outcome {
    Ok(heap::with(|heap| heap.list_of(args.0.iter().copied())))
}

pub fn items(args: Args) -> Outcome {
    // An error must still leave `for` something to go over, or there would be a second one.
    match heap::with(|heap| heap.list(args.get(0))) {
        Ok(Some(_)) => return Ok(args.get(0).clone()),
        Ok(None) => {}
        Err(error) => crate::abi::report("GDLisp.items", &error),
    }
    Ok(Value::array([]))
}

pub fn from_array(args: Args) -> Outcome {
    args.get(0).read_array(|values| heap::with(|heap| heap.list_of(values)))
}

pub fn to_array(args: Args) -> Outcome {
    heap::with(|heap| Ok(Value::array(heap.elements(args.get(0))?)))
}

pub fn to_list(args: Args) -> Outcome {
    let value = args.get(0);
    if value.is_array() {
        return from_array(args);
    }
    heap::with(|heap| heap.list(value)).map(|_| value.clone()).map_err(|_| expected("a list or an array", value))
}

pub fn append(args: Args) -> Outcome {
    let Some((last, lists)) = args.0.split_last() else { return Ok(Value::NIL) };
    heap::with(|heap| copy_all(heap, lists).map(|chain| heap.finish(chain, last)))
}

pub fn concat(args: Args) -> Outcome {
    heap::with(|heap| copy_all(heap, args.0).map(|chain| heap.finish(chain, &Value::NIL)))
}

pub fn snoc(args: Args) -> Outcome {
    heap::with(|heap| {
        let mut chain = copy_all(heap, &[args.get(0)])?;
        heap.push_all(&mut chain, [args.get(1)]);
        Ok(heap.finish(chain, &Value::NIL))
    })
}

pub fn reverse(args: Args) -> Outcome {
    heap::with(|heap| {
        let reversed = heap.store.reversed(heap.list(args.get(0))?)?;
        Ok(heap.value(reversed))
    })
}

pub fn init(args: Args) -> Outcome {
    heap::with(|heap| {
        let first = not_empty(heap, args.get(0))?;
        let (count, _) = heap.store.span(first)?;
        Ok(copy_start(heap, first, count - 1))
    })
}

pub fn last(args: Args) -> Outcome {
    heap::with(|heap| {
        let (_, last) = heap.store.span(not_empty(heap, args.get(0))?)?;
        Ok(heap.get(last, Side::Car))
    })
}

pub fn elt(args: Args) -> Outcome {
    let index = natural(args.get(1), "index")?;
    heap::with(|heap| match reach(heap, args.get(0), index + 1)? {
        Reached::Cell(cell) => Ok(heap.get(cell, Side::Car)),
        Reached::End(length) => Err(out_of_range("index", index, length)),
    })
}

pub fn tail(args: Args) -> Outcome {
    skip(args, |count, length| Err(out_of_range("count", count, length)))
}

pub fn drop(args: Args) -> Outcome {
    skip(args, |_, _| Ok(Value::NIL))
}

pub fn take(args: Args) -> Outcome {
    let count = natural(args.get(1), "count")?;
    heap::with(|heap| {
        let Some(first) = heap.list(args.get(0))?.filter(|_| count > 0) else { return Ok(Value::NIL) };
        reach(heap, args.get(0), count)?;
        Ok(copy_start(heap, first, count))
    })
}

pub fn zip(args: Args) -> Outcome {
    let mut walks = args.0.iter().map(|list| ListWalk::over(list)).collect::<Outcome<Vec<_>>>()?;
    let mut rows = ListBuilder::default();
    while let Some(row) = walks.iter_mut().map(Walk::next).collect::<Outcome<Option<Vec<_>>>>()? {
        if row.is_empty() {
            break;
        }
        rows.push(heap::with(|heap| heap.list_of(&row)));
    }
    Ok(rows.finish())
}

enum Reached {
    Cell(CellId),
    /// The list has only this many cells.
    End(usize),
}

/// Finds cell number `count`, counted from 1.
fn reach(heap: &Heap, list: &Value, count: usize) -> Outcome<Reached> {
    let Some(first) = heap.list(list)? else { return Ok(Reached::End(0)) };
    match heap.store.reach(first, count)? {
        (found, cell) if found == count => Ok(Reached::Cell(cell)),
        (_, last) if heap.store.is_dotted(last) => Err(Flaw::Dotted.into()),
        (length, _) => Ok(Reached::End(length)),
    }
}

fn skip(args: Args, if_short: fn(usize, usize) -> Outcome) -> Outcome {
    let (list, count) = (args.get(0), natural(args.get(1), "count")?);
    heap::with(|heap| {
        if count == 0 {
            return heap.list(list).map(|_| list.clone());
        }
        match reach(heap, list, count)? {
            Reached::Cell(cell) => Ok(heap.get(cell, Side::Cdr)),
            Reached::End(length) => if_short(count, length),
        }
    })
}

fn copy_all(heap: &mut Heap, lists: &[&Value]) -> Outcome<Chain> {
    // All are checked first, so that an error leaves nothing half built.
    for list in lists {
        heap.store.length(heap.list(list)?)?;
    }
    let mut chain = Chain::default();
    for list in lists {
        heap.store.push_copies(&mut chain, heap.cell(list), usize::MAX);
    }
    Ok(chain)
}

fn copy_start(heap: &mut Heap, first: CellId, count: usize) -> Value {
    let mut chain = Chain::default();
    heap.store.push_copies(&mut chain, Some(first), count);
    heap.finish(chain, &Value::NIL)
}

fn not_empty(heap: &Heap, list: &Value) -> Outcome<CellId> {
    heap.list(list)?.ok_or_else(|| error!("the list is empty, so it has no last element"))
}

fn natural(value: &Value, what: &str) -> Outcome<usize> {
    let number = value.whole("an integer")?;
    usize::try_from(number).map_err(|_| error!("the {what} {number} is out of range: it cannot be negative"))
}

fn out_of_range(what: &str, number: usize, length: usize) -> Error {
    error!("the {what} {number} is out of range for a list of {}", counted(length, "element"))
}
