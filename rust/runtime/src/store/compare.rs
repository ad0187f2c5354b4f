//! Structural equality of cells, in time that is nearly linear even with cycles and sharing.

use std::hash::Hash;

use super::{Atom, CellId, Item, Rest, Store};
use crate::interned::{Map, new_map};

/// Sets of things taken to be equal. Meeting two of one set again proves nothing new, which is what ends a cycle
/// (Hopcroft and Karp's test for automata).
pub struct Classes<K> {
    parents: Map<K, K>,
}

impl<K: Copy + Eq + Hash> Classes<K> {
    pub fn new() -> Self {
        Classes { parents: new_map() }
    }

    /// Joins two sets, and says whether they were apart.
    pub fn join(&mut self, left: K, right: K) -> bool {
        let (left, right) = (self.root(left), self.root(right));
        left != right && self.parents.insert(left, right).is_none()
    }

    fn root(&mut self, mut key: K) -> K {
        while let Some(&parent) = self.parents.get(&key) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(key, grandparent);
            key = grandparent;
        }
        key
    }
}

impl<A: Atom> Store<A> {
    /// Whether both unfold into the same tree, with atoms that `same` accepts.
    pub fn equal(&self, left: CellId, right: CellId, mut same: impl FnMut(&A, &A) -> bool) -> bool {
        // Small lists are done before the bookkeeping would pay.
        const UNRECORDED_STEPS: usize = if cfg!(test) { 2 } else { 64 };
        let mut classes = Classes::new();
        let mut pending = Vec::new();
        let mut pair = Some((left, right));
        let mut steps = 0;
        while let Some((left, right)) = pair.take().or_else(|| pending.pop()) {
            steps += 1;
            // A cycle is entered through a shared cell, so recording those is enough to end. But two long rings
            // would take the product of their lengths, so record everything once cells must have repeated.
            let is_recorded =
                steps > UNRECORDED_STEPS && (steps > self.live || self.is_shared(left) || self.is_shared(right));
            if left == right || (is_recorded && !classes.join(left, right)) {
                continue;
            }
            match (self.rest(left), self.rest(right)) {
                (Rest::End, Rest::End) => {}
                (Rest::Cell(left), Rest::Cell(right)) => pair = Some((left, right)),
                (Rest::Dotted(left), Rest::Dotted(right)) => {
                    if !self.tails.get(left).zip(self.tails.get(right)).is_some_and(|(left, right)| same(left, right)) {
                        return false;
                    }
                }
                _ => return false,
            }
            match (self.peek_car(left), self.peek_car(right)) {
                (Some(Item::Atom(left)), Some(Item::Atom(right))) if same(left, right) => {}
                (Some(&Item::Cell(left)), Some(&Item::Cell(right))) => pending.extend(pair.replace((left, right))),
                _ => return false,
            }
        }
        true
    }
}
