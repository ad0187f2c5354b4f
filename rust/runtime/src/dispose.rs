//! Drops values without recursion.
//!
//! A list may hold an array that holds a list, and so on for a million levels, each freed from inside the last. So
//! only the outermost call on a thread drops anything; the inner ones leave their values to it.

use std::cell::RefCell;

use crate::abi::Value;
use crate::store::Atom;

pub fn dispose(mut values: Vec<Value>) {
    let is_outermost = WAITING.try_with(|waiting| match &mut *waiting.borrow_mut() {
        Some(waiting) => {
            waiting.append(&mut values);
            false
        }
        idle => idle.replace(Vec::new()).is_none(),
    });
    if is_outermost != Ok(true) {
        return;
    }
    while !values.is_empty() {
        drop(values);
        values = WAITING.replace(Some(Vec::new())).unwrap_or_default();
    }
    WAITING.set(None);
}

pub fn dispose_one(value: Value) {
    if value.drop_runs_code() {
        dispose(vec![value]);
    }
}

thread_local! {
    /// Present while this thread is dropping values.
    static WAITING: RefCell<Option<Vec<Value>>> = const { RefCell::new(None) };
}
