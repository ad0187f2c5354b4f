//! Splits GDScript into words, strings and punctuation.

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    /// A word or number, a string with its quotes, or one other character.
    pub text: &'a str,
    pub line: u32,
    /// How many brackets are open around it. A bracket is outside its own pair.
    pub depth: usize,
    /// The width of its line's indentation, if it is first on its line. A closing bracket has none, nor has a line that
    /// continues one ending in `\`.
    pub indent: Option<usize>,
}

pub(super) fn tokenize(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start_matches('\u{feff}');
    let (mut line, mut depth, mut indent) = (1_u32, 0_usize, Some(0));
    let mut strings_end = true;
    while let Some(first) = rest.chars().next() {
        let length = if matches!(first, '"' | '\'') {
            // A string without an end costs only its line. Later ones are kept to theirs, or each could search all.
            let this_line = || rest.split('\n').next().unwrap_or(rest);
            string_length(if strings_end { rest } else { this_line() }).unwrap_or_else(|| {
                strings_end = false;
                this_line().len()
            })
        } else {
            length(first, rest)
        };
        let (text, after) = rest.split_at_checked(length).unwrap_or((rest, ""));
        match first {
            '\n' => indent = Some(0),
            '#' | '\r' | '\\' => {}
            ' ' | '\t' => indent = indent.map(|width| width + text.len()),
            _ => {
                if matches!(first, ')' | ']' | '}') {
                    depth = depth.saturating_sub(1);
                    indent = None;
                } else if indent == Some(0) && starts_declaration(text, after) {
                    // A bracket that was left open must not hide the rest of the file.
                    depth = 0;
                }
                tokens.push(Token { text, line, depth, indent: indent.take() });
                depth += usize::from(matches!(first, '(' | '[' | '{'));
            }
        }
        if matches!(first, '\n' | '\\' | '"' | '\'') {
            line = text.matches('\n').fold(line, |line, _| line.saturating_add(1));
        }
        rest = after;
    }
    tokens
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|first: char| is_word_character(first) && !first.is_ascii_digit())
    }

    /// The contents of a string. Only the escapes that a path may need are decoded.
    pub fn string(&self) -> Option<String> {
        let quote = quote(self.text)?;
        let mut rest = self.text.strip_prefix(quote)?.strip_suffix(quote)?.chars();
        let mut contents = String::new();
        while let Some(character) = rest.next() {
            let code = |digits, rest: &mut std::str::Chars<'_>| {
                char::from_u32(u32::from_str_radix(&rest.take(digits).collect::<String>(), 16).ok()?)
            };
            contents.push(match character {
                '\\' => match rest.next()? {
                    'u' => code(4, &mut rest)?,
                    'U' => code(6, &mut rest)?,
                    other => other,
                },
                _ => character,
            });
        }
        Some(contents)
    }
}

/// The length of the word, sign, comment or gap that `text` starts with.
fn length(first: char, text: &str) -> usize {
    let until = |ends: fn(char) -> bool| text.find(ends).unwrap_or(text.len());
    match first {
        '#' => until(|next| next == '\n'),
        ' ' | '\t' => until(|next| !matches!(next, ' ' | '\t')),
        '\\' => ["\\\n", "\\\r\n"].into_iter().find(|joint| text.starts_with(joint)).map_or(1, str::len),
        _ if is_word_character(first) => until(|next| !is_word_character(next)),
        _ => 1,
    }
}

/// Raw strings end as others do, and every kind may span lines.
fn string_length(text: &str) -> Option<usize> {
    let quote = quote(text)?.as_bytes();
    let mut at = quote.len();
    loop {
        match text.as_bytes().get(at..)? {
            [b'\\', ..] => at += 2,
            rest if rest.starts_with(quote) => return Some(at + quote.len()),
            _ => at += 1,
        }
    }
}

fn quote(text: &str) -> Option<&'static str> {
    ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| text.starts_with(quote))
}

fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || !character.is_ascii()
}

fn starts_declaration(word: &str, after: &str) -> bool {
    match word {
        "func" => !after.trim_start().starts_with('('),
        _ => matches!(word, "@" | "class" | "class_name" | "const" | "enum" | "extends" | "signal" | "static" | "var"),
    }
}
