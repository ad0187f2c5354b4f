//! Splits text into tokens.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use gdlisp_diagnostics::{AtomError, BracketError};

use crate::error::{Errors, SyntaxError};
use crate::tree::Kind;
use crate::{atom, mistakes, number};

/// Whether a character may stand in a symbol, after the first.
pub fn is_symbol_char(c: char) -> bool {
    // Some scripts, and emoji, are spelt with the two joiners.
    is_symbol_start(c) || c.is_numeric() || matches!(c, '$' | '\u{200c}' | '\u{200d}')
}

/// Whether the text reads as one symbol that can name something, which `.method` cannot.
pub fn is_symbol_name(text: &str) -> bool {
    word_length(text) == text.len() && !text.starts_with('.') && word_kind(text) == Kind::Symbol
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
}

impl Token<'_> {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start..self.start + self.text.len()
    }
}

pub(crate) struct Lexed<'a> {
    pub tokens: Vec<Token<'a>>,
    pub errors: Errors,
    /// Where the first string or comment that has no end starts.
    pub runaway: Option<usize>,
}

pub(crate) fn lex(text: &str) -> Lexed<'_> {
    let lexed = Lexer::new(text, None).run();
    // A missing quote turns all the strings after it inside out, so the last one is seldom the one at fault.
    match lexed.runaway.and_then(|_| lexed.tokens.iter().find(|token| is_inside_out(text, token))) {
        Some(culprit) => Lexer::new(text, Some(culprit.start)).run(),
        None => lexed,
    }
}

/// The offsets of the opening brackets that a plain count leaves open, in order.
pub(crate) fn never_closed(tokens: &[Token]) -> Vec<usize> {
    let mut open = Vec::new();
    for token in tokens {
        if token.kind.is_opener() {
            open.push(token.start);
        } else if token.kind.is_closer() {
            open.pop();
        }
    }
    open
}

/// The length of the rest of a string, with its closing quote.
fn string_rest_length(rest: &str) -> Option<usize> {
    let mut bytes = rest.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => return Some(at + 1),
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    None
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// The start of a string that is taken to lack its closing quote.
    culprit: Option<usize>,
    /// No closing quote lies ahead, so that looking again would only take quadratic time.
    is_out_of_quotes: bool,
    out: Lexed<'a>,
}

impl<'a> Lexer<'a> {
    fn new(text: &'a str, culprit: Option<usize>) -> Lexer<'a> {
        let out = Lexed { tokens: Vec::with_capacity(text.len() / 2), errors: Errors::default(), runaway: None };
        Lexer { text, at: 0, culprit, is_out_of_quotes: false, out }
    }

    fn run(mut self) -> Lexed<'a> {
        let mut rest = self.text;
        while let Some(first) = rest.chars().next() {
            let (kind, length) = self.token(first, rest);
            let (text, after) = rest.split_at(length);
            self.out.tokens.push(Token { kind, start: self.at, text });
            self.at += length;
            rest = after;
        }
        self.out
    }

    fn token(&mut self, first: char, rest: &str) -> (Kind, usize) {
        let second = rest.as_bytes().get(1);
        let is_quote_third = rest.as_bytes().get(2) == Some(&b'"');
        match (first, second) {
            ('(', _) => (Kind::OpenParen, 1),
            (')', _) => (Kind::CloseParen, 1),
            ('[', _) => (Kind::OpenBracket, 1),
            (']', _) => (Kind::CloseBracket, 1),
            ('{', _) => (Kind::OpenBrace, 1),
            ('}', _) => (Kind::CloseBrace, 1),
            ('V', Some(b'{')) => (Kind::OpenVector, 2),
            ('\'', _) => (Kind::Quote, 1),
            ('`', _) => (Kind::Backquote, 1),
            (',', Some(b'.')) => (Kind::Splice, 2),
            (',', Some(b'@')) => {
                self.out.errors.add(|| mistakes::comma_at(self.at, rest));
                (Kind::Splice, 2)
            }
            (',', _) => (Kind::Unquote, 1),
            (':', _) => (Kind::Colon, 1),
            ('@', _) => (Kind::At, 1),
            (';', _) => (Kind::LineComment, line_length(rest)),
            ('"', _) => (Kind::String, self.string(rest, 0)),
            ('$', Some(b'"')) => (Kind::NodePath, self.string(rest, 1)),
            ('$', _) => (Kind::NodePath, self.node_path(rest)),
            ('#', Some(b'\'')) => (Kind::FunctionQuote, 2),
            ('#', Some(b'|')) => (Kind::BlockComment, self.block_comment(rest)),
            ('#', Some(b'r')) if is_quote_third => (Kind::String, self.string(rest, 2)),
            ('#', Some(b'&')) if is_quote_third => (Kind::StringName, self.string(rest, 2)),
            ('#', Some(b'^')) if is_quote_third => (Kind::Path, self.string(rest, 2)),
            ('#', _) => self.hash(rest),
            _ if first.is_whitespace() => (Kind::Whitespace, rest.len() - rest.trim_start().len()),
            // An editor may pass its buffer with the byte order mark still on it.
            ('\u{feff}', _) if self.at == 0 => (Kind::Whitespace, first.len_utf8()),
            _ if first == '.' || is_symbol_char(first) => self.word(rest),
            _ => self.mistake(mistakes::character(self.at, first, rest)),
        }
    }

    fn mistake(&mut self, (kind, error): (Kind, SyntaxError)) -> (Kind, usize) {
        let length = error.range.len();
        self.out.errors.add(|| error);
        (kind, length)
    }

