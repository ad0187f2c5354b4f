//! Marks the bracket at the caret and its partner. The engine's own marks take a quote for the start of a string, and
//! count the brackets in comments.

use std::cell::RefCell;

use gdlisp_syntax::{Class, highlight};

use super::tabs::Tab;
use super::{highlighter, text};

struct Bracket {
    offset: usize,
    shape: char,
    /// An offset. `None` if there is none, or it has another shape.
    partner: Option<usize>,
}

#[derive(Default)]
struct Cache {
    version: Option<u32>,
    text: String,
    brackets: Vec<Bracket>,
}

pub fn install(tab: &Tab) {
    tab.code.clone().set_highlight_matching_braces_enabled(false);
    let cache = RefCell::new(Cache::default());
    tab.on("draw", move |tab, _| {
        let (cache, version) = (&mut *cache.borrow_mut(), Some(tab.code.get_version()));
        if cache.version != version {
            let text = tab.text();
            *cache = Cache { version, brackets: pair(&text), text };
        }
        draw(tab, cache);
    });
}

fn draw(tab: &Tab, Cache { text, brackets, .. }: &Cache) {
    let mut code = tab.code.clone();
    let caret = text::offset(text, code.get_caret_line(), code.get_caret_column());
    let at = |offset| brackets.get(brackets.binary_search_by_key(&offset, |bracket| bracket.offset).ok()?);
    let (before, after) = (caret.checked_sub(1).and_then(at), at(caret));
    // What has just been closed matters most.
    let Some(bracket) = before.filter(|bracket| ")]}".contains(bracket.shape)).or(after).or(before) else { return };
    let color = highlighter::color(if bracket.partner.is_some() { Class::Bracket } else { Class::Error });
    for offset in std::iter::once(bracket.offset).chain(bracket.partner) {
        let (line, column) = text::position(text, offset);
        // This gives the character before the column, or a negative place for one that is out of sight.
        let area = code.get_rect_at_line_column(line, column + 1).to_rect2();
        if area.position.x >= 0.0 {
            code.draw_rect(area, color.with_alpha(0.3));
        }
    }
}

fn pair(text: &str) -> Vec<Bracket> {
    let mut brackets: Vec<Bracket> = Vec::new();
    let mut open = Vec::new();
    for (range, _) in highlight(text).into_iter().filter(|(_, class)| *class == Class::Bracket) {
        let offset = range.end - 1;
        let Some(shape) = text.get(range).and_then(|token| token.chars().next_back()) else { continue };
        let mut partner = None;
        if "([{".contains(shape) {
            open.push(brackets.len());
        } else if let Some(opener) = open.pop().and_then(|index| brackets.get_mut(index))
            && matches!((opener.shape, shape), ('(', ')') | ('[', ']') | ('{', '}'))
        {
            opener.partner = Some(offset);
            partner = Some(opener.offset);
        }
        brackets.push(Bracket { offset, shape, partner });
    }
    brackets
}
