//! The program with its macros expanded and its names resolved.
//!
//! The macro interpreter runs this tree as the resolver leaves it. Later passes work on copies: inference fills in
//! types and members, and lowering turns the result into statements. Quotation, patterns and `update` are gone by
//! now: they are calls, tests and bindings. Names of members are already spelled as in GDScript.

mod build;
mod contents;
mod copy;
mod fold;
mod locals;
mod nesting;
mod order;
mod query;
mod walk;

use std::rc::Rc;

use smol_str::SmolStr;

pub(crate) use contents::Contents;
pub use locals::PerLocal;
pub use order::{Order, Tangle};

use crate::builtins::Builtin;
use crate::members::Found;
use crate::source::{FileId, Span};
use crate::types::{ClassRef, Type};
use crate::value::Symbol;

/// A declaration of a module.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ItemId {
    pub file: FileId,
    pub index: u32,
}

/// A variable or local function: an index into the `locals` of the enclosing [`Definition`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub u32);

/// Definitions on their way from one pass to the next.
pub(crate) type Bodies = Vec<(ItemId, Rc<Definition>)>;

/// The resolved body of a declaration.
#[derive(Debug, Clone)]
pub struct Definition {
    pub locals: Vec<Local>,
    pub kind: DefinitionKind,
}

#[derive(Debug, Clone)]
pub enum DefinitionKind {
    /// A function, a macro, or a symbol macro, which is a macro without parameters.
    Function(Rc<Function>),
    Constant(Expr),
    /// A module's variable. A declared type is a [`ExprKind::The`] around the initial value.
    Variable(Expr),
    Enum(Rc<[EnumMember]>),
    Class(Rc<Class>),
}

