//! A module: its declarations, its imports, and what the passes have learnt of it.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use ahash::{AHashMap, AHashSet};
use smol_str::SmolStr;

use crate::builtins::Builtin;
use crate::diagnostic::Diagnostic;
use crate::eval::Interpreter;
use crate::hir::{Definition, Global, ItemId, LocalId};
use crate::lower::ScriptNames;
use crate::members::Shape;
use crate::resolve::{BirdieGlobals, LambdaList, Special};
use crate::session::Script;
use crate::source::{FileId, SourceFile, Span};
use crate::types::Type;
use crate::value::{Form, Symbol, Value};

pub struct Module {
    pub source: Rc<SourceFile>,
    /// The name on its `#lang` line.
    pub lang: Option<SmolStr>,
    /// In the order of the text.
    pub items: Vec<Item>,
    pub imports: Vec<Import>,
    pub main_class: Option<ItemId>,
    /// Every name in its text that was resolved, in no order. One that a macro repeats is there more than once.
    pub references: Vec<Reference>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Counts every error, those that were not kept too.
    pub(crate) errors: usize,
    /// How many of the diagnostics, from the first on, are the reader's.
    pub(crate) syntax_errors: usize,
    pub(crate) stage: Stage,
    pub(crate) scope: AHashMap<(Namespace, Symbol), u32>,
    /// The top-level forms that are not declared yet, last first, each with its depth of expansion.
    pub(crate) pending: Vec<(Form, usize)>,
    /// A program's top-level expressions, each with the number of items before it.
    pub(crate) statements: Vec<(Form, u32)>,
    pub(crate) birdie: BirdieGlobals,
    /// The modules that it refers to.
    pub(crate) needs: BTreeSet<FileId>,
    /// The other files that it depends on.
    pub(crate) files: BTreeSet<String>,
    /// The scripts that it refers to, each with a name for the constant that would hold it.
    pub(crate) scripts: BTreeMap<SmolStr, SmolStr>,
    pub(crate) expansions: Vec<Expansion>,
    pub(crate) anonymous: Vec<Rc<Shape>>,
    pub(crate) interpreter: Rc<Interpreter>,
    /// How many more forms may be resolved. 0 once any limit was passed.
    pub(crate) fuel: usize,
    pub(crate) suspension: Suspension,
    pub(crate) names: Option<Rc<ScriptNames>>,
    pub(crate) script: Option<Script>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Declaring,
    /// In the middle of one top-level form, so the later ones cannot be had.
    Busy,
    Declared,
    Resolved,
    Analysed,
    Lowered,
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
    /// The definition after optimisation and inference.
    pub typed: Option<Rc<Definition>>,
    /// What a function returns; the type of a constant or variable.
    pub ty: Type,
    /// The members of a class.
    pub shape: Option<Rc<Shape>>,
    /// Whether a function is a coroutine.
    pub suspends: bool,
    /// The GDScript names of an enum's members, from the first time that one is asked for.
    pub(crate) enum_members: OnceCell<AHashSet<SmolStr>>,
    pub(crate) state: ItemState,
}

#[derive(Clone)]
pub enum ItemKind {
    Function(Rc<Routine>),
    Macro(Rc<Routine>),
    SymbolMacro(Rc<Routine>),
    /// A value that is computed on each use, such as `deflazy` defines.
    Getter(Rc<Routine>),
    Constant(Form),
    Variable(Option<Form>),
    Enum(Rc<[Form]>),
    Class(Rc<ClassHead>),
    /// A program's top-level expressions.
    Main,
}

/// A function or macro as it was written.
pub struct Routine {
    pub lambda_list: LambdaList,
    pub body: Vec<Form>,
    /// A built-in macro that stands in for a function, and so may be taken with `#'`.
    pub is_shim: bool,
}

pub struct ClassHead {
    pub parent: Form,
    pub is_global: bool,
    pub is_tool: bool,
    pub members: Vec<Form>,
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

/// What a module may do that makes a call in another one suspend.
#[derive(Default, Clone)]
pub(crate) struct Suspension {
    /// The names of its methods that are coroutines.
    pub methods: BTreeSet<SmolStr>,
    /// Whether it makes a function value of a coroutine.
    pub has_values: bool,
    /// Whether it hands out state objects.
    pub makes_states: bool,
}

impl Module {
    pub fn is_birdie(&self) -> bool {
        self.lang.as_deref() == Some("birdie")
    }

    pub(crate) fn new(source: SourceFile) -> Module {
        Module {
            fuel: crate::limits::EXPANDED_FORMS + source.text.len(),
            source: Rc::new(source),
            lang: None,
            items: Vec::new(),
            imports: Vec::new(),
            main_class: None,
            references: Vec::new(),
            diagnostics: Vec::new(),
            errors: 0,
            syntax_errors: 0,
            stage: Stage::Declaring,
            scope: AHashMap::default(),
            pending: Vec::new(),
            statements: Vec::new(),
            birdie: BirdieGlobals::default(),
            needs: BTreeSet::new(),
            files: BTreeSet::new(),
            scripts: BTreeMap::new(),
            expansions: Vec::new(),
            anonymous: Vec::new(),
            interpreter: Rc::default(),
            suspension: Suspension::default(),
            names: None,
            script: None,
        }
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
