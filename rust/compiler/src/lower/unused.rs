//! Which of GDScript's warnings about unused names the finished script would raise.
//!
//! A variable that Lisp never reads gets a leading `_`. But lowering also leaves out code that is dead or has no
//! effect, which may have been the only reader, and only the finished statements show that.

use ahash::AHashMap;

use super::code::Stmt;

const VARIABLE: &str = "unused_variable";
const PARAMETER: &str = "unused_parameter";

pub(super) fn unused_name_warnings(script: &[Stmt]) -> Vec<&'static str> {
    let mut scan = Scan::default();
    scan.block(script, false);
    scan.raised
}

/// GDScript lets no local hide another, so a name is enough to tell which is meant.
#[derive(Default)]
struct Scan<'a> {
    /// The locals in scope that nothing has read yet, each with its warning.
    unread: AHashMap<&'a str, &'static str>,
    in_scope: Vec<&'a str>,
    raised: Vec<&'static str>,
}

impl<'a> Scan<'a> {
    fn block(&mut self, block: &'a [Stmt], is_in_function: bool) {
        let start = self.in_scope.len();
        for stmt in block.iter().filter(|stmt| !stmt.text.starts_with('#')) {
            let before = self.in_scope.len();
            self.line(&stmt.text);
            // The block is not that of a lambda in the test, and may use the names of its parameters again.
            if ["if ", "elif ", "while ", "for "].iter().any(|keyword| stmt.text.starts_with(keyword)) {
                self.leave(before);
            }
            if let Some(inner) = &stmt.block {
                self.block(inner, !stmt.text.starts_with("class "));
            }
            self.leave(before);
            if let Some(declared) = stmt.text.strip_prefix("var ").filter(|_| is_in_function) {
                self.declare(Tokens(declared).next().unwrap_or_default(), VARIABLE);
            }
        }
        self.leave(start);
    }

    fn line(&mut self, text: &'a str) {
        let mut tokens = Tokens(text);
        let mut previous = "";
        while let Some(token) = tokens.next() {
            match token {
                _ if previous == "." => {}
                "func" => self.parameters(&mut tokens),
                "set" if previous.is_empty() && text.ends_with("):") => self.parameters(&mut tokens),
                _ if previous.is_empty() && is_assignment(tokens.0) => {}
                _ if self.unread.is_empty() => {}
                _ => _ = self.unread.remove(token),
            }
            previous = token;
        }
    }

    fn parameters(&mut self, tokens: &mut Tokens<'a>) {
        let (mut is_name, mut depth) = (true, 0);
        for token in tokens.skip_while(|token| *token != "(").skip(1).take_while(|token| *token != ")") {
            match token {
                "[" => depth += 1,
                "]" => depth -= 1,
                "," => is_name = depth == 0,
                "." => {}
                _ if std::mem::take(&mut is_name) => self.declare(token, PARAMETER),
                _ => {}
            }
        }
    }

    fn declare(&mut self, name: &'a str, warning: &'static str) {
        if !name.starts_with('_') {
            // Two lambdas on one line may each have a parameter of this name.
            self.raised.extend(self.unread.insert(name, warning));
            self.in_scope.push(name);
        }
    }

    fn leave(&mut self, kept: usize) {
        self.raised.extend(self.in_scope.drain(kept..).filter_map(|name| self.unread.remove(name)));
    }
}

/// Whether this, after a name, sets it. To GDScript, `x += 1` is no use of `x`.
fn is_assignment(rest: &str) -> bool {
    rest.strip_prefix(' ').is_some_and(|rest| rest.trim_start_matches(['+', '-', '*', '/', '%']).starts_with("= "))
}

/// The words, strings and single marks of a line.
struct Tokens<'a>(&'a str);

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let text = self.0.trim_start_matches(' ');
        let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
        let length = match text.bytes().next()? {
            b'"' => {
                let mut is_escaped = true;
                let closes = |byte: u8| {
                    let was_escaped = is_escaped;
                    is_escaped = !was_escaped && byte == b'\\';
                    !was_escaped && byte == b'"'
                };
                text.bytes().position(closes).map_or(text.len(), |at| at + 1)
            }
            first if is_in_word(first) => text.bytes().position(|byte| !is_in_word(byte)).unwrap_or(text.len()),
            _ => 1,
        };
        let (token, rest) = text.split_at_checked(length)?;
        self.0 = rest;
        Some(token)
    }
}
