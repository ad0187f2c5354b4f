//! The words that mean something only within a declaration or a lambda list.

use Position::{Declaration, Head, Import, LambdaList};

pub fn modifier(word: &str) -> Option<&'static Modifier> {
    MODIFIERS.iter().find(|modifier| modifier.word == word)
}

#[derive(Debug)]
pub struct Modifier {
    pub word: &'static str,
    pub position: Position,
    pub doc: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// A bare word in the declarations with these heads, or in any declaration if there are none.
    Declaration(&'static [&'static str]),
    /// The head of a list in the declaration with this head.
    Head(&'static str),
    /// After the path of a `use`.
    Import,
    LambdaList,
}

/// In the order in which completion offers them.
pub const MODIFIERS: &[Modifier] = &[
    row("static", Declaration(&["defn", "defvar"]), "The member belongs to the class, not to an instance."),
    row(
        "abstract",
        Declaration(&["defclass", "defn"]),
        "The class has no instances; the method is left to a subclass.",
    ),
    row("without-super", Declaration(&["defn"]), "The constructor does not start by calling its parent's."),
    row("typed", Declaration(&["defvar"]), "The variable has the type of its initial value, as with GDScript's `:=`."),
    row(
        "untyped",
        Declaration(&["defvar", "defn"]),
        "The exported field takes any value, whatever its first; the method's parameters inherit no types.",
    ),
    row("native", Declaration(&["defn"]), "The module's function, and all that it calls, runs as machine code."),
    row("inline", Declaration(&["defn"]), "Each call of the module's function is replaced by its body."),
    row(
        "main",
        Declaration(&["defclass"]),
        "The class is the script itself, so it can be attached to a node. A file has at most one.",
    ),
    row("global", Declaration(&["defclass"]), "Gives the `main` class a project-wide name, as `class_name` does."),
    row("tool", Declaration(&["defclass"]), "The `main` class also runs in the editor."),
    row("onready", Declaration(&["defvar"]), "The initial value is evaluated just before `_ready`."),
    row("private", Declaration(&[]), "Only this module can name it."),
    row("public", Declaration(&[]), "Other modules may import it. This is the default."),
    row("export", Head("defvar"), "Shows the field in the inspector: `(export)`, `(export Int 0 10)`."),
    row("getter", Head("defvar"), "Names the method that reads the field: `(getter get-hp)`."),
    row("setter", Head("defvar"), "Names the method that sets the field: `(setter set-hp)`."),
    row("as", Import, "Gives the import another name or prefix."),
    row("open", Import, "Imports every public name, with no prefix."),
    row("&opt", LambdaList, "The parameters after it may be left out. Each is then its default, or `()`."),
    row("&rest", LambdaList, "The parameter after it takes the remaining arguments, as a list."),
    row("&arr", LambdaList, "The parameter after it takes the remaining arguments, as an array."),
];

const fn row(word: &'static str, position: Position, doc: &'static str) -> Modifier {
    Modifier { word, position, doc }
}
