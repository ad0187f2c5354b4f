//! What a GDScript file says about itself before its first member.

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ScriptHeader {
    pub class_name: Option<String>,
    /// The class after `extends`, or the path there without its quotes.
    pub extends: Option<String>,
    pub is_tool: bool,
}

impl ScriptHeader {
    pub fn parse(script: &str) -> ScriptHeader {
        let mut header = ScriptHeader::default();
        let mut code = script.trim_start_matches('\u{feff}');
        let mut tokens = std::iter::from_fn(|| next_token(&mut code));
        while let Some(token) = tokens.next() {
            match token {
                "class_name" => header.class_name = tokens.next().map(str::to_owned),
                "extends" => header.extends = tokens.next().map(|parent| parent.trim_matches(['"', '\'']).to_owned()),
                "@" => header.is_tool |= tokens.next() == Some("tool"),
                "var" | "const" | "func" | "signal" | "enum" | "class" | "static" => break,
                _ => {}
            }
        }
        header
    }
}

/// A word, a string or a single character. Comments and line continuations count as space.
fn next_token<'a>(code: &mut &'a str) -> Option<&'a str> {
    let is_space = |c: char| c.is_whitespace() || c == '\\';
    *code = code.trim_start_matches(is_space);
    while code.starts_with('#') {
        *code = code.split_once('\n')?.1.trim_start_matches(is_space);
    }
    let quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| code.starts_with(quote));
    let length = match quote {
        Some(quote) => code.get(quote.len()..)?.find(quote)? + 2 * quote.len(),
        None => {
            let word = code.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(code.len());
            word.max(code.chars().next()?.len_utf8())
        }
    };
    let (token, rest) = code.split_at(length);
    *code = rest;
    Some(token)
}
