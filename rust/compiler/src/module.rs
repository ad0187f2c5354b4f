//! A module, as the resolver leaves it: its declarations, its imports, and what it depends on.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use ahash::AHashSet;
use smol_str::SmolStr;

use crate::builtins::Builtin;
use crate::builtins::Special;
use crate::hir::{Contents, Definition, Enumerator, Global, ItemId, LocalId};
use crate::lambda_list::LambdaList;
use crate::members::Shape;
use crate::reports::Reports;
use crate::source::{FileId, SourceFile, Span};
use crate::treatment::Silence;
use crate::value::{Form, Symbol, Value};

pub struct Module {
    pub source: Rc<SourceFile>,
    /// The name on its `#lang` line.
    pub lang: Option<SmolStr>,
    /// In the order of the text.
    pub items: Vec<Item>,
    pub imports: Vec<Import>,
    pub main_class: Option<ItemId>,
    /// Whether `(annotation tool)` stands among its declarations.
    pub(crate) has_tool_annotation: bool,
    /// Every name in its text that was resolved, in no order. One that a macro repeats is there more than once.
    pub references: Vec<Reference>,
    pub(crate) anonymous: Vec<Rc<Shape>>,
    pub(crate) expansions: Vec<Expansion>,
    pub(crate) needs: Needs,
    pub(crate) reports: Reports,
    pub(crate) silences: Vec<Silence>,
}

/// What a module depends on.
#[derive(Default)]
pub(crate) struct Needs {
    pub modules: BTreeSet<FileId>,
    /// The files that are not modules, and those that are missing.
    pub files: BTreeSet<String>,
    /// The scripts that its code refers to, whoever wrote them.
    pub scripts: BTreeSet<SmolStr>,
    /// The files that it names in a `preload`.
    pub preloads: BTreeSet<String>,
    /// The modules that it reaches as autoloads, with their names.
    pub autoloads: std::collections::BTreeMap<FileId, SmolStr>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Function,
    Value,
}

pub struct Item {
    pub symbol: Symbol,
    pub name_span: Span,
    pub span: Span,
    pub is_private: bool,
    pub doc: Option<Rc<str>>,
    pub kind: ItemKind,
    /// The class whose member it is. The module has no name for it then.
    pub outer: Option<ItemId>,
    pub enumerator: Option<Enumerator>,
    pub speed: Speed,
    /// The members of a class.
    pub shape: Option<Rc<Shape>>,
    /// A Birdie variable that a statement initialises. It keeps its value here only so that macros can read it.
    pub(crate) is_deferred: bool,
    /// The GDScript names of an enum's members, from the first time that one is asked for.
    pub(crate) enum_members: OnceCell<AHashSet<SmolStr>>,
    pub(crate) state: ItemState,
    pub(crate) contents: Contents,
}

/// A function's modifiers, which are known once it is resolved.
#[derive(Debug, Clone, Copy, Default)]
pub struct Speed {
    pub is_native: bool,
    pub is_inline: bool,
}

#[derive(Clone)]
pub enum ItemKind {
    Function(Rc<Routine>),
    Macro(Rc<Routine>),
    SymbolMacro(Rc<Routine>),
    /// A value that is computed on each use, such as `deflazy` defines.
    Getter(Rc<Routine>),
    Constant(Form),
    Variable(VariableForm),
    Enum(Rc<[Form]>),
    Class(Rc<ClassHead>),
    /// A program's top-level expressions.
    Main,
}

/// A function or macro as it was written.
pub struct Routine {
    pub lambda_list: LambdaList,
    /// A function's is gone once it is resolved.
    pub(crate) body: Vec<Form>,
    /// The variables that a body which is gone had called.
    pub(crate) called: Vec<Symbol>,
    /// A built-in macro that stands in for a function, and so may be taken with `#'`.
    pub is_shim: bool,
}

/// A variable as it was written.
#[derive(Clone, Default)]
pub struct VariableForm {
    pub ty: Option<Form>,
    pub init: Option<Form>,
    /// It has the type of its initial value.
    pub is_typed: bool,
}

pub struct ClassHead {
    pub parent: Form,
    pub is_global: bool,
    pub is_tool: bool,
    pub is_abstract: bool,
    /// They are gone once the class is resolved.
    pub(crate) members: Vec<Form>,
}

