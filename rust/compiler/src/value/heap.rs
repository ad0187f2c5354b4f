//! The memory that values take: counting it, freeing it without deep recursion, and freeing cycles.

use std::cell::Cell;
use std::mem::take;
use std::rc::Rc;

use ahash::AHashMap;

use super::{Array, Callable, Cons, Dictionary, Instance, Value, Variable};

thread_local! {
    static LIVE: Cell<isize> = const { Cell::new(0) };
    /// How many conses are being dropped, each within the last.
    static DROP_DEPTH: Cell<u8> = const { Cell::new(0) };
}

const MOST_DROP_DEPTH: u8 = 48;

/// The bytes that this thread's values take now.
pub fn live() -> isize {
    LIVE.get()
}

/// Frees those of the values, and of all that they lead to, which only each other keep alive. Gives back the values
/// that are still in use, and the number of containers visited.
///
/// A container with more references than were found inside the graph is in use, and so is all that it leads to.
/// That needs no list of roots, so it may run at any time.
pub fn collect(suspects: Vec<Value>) -> (Vec<Value>, usize) {
    let count = suspects.len();
    let mut index: AHashMap<usize, usize> = suspects.iter().filter_map(Value::address).zip(0..).collect();
    // Each container, with the references to it that are accounted for: at first only this one.
    let mut nodes: Vec<(Value, usize)> = suspects.into_iter().map(|value| (value, 1)).collect();
    let mut next = 0;
    while let Some((value, _)) = nodes.get(next) {
        value.clone().each_child(|child| {
            let Some(address) = child.address() else { return };
            let position = *index.entry(address).or_insert(nodes.len());
            match nodes.get_mut(position) {
                Some((_, references)) => *references += 1,
                None => nodes.push((child.clone(), 2)),
            }
        });
        next += 1;
    }

    let mut in_use = vec![false; nodes.len()];
    let mut pending: Vec<usize> =
        nodes.iter().enumerate().filter(|(_, (value, found))| value.references() > *found).map(|(at, _)| at).collect();
    while let Some(position) = pending.pop() {
        if let (Some(mark @ false), Some((value, _))) = (in_use.get_mut(position), nodes.get(position)) {
            *mark = true;
            value.each_child(|child| pending.extend(child.address().and_then(|address| index.get(&address))));
        }
    }

    let visited = nodes.len();
    let mut survivors = Vec::new();
    for (position, ((value, _), in_use)) in nodes.into_iter().zip(in_use).enumerate() {
        if !in_use {
            value.empty(&mut Garbage::default());
        } else if position < count {
            survivors.push(value);
        }
    }
    (survivors, visited)
}

/// Bytes that count as live until this is dropped.
#[derive(Default)]
pub struct Charge(Cell<usize>);

impl Charge {
    pub fn new(bytes: usize) -> Charge {
        grow(bytes);
        Charge(Cell::new(bytes))
    }

    pub fn get(&self) -> usize {
        self.0.get()
    }

    pub fn set(&self, bytes: usize) {
        shrink(self.0.replace(bytes));
        grow(bytes);
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        shrink(self.0.get());
    }
}

/// The size of an `Rc<T>`'s allocation, with the allocator's own word.
pub const fn boxed<T>() -> usize {
    size_of::<T>() + 3 * size_of::<usize>()
}

pub(super) fn grow(bytes: usize) {
    LIVE.set(LIVE.get() + bytes as isize);
}

fn shrink(bytes: usize) {
    LIVE.set(LIVE.get() - bytes as isize);
}

impl Value {
    /// The identity of a value that can hold others.
    pub fn address(&self) -> Option<usize> {
        Some(match self {
            Value::Cons(cons) => Rc::as_ptr(cons).addr(),
            Value::Array(array) => Rc::as_ptr(array).addr(),
            Value::Dictionary(dictionary) => Rc::as_ptr(dictionary).addr(),
            Value::Callable(callable) | Value::Signal(callable) => Rc::as_ptr(callable).addr(),
            Value::Cell(cell) => Rc::as_ptr(cell).addr(),
            Value::Instance(instance) => Rc::as_ptr(instance).addr(),
            _ => return None,
        })
    }

