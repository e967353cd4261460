//! Highlighting with no annotations: from how the grammar spells and names a token, and from the token's text.

use crate::lsp::highlight::Colour;
use ll1_model::grammar::Token;
use ll1_runtime::{NodeRef, TokenRef};

/// Words in the name or label of a token that is a pattern.
const TOKEN_WORDS: [(&str, Colour); 6] = [
    ("comment shebang", Colour::Comment),
    ("regex regexp", Colour::Regexp),
    ("string str char character", Colour::String),
    ("number num numeral int integer float decimal date time", Colour::Number),
    ("keyword bool boolean", Colour::Keyword),
    ("operator op", Colour::Operator),
];

/// Words in the label of a name, or in the kind of its node if the label is `name`.
const ROLE_WORDS: [(&str, Colour); 3] = [
    ("function func fn method callee", Colour::Function),
    ("type class struct enum interface", Colour::Type),
    ("parameter param", Colour::Parameter),
];

/// The colour that all tokens of a kind have, if the grammar settles it.
pub fn of_kind(token: &Token) -> Option<Colour> {
    match &token.literal {
        _ if token.trivia => Some(Colour::Comment),
        Some(text) if text.contains(char::is_alphabetic) => Some(Colour::Keyword),
        Some(text) if text.ends_with(['"', '\'']) => Some(Colour::String),
        _ => hinted(&token.name, &TOKEN_WORDS)
            .or_else(|| hinted(token.label.as_ref()?, &TOKEN_WORDS))
            .or(token.literal.as_ref().map(|_| Colour::Operator)),
    }
}

/// The colour of a token whose kind says nothing.
pub fn of_text(token: TokenRef, parent: NodeRef) -> Option<Colour> {
    let text = token.text();
    let is_name = text.starts_with(|c: char| c.is_alphabetic() || c == '_') && !text.contains(char::is_whitespace);
    if text.len() > 1 && text.ends_with(['"', '\'', '`']) && text.trim_start_matches(char::is_alphabetic).len() > 1 {
        Some(Colour::String)
    } else if text.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit()) {
        Some(Colour::Number)
    } else if is_name {
        let role = token.label_name().map(|label| if label == "name" { parent.name() } else { label });
        role.and_then(|role| hinted(role, &ROLE_WORDS)).or(Some(Colour::Variable))
    } else {
        None
    }
}

fn hinted(name: &str, hints: &[(&str, Colour)]) -> Option<Colour> {
    let mut spaced = String::new();
    let mut after_lowercase = false;
    for c in name.chars() {
        spaced.extend((after_lowercase && c.is_uppercase()).then_some(' '));
        spaced.push(if c.is_alphanumeric() { c.to_ascii_lowercase() } else { ' ' });
        after_lowercase = c.is_lowercase();
    }
    let applies = |words: &str| spaced.split(' ').any(|word| words.split(' ').any(|hint| hint == word));
    hints.iter().find(|(words, _)| applies(words)).map(|&(_, colour)| colour)
}
