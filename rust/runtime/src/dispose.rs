//! Drops values without recursion.
//!
//! A list may hold an array that holds a list, and so on for a million levels, each freed from inside the last. So
//! only the outermost call on a thread drops anything; the inner ones leave their values to it.

use std::cell::RefCell;

use godot::builtin::VariantType;

use crate::abi::{Value, name};
use crate::interned::new_map;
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
        KEPT_SCRIPTS.with_borrow_mut(|kept| kept.as_mut().map(|kept| find_scripts(&values, kept)));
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

/// Godot crashes when it frees a lambda that has the last reference to its script. At exit, after GDScript has let go of
/// its scripts, a lambda in a cycle is just that. So the scripts of the lambdas that `work` disposes of outlive it.
pub fn keeping_scripts(work: impl FnOnce()) {
    KEPT_SCRIPTS.set(Some(Vec::new()));
    work();
    drop(KEPT_SCRIPTS.take());
}

fn find_scripts(values: &[Value], scripts: &mut Vec<Value>) {
    let (mut pending, mut seen) = (values.to_vec(), new_map());
    while let Some(value) = pending.pop() {
        let ask = |method| value.call(method, &[]).ok();
        match value.kind() {
            _ if value.identity().is_some_and(|identity| seen.contains_key(&identity)) => continue,
            VariantType::CALLABLE => {
                scripts.extend(ask(name!("get_object")));
                pending.extend(ask(name!("get_bound_arguments")));
            }
            VariantType::DICTIONARY => pending.extend(ask(name!("keys")).into_iter().chain(ask(name!("values")))),
            VariantType::ARRAY => _ = value.with_elements(|elements| pending.extend_from_slice(elements)),
            _ => {}
        }
        seen.extend(value.identity().map(|identity| (identity, value)));
    }
}

thread_local! {
    static KEPT_SCRIPTS: RefCell<Option<Vec<Value>>> = const { RefCell::new(None) };

    /// Present while this thread is dropping values.
    static WAITING: RefCell<Option<Vec<Value>>> = const { RefCell::new(None) };
}
