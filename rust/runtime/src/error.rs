//! Why a method failed, in words for both Lisp and GDScript programmers.

use godot::builtin::VariantType;

use crate::abi::Value;
use crate::store::Flaw;

pub type Outcome<T = Value> = Result<T, Error>;

/// The end of a sentence that starts with the method's name. It becomes exactly one Godot error.
pub struct Error(pub Box<str>);

macro_rules! error {
    ($($format:tt)*) => {
        $crate::error::Error(format!($($format)*).into())
    };
}
pub(crate) use error;

#[cold]
pub fn expected(what: &str, found: &Value) -> Error {
    error!("expected {what}, but got {}", describe(found))
}

/// Names a value without running a script, so that it is safe under the heap's lock.
pub fn describe(value: &Value) -> String {
    let name = match value.kind() {
        _ if value.is_nil() => return "null".into(),
        VariantType::BOOL | VariantType::INT | VariantType::FLOAT => {
            return format!("the {} {}", type_name(value.kind()), value.variant());
        }
        VariantType::STRING | VariantType::STRING_NAME => {
            let text = value.variant().to_string();
            let start: String = text.chars().take(40).collect();
            let dots = if start.len() < text.len() { "..." } else { "" };
            return format!("the {} {start:?}{dots}", type_name(value.kind()));
        }
        VariantType::OBJECT => match value.object() {
            Some(object) => object.get_class().to_string(),
            None => return "a freed object".into(),
        },
        kind => type_name(kind),
    };
    let article = if name.starts_with(['A', 'E', 'I', 'O', 'U']) { "an" } else { "a" };
    format!("{article} {name}")
}

pub fn type_name(kind: VariantType) -> String {
    godot::global::type_string(kind.ord.into()).to_string()
}

/// `1 element`, `2 elements`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl From<Flaw> for Error {
    #[cold]
    fn from(flaw: Flaw) -> Self {
        match flaw {
            Flaw::Dotted => error!("the list is improper (dotted): its last cdr is not the empty list, null"),
            Flaw::Circular => error!("the list is circular: following its cdrs never reaches an end"),
        }
    }
}
