//! A stable sort that any comparison can be trusted with: one that fails, or contradicts itself.

use super::operators;
use crate::abi::Value;
use crate::callee::Callee;
use crate::error::Outcome;
use crate::heap;
use crate::spec::Args;

pub fn sort(args: Args) -> Outcome {
    let less = if args.get(1).is_nil() { None } else { Some(Callee::new(args.get(1))?) };
    let mut values: Vec<Value> = heap::with(|heap| heap.elements(args.get(0)).map(Iterator::collect))?;
    let sorted = match less {
        Some(less) => merge_sort(&values, |a, b| Ok(less.call(&[a, b])?.is_true()))?,
        None if values.iter().all(|value| value.int().is_some()) => {
            values.sort_unstable_by_key(Value::int);
            values.iter().collect()
        }
        None => merge_sort(&values, operators::is_less)?,
    };
    Ok(heap::with(|heap| heap.list_of(sorted)))
}

/// The standard library's sort may panic on a comparison that is not an order, and cannot stop at an error.
fn merge_sort(values: &[Value], less: impl Fn(&Value, &Value) -> Outcome<bool>) -> Outcome<Vec<&Value>> {
    let mut runs: Vec<&Value> = values.iter().collect();
    let mut merged = Vec::with_capacity(runs.len());
    let mut width = 1;
    while width < runs.len() {
        for both in runs.chunks(2 * width) {
            let (mut left, mut right) = both.split_at(width.min(both.len()));
            while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
                if less(b, a)? {
                    merged.push(*b);
                    right = after_b;
                } else {
                    merged.push(*a);
                    left = after_a;
                }
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut runs, &mut merged);
        merged.clear();
        width *= 2;
    }
    Ok(runs)
}
