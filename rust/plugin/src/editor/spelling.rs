//! The engine's names and values, as they are written into a source.

use gdlisp_compiler::names::lisp_spelling;
use gdlisp_syntax::atom::string_literal;

/// A parameter from GDScript's `name: Type`. It keeps the type where Lisp has a plain name for it.
pub fn parameter(declaration: &str) -> String {
    let (parameter, type_) = declaration.split_once(':').unwrap_or((declaration, ""));
    let type_ = match type_.trim() {
        "int" => "Int",
        "float" => "Float",
        "bool" => "Bool",
        "" | "Variant" | "Nil" => return lisp_spelling(parameter),
        other if !other.chars().all(char::is_alphanumeric) => return lisp_spelling(parameter),
        other => other,
    };
    format!("({} {type_})", lisp_spelling(parameter))
}

/// The short form of `get_node`.
pub fn node_path(path: &str) -> String {
    let is_plain = |part: &str| {
        part.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let is_bare = path.strip_prefix('%').unwrap_or(path).split('/').all(is_plain);
    if is_bare { format!("${path}") } else { format!("${}", string_literal(path)) }
}
