//! Tables that give one value for each name.

use std::collections::HashMap;
use std::hash::BuildHasherDefault;

use godot::builtin::VariantType;
use parking_lot::Mutex;

use crate::abi::Value;
use crate::error::{Outcome, expected};

/// A map that can be a `static`. Its keys are addresses and ids, which no outsider chooses.
pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<ahash::AHasher>>;

pub const fn new_map<K, V>() -> Map<K, V> {
    HashMap::with_hasher(BuildHasherDefault::new())
}

/// Keyed by the address of a `StringName`, which the entry keeps alive, so that a look-up never reads the text.
pub struct Interned(Mutex<Map<usize, (Value, Value)>>);

impl Interned {
    pub const fn new() -> Interned {
        Interned(Mutex::new(new_map()))
    }

    /// The value for a `String` or `StringName`. `make` runs unlocked; if two threads race, the first to end wins.
    #[inline]
    pub fn get_or_make(&self, name: &Value, make: impl FnOnce(&str) -> Outcome) -> Outcome {
        match self.get(name) {
            Some(value) => Ok(value),
            None => self.add(name, make),
        }
    }

    /// The value for a `StringName`.
    #[inline]
    pub fn get(&self, name: &Value) -> Option<Value> {
        let key = name.identity().filter(|_| name.kind() == VariantType::STRING_NAME)?;
        self.0.lock().get(&key).map(|(_, value)| value.clone())
    }

    pub fn clear(&self) {
        let entries = std::mem::take(&mut *self.0.lock());
        drop(entries);
    }

    fn add(&self, text: &Value, make: impl FnOnce(&str) -> Outcome) -> Outcome {
        let name = text.is_text().then(|| Value::construct(VariantType::STRING_NAME, &[text])).flatten();
        let name = name.ok_or_else(|| expected("a name, as a String or StringName", text))?;
        if let Some(value) = self.get(&name) {
            return Ok(value);
        }
        let value = make(&name.variant().to_string())?;
        let key = name.identity().unwrap_or_default();
        let winner = self.0.lock().entry(key).or_insert_with(|| (name, value.clone())).1.clone();
        Ok(winner)
    }
}
