//! Reading and building sequences while scripts run in between, and may change them.

use std::mem::{forget, replace, take};

use crate::abi::Value;
use crate::error::{Outcome, expected};
use crate::heap::{self, Heap};
use crate::store::{CellId, Chain, Cursor, Item, Side};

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
    cells: [Option<CellId>; AHEAD],
    values: [Value; AHEAD],
    /// At the last cell that was read. It carries the search for a cycle.
    last: Option<Cursor>,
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
        let mut walk =
            ListWalk { cells: [None; AHEAD], values: [Value::NIL; AHEAD], last: None, given: 0, read: 0, changes: 0 };
        heap::with(|heap| {
            if let Some(first) = heap.list(list)? {
                heap.store.retain(first);
                walk.read_from(heap, Cursor::new(first), AHEAD);
            }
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
        let current = self.given.checked_sub(1).and_then(|index| *self.cells.get(index)?);
        let Some((mut place, cell)) = self.last.zip(current) else { return Ok(false) };
        place.cell = cell;
        self.values.iter_mut().take(self.read).skip(self.given).for_each(|value| *value = Value::NIL);
        heap::with(|heap| {
            heap.store.retain(place.cell);
            self.release(heap);
            let has_more = heap.store.advance(&mut place);
            if has_more == Ok(true) {
                // A callback that has changed a list is likely to do so again.
                self.read_from(heap, place, if is_stale { 1 } else { AHEAD });
            } else {
                heap.store.release(place.cell);
            }
            Ok(has_more?)
        })
    }

    /// Takes over a reference to the cell at `place`. A flaw further on is left until the walk comes to it.
    fn read_from(&mut self, heap: &mut Heap, mut place: Cursor, count: usize) {
        let mut read = 0;
        for (cell, value) in self.cells.iter_mut().zip(&mut self.values) {
            *cell = Some(place.cell);
            // It is null, having been given or dropped.
            forget(replace(value, heap.get(place.cell, Side::Car)));
            read += 1;
            match if read < count { heap.store.place_after(place) } else { None } {
                Some(next) => place = next,
                None => break,
            }
        }
        (self.last, self.read, self.changes) = (Some(place), read, heap::changes());
    }

    fn release(&mut self, heap: &mut Heap) {
        self.cells.iter().take(self.read).flatten().for_each(|cell| heap.store.release(*cell));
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
    #[inline(always)]
    fn push(&mut self, value: Value) {
        const BATCH: usize = 64;
        self.batch.push(value);
        if self.batch.len() == BATCH {
            self.flush();
        }
    }

    fn finish(mut self) -> Value {
        heap::with(|heap| {
            heap.push_all(&mut self.chain, &self.batch);
            heap.finish(take(&mut self.chain), &Value::NIL)
        })
    }
}

impl ListBuilder {
    #[inline(never)]
    fn flush(&mut self) {
        heap::with(|heap| heap.push_all(&mut self.chain, &self.batch));
        self.batch.clear();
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
