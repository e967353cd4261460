//! Cuts a right side at bars, blanks, quotes and angle brackets, and spells symbols so that they read back.
//!
//! `"` and `<` are ordinary terminals too, so they open a symbol only if it closes, with no blank just inside.

use super::passage::{ARROWS, Passage, is_blank, is_prime, with_plain_primes};

/// A closer is looked for no further than this many characters, which keeps a line of openers linear.
pub(super) const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PieceKind {
    Bare,
    Bracketed,
    Quoted,
    /// Stands between alternatives.
    Separator,
}

#[derive(Clone, Debug)]
pub(super) struct Piece<'a> {
    pub kind: PieceKind,
    /// Without quotes or brackets.
    pub name: String,
    pub text: Passage<'a>,
}

/// A letter that is only ever the empty string.
pub(super) fn is_epsilon(word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "Є" | "є" | "ɛ" | "𝜀" | "𝜖")
}

/// A word that is the empty string if it is a whole alternative.
pub(super) fn is_empty_alone(word: &str) -> bool {
    is_epsilon(word) || ["λ", "#", "eps", "epsilon"].iter().any(|empty| word.eq_ignore_ascii_case(empty))
}

/// With `slashes`, `/` is a separator like `|`.
pub(super) fn cut(line: Passage<'_>, slashes: bool) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut push =
        |kind, name, range: std::ops::Range<usize>| pieces.push(Piece { kind, name, text: line.slice(range) });
    let (mut word_start, mut at) = (0, 0);
    loop {
        let rest = &line.text[at..];
        let is_operator = || at == word_start && is_or_operator(&line.text[..at], rest);
        let next = rest.chars().next();
        let found = match next {
            Some('|') if is_operator() => Some((PieceKind::Bare, "||".into(), 2)),
            Some(c) if c == '|' || c == '/' && slashes => Some((PieceKind::Separator, c.into(), 1)),
            Some('<') => bracketed(rest),
            Some('"' | '“') => quoted(rest, &['"', '”'], true).or_else(|| quoted(rest, &['"', '”'], false)),
            // Anywhere but around a whole word, this is a prime.
            Some('\'' | '‘') if at == word_start => quoted(rest, &['\'', '’'], false)
                .filter(|(.., len)| rest[*len..].chars().next().is_none_or(|c| is_blank(c) || c == '|')),
            _ => None,
        };
        let ends_word = found.is_some() || next.is_none_or(is_blank);
        if ends_word && word_start < at {
            push(PieceKind::Bare, with_plain_primes(&line.text[word_start..at]), word_start..at);
        }
        match (found, next) {
            (Some((kind, name, len)), _) => {
                push(kind, name, at..at + len);
                at += len;
            }
            (None, Some(c)) => at += c.len_utf8(),
            (None, None) => return pieces,
        }
        if ends_word {
            word_start = at;
        }
    }
}

/// Whether `rest` begins with a `||` that stands alone between two symbols.
fn is_or_operator(before: &str, rest: &str) -> bool {
    let after = rest.strip_prefix("||").unwrap_or("");
    before.ends_with(is_blank) && after.starts_with(is_blank) && !after.trim_start_matches(is_blank).is_empty()
}

fn bracketed(text: &str) -> Option<(PieceKind, String, usize)> {
    let in_name = |c: char| c.is_alphanumeric() || is_prime(c) || matches!(c, '_' | '-' | ' ');
    let (end, closer) = text.char_indices().skip(1).take(LONGEST_NAME).find(|&(_, c)| !in_name(c))?;
    let name = &text[1..end];
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_') && !name.ends_with(' ');
    (closer == '>' && is_name).then(|| (PieceKind::Bracketed, with_plain_primes(name), end + 1))
}

fn quoted(text: &str, closers: &[char], escapes: bool) -> Option<(PieceKind, String, usize)> {
    let mut chars = text.char_indices().skip(1).take(LONGEST_NAME).peekable();
    let mut name = String::new();
    while let Some((at, c)) = chars.next() {
        // `"""` is a quotation mark.
        let is_inner = name.is_empty() && chars.peek().is_some_and(|&(_, next)| next == c);
        if closers.contains(&c) && !is_inner {
            let is_padded = name.starts_with(is_blank) || name.ends_with(is_blank);
            return (!is_padded).then(|| (PieceKind::Quoted, name, at + c.len_utf8()));
        }
        let escaped = chars.next_if(|&(_, next)| escapes && c == '\\' && matches!(next, '"' | '\\'));
        name.push(escaped.map_or(c, |(_, next)| next));
    }
    None
}

/// How to write a terminal between blanks. `quote` asks for quotes where the text alone would not need them.
pub fn spell_terminal(text: &str, quote: bool) -> String {
    let is_plain = !text.contains(|c| is_blank(c) || is_prime(c) || matches!(c, '|' | '"' | '“'))
        && (!text.contains('<') || !text.contains('>'))
        && !ARROWS.iter().any(|arrow| text.contains(arrow))
        && !is_empty_alone(text)
        && text != "$";
    if is_plain && !quote { text.into() } else { format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"")) }
}

/// How to write a nonterminal between blanks.
pub fn spell_nonterminal(name: &str) -> String {
    if name.contains(' ') || name.ends_with('-') { format!("<{name}>") } else { name.into() }
}
