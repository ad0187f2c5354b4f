//! The lossless tree: every byte of the text is in exactly one token.

use std::ops::Range;

use rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken};

use crate::error::SyntaxError;

/// The result of parsing. There is always a tree, whatever the errors.
#[derive(Debug)]
pub struct Parse {
    pub(crate) root: GreenNode,
    /// Nodes at intervals along the deep paths, outermost first. `rowan` frees a tree by recursion, and each of these
    /// stops it until its own turn comes, so freeing needs little stack.
    pub(crate) _stops: Vec<GreenNode>,
    /// In the order of the text.
    pub errors: Vec<SyntaxError>,
}

/// A node or token of a [`Parse`], with its place. Unlike `rowan`'s own cursors it allocates nothing.
#[derive(Debug, Clone, Copy)]
pub struct Element<'a> {
    green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>,
    start: usize,
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Kind { $($(#[$doc])* $name,)* }

        const KINDS: &[Kind] = &[$(Kind::$name,)*];
    };
}

kinds! {
    Whitespace,
    LineComment,
    BlockComment,
    /// `#lang NAME`.
    Lang,
    /// Text in error that stands for nothing.
    Skipped,
    OpenParen,
    OpenBracket,
    OpenBrace,
    /// `V{`.
    OpenVector,
    CloseParen,
    CloseBracket,
    CloseBrace,
    Quote,
    /// `#'`.
    FunctionQuote,
    Backquote,
    Unquote,
    /// `,.`.
    Splice,
    Dot,
    Colon,
    At,
    Bool,
    Int,
    Float,
    /// `"…"` or `#r"…"`.
    String,
    /// `#&"…"`.
    StringName,
    /// `#^"…"`.
    Path,
    Symbol,
    /// `$A/B` or `$"a b"`.
    NodePath,
    /// Text in error that was meant as one value.
    BadAtom,
    Root,
    List,
    Array,
    Dict,
    Vector,
    /// A prefix and, unless it is missing, a form.
    Prefixed,
    /// A form, `:` and, unless it is missing, a symbol or node path.
    Slot,
    /// `@` and, unless it is missing, a symbol.
    SelfSlot,
}

impl Parse {
    pub fn root(&self) -> Element<'_> {
        Element { green: NodeOrToken::Node(&self.root), start: 0 }
    }

    /// The name on the `#lang` line, and its place.
    pub fn lang(&self) -> Option<(&str, Range<usize>)> {
        let line = self.root().children().take(2).find(|first| first.kind() == Kind::Lang)?;
        let name = line.token_text().strip_prefix("#lang")?.trim_start();
        Some((name, line.end() - name.len()..line.end()))
    }

    /// Whether the text stops in the middle of a form, string or comment, so that a prompt should ask for more.
    pub fn is_unfinished(&self) -> bool {
        self.errors.iter().any(|error| error.is_unfinished)
    }
}

impl<'a> Element<'a> {
    #[inline]
    pub fn kind(self) -> Kind {
        let raw = match self.green {
            NodeOrToken::Node(node) => node.kind(),
            NodeOrToken::Token(token) => token.kind(),
        };
        KINDS.get(usize::from(raw.0)).copied().unwrap_or(Kind::Skipped)
    }

    #[inline]
    pub fn start(self) -> usize {
        self.start
    }

    #[inline]
    pub fn end(self) -> usize {
        self.start + usize::from(self.green.text_len())
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.end()
    }

    /// Empty for a node.
    #[inline]
    pub fn token_text(self) -> &'a str {
        self.green.into_token().map_or("", GreenTokenData::text)
    }

    /// The text of a symbol, as it is written.
    pub fn symbol(self) -> Option<&'a str> {
        (self.kind() == Kind::Symbol).then(|| self.token_text())
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> {
        let mut start = self.start;
        self.green.into_node().into_iter().flat_map(GreenNodeData::children).map(move |green| {
            let child = Element { green, start };
            start = child.end();
            child
        })
    }

    /// The children that are forms: no brackets, punctuation, comments or white space.
    pub fn forms(self) -> impl Iterator<Item = Element<'a>> {
        self.children().filter(|child| child.kind().is_form())
    }

    /// The symbol that a list starts with.
    pub fn head(self) -> Option<&'a str> {
        self.forms().next().filter(|_| self.kind() == Kind::List)?.symbol()
    }

    /// Whether this ends in a closing bracket of its own.
    pub fn is_closed(self) -> bool {
        let last = self.green.into_node().and_then(|node| node.children().next_back());
        last.is_some_and(|green| Element { green, start: 0 }.kind().is_closer())
    }

    /// Every token, in order.
    pub fn tokens(self) -> impl Iterator<Item = Element<'a>> {
        let mut stack = vec![self.children()];
        let mut only = self.green.into_token().map(|_| self);
        std::iter::from_fn(move || {
            while only.is_none() {
                match stack.last_mut()?.next() {
                    Some(child) if child.green.as_node().is_some() => stack.push(child.children()),
                    Some(token) => return Some(token),
                    None => _ = stack.pop(),
                }
            }
            only.take()
        })
    }
}

impl Kind {
    pub fn is_form(self) -> bool {
        self.is_atom() || self.is_bracketed() || matches!(self, Kind::Prefixed | Kind::Slot | Kind::SelfSlot)
    }

    pub fn is_atom(self) -> bool {
        use Kind::*;
        matches!(self, Bool | Int | Float | String | StringName | Path | Symbol | NodePath | BadAtom)
    }

    pub fn is_bracketed(self) -> bool {
        matches!(self, Kind::List | Kind::Array | Kind::Dict | Kind::Vector)
    }

    pub fn is_opener(self) -> bool {
        matches!(self, Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace | Kind::OpenVector)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace)
    }

    pub fn is_prefix(self) -> bool {
        matches!(self, Kind::Quote | Kind::FunctionQuote | Kind::Backquote | Kind::Unquote | Kind::Splice)
    }

    pub fn is_comment(self) -> bool {
        matches!(self, Kind::LineComment | Kind::BlockComment)
    }

    pub(crate) fn raw(self) -> rowan::SyntaxKind {
        rowan::SyntaxKind(self as u16)
    }
}
