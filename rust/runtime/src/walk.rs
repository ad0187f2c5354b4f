//! Reading and building sequences while scripts run in between, and may change them.

use std::mem::take;

use crate::abi::Value;
use crate::error::{Outcome, expected};
use crate::heap;
use crate::store::{Chain, Cursor, Item, Side};

/// Gives each element only when asked for it, so that it sees what a callback has changed.
pub trait Walk: Sized {
    fn over(sequence: &Value) -> Outcome<Self>;

    fn next(&mut self) -> Outcome<Option<Value>>;
}

/// Collects results.
pub trait Build: Default {
    fn push(&mut self, value: Value);

    fn finish(self) -> Value;
}

/// Keeps its cell alive, so the list may be dropped meanwhile.
pub struct ListWalk {
    cursor: Option<Cursor>,
    has_started: bool,
}

/// Goes by index, as GDScript's `for` does.
pub struct ArrayWalk {
    array: Value,
    index: i64,
}

#[derive(Default)]
pub struct ListBuilder {
    chain: Chain,
    /// Values wait here to share one turn of the lock. They are few, since each may be holding a `Cons` object.
    batch: Vec<Value>,
}

impl Walk for ListWalk {
    fn over(list: &Value) -> Outcome<ListWalk> {
        heap::with(|heap| {
            let first = heap.list(list)?.inspect(|cell| heap.store.retain(*cell));
            Ok(ListWalk { cursor: first.map(Cursor::new), has_started: false })
        })
    }

    #[inline]
    fn next(&mut self) -> Outcome<Option<Value>> {
        let Some(cursor) = &mut self.cursor else { return Ok(None) };
        let has_started = std::mem::replace(&mut self.has_started, true);
        heap::with(|heap| {
            let has_more = !has_started || heap.store.advance(cursor)?;
            Ok(has_more.then(|| heap.get(cursor.cell, Side::Car)))
        })
    }
}

impl Drop for ListWalk {
    fn drop(&mut self) {
        if let Some(cursor) = self.cursor {
            heap::with(|heap| heap.store.release(cursor.cell));
        }
    }
}

impl Walk for ArrayWalk {
    fn over(array: &Value) -> Outcome<ArrayWalk> {
        if array.is_array() {
            Ok(ArrayWalk { array: array.clone(), index: 0 })
        } else {
            Err(expected("an array", array))
        }
    }

    #[inline]
    fn next(&mut self) -> Outcome<Option<Value>> {
        self.index += 1;
        Ok(self.array.element(self.index - 1))
    }
}

impl Build for ListBuilder {
    #[inline]
    fn push(&mut self, value: Value) {
        const BATCH: usize = 32;
        self.batch.push(value);
        if self.batch.len() == BATCH {
            heap::with(|heap| heap.push_all(&mut self.chain, &self.batch));
            self.batch.clear();
        }
    }

    fn finish(mut self) -> Value {
        heap::with(|heap| {
            heap.push_all(&mut self.chain, &self.batch);
            heap.finish(take(&mut self.chain), &Value::NIL)
        })
    }
}

impl Drop for ListBuilder {
    fn drop(&mut self) {
        if !self.chain.is_empty() {
            heap::with(|heap| {
                let unfinished = heap.store.finish(take(&mut self.chain), Item::NIL);
                heap.store.discard(unfinished);
            });
        }
    }
}

impl Build for Vec<Value> {
    #[inline]
    fn push(&mut self, value: Value) {
        Vec::push(self, value);
    }

    fn finish(self) -> Value {
        Value::array(self)
    }
}
