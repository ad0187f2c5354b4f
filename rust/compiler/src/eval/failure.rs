//! The ways in which an expression ends without a value.

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::value::Value;

pub(super) const FAULT_HINT: &str = "this failed while a macro was running";

pub(super) type Outcome<T = Value> = Result<T, Stop>;

pub(super) enum Stop {
    Break,
    Continue,
    /// The value is in [`Machine::returned`](super::machine::Machine).
    Return,
    /// A tail call. The arguments are in [`Machine::restarted`](super::machine::Machine).
    Restart,
    /// A message and a hint, which belong to the nearest expression.
    Unplaced(Box<(String, String)>),
    Failed(Box<Diagnostic>),
}

impl Stop {
    #[cold]
    pub fn at(self, span: Span) -> Stop {
        match self {
            Stop::Unplaced(failure) => Diagnostic::error(span, failure.0, failure.1).into(),
            other => other,
        }
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Stop {
        Stop::Failed(Box::new(diagnostic))
    }
}

#[cold]
pub(super) fn failure(message: impl Into<String>, hint: impl Into<String>) -> Stop {
    Stop::Unplaced(Box::new((message.into(), hint.into())))
}

/// For what would fail when the game runs, too.
#[cold]
pub(super) fn fault(message: impl Into<String>) -> Stop {
    failure(message, FAULT_HINT)
}

/// For what only the running engine has.
#[cold]
pub(super) fn missing(what: impl std::fmt::Display) -> Stop {
    failure(
        format!("{what} is not available while macros run"),
        "macros run inside the compiler, without the engine; return code that does this when the game runs",
    )
}

#[cold]
pub(super) fn expected(what: &str, found: &Value) -> Stop {
    fault(format!("expected {what}, found {}", described(found)))
}

#[cold]
pub(super) fn out_of_range(index: i64, len: usize) -> Stop {
    fault(format!("index {index} is out of range for a length of {len}"))
}

/// A value with its type, for a message.
pub(super) fn described(value: &Value) -> String {
    match value {
        Value::Nil => "`()`".to_owned(),
        Value::Callable(_) | Value::Cell(_) | Value::Instance(_) | Value::Signal(_) => {
            format!("an instance of {}", value.type_name())
        }
        Value::Type(_) | Value::Script(_) => "a type".to_owned(),
        Value::Cons(_) => format!("the list `{}`", value.brief()),
        _ => format!("the {} `{}`", value.type_name(), value.brief()),
    }
}
