//! What an interpreter has to remember in order to count its strings and to free its cycles.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use ahash::AHashMap;

use crate::value::Value;
use crate::value::heap::{self, Charge};

/// A shorter string is paid for by the steps that making it costs.
const SHORTEST_COUNTED: usize = 32;
const FIRST_SWEEP_BYTES: usize = 1 << 20;
const FIRST_COLLECTION: usize = 4096;

pub(super) struct Memory {
    /// What was live when the interpreter was made.
    origin: isize,
    /// What its calls have added, in all.
    added: Cell<isize>,
    /// A string cannot tell when it is dropped, so it counts until a sweep finds it here alone.
    strings: RefCell<Vec<Rc<str>>>,
    string_bytes: Charge,
    next_sweep: Cell<usize>,
    /// The containers that were changed to hold another. Every cycle passes through one.
    suspects: RefCell<AHashMap<usize, Value>>,
    next_collection: Cell<usize>,
}

impl Default for Memory {
    fn default() -> Memory {
        Memory {
            origin: heap::live(),
            added: Cell::new(0),
            strings: RefCell::default(),
            string_bytes: Charge::default(),
            next_sweep: Cell::new(FIRST_SWEEP_BYTES),
            suspects: RefCell::default(),
            next_collection: Cell::new(FIRST_COLLECTION),
        }
    }
}

impl Memory {
    /// At most this many bytes remain of earlier calls. The first bound includes code that has since been dropped,
    /// and the second the forms of other modules.
    pub fn kept(&self) -> isize {
        self.added.get().min(heap::live() - self.origin).max(0)
    }

    pub fn set_kept(&self, bytes: isize) {
        self.added.set(bytes);
    }

    pub fn count_string(&self, text: &Rc<str>) {
        if text.len() >= SHORTEST_COUNTED {
            self.strings.borrow_mut().push(text.clone());
            self.string_bytes.set(self.string_bytes.get() + string_bytes(text));
            if self.string_bytes.get() > self.next_sweep.get() {
                self.sweep_strings();
            }
        }
    }

    /// Notes that `container` is about to hold `value`.
    pub fn note_store(&self, container: impl FnOnce() -> Value, value: &Value) {
        if value.address().is_some() {
            let container = container();
            if let Some(address) = container.address() {
                self.suspects.borrow_mut().entry(address).or_insert(container);
            }
        }
    }

    /// Frees cycles once enough of them may have gathered. Gives the number of containers that it looked at.
    pub fn collect_if_due(&self) -> usize {
        if self.suspects.borrow().len() < self.next_collection.get() {
            return 0;
        }
        let visited = self.collect();
        let survivors = self.suspects.borrow().len();
        self.next_collection.set(FIRST_COLLECTION.max(2 * survivors).max(visited / 4));
        visited
    }

    /// Frees what only this record keeps alive. Gives the number of entries that it looked at.
    pub fn sweep(&self) -> usize {
        let entries = self.suspects.borrow().len() + self.strings.borrow().len();
        self.suspects.borrow_mut().retain(|_, container| container.references() > 1);
        self.sweep_strings();
        entries
    }

    fn collect(&self) -> usize {
        let suspects = self.suspects.take().into_values().filter(|container| container.references() > 1);
        let (survivors, visited) = heap::collect(suspects.collect());
        self.suspects.replace(survivors.into_iter().filter_map(|value| Some((value.address()?, value))).collect());
        visited
    }

    fn sweep_strings(&self) {
        let mut strings = self.strings.borrow_mut();
        strings.retain(|text| Rc::strong_count(text) > 1);
        self.string_bytes.set(strings.iter().map(string_bytes).sum());
        self.next_sweep.set(FIRST_SWEEP_BYTES + self.string_bytes.get() * 3 / 2);
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        self.collect();
    }
}

fn string_bytes(text: &Rc<str>) -> usize {
    heap::boxed::<Rc<str>>() + text.len()
}