    fn word(&mut self, rest: &str) -> (Kind, usize) {
        let (word, _) = rest.split_at(word_length(rest));
        let kind = word_kind(word);
        if kind == Kind::BadAtom {
            self.out.errors.add(|| mistakes::word(self.at, word));
        }
        (kind, word.len())
    }

    fn hash(&mut self, rest: &str) -> (Kind, usize) {
        match rest.split_at(word_length(rest)).0 {
            "#t" | "#f" => (Kind::Bool, 2),
            "#lang" if self.at == 0 || self.text.get(..self.at) == Some("\u{feff}") => {
                let line = rest.split([';', '\n', '\r']).next().unwrap_or(rest).trim_end();
                if line == "#lang" {
                    let error = SyntaxError::new(self.at..self.at + 5, AtomError::NamelessLanguage);
                    return self.mistake((Kind::Skipped, error));
                }
                (Kind::Lang, line.len())
            }
            word => self.mistake(mistakes::hash(self.at, word, rest)),
        }
    }

    fn node_path(&mut self, rest: &str) -> usize {
        let length = rest.find(|c| c != '.' && !is_symbol_char(c)).unwrap_or(rest.len());
        if length == 1 {
            self.out.errors.add(|| SyntaxError::new(self.at..self.at + 1, BracketError::BareDollar));
        }
        length
    }

    fn block_comment(&mut self, rest: &str) -> usize {
        rest.split_at(2).1.find("|#").map(|at| at + 4).unwrap_or_else(|| {
            self.run_away(2, AtomError::UnclosedComment);
            rest.len()
        })
    }

    /// The length of a token whose opening quote stands at `quote`. An unclosed string ends with its line.
    fn string(&mut self, rest: &str, quote: usize) -> usize {
        let may_close = !self.is_out_of_quotes && self.culprit != Some(self.at);
        let Some(length) = may_close.then(|| string_rest_length(rest.split_at(quote + 1).1)).flatten() else {
            self.is_out_of_quotes |= may_close;
            self.run_away(quote + 1, AtomError::UnclosedString);
            return line_length(rest);
        };
        let token = rest.get(quote..quote + 1 + length).unwrap_or_default();
        if token.contains('\\') && !rest.starts_with(atom::RAW) {
            atom::unescape(token, |bad| {
                let escape = token.get(bad.clone()).unwrap_or_default();
                self.out.errors.add(|| mistakes::escape(self.at + quote + bad.start, escape));
            });
        }
        quote + token.len()
    }

    fn run_away(&mut self, length: usize, kind: AtomError) {
        self.out.runaway.get_or_insert(self.at);
        self.out.errors.add(|| SyntaxError::new(self.at..self.at + length, kind).unfinished());
    }
}

/// Whether a string that spans lines looks like the code between two strings.
fn is_inside_out(text: &str, token: &Token) -> bool {
    let next = text.get(token.range().end..).and_then(|rest| rest.chars().next());
    matches!(token.kind, Kind::String | Kind::StringName | Kind::Path | Kind::NodePath)
        && token.text.contains('\n')
        && (token.text.ends_with(" \"") && !token.text.trim_end_matches([' ', '"']).ends_with('\n')
            || next.is_some_and(|c| c == '"' || is_symbol_char(c)))
}

fn is_symbol_start(c: char) -> bool {
    use GeneralCategory::{ConnectorPunctuation, DashPunctuation, OtherPunctuation};
    use GeneralCategoryGroup::{Letter, Mark, Symbol};
    match c {
        'a'..='z' | 'A'..='Z' => true,
        '_' | '~' | '+' | '=' | '-' | '\\' | '/' | '!' | '%' | '^' | '&' | '*' | '<' | '>' | '?' => true,
        '\0'..='\x7f' => false,
        _ => {
            matches!(c.general_category_group(), Letter | Mark | Symbol)
                || matches!(c.general_category(), ConnectorPunctuation | DashPunctuation | OtherPunctuation)
        }
    }
}

pub(crate) fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

/// The length of a run of characters that must make one number or symbol, or else one error.
pub(crate) fn word_length(text: &str) -> usize {
    let ends_word = |&(at, c): &(usize, char)| match c {
        '#' => matches!(text.as_bytes().get(at + 1), Some(b'|' | b'\'')),
        _ => c != '.' && !is_symbol_char(c),
    };
    text.char_indices().find(ends_word).map_or(text.len(), |(at, _)| at)
}

fn word_kind(word: &str) -> Kind {
    match number::shape(word) {
        Some(Kind::Int) if number::int_value(word).is_some() => Kind::Int,
        Some(Kind::Float) if number::float_value(word).is_some() => Kind::Float,
        Some(_) => Kind::BadAtom,
        None if word == "." => Kind::Dot,
        None if word.strip_prefix('.').is_some_and(is_method_name) => Kind::Symbol,
        None if !word.starts_with(is_symbol_start) => Kind::BadAtom,
        None if !word.bytes().any(|byte| byte == b'.' || byte == b'#') => Kind::Symbol,
        None => {
            let name = word.strip_suffix('#').unwrap_or(word);
            let is_bad = name.contains('#') || name.split('.').any(str::is_empty);
            if is_bad { Kind::BadAtom } else { Kind::Symbol }
        }
    }
}

/// Whether this may follow the dot of `(.name object)`.
fn is_method_name(name: &str) -> bool {
    name.starts_with(is_symbol_start) && !name.contains(['.', '#'])
}
