//! `docs/library.md` is made from the definitions. `GDLISP_UPDATE=1` rewrites it.

#![allow(clippy::disallowed_methods, reason = "the page is a file")]

use gdlisp_compiler::builtins::Builtin;
use gdlisp_compiler::module::ItemKind;
use gdlisp_compiler::resolve::Special;
use gdlisp_compiler::source::FileId;

use crate::{Files, session};

const INTRODUCTION: &str = "# The library

Everything here is in scope in every file, as are the engine's global functions, with `-` for `_`. The functions are also
values, as in `#'+`, and [static methods for GDScript](gdscript.md). This page is generated from the definitions.
";

fn table(title: &str, rows: impl Iterator<Item = (String, String)>) -> String {
    let rows: String = rows.map(|(usage, doc)| format!("| `{usage}` | {doc} |\n")).collect();
    format!("\n## {title}\n\n| Form | Meaning |\n| --- | --- |\n{rows}")
}

fn page() -> String {
    let specials = |are_declarations: bool| {
        let public = Special::ALL.iter().filter(|special| !special.info().name.starts_with("sys/"));
        let chosen = public.filter(move |special| special.is_declaration() == are_declarations);
        chosen.map(|special| (special.info().usage.to_owned(), special.info().doc.to_owned()))
    };
    let session = session(&Files::parse(""));
    let macros = |are_shims: bool| {
        session.world()[FileId::PRELUDE].items.iter().filter_map(move |item| match &item.kind {
            ItemKind::Macro(routine) if routine.is_shim == are_shims && !item.is_private => {
                Some((routine.lambda_list.usage(&item.symbol.name), item.doc.as_deref()?.to_owned()))
            }
            _ => None,
        })
    };
    let functions = Builtin::ALL.iter().map(|builtin| builtin.info()).filter(|info| info.is_public());
    let functions = functions.map(|info| (format!("({} {})", info.name, info.params), info.doc.to_owned()));
    [
        INTRODUCTION.to_owned(),
        table("Declarations", specials(true)),
        table("Special forms", specials(false)),
        table("Macros", macros(false)),
        table("Functions", functions),
        table("Functions of Godot 3", macros(true)),
    ]
    .concat()
}

#[test]
fn the_library_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/library.md");
    if std::env::var_os("GDLISP_UPDATE").is_some() {
        std::fs::write(path, page()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().replace("\r\n", "\n") == page(),
        "run this test with GDLISP_UPDATE=1"
    );
}
