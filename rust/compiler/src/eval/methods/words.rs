//! Letter case, and the words of an identifier. The engine maps one character to one character.

pub(super) fn upper(text: &str) -> String {
    text.chars().map(upper_character).collect()
}

pub(super) fn lower(text: &str) -> String {
    text.chars().map(|character| character.to_lowercase().next().unwrap_or(character)).collect()
}

/// The words in lower case, with one space for each separator and at each change of case.
pub(super) fn separate(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut words = String::new();
    let mut previous = ' ';
    for (index, &this) in characters.iter().enumerate() {
        let lower_follows = characters.get(index + 1).is_some_and(|next| next.is_lowercase());
        let starts_word = match () {
            () if this.is_ascii_digit() => previous.is_uppercase() || previous.is_lowercase(),
            () if this.is_uppercase() => {
                previous.is_lowercase() || (lower_follows && (previous.is_uppercase() || previous.is_ascii_digit()))
            }
            () => this.is_lowercase() && previous.is_ascii_digit() && lower_follows,
        };
        words.extend(starts_word.then_some(' '));
        words.push(if this.is_whitespace() || matches!(this, '_' | '-' | '\u{2010}' | '\u{2011}') {
            ' '
        } else {
            this
        });
        previous = this;
    }
    lower(&words)
}

/// The words, each with a capital except the first `plain` ones.
pub(super) fn capitalized(text: &str, plain: usize, separator: &str) -> String {
    let words = separate(text);
    let capital = |(index, word): (usize, &str)| -> String {
        let mut letters = word.chars();
        let first = letters.next().map(|first| if index < plain { first } else { upper_character(first) });
        first.into_iter().chain(letters).collect()
    };
    words.split_whitespace().enumerate().map(capital).collect::<Vec<_>>().join(separator)
}

fn upper_character(character: char) -> char {
    let mut upper = character.to_uppercase();
    upper.next().filter(|_| upper.next().is_none()).unwrap_or(character)
}
