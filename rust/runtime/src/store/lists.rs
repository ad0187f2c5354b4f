//! Cells seen as lists: measuring, building, copying and stepping along them.

use super::{Atom, CellId, END, Item, Rest, Side, Store};

/// Why a chain of cells is not a proper list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    Dotted,
    Circular,
}

/// A list that grows at its end. It owns a reference to its first cell, until [`Store::finish`].
#[derive(Default)]
pub struct Chain(Option<(CellId, CellId)>);

/// A place in a list that may change between steps. Whoever makes one gives it a reference to `cell`, and releases
/// that when done.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub cell: CellId,
    /// Brent's way to find a cycle: the cell seen when `steps` last was a power of two.
    mark: CellId,
    steps: u64,
}

impl Chain {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

impl Cursor {
    pub fn new(cell: CellId) -> Cursor {
        Cursor { cell, mark: cell, steps: 0 }
    }

    /// Moves on, and says whether it has met its mark.
    #[inline]
    fn step(&mut self, next: CellId) -> bool {
        let has_met = next == self.mark;
        self.cell = next;
        self.steps += 1;
        if self.steps & (self.steps - 1) == 0 {
            self.mark = next;
        }
        has_met
    }
}

impl<A: Atom> Store<A> {
    /// The number of cells of a list that may be dotted, and the last of them.
    pub fn span(&self, first: CellId) -> Result<(usize, CellId), Flaw> {
        let mut cursor = Cursor::new(first);
        while let Rest::Cell(next) = self.rest(cursor.cell) {
            if cursor.step(next) {
                return Err(Flaw::Circular);
            }
        }
        Ok((cursor.steps as usize + 1, cursor.cell))
    }

    /// The length of a proper list.
    pub fn length(&self, list: Option<CellId>) -> Result<usize, Flaw> {
        let Some(first) = list else { return Ok(0) };
        let (count, last) = self.span(first)?;
        if self.is_dotted(last) { Err(Flaw::Dotted) } else { Ok(count) }
    }

    pub fn is_dotted(&self, cell: CellId) -> bool {
        matches!(self.rest(cell), Rest::Dotted(_))
    }

    /// Goes over at most `limit` cells: how many there were, and the last of them. A ring may be gone round, but
    /// not for so long that it looks like a hang.
    pub fn reach(&self, first: CellId, limit: usize) -> Result<(usize, CellId), Flaw> {
        const LONGEST_RING_WALK: usize = 1_000_000;
        let mut cursor = Cursor::new(first);
        while let (Rest::Cell(next), true) = (self.rest(cursor.cell), cursor.steps as usize + 1 < limit) {
            if cursor.step(next) && limit > LONGEST_RING_WALK {
                return Err(Flaw::Circular);
            }
        }
        Ok((cursor.steps as usize + 1, cursor.cell))
    }

    #[inline(always)]
    pub fn push(&mut self, chain: &mut Chain, item: Item<A>) {
        let cell = self.allocate(item, END);
        match &mut chain.0 {
            Some((_, last)) => self.set_link(std::mem::replace(last, cell), cell.0),
            None => chain.0 = Some((cell, cell)),
        }
    }

    /// Pushes the first `count` elements of a list, or all that it has.
    pub fn push_copies(&mut self, chain: &mut Chain, mut list: Option<CellId>, count: usize) {
        for _ in 0..count {
            let Some(cell) = list else { break };
            let item = self.get(cell, Side::Car);
            self.push(chain, item);
            list = self.child(cell, Side::Cdr);
        }
    }

    pub fn finish(&mut self, chain: Chain, tail: Item<A>) -> Item<A> {
        let Some((first, last)) = chain.0 else { return tail };
        let link = self.link_to(tail);
        self.set_link(last, link);
        Item::Cell(first)
    }

    pub fn reversed(&mut self, mut list: Option<CellId>) -> Result<Item<A>, Flaw> {
        self.length(list)?;
        let mut link = END;
        while let Some(cell) = list {
            let item = self.get(cell, Side::Car);
            link = self.allocate(item, link).0;
            list = self.child(cell, Side::Cdr);
        }
        Ok(if link == END { Item::NIL } else { Item::Cell(CellId(link)) })
    }

    /// The next place, with a reference of its own. None at the end, and wherever [`Store::advance`] has more to check.
    #[inline]
    pub fn place_after(&mut self, mut place: Cursor) -> Option<Cursor> {
        let next = self.child(place.cell, Side::Cdr).filter(|next| !place.step(*next))?;
        self.retain(next);
        Some(place)
    }

    /// Moves to the next cell, if there is one.
    #[inline]
    pub fn advance(&mut self, cursor: &mut Cursor) -> Result<bool, Flaw> {
        match self.rest(cursor.cell) {
            Rest::End => Ok(false),
            Rest::Dotted(_) => Err(Flaw::Dotted),
            Rest::Cell(next) => {
                self.retain(next);
                self.release(cursor.cell);
                // The list may have changed since the mark was set, so meeting it is only a reason to look.
                if cursor.step(next) {
                    self.span(next)?;
                }
                Ok(true)
            }
        }
    }
}
