//! A list as it is written.

use std::cell::RefCell;
use std::fmt::Write;

use godot::builtin::VariantType;

use crate::abi::Value;
use crate::heap;
use crate::store::{Face, Token};

pub fn list_text(list: Face) -> String {
    // A list inside an array or an object is printed by the engine, which calls us again. These lists are the ones
    // being printed on this thread, and the limit keeps that recursion within any thread's stack.
    const DEEPEST: usize = 64;
    thread_local!(static OPEN: RefCell<Vec<Face>> = const { RefCell::new(Vec::new()) });
    if OPEN.with_borrow(|open| open.len() >= DEEPEST || open.contains(&list)) {
        return "...".into();
    }
    OPEN.with_borrow_mut(|open| open.push(list));
    let text = fill_in(outline(list));
    OPEN.with_borrow_mut(Vec::pop);
    text
}

/// The text without the atoms that the engine must print, which may run a script; and where each of those belongs.
type Outline = (String, Vec<(usize, Value)>);

fn outline(list: Face) -> Outline {
    let (mut text, mut gaps) = Outline::default();
    heap::with(|heap| {
        let Ok(first) = heap.cell_of(list) else { return text.push_str("<Freed Cons>") };
        heap.store.tokens(first, |token| match token {
            Token::Text(part) => text.push_str(part),
            Token::Atom(atom) if atom.is_nil() => text.push_str("()"),
            Token::Atom(atom) if atom.kind() == VariantType::BOOL => {
                text.push_str(if atom.is_true() { "#t" } else { "#f" });
            }
            Token::Atom(atom) => match atom.int() {
                Some(int) => drop(write!(text, "{int}")),
                None => gaps.push((text.len(), atom.clone())),
            },
        });
    });
    (text, gaps)
}

fn fill_in((outline, gaps): Outline) -> String {
    if gaps.is_empty() {
        return outline;
    }
    let (mut text, mut done) = (String::new(), 0);
    for (position, atom) in gaps {
        text.push_str(outline.get(done..position).unwrap_or_default());
        done = position;
        let printed = atom.variant().to_string();
        if atom.kind() == VariantType::STRING { push_quoted(&mut text, &printed) } else { text.push_str(&printed) }
    }
    text + outline.get(done..).unwrap_or_default()
}

fn push_quoted(text: &mut String, string: &str) {
    text.push('"');
    for c in string.chars() {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            '\n' => text.push_str("\\n"),
            '\t' => text.push_str("\\t"),
            '\r' => text.push_str("\\r"),
            '\x07' => text.push_str("\\a"),
            '\x08' => text.push_str("\\b"),
            '\x0b' => text.push_str("\\v"),
            '\x0c' => text.push_str("\\f"),
            c if c.is_control() => drop(write!(text, "\\u{:04x}", u32::from(c))),
            c => text.push(c),
        }
    }
    text.push('"');
}