pub(crate) enum ItemState {
    Waiting,
    Resolving,
    Resolved { definition: Rc<Definition>, is_broken: bool },
}

pub struct Import {
    pub file: FileId,
    pub span: Span,
    pub style: ImportStyle,
    pub(crate) is_used: bool,
}

pub enum ImportStyle {
    /// Each public name, after this prefix: `b/`, or nothing for `open`.
    Prefixed(SmolStr),
    Listed(Vec<ImportedName>),
}

#[derive(Clone)]
pub struct ImportedName {
    pub name: Symbol,
    pub span: Span,
    pub alias: Symbol,
    pub namespace: Option<Namespace>,
}

#[derive(Debug, Clone)]
pub struct Reference {
    pub span: Span,
    pub target: Target,
}

#[derive(Debug, Clone)]
pub enum Target {
    /// A local of this item's definition.
    Local(ItemId, LocalId),
    Item(ItemId),
    /// The path in a `use` or `preload`.
    File(SmolStr),
    Special(Special),
    Builtin(Builtin),
    EngineFunction(&'static str),
    Global(Global),
}

/// One call of a macro.
pub(crate) struct Expansion {
    pub call: Span,
    pub name: Symbol,
    pub definition: Span,
    /// The call and its result, kept only for `Session::expand`.
    pub forms: Option<(Value, Value)>,
}

impl Module {
    pub fn is_birdie(&self) -> bool {
        self.lang.as_deref() == Some("birdie")
    }

    pub(crate) fn new(source: SourceFile) -> Module {
        Module {
            source: Rc::new(source),
            lang: None,
            items: Vec::new(),
            imports: Vec::new(),
            main_class: None,
            has_tool_annotation: false,
            references: Vec::new(),
            anonymous: Vec::new(),
            expansions: Vec::new(),
            needs: Needs::default(),
            reports: Reports::default(),
            silences: Vec::new(),
        }
    }
}

impl Routine {
    pub(crate) fn new(lambda_list: LambdaList, body: Vec<Form>) -> Routine {
        Routine { lambda_list, body, called: Vec::new(), is_shim: false }
    }
}

impl Item {
    /// The definition as it was written, before optimisation and without inferred types.
    pub fn definition(&self) -> Option<&Rc<Definition>> {
        match &self.state {
            ItemState::Resolved { definition, .. } => Some(definition),
            ItemState::Waiting | ItemState::Resolving => None,
        }
    }

    /// Whether the resolver found an error in it.
    pub(crate) fn is_broken(&self) -> bool {
        !matches!(self.state, ItemState::Resolved { is_broken: false, .. })
    }
}

impl ItemKind {
    pub fn namespace(&self) -> Namespace {
        match self {
            ItemKind::Function(_) | ItemKind::Macro(_) | ItemKind::Main => Namespace::Function,
            _ => Namespace::Value,
        }
    }

    /// Whether it is gone by the time that the program runs.
    pub fn is_macro(&self) -> bool {
        matches!(self, ItemKind::Macro(_) | ItemKind::SymbolMacro(_))
    }

    /// Whether it is a constant, an enum or a class, which GDScript knows while it parses.
    pub fn is_fixed(&self) -> bool {
        matches!(self, ItemKind::Constant(_) | ItemKind::Enum(_) | ItemKind::Class(_))
    }

    /// Whether it is a variable that has the type of its initial value.
    pub fn is_typed_variable(&self) -> bool {
        matches!(self, ItemKind::Variable(variable) if variable.is_typed)
    }

    /// What to call it in a message.
    pub fn noun(&self) -> &'static str {
        match self {
            ItemKind::Function(_) | ItemKind::Main => "function",
            ItemKind::Macro(_) => "macro",
            ItemKind::SymbolMacro(_) => "symbol macro",
            ItemKind::Getter(_) => "lazy value",
            ItemKind::Constant(_) => "constant",
            ItemKind::Variable(_) => "variable",
            ItemKind::Enum(_) => "enum",
            ItemKind::Class(_) => "class",
        }
    }
}

impl Namespace {
    pub fn noun(self) -> &'static str {
        match self {
            Namespace::Function => "function",
            Namespace::Value => "value",
        }
    }
}
