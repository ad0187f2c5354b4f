//! Lisp data at compile time. Source forms and the values that macros compute are one type, so an expansion
//! needs no conversion, and the forms that pass through a macro keep their spans.

mod containers;
pub(crate) mod heap;
mod objects;
mod vector;
mod written;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use smol_str::SmolStr;

pub use self::containers::{Array, Dictionary};
pub use self::objects::{Callable, Instance, Variable};
pub(crate) use self::objects::{Code, Layout};
pub use self::vector::Vector;
pub(crate) use self::written::quoted;
use crate::engine::VariantType;
use crate::source::{FileId, Span};
use crate::types::Type;

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Nil,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Rc<str>),
    Symbol(Symbol),
    Cons(Rc<Cons>),
    StringName(Rc<str>),
    NodePath(Rc<str>),
    Vector(Vector),
    /// Plain, typed or packed.
    Array(Rc<Array>),
    Dictionary(Rc<Dictionary>),
    Callable(Rc<Callable>),
    /// An instance and the name of one of its signals.
    Signal(Rc<Callable>),
    Cell(Rc<Variable>),
    Instance(Rc<Instance>),
    /// A type or a class.
    Type(Rc<Type>),
    /// The script that a module compiles to.
    Script(FileId),
}

/// A value as code, with the place that it stands for.
#[derive(Debug, Clone)]
pub struct Form {
    pub value: Value,
    pub span: Span,
}

/// Made by [`Value::cons`] and [`Value::cons_at`], which count its memory.
#[derive(Debug)]
#[non_exhaustive]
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
        heap::grow(heap::boxed::<Cons>());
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
        Some(match self {
            Value::StringName(text) => ("StringName", vec![Value::Str(text.clone())]),
            Value::NodePath(text) => ("NodePath", vec![Value::Str(text.clone())]),
            Value::Vector(vector) => (vector.ty().lisp_name(), vector.written_parts()),
            Value::Array(array) if array.ty == VariantType::Array => ("array", array.to_vec()),
            Value::Array(array) => (array.ty.lisp_name(), vec![Value::array(array.to_vec())]),
            Value::Dictionary(dictionary) => {
                ("dict", dictionary.pairs().into_iter().flat_map(|(key, value)| [key, value]).collect())
            }
            _ => return None,
        })
    }

    pub fn array(items: Vec<Value>) -> Value {
        Value::Array(Array::new(VariantType::Array, items))
    }

    /// Godot's truth.
    pub fn is_true(&self) -> bool {
        match self {
            Value::Nil => false,
            Value::Bool(value) => *value,
            Value::Int(value) => *value != 0,
            Value::Float(value) => *value != 0.0,
            Value::Str(text) | Value::StringName(text) | Value::NodePath(text) => !text.is_empty(),
            Value::Vector(vector) => vector.parts() != Vector::initial(vector.ty()).parts(),
            Value::Array(array) => !array.is_empty(),
            Value::Dictionary(dictionary) => !dictionary.is_empty(),
            Value::Callable(callable) => !matches!(callable.code, Code::Null),
            Value::Instance(instance) => !instance.freed.get(),
            Value::Symbol(_) | Value::Cons(_) | Value::Signal(_) | Value::Cell(_) => true,
            Value::Type(_) | Value::Script(_) => true,
        }
    }

    /// What a `Variant` that held this value would call its type.
    pub fn variant_type(&self) -> VariantType {
        match self {
            Value::Nil => VariantType::Nil,
            Value::Bool(_) => VariantType::Bool,
            Value::Int(_) => VariantType::Int,
            Value::Float(_) => VariantType::Float,
            Value::Str(_) => VariantType::String,
            Value::StringName(_) => VariantType::StringName,
            Value::NodePath(_) => VariantType::NodePath,
            Value::Vector(vector) => vector.ty(),
            Value::Array(array) => array.ty,
            Value::Dictionary(_) => VariantType::Dictionary,
            Value::Callable(callable) if matches!(callable.code, Code::Wrapped(_)) => VariantType::Object,
            Value::Callable(_) => VariantType::Callable,
            Value::Signal(_) => VariantType::Signal,
            Value::Symbol(_) | Value::Cons(_) | Value::Cell(_) | Value::Instance(_) => VariantType::Object,
            Value::Type(_) | Value::Script(_) => VariantType::Object,
        }
    }

    /// The name of the value's type as Lisp spells it, such as `Int` or `Cons`.
    pub fn type_name(&self) -> &str {
        match self {
            Value::Symbol(_) => "Symbol",
            Value::Cons(_) => "Cons",
            Value::Cell(_) => "Cell",
            Value::Callable(_) => "Function",
            Value::Instance(instance) => &instance.layout.name,
            Value::Type(_) => "Type",
            Value::Script(_) => "GDScript",
            _ => self.variant_type().lisp_name(),
        }
    }

    /// The text of a `String` or a `StringName`.
    pub fn as_text(&self) -> Option<&Rc<str>> {
        match self {
            Value::Str(text) | Value::StringName(text) => Some(text),
            _ => None,
        }
    }

    /// An integer or a float, as a float.
    pub fn as_number(&self) -> Option<f64> {
        match self {
            Value::Int(value) => Some(*value as f64),
            Value::Float(value) => Some(*value),
            _ => None,
        }
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.written())
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Value {
        Value::Bool(value)
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Value {
        Value::Int(value)
    }
}

impl From<usize> for Value {
    fn from(value: usize) -> Value {
        Value::Int(value as i64)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Value {
        Value::Float(value)
    }
}

impl From<Vector> for Value {
    fn from(value: Vector) -> Value {
        Value::Vector(value)
    }
}
