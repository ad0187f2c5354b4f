//! Arrays and dictionaries. They only store: comparing and converting cost steps, and so are the interpreter's work.

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use ahash::AHashMap;

use super::Value;
use super::heap::{self, Charge};
use crate::engine::VariantType;
use crate::types::Type;

pub struct Array {
    /// `Array`, or one of the packed types.
    pub ty: VariantType,
    /// The type of a typed array's elements.
    pub(crate) element: RefCell<Option<Rc<Type>>>,
    pub(crate) read_only: Cell<bool>,
    pub(super) items: RefCell<Vec<Value>>,
    charge: Charge,
}

/// Keeps its keys in the order of their insertion.
pub struct Dictionary {
    /// The types of a typed dictionary's keys and values.
    pub(crate) types: RefCell<Option<Rc<(Type, Type)>>>,
    pub(crate) read_only: Cell<bool>,
    pub(super) table: RefCell<Table>,
    charge: Charge,
}

#[derive(Default)]
pub(super) struct Table {
    pub(super) entries: Vec<Entry>,
    /// The latest entry with each hash.
    latest: AHashMap<u64, usize>,
    len: usize,
}

pub(super) struct Entry {
    /// `None` once erased.
    pub(super) pair: Option<(Value, Value)>,
    hash: u64,
    /// The entry before this one with the same hash.
    earlier: Option<usize>,
}

impl Array {
    pub fn new(ty: VariantType, items: Vec<Value>) -> Rc<Array> {
        let charge = Charge::new(Array::bytes(&items));
        Rc::new(Array { ty, element: RefCell::new(None), read_only: Cell::new(false), items: items.into(), charge })
    }

    /// An array of the same type with other elements.
    pub(crate) fn like(&self, items: Vec<Value>) -> Value {
        let array = Array::new(self.ty, items);
        array.element.replace(self.element.borrow().clone());
        Value::Array(array)
    }

    pub fn len(&self) -> usize {
        self.items.borrow().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn get(&self, index: usize) -> Option<Value> {
        self.items.borrow().get(index).cloned()
    }

    pub fn to_vec(&self) -> Vec<Value> {
        self.items.borrow().clone()
    }

    /// The elements as they are at each step, so that a loop's body may change the array.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Value> {
        (0..).map_while(|index| self.get(index))
    }

    pub(crate) fn items(&self) -> Ref<'_, Vec<Value>> {
        self.items.borrow()
    }

    pub(crate) fn edit<T>(&self, change: impl FnOnce(&mut Vec<Value>) -> T) -> T {
        let mut items = self.items.borrow_mut();
        let result = change(&mut items);
        self.charge.set(Array::bytes(&items));
        result
    }

    fn bytes(items: &Vec<Value>) -> usize {
        heap::boxed::<Array>() + items.capacity() * size_of::<Value>()
    }
}

impl Dictionary {
    pub(crate) const ENTRY_BYTES: usize = size_of::<Entry>() + 32;

    pub(crate) fn new() -> Rc<Dictionary> {
        let charge = Charge::new(heap::boxed::<Dictionary>());
        Rc::new(Dictionary {
            types: RefCell::new(None),
            read_only: Cell::new(false),
            table: RefCell::default(),
            charge,
        })
    }

    pub fn len(&self) -> usize {
        self.table.borrow().len
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn pairs(&self) -> Vec<(Value, Value)> {
        self.table.borrow().entries.iter().filter_map(|entry| entry.pair.clone()).collect()
    }

    /// The key and value at a position, unless they were erased.
    pub(crate) fn pair(&self, position: usize) -> Option<(Value, Value)> {
        self.table.borrow().entries.get(position)?.pair.clone()
    }

    /// The first key at or after a position, with its own position.
    pub(crate) fn key_from(&self, start: usize) -> Option<(usize, Value)> {
        let table = self.table.borrow();
        let mut entries = table.entries.iter().enumerate().skip(start);
        entries.find_map(|(position, entry)| Some((position, entry.pair.as_ref()?.0.clone())))
    }

    /// The positions at which a key with this hash may be.
    pub(crate) fn candidates(&self, hash: u64) -> impl Iterator<Item = usize> {
        let latest = self.table.borrow().latest.get(&hash).copied();
        std::iter::successors(latest, |&position| self.table.borrow().entries.get(position)?.earlier)
    }

    /// Adds a key that is not there yet.
    pub(crate) fn push(&self, hash: u64, key: Value, value: Value) {
        let mut table = self.table.borrow_mut();
        // Closing the gaps moves the entries, so it waits for an insertion: a loop may erase as it goes.
        if table.entries.len() > 2 * table.len + 8 {
            for entry in std::mem::take(&mut *table).entries {
                if let Some(pair) = entry.pair {
                    table.push(entry.hash, pair);
                }
            }
        }
        table.push(hash, (key, value));
        self.charge.set(heap::boxed::<Dictionary>() + table.entries.capacity() * Dictionary::ENTRY_BYTES);
    }

    pub(crate) fn replace(&self, position: usize, value: Value) {
        if let Some(Entry { pair: Some(pair), .. }) = self.table.borrow_mut().entries.get_mut(position) {
            pair.1 = value;
        }
    }

    pub(crate) fn erase(&self, position: usize) {
        let table = &mut *self.table.borrow_mut();
        let Some(entry) = table.entries.get_mut(position).filter(|entry| entry.pair.is_some()) else { return };
        entry.pair = None;
        table.len -= 1;
        if table.latest.get(&entry.hash) == Some(&position) {
            match entry.earlier {
                Some(earlier) => table.latest.insert(entry.hash, earlier),
                None => table.latest.remove(&entry.hash),
            };
        }
    }

    /// How many positions there are, erased ones included.
    pub(crate) fn extent(&self) -> usize {
        self.table.borrow().entries.len()
    }

    pub(crate) fn clear(&self) {
        self.table.take();
        self.charge.set(heap::boxed::<Dictionary>());
    }
}

impl Table {
    fn push(&mut self, hash: u64, pair: (Value, Value)) {
        let earlier = self.latest.insert(hash, self.entries.len());
        self.entries.push(Entry { pair: Some(pair), hash, earlier });
        self.len += 1;
    }
}
