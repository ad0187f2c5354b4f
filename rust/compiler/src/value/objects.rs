//! Functions, captured variables and instances, as the interpreter holds them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use ahash::AHashMap;
use smol_str::SmolStr;

use super::Value;
use super::heap::{self, Charge};
use crate::hir::{Callee, Class, Function, LocalId, Member};
use crate::types::ClassRef;

/// A `Cell`, and the home of a variable once a closure has captured it.
pub struct Variable {
    pub contents: RefCell<Value>,
    _charge: Charge,
}

pub struct Callable {
    pub(crate) code: Code,
    /// The values that the code works with. See [`Code`].
    pub(crate) held: Vec<Value>,
    _charge: Charge,
}

pub(crate) enum Code {
    /// `Callable()`.
    Null,
    /// Holds a cell for each of the variables.
    Closure(Rc<Function>, Rc<[LocalId]>),
    /// A function of a module's, the library's or the engine's.
    Global(Callee),
    /// Holds the receiver.
    Method(SmolStr),
    /// Holds a function, then the arguments that follow those of a call.
    Bound,
    /// Holds a function, which does not get this many last arguments.
    Unbound(usize),
    /// An instance of the `Function` class, with its name. Holds the function.
    Wrapped(Rc<str>),
}

pub struct Instance {
    pub(crate) layout: Rc<Layout>,
    /// One for each member of each class, ancestors first; then a cell for each variable captured.
    pub(crate) slots: RefCell<Vec<Value>>,
    pub(crate) freed: Cell<bool>,
    _charge: Charge,
}

/// A class, ready to have instances.
pub(crate) struct Layout {
    pub name: SmolStr,
    pub id: ClassRef,
    /// `None` for the engine's class at the root.
    pub class: Option<Rc<Class>>,
    pub parent: Option<Rc<Layout>>,
    /// The number of ancestors.
    pub depth: usize,
    /// The slot of the first of the class's own members.
    pub offset: usize,
    /// The position of each among the class's own members.
    pub positions: AHashMap<SmolStr, usize>,
    /// The variables that an anonymous class captures.
    pub captures: Rc<[LocalId]>,
}

impl Variable {
    pub(crate) fn new(contents: Value) -> Rc<Variable> {
        Rc::new(Variable { contents: RefCell::new(contents), _charge: Charge::new(heap::boxed::<Variable>()) })
    }

    pub(crate) fn get(&self) -> Value {
        self.contents.borrow().clone()
    }
}

impl Callable {
    pub(crate) fn new(code: Code, held: Vec<Value>) -> Rc<Callable> {
        let charge = Charge::new(heap::boxed::<Callable>() + size_of_val(held.as_slice()));
        Rc::new(Callable { code, held, _charge: charge })
    }

    /// The receiver of a method or signal, or the function inside another.
    pub(crate) fn subject(&self) -> &Value {
        self.held.first().unwrap_or(&Value::Nil)
    }
}

impl Instance {
    pub(crate) fn new(layout: Rc<Layout>, slots: Vec<Value>) -> Rc<Instance> {
        let charge = Charge::new(heap::boxed::<Instance>() + size_of_val(slots.as_slice()));
        Rc::new(Instance { layout, slots: RefCell::new(slots), freed: Cell::new(false), _charge: charge })
    }

    pub(crate) fn slot(&self, slot: usize) -> Value {
        self.slots.borrow().get(slot).cloned().unwrap_or_default()
    }

    pub(crate) fn set_slot(&self, slot: usize, value: Value) {
        if let Some(place) = self.slots.borrow_mut().get_mut(slot) {
            *place = value;
        }
    }
}

impl Layout {
    /// The class, then its ancestors.
    pub fn lineage(&self) -> impl Iterator<Item = &Layout> {
        std::iter::successors(Some(self), |layout| layout.parent.as_deref())
    }

    pub fn members(&self) -> &[Member] {
        self.class.as_ref().map_or(&[], |class| &class.members)
    }

    /// The number of slots that the members take, inherited ones included.
    pub fn size(&self) -> usize {
        self.offset + self.members().len()
    }

    /// The nearest member of this name, with the class that declares it and its slot.
    pub fn find(&self, name: &str) -> Option<(&Layout, &Member, usize)> {
        self.lineage().find_map(|layout| {
            let position = *layout.positions.get(name)?;
            Some((layout, layout.members().get(position)?, layout.offset + position))
        })
    }

    /// The engine's class at the root.
    pub fn base(&self) -> &str {
        self.lineage().last().map_or("Object", |root| &root.name)
    }
}
