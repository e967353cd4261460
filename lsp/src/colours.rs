//! Colours: from `#[highlight]`, or else from how the grammar spells and names a token, and from the token's text.

use ll1_model::grammar::{Highlight, Token};
use ll1_runtime::internals::{RawTables, TokenFlags, TokenInfo, number_of, tables_of};
use ll1_runtime::{Event, Kinds, NodeRef, TokenRef, Tree};
use std::ops::Range;

/// Words in the name or label of a token that is a pattern.
const TOKEN_WORDS: [(&str, Highlight); 6] = [
    ("comment shebang", Highlight::Comment),
    ("regex regexp", Highlight::Regexp),
    ("string str char character", Highlight::String),
    ("number num numeral int integer float decimal date time", Highlight::Number),
    ("keyword bool boolean", Highlight::Keyword),
    ("operator op", Highlight::Operator),
];

/// Words in the label of a name, or in the kind of its node if the label is `name`.
const ROLE_WORDS: [(&str, Highlight); 3] = [
    ("function func fn method callee", Highlight::Function),
    ("type class struct enum interface", Highlight::Type),
    ("parameter param", Highlight::Parameter),
];

/// What a grammar says of a kind of token.
pub struct TokenFacts<'a> {
    name: &'a str,
    literal: Option<&'a str>,
    label: &'a str,
    is_trivia: bool,
    declared: Option<Highlight>,
}

impl<'a> TokenFacts<'a> {
    /// Those of a token in the generator's own form.
    pub fn of(token: &'a Token) -> Self {
        let (literal, label) = (token.literal.as_deref(), token.label.as_deref().unwrap_or(""));
        Self { name: &token.name, literal, label, is_trivia: token.trivia, declared: token.highlight }
    }

    fn read(tables: &RawTables<'a>, kind: u16) -> Self {
        let TokenInfo { label, highlight, .. } = tables.token(kind);
        let declared = Highlight::ALL.get(highlight as usize);
        Self {
            name: tables.token_name(kind),
            literal: tables.token_literal(kind),
            label: tables.string(label),
            is_trivia: tables.flags(kind).has(TokenFlags::TRIVIA),
            declared: declared.map(|known| known.0),
        }
    }

    /// The colour that all tokens of the kind have, if the grammar settles it.
    pub fn colour(&self) -> Option<Highlight> {
        match self.literal {
            _ if self.declared.is_some() => self.declared,
            _ if self.is_trivia => Some(Highlight::Comment),
            Some(text) if text.contains(char::is_alphabetic) => Some(Highlight::Keyword),
            Some(text) if text.ends_with(['"', '\'']) => Some(Highlight::String),
            _ => hinted(self.name, &TOKEN_WORDS)
                .or_else(|| hinted(self.label, &TOKEN_WORDS))
                .or(self.literal.map(|_| Highlight::Operator)),
        }
    }
}

/// The colour of a token whose kind says nothing.
pub fn guess_by_text(text: &str) -> Option<Highlight> {
    let is_name = text.starts_with(|c: char| c.is_alphabetic() || c == '_') && !text.contains(char::is_whitespace);
    if text.len() > 1 && text.ends_with(['"', '\'', '`']) && text.trim_start_matches(char::is_alphabetic).len() > 1 {
        Some(Highlight::String)
    } else if text.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit()) {
        Some(Highlight::Number)
    } else {
        is_name.then_some(Highlight::Variable)
    }
}

/// The same, where a name goes by its role in the tree.
fn guess_in_tree<K: Kinds>(token: TokenRef<'_, K>, parent: NodeRef<'_, K>) -> Option<Highlight> {
    let guess = guess_by_text(token.text())?;
    let role = token.label_name().filter(|_| guess == Highlight::Variable);
    role.and_then(|label| hinted(if label == "name" { parent.name() } else { label }, &ROLE_WORDS)).or(Some(guess))
}

/// Each token of a tree that has a colour, in order.
pub fn colours<K: Kinds>(tree: &Tree<'_, K>) -> Vec<(Range<usize>, Highlight)> {
    let tables = tables_of(tree);
    let by_kind = Vec::from_iter((0..tables.invalid()).map(|kind| TokenFacts::read(&tables, kind).colour()));
    let (mut open, mut coloured) = (Vec::new(), Vec::new());
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => open.push(node),
            Event::Leave(_) => drop(open.pop()),
            Event::Token(token) if token.text().trim_start_matches('\u{feff}').trim().is_empty() => {}
            Event::Token(token) => {
                let kind = by_kind.get(usize::from(number_of(token)));
                let colour = kind.and_then(|colour| colour.or_else(|| guess_in_tree(token, *open.last()?)));
                coloured.extend(colour.map(|colour| (token.span().range(), colour)));
            }
        }
    }
    coloured
}

fn hinted(name: &str, hints: &[(&str, Highlight)]) -> Option<Highlight> {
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
