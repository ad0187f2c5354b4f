//! Whether a function suspends.

use super::tokens::Token;

/// Whether a function's body has an `await` outside the lambdas in it.
pub(super) fn awaits(mut body: &[Token<'_>]) -> bool {
    let mut previous = "";
    while let Some((token, rest)) = body.split_first() {
        body = match token.text {
            _ if matches!(previous, "." | "$") => rest,
            "await" => return true,
            "func" => after_lambda(token.depth, rest),
            _ => rest,
        };
        previous = token.text;
    }
    false
}

/// What follows a lambda, given what follows its `func`.
fn after_lambda<'t, 'a>(depth: usize, tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let colon = tokens.iter().position(|token| token.depth <= depth && token.text == ":");
    let Some([first, body @ ..]) = colon.and_then(|colon| tokens.get(colon + 1..)) else { return &[] };
    let is_outside = |token: &Token<'_>| match first.indent {
        Some(block) => token.indent.is_some_and(|indent| indent < block),
        None => token.indent.is_some() || token.text == ",",
    };
    let end = body.iter().position(|token| token.depth < depth || (token.depth == depth && is_outside(token)));
    end.and_then(|end| body.get(end..)).unwrap_or_default()
}
