//! Static types.

use std::rc::Rc;

use smol_str::SmolStr;

use crate::engine::VariantType;
use crate::hir::ItemId;
use crate::source::FileId;

/// What is known of a value before the program runs. Every object type also admits `()`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum Type {
    /// No value arrives: the expression jumps away, or inference has not reached it yet.
    Never,
    /// Any value, and GDScript knows no more than we do.
    #[default]
    Unknown,
    /// Any value, but GDScript may know a type that we cannot see, and would judge the code by it.
    Opaque,
    /// A type that is not an object. Never [`VariantType::Object`].
    Variant(VariantType),
    /// A typed array.
    Array(Rc<Type>),
    /// A typed dictionary.
    Dictionary(Rc<(Type, Type)>),
    /// An instance of a class.
    Object(ClassRef),
    /// A type of Lisp's that GDScript cannot write.
    Abstract(AbstractType),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum ClassRef {
    Engine(&'static str),
    Runtime(RuntimeClass),
    /// A `defclass`.
    Lisp(ItemId),
    /// A `new` form: its module, and its number there.
    Anonymous(FileId, u32),
    /// A class written in GDScript, or that of another extension.
    Foreign(Rc<ForeignRef>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ForeignRef {
    /// The script, unless the class belongs to an extension.
    pub path: Option<SmolStr>,
    /// Its project-wide name.
    pub name: Option<SmolStr>,
    /// The way from the script to an inner class of it.
    pub inner: Vec<SmolStr>,
}

/// The native classes that programs can name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum RuntimeClass {
    Cons,
    Symbol,
    Cell,
    /// `GDLisp`.
    Library,
    /// `GDScriptFunctionState`: what the caller of a suspended function gets.
    State,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum AbstractType {
    Any,
    AnyRef,
    AnyVal,
    Number,
    BaseArray,
    /// A `Callable`, or an instance of the native `Function` class.
    Function,
    Nothing,
}
