//! What a class declares.

use smol_str::SmolStr;

use super::{Expr, Origin, Span, Stmt, Type};

#[derive(Debug, Clone, PartialEq)]
pub struct Annotation {
    /// Without the `@`.
    pub name: SmolStr,
    pub args: Vec<Expr>,
}

/// `extends Node`, `extends Outer.Inner`, `extends "base.gd"` or `extends "base.gd".Inner`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Extends {
    pub path: Option<SmolStr>,
    pub names: Vec<SmolStr>,
}

/// An inner class. Its `extends` may be a statement of its body instead.
#[derive(Debug, Clone, PartialEq)]
pub struct Class {
    pub name: SmolStr,
    pub extends: Option<Extends>,
    pub body: Vec<Stmt>,
}

/// A method or a lambda.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Function {
    /// Empty for a lambda that has none.
    pub name: SmolStr,
    pub is_static: bool,
    pub params: Vec<Param>,
    /// `...rest`
    pub rest: Option<Box<Param>>,
    pub result: Option<Type>,
    /// An abstract method has none.
    pub body: Option<Vec<Stmt>>,
    /// Whether the body goes on the line of the colon, if it is at most one statement with no block.
    pub is_inline: bool,
}

#[derive(Debug, Clone)]
pub struct Param {
    pub name: SmolStr,
    pub typing: Typing,
    pub default: Option<Expr>,
    pub span: Span,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Typing {
    #[default]
    Untyped,
    /// `:=`
    Inferred,
    Written(Type),
}

/// A variable or a constant, of a class or of a block.
#[derive(Debug, Clone, PartialEq)]
pub struct Variable {
    pub name: SmolStr,
    pub is_static: bool,
    pub typing: Typing,
    pub value: Option<Expr>,
    pub accessors: Vec<Accessor>,
}

#[derive(Debug, Clone)]
pub struct Accessor {
    pub kind: AccessorKind,
    pub origin: Origin,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum AccessorKind {
    Get(Vec<Stmt>),
    /// With its parameter.
    Set(SmolStr, Vec<Stmt>),
    /// `get = method`
    GetMethod(SmolStr),
    SetMethod(SmolStr),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Enum {
    pub name: Option<SmolStr>,
    pub members: Vec<Enumerator>,
}

#[derive(Debug, Clone)]
pub struct Enumerator {
    pub name: SmolStr,
    pub value: Option<Expr>,
    /// Comments to print above it. The parser keeps those that it reads with all the others.
    pub doc: Vec<Stmt>,
    pub span: Span,
}

impl Annotation {
    pub fn new(name: impl Into<SmolStr>, args: impl IntoIterator<Item = Expr>) -> Annotation {
        Annotation { name: name.into(), args: args.into_iter().collect() }
    }
}

impl Extends {
    /// A class by its name, which may have dots.
    pub fn named(name: &str) -> Extends {
        Extends { path: None, names: name.split('.').map(SmolStr::from).collect() }
    }

    pub fn script(path: impl Into<SmolStr>) -> Extends {
        Extends { path: Some(path.into()), names: Vec::new() }
    }
}

impl Function {
    pub fn new(name: impl Into<SmolStr>, params: Vec<Param>, result: Option<Type>, body: Vec<Stmt>) -> Function {
        Function { name: name.into(), params, result, body: Some(body), ..Function::default() }
    }

    /// The parameters, and last the one that takes the rest.
    pub fn all_params(&self) -> impl Iterator<Item = &Param> {
        self.params.iter().chain(self.rest.as_deref())
    }
}

impl Param {
    pub fn new(name: impl Into<SmolStr>) -> Param {
        Param { name: name.into(), typing: Typing::Untyped, default: None, span: Span::default() }
    }

    pub fn typed(name: impl Into<SmolStr>, ty: impl Into<Typing>) -> Param {
        Param { typing: ty.into(), ..Param::new(name) }
    }
}

impl Typing {
    pub fn written(&self) -> Option<&Type> {
        match self {
            Typing::Written(ty) => Some(ty),
            _ => None,
        }
    }
}

impl From<Type> for Typing {
    fn from(ty: Type) -> Typing {
        Typing::Written(ty)
    }
}

impl From<Option<Type>> for Typing {
    fn from(ty: Option<Type>) -> Typing {
        ty.map_or(Typing::Untyped, Typing::Written)
    }
}

impl Variable {
    pub fn new(name: impl Into<SmolStr>, typing: impl Into<Typing>, value: Option<Expr>) -> Variable {
        Variable { name: name.into(), is_static: false, typing: typing.into(), value, accessors: Vec::new() }
    }
}

impl AccessorKind {
    pub fn at(self, origin: Origin) -> Accessor {
        Accessor { kind: self, origin, span: Span::default() }
    }
}

impl Enumerator {
    pub fn new(name: impl Into<SmolStr>, value: Option<Expr>) -> Enumerator {
        Enumerator { name: name.into(), value, doc: Vec::new(), span: Span::default() }
    }

    #[must_use]
    pub fn documented(self, doc: Option<&str>) -> Enumerator {
        Enumerator { doc: Stmt::doc(doc.unwrap_or_default(), Origin::default()), ..self }
    }
}

impl PartialEq for Param {
    fn eq(&self, other: &Param) -> bool {
        self.name == other.name && self.typing == other.typing && self.default == other.default
    }
}

impl PartialEq for Accessor {
    fn eq(&self, other: &Accessor) -> bool {
        self.kind == other.kind
    }
}

impl PartialEq for Enumerator {
    fn eq(&self, other: &Enumerator) -> bool {
        self.name == other.name && self.value == other.value
    }
}
