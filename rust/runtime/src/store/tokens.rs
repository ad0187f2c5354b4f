//! A list as the sequence of things to print.

use super::{Atom, CellId, Item, Rest, Store};
use crate::interned::{Map, new_map};

pub enum Token<'a, A> {
    /// Brackets, spaces, the dot of a dotted list, and `...` for a cell that contains itself.
    Text(&'static str),
    Atom(&'a A),
}

impl<A: Atom> Store<A> {
    /// Goes through the printed form of a list, to which the caller owns a reference.
    pub fn tokens<'a>(&'a self, first: CellId, mut emit: impl FnMut(Token<'a, A>)) {
        let mut path = Path { cells: Vec::new(), members: new_map() };
        // For each open bracket: the cell whose car is being printed, and the length of the path outside it.
        let mut open: Vec<(CellId, usize)> = Vec::new();
        let mut entering = Some(first);
        loop {
            if let Some(cell) = entering.take() {
                let outside = path.cells.len();
                if path.enter(self, cell) {
                    emit(Token::Text("("));
                    open.push((cell, outside));
                    entering = self.begin_car(cell, &mut emit);
                } else {
                    emit(Token::Text("..."));
                }
                continue;
            }
            let Some((cell, outside)) = open.last_mut() else { return };
            match self.rest(*cell) {
                Rest::Cell(next) if path.enter(self, next) => {
                    emit(Token::Text(" "));
                    *cell = next;
                    entering = self.begin_car(next, &mut emit);
                    continue;
                }
                Rest::Cell(_) => emit(Token::Text(" ...")),
                Rest::Dotted(tail) => {
                    emit(Token::Text(" . "));
                    self.tails.get(tail).into_iter().for_each(|atom| emit(Token::Atom(atom)));
                }
                Rest::End => {}
            }
            emit(Token::Text(")"));
            path.leave(*outside);
            open.pop();
        }
    }

    /// Emits a car that is an atom, or gives the one that is a list.
    fn begin_car<'a>(&'a self, cell: CellId, emit: &mut impl FnMut(Token<'a, A>)) -> Option<CellId> {
        match self.peek_car(cell)? {
            Item::Atom(atom) => emit(Token::Atom(atom)),
            Item::Cell(car) => return Some(*car),
        }
        None
    }
}

/// The cells between the outermost bracket and the one being printed. Only a shared cell can be met twice, so only
/// those are kept.
struct Path {
    cells: Vec<CellId>,
    members: Map<CellId, ()>,
}

impl Path {
    fn enter<A: Atom>(&mut self, store: &Store<A>, cell: CellId) -> bool {
        if store.is_shared(cell) {
            if self.members.insert(cell, ()).is_some() {
                return false;
            }
            self.cells.push(cell);
        }
        true
    }

    fn leave(&mut self, length: usize) {
        for cell in self.cells.drain(length..) {
            self.members.remove(&cell);
        }
    }
}