#[derive(Debug, Clone)]
pub struct Local {
    pub name: SmolStr,
    pub span: Span,
    /// The form in which the name is visible.
    pub scope: Span,
    pub kind: LocalKind,
    /// The type that the program gave it. Every value assigned to it is wrapped in [`ExprKind::The`].
    pub declared: Option<Type>,
    /// The declared type, else the inferred one.
    pub ty: Type,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LocalKind {
    Variable,
    Parameter,
    /// `self`.
    Receiver,
    /// Bound by `flet` or `labels`.
    Function,
    /// Made by the compiler or by `gensym`.
    Temporary,
}

#[derive(Debug, Clone)]
pub struct Function {
    pub span: Span,
    pub receiver: Option<LocalId>,
    pub params: Vec<Param>,
    /// How many of `params` must be given. The others are `()` if they are left out, unless they have a default.
    pub required: usize,
    pub rest: Option<(Param, RestKind)>,
    /// The declared result. The body and every `return` are wrapped in [`ExprKind::The`]. For `Void` it is
    /// [`Type::NIL`], and they are blocks that end in `()` instead.
    pub returns: Option<Type>,
    pub body: Expr,
    /// Whether the body calls its own function by [`ExprKind::TailCall`].
    pub loops: bool,
}

#[derive(Debug, Clone)]
pub struct Param {
    pub local: LocalId,
    /// An argument is checked against this, and converted as by [`ExprKind::The`]. An optional one without a
    /// default may stay `()`.
    pub declared: Option<Type>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RestKind {
    List,
    Array,
}

#[derive(Debug, Clone)]
pub struct EnumMember {
    pub name: SmolStr,
    pub value: i64,
    pub span: Span,
    pub doc: Option<Rc<str>>,
}

/// What makes a constant a member of an enum that has no name.
#[derive(Debug, Clone, Copy)]
pub struct Enumerator {
    pub is_first: bool,
    /// No value was written, so it counts on from the member before it.
    pub is_counted: bool,
}

#[derive(Debug, Clone)]
pub struct Class {
    pub span: Span,
    pub id: ClassRef,
    pub parent: ClassRef,
    /// `self` in the initial values of fields.
    pub receiver: LocalId,
    /// Annotations of the class itself, such as `icon`.
    pub annotations: Vec<Annotation>,
    pub members: Vec<Member>,
}

#[derive(Debug, Clone)]
pub struct Member {
    pub name: SmolStr,
    /// The name as it was written.
    pub symbol: Symbol,
    pub name_span: Span,
    pub span: Span,
    pub doc: Option<Rc<str>>,
    pub annotations: Vec<Annotation>,
    pub enumerator: Option<Enumerator>,
    /// A method whose parameters take no types from the one that it overrides.
    pub is_untyped: bool,
    pub kind: MemberKind,
}

#[derive(Debug, Clone)]
pub enum MemberKind {
    Field(Field),
    Constant(Expr),
    Signal(Vec<(SmolStr, Option<Type>)>),
    /// Static if it has no receiver. The body of `_init` starts with its call of [`Callee::SuperInit`], after
    /// any defaults.
    Method(Rc<Function>),
    /// A class or an enum within the class, which is an item of the module too.
    Item(ItemId),
}

/// A variable of a class. With a getter or a setter it is a property.
#[derive(Debug, Clone, Default)]
pub struct Field {
    pub init: Option<Expr>,
    pub declared: Option<Type>,
    /// It has the type of its initial value, which only inference can tell.
    pub is_inferred: bool,
    /// It is declared `Any`, but the script writes no type, so that the inspector goes by its initial value.
    pub is_untyped: bool,
    pub is_static: bool,
    pub onready: bool,
    pub get: Option<Accessor>,
    pub set: Option<Accessor>,
    /// It has no `defvar`, so it cannot be set unless it has a setter.
    pub is_computed: bool,
}

/// In a getter, reading the variable reads its storage. In a setter, setting it sets that.
#[derive(Debug, Clone)]
pub enum Accessor {
    Function(Rc<Function>),
    /// A method of the class, which a subclass may override.
    Method(SmolStr, Span),
}

#[derive(Debug, Clone)]
pub struct Annotation {
    pub name: SmolStr,
    pub args: Vec<Expr>,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub ty: Type,
    /// What a field or a method refers to, where inference knows the type that has it. For a call of `super` it is the
    /// parent's method, and for `new` the constructor.
    pub member: Option<Rc<Found>>,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    /// Stands where an error was reported.
    Error,
    Literal(Literal),
    Local(LocalId),
    /// A module's constant, variable or enum.
    Item(ItemId),
    Global(Global),
    /// A function as a value. Built-ins of a fixed arity are wrapped in a lambda instead.
    FunctionValue(Callee),
    Lambda(Rc<Function>),
    /// Its value is that of the last expression, or `()`.
    Block(Vec<Expr>),
    /// Makes a new variable each time that it runs. It stands in a [`ExprKind::Block`], before every use.
    Let(LocalId, Box<Expr>),
    /// Gives a parameter this value if its argument was left out. These come first in a function's body.
    Default(LocalId, Box<Expr>),
    /// Defines local functions, as [`ExprKind::Let`] defines a variable. They may refer to each other.
    LetFunctions(Vec<(LocalId, Rc<Function>)>),
    /// The place is a `Local`, an `Item`, a `Field`, an `Index` or a `Global::Verbatim`. Yields the value.
    /// Setting part of a vector or the like changes the place that holds it.
    Set(Box<Expr>, Box<Expr>),
    /// The body of the first clause whose test is true, else the last expression.
    Cond(Vec<(Expr, Expr)>, Box<Expr>),
    /// The first false operand, else the last. Never empty.
    And(Vec<Expr>),
    /// The first true operand, else the last. Never empty.
    Or(Vec<Expr>),
    While(Box<Expr>, Box<Expr>),
    For(LocalId, Sequence, Box<Expr>, Box<Expr>),
    Break,
    Continue,
    /// Stops in the debugger.
    Breakpoint,
    Return(Box<Expr>),
    Call(Callee, Vec<Expr>),
    /// Starts the enclosing function again with these arguments. `(yield)` aside, it takes no stack.
    TailCall(Vec<Expr>),
    /// The receiver may be a type: `new` constructs, and anything else is a static method.
    Method(Box<Expr>, SmolStr, Vec<Expr>),
    Field(Box<Expr>, SmolStr),
    Index(Box<Expr>, Box<Expr>),
    /// One instance of an anonymous class, with the arguments of its constructor.
    New(Rc<Class>, Vec<Expr>),
    /// Fails unless the value has the type. It is converted as in an assignment of GDScript's.
    The(Type, Box<Expr>, Fit),
    /// Whether the value has the type.
    Is(Box<Expr>, Type),
    Assert(Box<Expr>, Option<Box<Expr>>),
    Await(Box<Expr>),
    /// A call that may suspend, and whose value is wanted: it gives a state if it does. `suspend` puts these in.
    Start(Box<Expr>),
    /// `(yield obj signal)`.
    AwaitSignal(Box<Expr>, Box<Expr>),
    /// `(yield)`: waits on the signal held by this variable, the parameter of a lambda given to
    /// [`Builtin::Coroutine`].
    Yield(LocalId),
}

/// Which conversions the checks let pass.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// The program wrote `the`, which admits only those that lose nothing.
    Claim,
    /// The value goes into a typed variable or result, which takes all that GDScript's `var x: T` does.
    Assignment,
    /// The program wrote `as`, which takes the same, and any integer for an enum.
    Cast,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sequence {
    /// Whatever GDScript's `for` takes.
    Engine,
    List,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    Nil,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Rc<str>),
    /// A quoted symbol.
    Symbol(Symbol),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Global {
    /// A type or a class, as a value.
    Type(Type),
    /// An integer constant of the engine's, with the GDScript that names it.
    Constant(SmolStr, i64),
    /// `PI`, `TAU`, `INF` or `NAN`.
    Float(&'static str, f64),
    Singleton(&'static str),
    /// An autoload, and its class where that is known.
    Autoload(SmolStr, Option<ClassRef>),
    /// A preloaded resource. A `.lisp` path stands for its script.
    Resource(SmolStr),
    /// `(literally name)`.
    Verbatim(SmolStr),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Callee {
    Item(ItemId),
    Local(LocalId),
    Builtin(Builtin),
    /// A global function of the engine's or of GDScript's, by its Godot 4 name.
    Engine(&'static str),
    /// A type's name in the head of a call: it constructs or casts.
    Construct(Type),
    /// A method of the parent class, on this receiver.
    Super(LocalId, Rc<SmolStr>),
    /// The parent's constructor. It does nothing if no ancestor has one.
    SuperInit(LocalId),
    /// `((literally name) …)`.
    Verbatim(Rc<SmolStr>),
}

// A large module's trees do not fit in the processor's cache, so the time that compiling takes grows with this.
#[cfg(target_pointer_width = "64")]
const _: () = assert!(size_of::<Expr>() <= 104);
