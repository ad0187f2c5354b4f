//! Indentation for editors. It works on unfinished text, and never moves anything to another line.

use std::ops::{Range, RangeInclusive};

use crate::lexer::lex;
use crate::nesting::{Nesting, advance};
use crate::tree::Kind;

/// The number of spaces that a line, counted from 0, should start with, given the lines above it.
/// `None` if it starts inside a string or a block comment, or does not exist.
pub fn indent_at(text: &str, line: usize) -> Option<usize> {
    let mut found = None;
    walk(text, |margin| {
        found = found.or((margin.line == line).then_some(margin.wanted));
        false
    });
    found
}

/// The text with these lines, counted from 0, indented as the formatter would.
pub fn reindent(text: &str, lines: RangeInclusive<usize>) -> String {
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    walk(text, |margin| {
        let is_chosen = lines.contains(&margin.line);
        if is_chosen {
            result.push_str(text.get(copied..margin.range.start).unwrap_or_default());
            result.extend(std::iter::repeat_n(' ', if margin.is_blank { 0 } else { margin.wanted }));
            copied = margin.range.end;
        }
        is_chosen
    });
    result + text.get(copied..).unwrap_or_default()
}

/// The white space at the start of a line.
struct Margin {
    line: usize,
    range: Range<usize>,
    is_blank: bool,
    wanted: usize,
}

/// Visits each margin. `visit` says whether the lines below should take it as corrected.
fn walk(text: &str, mut visit: impl FnMut(Margin) -> bool) {
    let tokens = lex(text).tokens;
    let mut nesting = Nesting::new(&tokens);
    let (mut line, mut column) = (0, 0);
    if tokens.first().is_none_or(|first| first.kind != Kind::Whitespace) {
        visit(Margin { line, range: 0..0, is_blank: false, wanted: 0 });
    }
    for (index, token) in tokens.iter().enumerate() {
        nesting.feed(token, column);
        column = advance(column, token.text);
        if token.kind != Kind::Whitespace {
            line += token.text.matches('\n').count();
            continue;
        }
        let next = tokens.get(index + 1);
        let mut start = token.start;
        for (breaks, part) in token.text.split('\n').enumerate() {
            let range = start..start + part.trim_end_matches('\r').len();
            start += part.len() + 1;
            if breaks > 0 {
                line += 1;
                nesting.line_break();
            } else if index > 0 {
                continue;
            }
            let next = next.filter(|next| next.start == range.end);
            next.inspect(|next| nesting.recover(next, column));
            let wanted = nesting.indent();
            if visit(Margin { line, range, is_blank: next.is_none(), wanted }) && next.is_some() {
                column = wanted;
            }
        }
    }
}
