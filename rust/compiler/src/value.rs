//! Lisp data at compile time. Source forms and the values that macros compute are one type, so an expansion
//! needs no conversion, and the forms that pass through a macro keep their spans.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use smol_str::SmolStr;

use crate::source::{FileId, Span};

#[derive(Debug, Clone, Default)]
pub enum Value {
    #[default]
    Nil,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Rc<str>),
    Symbol(Symbol),
    Cons(Rc<Cons>),
}

/// A value as code, with the place that it stands for.
#[derive(Debug, Clone)]
pub struct Form {
    pub value: Value,
    pub span: Span,
}

#[derive(Debug)]
pub struct Cons {
    pub car: RefCell<Value>,
    pub cdr: RefCell<Value>,
    /// The whole list, on the first cell of one that was read from a file.
    pub span: Option<Span>,
    /// The element, for atoms that cannot carry a span themselves.
    pub car_span: Cell<Option<Span>>,
}

/// Two symbols are the same when their `name` and `unique` are; `home` and `span` only say where one came from.
#[derive(Debug, Clone)]
pub struct Symbol(pub Rc<SymbolData>);

#[derive(Debug, Clone)]
pub struct SymbolData {
    pub name: SmolStr,
    /// Not 0 for a symbol made by `gensym`.
    pub unique: u32,
    /// The module whose code quoted this symbol. Names in a macro's template are looked up there first.
    pub home: Option<FileId>,
    pub span: Option<Span>,
}

impl Symbol {
    pub fn new(name: impl Into<SmolStr>) -> Symbol {
        Symbol(Rc::new(SymbolData { name: name.into(), unique: 0, home: None, span: None }))
    }

    /// A name that means the built-in, whatever the program defines.
    pub fn builtin(name: impl Into<SmolStr>) -> Symbol {
        Symbol(Rc::new(SymbolData { name: name.into(), unique: 0, home: Some(FileId::PRELUDE), span: None }))
    }
}

impl std::ops::Deref for Symbol {
    type Target = SymbolData;

    fn deref(&self) -> &SymbolData {
        &self.0
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        self.unique == other.unique && self.name == other.name
    }
}

impl Eq for Symbol {}

impl std::hash::Hash for Symbol {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.name, self.unique).hash(state);
    }
}

impl Value {
    pub fn cons(car: Value, cdr: Value) -> Value {
        Value::cons_at(car, None, cdr, None)
    }

    pub fn cons_at(car: Value, car_span: Option<Span>, cdr: Value, span: Option<Span>) -> Value {
        Value::Cons(Rc::new(Cons {
            car: RefCell::new(car),
            cdr: RefCell::new(cdr),
            span,
            car_span: Cell::new(car_span),
        }))
    }

    pub fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
        items.into_iter().rev().fold(Value::Nil, |tail, item| Value::cons(item, tail))
    }

    /// A list of forms, each of which keeps its span.
    pub fn list_of_forms(forms: &[Form]) -> Value {
        forms
            .iter()
            .rev()
            .fold(Value::Nil, |tail, form| Value::cons_at(form.value.clone(), Some(form.span), tail, None))
    }

    /// For an array, dictionary, vector or the like that a macro left in its result: the name of the built-in
    /// function that makes it, and the arguments. `None` for atoms, conses and what has no written form.
    pub fn as_constructor(&self) -> Option<(&'static str, Vec<Value>)> {
        None
    }
}
