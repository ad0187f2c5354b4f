//! Which characters Godot's tokenizer takes in an identifier, and which it mistakes for others.
//!
//! The data is our own file rather than a crate's, because it must stay at the engine's version of Unicode.

use std::sync::LazyLock;

pub(super) fn starts_identifier(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphabetic() || character == '_';
    }
    find(&IDENTIFIER, character) == Some("start")
}

pub(super) fn continues_identifier(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || character == '_';
    }
    find(&IDENTIFIER, character).is_some()
}

/// A text that is the same for a keyword and for all that looks like it. `None` if no keyword can look like `name`.
pub(super) fn skeleton(name: &str) -> Option<String> {
    let mut skeleton = String::new();
    for character in name.chars() {
        match character {
            'I' | '1' => skeleton.push('l'),
            'm' => skeleton.push_str("rn"),
            _ if character.is_ascii() => skeleton.push(character),
            _ => skeleton.push_str(find(&LOOKALIKES, character)?.trim_start_matches('=')),
        }
    }
    // Versions of Unicode disagree on which of these two a palochka looks like.
    Some(skeleton.replace('i', "l"))
}

/// The first and last code point, and the label of their line.
type Range = (u32, u32, &'static str);

static IDENTIFIER: LazyLock<Vec<Range>> = LazyLock::new(|| ranges(|label| matches!(label, "start" | "later")));
static LOOKALIKES: LazyLock<Vec<Range>> = LazyLock::new(|| ranges(|label| label.starts_with('=')));

fn ranges(is_wanted: fn(&str) -> bool) -> Vec<Range> {
    let parse = |text: &str, label| {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        Some((u32::from_str_radix(first, 16).ok()?, u32::from_str_radix(last, 16).ok()?, label))
    };
    let mut ranges: Vec<_> = (include_str!("characters.txt").lines())
        .filter_map(|line| line.split_once(' ').filter(|(label, _)| is_wanted(label)))
        .flat_map(|(label, ranges)| ranges.split(' ').filter_map(move |range| parse(range, label)))
        .collect();
    ranges.sort_unstable();
    ranges
}

fn find(ranges: &[Range], character: char) -> Option<&'static str> {
    let code = u32::from(character);
    let &(first, _, label) = ranges.get(ranges.partition_point(|&(_, last, _)| last < code))?;
    (first <= code).then_some(label)
}
