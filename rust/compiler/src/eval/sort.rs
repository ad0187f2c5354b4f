//! Sorting by a comparison that may fail, or contradict itself.

use super::failure::Outcome;

/// The engine sorts no more elements than this by insertion alone.
const SMALL: usize = 16;

/// Equal elements keep their order.
pub(super) fn stable<T>(mut items: Vec<T>, less: &mut impl FnMut(&T, &T) -> Outcome<bool>) -> Outcome<Vec<T>> {
    if items.len() < 2 {
        return Ok(items);
    }
    let mut merged = Vec::with_capacity(items.len());
    let right = items.split_off(items.len() / 2);
    let mut left = stable(items, less)?.into_iter().peekable();
    let mut right = stable(right, less)?.into_iter().peekable();
    while let (Some(a), Some(b)) = (left.peek(), right.peek()) {
        merged.extend(if less(b, a)? { right.next() } else { left.next() });
    }
    merged.extend(left.chain(right));
    Ok(merged)
}

/// Leaves equal elements in the order that `Array.sort` leaves them in: it partitions long ranges around a median,
/// which moves equal elements past each other, and finishes with a stable sort.
pub(super) fn like_engine<T>(mut items: Vec<T>, less: &mut impl FnMut(&T, &T) -> Outcome<bool>) -> Outcome<Vec<T>> {
    let mut ranges = vec![(0, items.len(), 2 * items.len().max(1).ilog2())];
    while let Some((start, end, levels)) = ranges.pop() {
        if let Some(range) = items.get_mut(start..end).filter(|range| range.len() > SMALL && levels > 0) {
            let cut = start + partition(range, less)?;
            ranges.extend([(start, cut, levels - 1), (cut, end, levels - 1)]);
        }
    }
    stable(items, less)
}

fn partition<T>(items: &mut [T], less: &mut impl FnMut(&T, &T) -> Outcome<bool>) -> Outcome<usize> {
    let mut before =
        |items: &[T], a: usize, b: usize| items.get(a).zip(items.get(b)).map_or(Ok(false), |(a, b)| less(a, b));
    let (first, middle, last) = (0, items.len() / 2, items.len() - 1);
    let (lower, upper) = if before(items, first, middle)? { (first, middle) } else { (middle, first) };
    let pivot = match () {
        () if before(items, upper, last)? => upper,
        () if before(items, lower, last)? => last,
        () => lower,
    };
    let (mut low, mut high, mut pivot_now) = (0, items.len(), pivot);
    loop {
        while low != pivot && before(items, low, pivot_now)? {
            low += 1;
        }
        high = high.saturating_sub(1);
        while high != pivot && high > 0 && before(items, pivot_now, high)? {
            high -= 1;
        }
        if low >= high {
            return Ok(low);
        }
        if pivot_now == low || pivot_now == high {
            pivot_now = low + high - pivot_now;
        }
        items.swap(low, high);
        low += 1;
    }
}
