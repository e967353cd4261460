//! What the tokens of the author's Rust tell, without parsing it.

use crate::syntax::{Token, TokenKind, tokenize};
use ll1_model::base::{CollectVec, Place, Set, Sources, is_name_continue};
use ll1_model::grammar::Name;

fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = tokenize(text);
    tokens.retain(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Doc { .. }));
    tokens
}

fn word(text: &str, token: Token) -> &str {
    let word = &text[token.range()];
    if token.kind == TokenKind::Name { word.strip_prefix("r#").unwrap_or(word) } else { word }
}

/// The text of each token. Names are without `r#`.
pub fn words(text: &str) -> Vec<&str> {
    tokens(text).into_iter().map(|token| word(text, token)).collect_vec()
}

/// The lifetimes and parameters that the text between `<` and `>` declares.
pub(super) fn generics(text: &str) -> Vec<&str> {
    let (mut names, mut depth, mut last) = (Vec::new(), 0_usize, ",");
    for word in words(text) {
        match word {
            "<" | "(" | "[" | "{" => depth += 1,
            ">" if last == "-" => {}
            ">" | ")" | "]" | "}" => depth = depth.saturating_sub(1),
            "const" if last == "," => continue,
            _ if depth == 0 && last == "," => names.push(word),
            _ => {}
        }
        last = word;
    }
    names
}

/// What an action needs from its alternative.
#[derive(Default)]
pub(super) struct Uses<'a> {
    /// Every name that may be a variable, outside `span!` and `text!`.
    pub names: Set<&'a str>,
    /// Whether it has `span!()` or `text!()`.
    pub whole_span: bool,
    /// The argument of each `span!(label)` and `text!(label)`.
    pub spans: Vec<Name>,
}

pub(super) fn uses(sources: &Sources, block: Place) -> Uses<'_> {
    let text = sources.text(block);
    let tokens = tokens(text);
    let words = tokens.iter().map(|&token| word(text, token)).collect_vec();
    let (mut uses, mut at) = (Uses::default(), 0);
    let (in_macro, mut keys) = (in_macros(&tokens, &words), Vec::new());
    while at < tokens.len() {
        let in_path = matches!(words[..at], [.., ":", ":"]);
        let is_member = matches!(words[..at], [.., before, "."] if before != ".");
        match (tokens[at].kind, &words[at..]) {
            _ if in_path => {}
            (_, ["span" | "text", "!", "(" | "[" | "{", ")" | "]" | "}", ..]) => uses.whole_span = true,
            (_, ["span" | "text", "!", "(" | "[" | "{", _, ")" | "]" | "}", ..])
                if tokens[at + 3].kind == TokenKind::Name =>
            {
                at += 3;
                uses.spans.push(name(text, block, tokens[at]));
            }
            (TokenKind::Name, [name, ":", next, ..]) if in_macro[at] && *next != ":" && !is_member => keys.push(*name),
            // A field's name, the start of a path, or a new variable.
            (TokenKind::Name, [_, ":", ..]) => {}
            (TokenKind::Name, [name, ..]) if !is_member => drop(uses.names.insert(name)),
            (TokenKind::String | TokenKind::RawString, [string, ..]) => uses.names.extend(captures(string)),
            _ => {}
        }
        at += 1;
    }
    // Any label is bound unless only its span is wanted, so these matter for no other.
    uses.names.extend(keys.into_iter().filter(|key| uses.spans.iter().any(|name| name.text == *key)));
    uses
}

/// For each token, whether a macro may read it in its own way, as in `map! { key: 1 }`. A struct's fields are plain.
fn in_macros(tokens: &[Token], words: &[&str]) -> Vec<bool> {
    let (mut open, mut found) = (Vec::<(bool, bool)>::new(), Vec::new());
    for at in 0..words.len() {
        let (in_macro, in_struct) = open.last().copied().unwrap_or_default();
        found.push(in_macro && !in_struct);
        let is_name = |back| at.checked_sub(back).is_some_and(|at: usize| tokens[at].kind == TokenKind::Name);
        match words[..=at] {
            [.., name, "!", "(" | "[" | "{"] if is_name(2) && !matches!(name, "if" | "while" | "match" | "return") => {
                open.push((true, false))
            }
            [.., name, "{"] => open.push((in_macro, is_name(1) && name.starts_with(char::is_uppercase))),
            [.., "(" | "[" | "{"] => open.push((in_macro, false)),
            [.., ")" | "]" | "}"] => drop(open.pop()),
            _ => {}
        }
    }
    found
}

/// The variables that `string` would capture as a format string: `{name}` and `{:width$}`.
fn captures(string: &str) -> impl Iterator<Item = &str> {
    let is_gap = |c| !is_name_continue(c);
    let arguments = string.split('{').skip(1).filter_map(move |after| after.split(is_gap).next());
    arguments.chain(string.rsplit('$').skip(1).filter_map(move |before| before.rsplit(is_gap).next()))
}

/// The names and lifetimes in a type, but for those that go on with a path.
pub(super) fn leading_names(sources: &Sources, ty: Place) -> Vec<Name> {
    let text = sources.text(ty);
    let tokens = tokens(text);
    let leading = tokens.iter().enumerate().filter(|&(at, token)| {
        let in_path = at >= 2 && tokens[at - 2..at].iter().all(|before| before.kind == TokenKind::Punct(':'));
        matches!(token.kind, TokenKind::Name | TokenKind::Lifetime) && !in_path
    });
    leading.map(|(_, &token)| name(text, ty, token)).collect_vec()
}

fn name(text: &str, whole: Place, token: Token) -> Name {
    let start = whole.start as usize;
    Name { text: word(text, token).to_owned(), place: Place::new(whole.file, start + token.start..start + token.end) }
}

/// A type on one line, spaced the same way whether it came from a file or from a macro.
pub fn compact(text: &str) -> String {
    let mut compact = String::new();
    for word in words(text) {
        if compact.ends_with([',', ';']) || compact.ends_with(is_name_continue) && word.starts_with(is_name_continue) {
            compact.push(' ');
        }
        compact += word;
    }
    compact
}

/// Whether a type leaves out a lifetime, which then is the input's. Those in `fn(&str) -> &str` are the function's.
pub(super) fn elides_lifetime(text: &str) -> bool {
    let words = words(text);
    // How deep in brackets we are, and at which depth the type of a function began.
    let (mut depth, mut function) = (0_isize, None);
    (0..words.len()).any(|at| {
        match words[at..] {
            ["fn" | "Fn" | "FnMut" | "FnOnce", "(", ..] => function = function.or(Some(depth)),
            ["<" | "(" | "[", ..] => depth += 1,
            [">", ..] if at > 0 && words[at - 1] == "-" => {}
            [">" | ")" | "]", ..] => depth -= 1,
            ["," | ";", ..] if function == Some(depth) => function = None,
            ["&", next, ..] if !next.starts_with('\'') => return function.is_none(),
            ["'_", ..] => return function.is_none(),
            _ => {}
        }
        function = function.filter(|&start| start <= depth);
        false
    })
}