    /// The number of references to a container; 0 for any other value.
    pub(crate) fn references(&self) -> usize {
        match self {
            Value::Cons(cons) => Rc::strong_count(cons),
            Value::Array(array) => Rc::strong_count(array),
            Value::Dictionary(dictionary) => Rc::strong_count(dictionary),
            Value::Callable(callable) | Value::Signal(callable) => Rc::strong_count(callable),
            Value::Cell(cell) => Rc::strong_count(cell),
            Value::Instance(instance) => Rc::strong_count(instance),
            _ => 0,
        }
    }

    fn each_child(&self, mut visit: impl FnMut(&Value)) {
        match self {
            Value::Cons(cons) => [&cons.car, &cons.cdr].into_iter().for_each(|half| visit(&half.borrow())),
            Value::Array(array) => array.items.borrow().iter().for_each(visit),
            Value::Dictionary(dictionary) => {
                for (key, value) in dictionary.table.borrow().entries.iter().filter_map(|entry| entry.pair.as_ref()) {
                    visit(key);
                    visit(value);
                }
            }
            Value::Callable(callable) | Value::Signal(callable) => callable.held.iter().for_each(visit),
            Value::Cell(cell) => visit(&cell.contents.borrow()),
            Value::Instance(instance) => instance.slots.borrow().iter().for_each(visit),
            _ => {}
        }
    }

    /// Moves out all that a container holds. A shared function keeps its values: no cycle is made of functions alone.
    fn empty(self, garbage: &mut Garbage) {
        match self {
            Value::Cons(cons) => garbage.extend([cons.car.take(), cons.cdr.take()]),
            Value::Array(array) => garbage.extend(array.items.take()),
            Value::Dictionary(dictionary) => dictionary.empty(garbage),
            Value::Callable(mut callable) | Value::Signal(mut callable) => {
                garbage.extend(Rc::get_mut(&mut callable).map(|callable| take(&mut callable.held)).unwrap_or_default());
            }
            Value::Cell(cell) => garbage.extend([cell.contents.take()]),
            Value::Instance(instance) => garbage.extend(instance.slots.take()),
            _ => {}
        }
    }
}

/// Containers on their way to being dropped. Each is emptied first, so that no drop leads to another.
#[derive(Default)]
struct Garbage {
    /// Kept apart so that a plain list needs no allocation.
    next: Option<Value>,
    rest: Vec<Value>,
}

impl Garbage {
    fn extend(&mut self, values: impl IntoIterator<Item = Value>) {
        for value in values {
            if value.references() == 1 {
                self.rest.extend(self.next.replace(value));
            }
        }
    }
}

impl Drop for Garbage {
    fn drop(&mut self) {
        while let Some(value) = self.next.take().or_else(|| self.rest.pop()) {
            value.empty(self);
        }
    }
}

impl Dictionary {
    fn empty(&self, garbage: &mut Garbage) {
        garbage
            .extend(self.table.take().entries.into_iter().filter_map(|entry| entry.pair).flat_map(<[Value; 2]>::from));
    }
}

impl Drop for Cons {
    fn drop(&mut self) {
        shrink(boxed::<Cons>());
        let (car, cdr) = (self.car.get_mut(), self.cdr.get_mut());
        if car.references() + cdr.references() == 0 {
            return;
        }
        // Recursion is the quicker way, and most lists are small enough for it.
        let (halves, depth) = ([take(car), take(cdr)], DROP_DEPTH.get());
        if depth < MOST_DROP_DEPTH {
            DROP_DEPTH.set(depth + 1);
            drop(halves);
            DROP_DEPTH.set(depth);
        } else {
            Garbage::default().extend(halves);
        }
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        Garbage::default().extend(self.items.take());
    }
}

impl Drop for Dictionary {
    fn drop(&mut self) {
        self.empty(&mut Garbage::default());
    }
}

impl Drop for Callable {
    fn drop(&mut self) {
        Garbage::default().extend(take(&mut self.held));
    }
}

impl Drop for Variable {
    fn drop(&mut self) {
        Garbage::default().extend([self.contents.take()]);
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        Garbage::default().extend(self.slots.take());
    }
}
