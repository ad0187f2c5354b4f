//! Reading and building sequences while scripts run in between, and may change them.

use std::mem::{replace, take};

use crate::abi::Value;
use crate::error::{Outcome, expected};
use crate::heap::{self, Heap};
use crate::store::{Chain, Cursor, Item, Side};

/// Gives each element as it is when asked for, so that a callback may change the later ones.
pub trait Walk: Sized {
    fn over(sequence: &Value) -> Outcome<Self>;

    fn next(&mut self) -> Outcome<Option<Value>>;
}

/// Collects results.
pub trait Build: Default {
    fn push(&mut self, value: Value);

    fn finish(self) -> Value;
}

/// Reads several elements in one turn of the lock, which otherwise takes a fifth of a `list_filter`'s time, and reads
/// them again if any cell has changed since. It keeps their cells alive, so the list may be dropped meanwhile.
pub struct ListWalk {
    places: [Option<Cursor>; AHEAD],
    values: [Value; AHEAD],
    given: usize,
    read: usize,
    /// [`heap::changes`] at the time of reading.
    changes: u64,
}

const AHEAD: usize = 16;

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
        let mut walk = ListWalk { places: [None; AHEAD], values: [Value::NIL; AHEAD], given: 0, read: 0, changes: 0 };
        heap::with(|heap| {
            let first = heap.list(list)?.inspect(|cell| heap.store.retain(*cell));
            walk.read_from(heap, first.map(Cursor::new), AHEAD);
            Outcome::Ok(())
        })?;
        Ok(walk)
    }

    #[inline(always)]
    fn next(&mut self) -> Outcome<Option<Value>> {
        let is_stale = self.given > 0 && self.changes != heap::changes();
        if (is_stale || self.given == self.read) && !self.read_on(is_stale)? {
            return Ok(None);
        }
        self.given += 1;
        Ok(self.values.get_mut(self.given - 1).map(|value| replace(value, Value::NIL)))
    }
}

impl ListWalk {
    /// Reads what now follows the element given last, and says whether there is anything.
    fn read_on(&mut self, is_stale: bool) -> Outcome<bool> {
        let Some(mut place) = self.given.checked_sub(1).and_then(|last| *self.places.get(last)?) else {
            return Ok(false);
        };
        self.values.iter_mut().take(self.read).skip(self.given).for_each(|value| *value = Value::NIL);
        heap::with(|heap| {
            heap.store.retain(place.cell);
            self.release(heap);
            let has_more = heap.store.advance(&mut place);
            if has_more == Ok(true) {
                // A callback that has changed a list is likely to do so again.
                self.read_from(heap, Some(place), if is_stale { 1 } else { AHEAD });
            } else {
                heap.store.release(place.cell);
            }
            Ok(has_more?)
        })
    }

    /// Takes over a reference to the cell at `place`. A flaw further on is left until the walk comes to it.
    fn read_from(&mut self, heap: &mut Heap, mut place: Option<Cursor>, count: usize) {
        self.changes = heap::changes();
        for (slot, value) in self.places.iter_mut().zip(&mut self.values) {
            let Some(here) = place else { break };
            (*slot, *value) = (place, heap.get(here.cell, Side::Car));
            self.read += 1;
            place = if self.read < count { heap.store.place_after(here) } else { None };
        }
    }

    fn release(&mut self, heap: &mut Heap) {
        self.places.iter().take(self.read).flatten().for_each(|place| heap.store.release(place.cell));
        (self.given, self.read) = (0, 0);
    }
}

impl Drop for ListWalk {
    fn drop(&mut self) {
        if self.read > 0 {
            heap::with(|heap| self.release(heap));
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
