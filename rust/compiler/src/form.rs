//! Taking forms apart.

use std::rc::Rc;

use crate::source::Span;
use crate::value::{Cons, Form, Symbol, Value};

/// Why a form is not a proper list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NotAList {
    Atom,
    Dotted,
    Circular,
}

impl Form {
    /// A value as a form. It is at `span` unless it knows its own place.
    pub fn new(value: Value, span: Span) -> Form {
        let own = match &value {
            Value::Symbol(symbol) => symbol.span,
            Value::Cons(cell) => cell.span,
            _ => None,
        };
        Form { span: own.unwrap_or(span), value }
    }

    /// A list made by the compiler.
    pub fn list(forms: &[Form], span: Span) -> Form {
        Form { value: Value::list_of_forms(forms), span }
    }

    pub fn symbol(&self) -> Option<&Symbol> {
        match &self.value {
            Value::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The name of a symbol that `gensym` did not make.
    pub fn word(&self) -> Option<&str> {
        self.symbol().filter(|symbol| symbol.unique == 0).map(|symbol| symbol.name.as_str())
    }

    pub fn string(&self) -> Option<&Rc<str>> {
        match &self.value {
            Value::Str(text) => Some(text),
            _ => None,
        }
    }

    pub fn is_nil(&self) -> bool {
        matches!(self.value, Value::Nil)
    }

    /// The first element of a list.
    pub fn head(&self) -> Option<Form> {
        match &self.value {
            Value::Cons(cell) => Some(self.element(cell)),
            _ => None,
        }
    }

    /// Whether it is a list that starts with this word.
    pub fn starts_with(&self, word: &str) -> bool {
        let is_word = |head: &Value| matches!(head, Value::Symbol(head) if head.unique == 0 && head.name == word);
        matches!(&self.value, Value::Cons(cell) if is_word(&cell.car.borrow()))
    }

    /// The two sides of `object:name`.
    pub fn slot(&self) -> Option<(Form, Form)> {
        if !self.starts_with("access-slot") {
            return None;
        }
        let [_, object, name] = <[Form; 3]>::try_from(self.elements().ok()?).ok()?;
        Some((object, name))
    }

    pub fn elements(&self) -> Result<Vec<Form>, NotAList> {
        match self.elements_and_tail()? {
            (elements, tail) if tail.is_nil() => Ok(elements),
            (elements, _) if elements.is_empty() => Err(NotAList::Atom),
            _ => Err(NotAList::Dotted),
        }
    }

    /// The elements, and whatever ends the chain of cells. It fails only on a circle, which a macro can make.
    pub fn elements_and_tail(&self) -> Result<(Vec<Form>, Form), NotAList> {
        let Value::Cons(first) = &self.value else { return Ok((Vec::new(), Form::new(self.value.clone(), self.span))) };
        let (mut elements, mut cell) = (Vec::with_capacity(4), first.clone());
        // Brent's method: remember one cell, and a later one each time the length doubles.
        let mut remembered = std::ptr::null();
        while Rc::as_ptr(&cell) != remembered {
            elements.push(self.element(&cell));
            if elements.len().is_power_of_two() {
                remembered = Rc::as_ptr(&cell);
            }
            let next = match &*cell.cdr.borrow() {
                Value::Cons(next) => next.clone(),
                Value::Nil => return Ok((elements, Form { value: Value::Nil, span: self.span })),
                tail => return Ok((elements, Form::new(tail.clone(), self.span))),
            };
            cell = next;
        }
        Err(NotAList::Circular)
    }

    #[inline]
    fn element(&self, cell: &Cons) -> Form {
        // Nearly every element is one of these two, and copying them here is much quicker than `Value::clone`.
        let value = match &*cell.car.borrow() {
            Value::Symbol(symbol) => Value::Symbol(symbol.clone()),
            Value::Cons(inner) => Value::Cons(inner.clone()),
            other => other.clone(),
        };
        Form::new(value, cell.car_span.get().unwrap_or(self.span))
    }

    /// The form as a message may quote it.
    pub fn excerpt(&self) -> String {
        self.value.brief()
    }
}

impl Symbol {
    /// The name without the number that `gensym` gave it, which must not reach the output: it depends on what was
    /// compiled before.
    pub(crate) fn stem(&self) -> &str {
        if self.unique == 0 {
            return &self.name;
        }
        let stem = self.name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_matches(['_', '-', '#']);
        if stem.is_empty() { "temp" } else { stem }
    }
}
