//! The tokens of an outline. Most of a script is in the bodies of its methods, so those are passed over as bytes.

use super::token::{Kind, Lexer, Token, indent_width, string_end};

/// The tokens up to the end, with one `Skipped` for each body that has no `await`.
pub(super) fn tokens<'a>(lexer: &mut Lexer<'a>) -> impl FnMut() -> Token<'a> {
    let (mut open, mut line_indent) = (0_usize, 0);
    let mut starts_method = false;
    let mut is_in_signature = false;
    let mut pending = None;
    move || {
        if let Some(token) = pending.take() {
            return token;
        }
        let token = lexer.token();
        if let Some(indent) = token.indent.filter(|_| open == 0) {
            (line_indent, starts_method, is_in_signature) = (indent, true, false);
        }
        match token.text {
            "(" | "[" | "{" => open += 1,
            ")" | "]" | "}" => open = open.saturating_sub(1),
            "func" if starts_method => is_in_signature = true,
            ":" if open == 0 && std::mem::take(&mut is_in_signature) => {
                pending = body_length(lexer.rest(), line_indent).map(|length| {
                    lexer.skip(length);
                    Token { kind: Kind::Skipped, ..token }
                });
            }
            _ => {}
        }
        starts_method &= token.text == "static";
        token
    }
}

/// The bytes up to the last line break before the next line that is indented by at most `indent`. `None` if they have an
/// `await`, or if only a parser can tell whether that line is outside the body.
fn body_length(text: &str, indent: u32) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut open) = (0, 0_usize);
    loop {
        let rest = bytes.get(at..)?;
        let Some(gap) = rest.iter().position(|&byte| MATTERS.get(usize::from(byte)) == Some(&true)) else {
            return Some(bytes.len());
        };
        at += gap;
        let rest = text.get(at..)?;
        at += match rest.as_bytes() {
            [b'"' | b'\'', ..] => string_end(rest, 0)?,
            [b'#', ..] => rest.find('\n').unwrap_or(rest.len()),
            [b'\\', ..] => rest.find('\n')? + 1,
            [b'w', b'a', b'i', b't', ..] if text.get(..at)?.ends_with('a') => return None,
            [b'\n', ..] if ends_body(rest.get(1..)?, indent) => return Some(at).filter(|_| open == 0),
            [b'(' | b'[' | b'{', ..] => {
                open += 1;
                1
            }
            [b')' | b']' | b'}', ..] => {
                open = open.checked_sub(1)?;
                1
            }
            _ => 1,
        };
    }
}

fn ends_body(line: &str, indent: u32) -> bool {
    indent_width(line) <= indent && !line.trim_start_matches([' ', '\t']).starts_with(['\r', '\n', '#'])
}

/// The bytes that `body_length` stops at.
#[expect(clippy::indexing_slicing, reason = "a bad index would fail the build")]
static MATTERS: [bool; 256] = {
    let (mut table, mut bytes) = ([false; 256], b"\"'#\\w\n()[]{}".as_slice());
    while let [first, rest @ ..] = bytes {
        table[*first as usize] = true;
        bytes = rest;
    }
    table
};
