//! What a row of the table of functions says.

/// A function of the library. Each is also a static method of the class `GDLisp`, with the same parameters.
#[derive(Debug)]
pub struct BuiltinInfo {
    /// The name in Lisp. It starts with `sys/` if only generated code and GDScript are meant to call it.
    pub name: &'static str,
    /// The lambda list, without its brackets.
    pub params: &'static str,
    pub(crate) arity: (usize, Option<usize>),
    /// The static method of `GDLisp`.
    pub native: &'static str,
    pub returns: Returns,
    pub effect: Effect,
    pub plain: Option<Plain>,
    pub group: Group,
    /// In Lisp's words; [`crate::in_gdscript`] gives GDScript's.
    pub doc: &'static str,
}

/// What a function is known to return.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    Any,
    Bool,
    Int,
    String,
    Array,
    Dictionary,
    Callable,
    Cons,
    Symbol,
}

/// The most that a call may do, which decides what may be moved past it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// It cannot fail, and looks at nothing that can change.
    Pure,
    /// It may look inside its arguments, and may fail.
    Reads,
    /// It advances a counter of its own. Only the order of such calls can show.
    Counts,
    /// It may change a container, an object or the engine's state.
    Writes,
    /// It calls the argument at this position, which may do anything.
    Calls(usize),
}

/// The GDScript that does the same without the library. A constant's value may use a function that has some.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Plain {
    Operator(&'static str),
    /// An operator on the bits of integers.
    Bits(&'static str),
    /// A literal, a keyword or a function of the engine's.
    Other,
}

/// A section of the reference pages.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Numbers,
    Comparison,
    Lists,
    Collections,
    Functions,
    Text,
    Types,
    Signals,
    Engine,
}

/// Counts the words of a lambda list, which one space each sets apart.
pub(crate) const fn arity_of(params: &str) -> (usize, Option<usize>) {
    let (mut rest, mut required, mut named) = (params.as_bytes(), 0, 0);
    let (mut starts_word, mut is_required) = (true, true);
    while let [first, others @ ..] = rest {
        match rest {
            [b'&', b'r', ..] => return (required, None),
            [b'&', ..] => is_required = false,
            _ if starts_word => (required, named) = (required + is_required as usize, named + 1),
            _ => {}
        }
        (starts_word, rest) = (*first == b' ', others);
    }
    (required, Some(named))
}

impl BuiltinInfo {
    /// The least and the greatest number of arguments.
    pub fn arity(&self) -> (usize, Option<usize>) {
        self.arity
    }

    /// The parameters before `&rest`.
    pub fn named_params(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.params.split_whitespace().take_while(|word| *word != "&rest").filter(|word| *word != "&opt")
    }

    pub fn rest_param(&self) -> Option<&'static str> {
        self.params.split_once("&rest ").map(|(_, name)| name)
    }

    /// Whether Lisp programs are meant to call it by this name.
    pub const fn is_public(&self) -> bool {
        !matches!(self.name.as_bytes(), [b's', b'y', b's', b'/', ..])
    }
}

impl Effect {
    /// Whether a call leaves every variable, container and object as it was.
    pub fn changes_nothing(self) -> bool {
        matches!(self, Effect::Pure | Effect::Reads | Effect::Counts)
    }
}

impl Group {
    pub fn title(self) -> &'static str {
        match self {
            Group::Numbers => "Numbers",
            Group::Comparison => "Comparison and truth",
            Group::Lists => "Lists",
            Group::Collections => "Arrays, dictionaries and vectors",
            Group::Functions => "Functions and symbols",
            Group::Text => "Text",
            Group::Types => "Types",
            Group::Signals => "Signals",
            Group::Engine => "Coroutines and the engine",
        }
    }
}
