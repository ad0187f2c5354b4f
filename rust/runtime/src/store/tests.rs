//! The store against a simple model: a vector of pairs that are never freed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Counts its copies, which shows an atom that was leaked.
#[derive(Clone)]
struct Number(Option<(u8, Rc<()>)>);

impl Atom for Number {
    const NIL: Number = Number(None);

    fn is_nil(&self) -> bool {
        self.0.is_none()
    }

    fn drop_runs_code(&self) -> bool {
        self.number().is_some_and(|number| number % 2 == 1)
    }
}

impl Number {
    fn number(&self) -> Option<u8> {
        self.0.as_ref().map(|(number, _)| *number)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Datum {
    Atom(Option<u8>),
    Pair(usize),
}

#[derive(Debug, Clone)]
enum Step {
    Atom(usize, Option<u8>),
    List(usize, Vec<usize>, usize),
    Cons(usize, usize, usize),
    Get(usize, usize, Side),
    Set(usize, Side, usize),
    Copy(usize, usize),
    Reverse(usize, usize),
    Advance(usize),
}

const VARIABLES: usize = 5;

/// The same variables, in the store and in the model.
struct Twins {
    store: Store<Number>,
    items: Vec<Item<Number>>,
    pairs: Vec<[Datum; 2]>,
    data: Vec<Datum>,
    copies: Rc<()>,
}

impl Twins {
    fn new() -> Twins {
        let items = (0..VARIABLES).map(|_| Item::NIL).collect();
        let data = vec![Datum::Atom(None); VARIABLES];
        Twins { store: Store::new(), items, pairs: Vec::new(), data, copies: Rc::new(()) }
    }

    fn read(&mut self, variable: usize) -> Item<Number> {
        match &self.items[variable] {
            Item::Atom(atom) => Item::Atom(atom.clone()),
            &Item::Cell(cell) => {
                self.store.retain(cell);
                Item::Cell(cell)
            }
        }
    }

    fn write(&mut self, variable: usize, item: Item<Number>, datum: Datum) {
        let old = replace(&mut self.items[variable], item);
        self.store.discard(old);
        self.data[variable] = datum;
    }

    fn pair(&self, variable: usize) -> Option<(CellId, usize)> {
        match (&self.items[variable], self.data[variable]) {
            (&Item::Cell(cell), Datum::Pair(pair)) => Some((cell, pair)),
            _ => None,
        }
    }

    fn model_list(&mut self, elements: &[Datum], tail: Datum) -> Datum {
        elements.iter().rev().fold(tail, |rest, element| {
            self.pairs.push([*element, rest]);
            Datum::Pair(self.pairs.len() - 1)
        })
    }

    fn model_elements(&self, first: usize) -> Result<Vec<Datum>, Flaw> {
        let (mut rest, mut elements) = (Datum::Pair(first), Vec::new());
        while let Datum::Pair(pair) = rest {
            if elements.len() > self.pairs.len() {
                return Err(Flaw::Circular);
            }
            elements.push(self.pairs[pair][0]);
            rest = self.pairs[pair][1];
        }
        if rest == Datum::Atom(None) { Ok(elements) } else { Err(Flaw::Dotted) }
    }

    fn model_equal(&self, left: Datum, right: Datum, assumed: &mut BTreeSet<(usize, usize)>) -> bool {
        let (Datum::Pair(a), Datum::Pair(b)) = (left, right) else { return left == right };
        !assumed.insert((a, b))
            || (0..2).all(|side| self.model_equal(self.pairs[a][side], self.pairs[b][side], assumed))
    }

    /// Gives up on a text that sharing makes huge.
    fn model_text(&self, datum: Datum, path: &[usize]) -> Option<String> {
        let mut pair = match datum {
            Datum::Atom(atom) => return Some(format!("{atom:?}")),
            Datum::Pair(pair) if path.contains(&pair) => return Some("...".into()),
            Datum::Pair(pair) => pair,
        };
        let (mut path, mut text) = (path.to_vec(), String::new());
        while text.len() < 2000 {
            path.push(pair);
            text += &self.model_text(self.pairs[pair][0], &path)?;
            match self.pairs[pair][1] {
                Datum::Atom(None) => return Some(format!("({text})")),
                Datum::Atom(atom) => return Some(format!("({text} . {atom:?})")),
                Datum::Pair(next) if path.contains(&next) => return Some(format!("({text} ...)")),
                Datum::Pair(next) => pair = next,
            }
            text.push(' ');
        }
        None
    }

    fn run(&mut self, step: Step) -> Option<()> {
        match step {
            Step::Atom(to, number) => {
                let atom = Number(number.map(|number| (number, self.copies.clone())));
                self.write(to, Item::Atom(atom), Datum::Atom(number));
            }
            Step::List(to, elements, tail) => {
                let mut chain = Chain::default();
                for element in &elements {
                    let item = self.read(*element);
                    self.store.push(&mut chain, item);
                }
                let end = self.read(tail);
                let list = self.store.finish(chain, end);
                let elements: Vec<_> = elements.iter().map(|element| self.data[*element]).collect();
                let datum = self.model_list(&elements, self.data[tail]);
                self.write(to, list, datum);
            }
            Step::Cons(to, car, cdr) => {
                let halves = (self.read(car), self.read(cdr));
                let cell = self.store.cons(halves.0, halves.1);
                let datum = self.model_list(&[self.data[car]], self.data[cdr]);
                self.write(to, Item::Cell(cell), datum);
            }
            Step::Get(to, from, side) => {
                let (cell, pair) = self.pair(from)?;
                let item = self.store.get(cell, side);
                self.write(to, item, self.pairs[pair][side as usize]);
            }
            Step::Set(target, side, from) => {
                let (cell, pair) = self.pair(target)?;
                let item = self.read(from);
                self.store.set(cell, side, item);
                self.pairs[pair][side as usize] = self.data[from];
            }
            Step::Copy(to, from) => {
                let (cell, pair) = self.pair(from)?;
                let elements = self.model_elements(pair).ok()?;
                let mut chain = Chain::default();
                self.store.push_copies(&mut chain, Some(cell), usize::MAX);
                let (list, datum) =
                    (self.store.finish(chain, Item::NIL), self.model_list(&elements, Datum::Atom(None)));
                self.write(to, list, datum);
            }
            Step::Reverse(to, from) => {
                let (cell, pair) = self.pair(from)?;
                let (list, elements) = (self.store.reversed(Some(cell)), self.model_elements(pair));
                assert_eq!(list.as_ref().err(), elements.as_ref().err());
                let elements: Vec<_> = elements.ok()?.into_iter().rev().collect();
                let datum = self.model_list(&elements, Datum::Atom(None));
                self.write(to, list.ok()?, datum);
            }
            Step::Advance(variable) => {
                let (cell, pair) = self.pair(variable)?;
                let mut cursor = Cursor::new(cell);
                let moved = self.store.advance(&mut cursor);
                match self.pairs[pair][1] {
                    Datum::Atom(atom) => assert_eq!(moved, if atom.is_none() { Ok(false) } else { Err(Flaw::Dotted) }),
                    rest => {
                        assert_eq!(moved, if rest == Datum::Pair(pair) { Err(Flaw::Circular) } else { Ok(true) });
                        (self.items[variable], self.data[variable]) = (Item::Cell(cursor.cell), rest);
                    }
                }
            }
        }
        Some(())
    }

    /// The pairs that reference counting keeps: those that a variable or a cycle leads to.
    fn model_living(&self) -> BTreeSet<usize> {
        let mut living: BTreeSet<usize> = (0..self.pairs.len()).collect();
        loop {
            let held = living.iter().flat_map(|pair| self.pairs[*pair]).chain(self.data.iter().copied());
            let held: BTreeSet<_> =
                held.filter_map(|datum| if let Datum::Pair(pair) = datum { Some(pair) } else { None }).collect();
            if held == living {
                return living;
            }
            living = held;
        }
    }

    /// The variables lead to the same graph in both, with the same sharing.
    fn check_shape(&mut self) {
        let mut cells = BTreeMap::new();
        let mut pending: Vec<_> = (0..VARIABLES).map(|variable| (self.read(variable), self.data[variable])).collect();
        while let Some((item, datum)) = pending.pop() {
            match (&item, datum) {
                (Item::Atom(atom), Datum::Atom(number)) => assert_eq!(atom.number(), number),
                (&Item::Cell(cell), Datum::Pair(pair)) => match cells.insert(pair, cell.0) {
                    Some(known) => assert_eq!(known, cell.0),
                    None => pending.extend(
                        [Side::Car, Side::Cdr]
                            .map(|side| (self.store.get(cell, side), self.pairs[pair][side as usize])),
                    ),
                },
                _ => panic!("an atom on one side and a cell on the other"),
            }
            self.store.discard(item);
        }
        assert_eq!(cells.values().collect::<BTreeSet<_>>().len(), cells.len());
    }

    fn check_memory(&mut self) {
        self.store.garbage.clear();
        let living = self.model_living();
        assert_eq!(self.store.live, living.len());
        let held = living.iter().flat_map(|pair| self.pairs[*pair]).chain(self.data.iter().copied());
        assert_eq!(
            Rc::strong_count(&self.copies) - 1,
            held.filter(|datum| matches!(datum, Datum::Atom(Some(_)))).count()
        );
        let linked = |cell: &u32| Some(*cell).filter(|cell| *cell != END);
        let free =
            std::iter::successors(linked(&self.store.first_free), |cell| linked(&self.store.next[*cell as usize]));
        assert_eq!(free.count() + self.store.live, self.store.nodes.len());
    }

    fn check_answers(&self) {
        let lists: Vec<_> = (0..VARIABLES).filter_map(|variable| self.pair(variable)).collect();
        for &(cell, pair) in &lists {
            assert_eq!(self.store.length(Some(cell)), self.model_elements(pair).map(|elements| elements.len()));
            for &(other, other_pair) in &lists {
                let expected = self.model_equal(Datum::Pair(pair), Datum::Pair(other_pair), &mut BTreeSet::new());
                assert_eq!(self.store.equal(cell, other, |a, b| a.number() == b.number()), expected);
            }
            if let Some(expected) = self.model_text(Datum::Pair(pair), &[]) {
                let mut text = String::new();
                self.store.tokens(cell, |token| match token {
                    Token::Text(part) => text.push_str(part),
                    Token::Atom(atom) => text.push_str(&format!("{:?}", atom.number())),
                });
                assert_eq!(text, expected);
            }
        }
    }
}

fn step() -> impl Strategy<Value = Step> {
    let variable = || 0..VARIABLES;
    let side = || prop_oneof![Just(Side::Car), Just(Side::Cdr)];
    prop_oneof![
        3 => (variable(), proptest::option::weighted(0.5, 0..3_u8)).prop_map(|(to, number)| Step::Atom(to, number)),
        2 => (variable(), proptest::collection::vec(variable(), 0..6), variable()).prop_map(|(a, b, c)| Step::List(a, b, c)),
        1 => (variable(), variable(), variable()).prop_map(|(to, car, cdr)| Step::Cons(to, car, cdr)),
        2 => (variable(), variable(), side()).prop_map(|(to, from, side)| Step::Get(to, from, side)),
        2 => (variable(), side(), variable()).prop_map(|(target, side, from)| Step::Set(target, side, from)),
        1 => (variable(), variable()).prop_map(|(to, from)| Step::Copy(to, from)),
        1 => (variable(), variable()).prop_map(|(to, from)| Step::Reverse(to, from)),
        1 => variable().prop_map(Step::Advance),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_store_does_as_the_model_does(steps in proptest::collection::vec(step(), 0..50)) {
        let mut twins = Twins::new();
        for step in steps {
            twins.run(step);
            twins.check_shape();
            twins.check_memory();
            twins.check_answers();
        }
        twins.items.clear();
        twins.store.clear();
        twins.store.garbage.clear();
        prop_assert_eq!(Rc::strong_count(&twins.copies), 1);
    }
}

#[test]
fn memory_goes_back_when_a_big_list_is_freed() {
    let mut store = Store::<Number>::new();
    let kept = store.cons(Item::NIL, Item::NIL);
    let big = (0..1000).fold(Item::NIL, |rest, _| Item::Cell(store.cons(Item::NIL, rest)));
    store.discard(big);
    assert_eq!((store.nodes.capacity(), store.length(Some(kept))), (1, Ok(1)));
}
