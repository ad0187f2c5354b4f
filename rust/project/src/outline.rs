//! What a Lisp source declares, as far as that shows without expanding a macro.

use gdlisp_compiler::names;
use gdlisp_syntax::{Element, decode, parse};

/// The GDScript name of a `(defclass Name (Parent) main global …)` that is written out in the file.
pub fn global_class(bytes: &[u8]) -> Option<String> {
    let tree = parse(&text_with(bytes, &["defclass", "global"])?);
    let is_global = |form: &Element| {
        let mut modifiers = form.forms().skip(3).filter_map(Element::symbol);
        form.head() == Some("defclass") && modifiers.any(|modifier| modifier == "global")
    };
    let mut forms: Vec<Element> = tree.root().forms().collect();
    while let Some(form) = forms.pop() {
        if is_global(&form) {
            return form.forms().nth(1)?.symbol().map(|name| names::translate(name).into());
        }
        forms.extend(form.forms().filter(|_| form.head() == Some("progn")));
    }
    None
}

/// Whether a source may hold a macro that makes a `global` class.
pub fn has_global_macro(bytes: &[u8]) -> bool {
    text_with(bytes, &["macro", "global"]).is_some()
}

/// The functions and methods whose names GDScript spells differently, as GDScript name and Lisp name.
pub fn renamed_functions(bytes: &[u8]) -> Vec<(String, String)> {
    let tree = parse(&text_with(bytes, &[]).unwrap_or_default());
    let symbols: Vec<&str> = tree.root().tokens().filter_map(Element::symbol).collect();
    let defined = symbols.iter().zip(symbols.iter().skip(1)).filter(|(head, _)| ["defn", "defun"].contains(head));
    defined
        .map(|(_, &name)| (String::from(names::translate(name)), name.to_owned()))
        .filter(|(script, lisp)| script != lisp)
        .collect()
}

/// The decoded text, if it has all of `words` in it. That rules out most files before they are parsed.
fn text_with(bytes: &[u8], words: &[&str]) -> Option<String> {
    let text = decode(bytes).map_or_else(|error| error.text, |decoded| decoded.text);
    words.iter().all(|word| text.contains(word)).then_some(text)
}
