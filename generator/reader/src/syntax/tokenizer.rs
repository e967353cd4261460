//! Splits text into Rust's tokens.

use ll1_model::base::{is_name_continue, is_name_start};

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An identifier or a keyword, with its `r#` if it has one.
    Name,
    Lifetime,
    /// `"text"`
    String,
    /// `r"text"` or `r#"text"#`
    RawString,
    /// Digits, and any letters after them. `1.5` is three tokens.
    Number,
    /// A character, a byte, a byte string or a C string.
    OtherLiteral,
    /// One character of ASCII punctuation, brackets included.
    Punct(char),
    /// A line comment does not include its line end.
    Comment,
    /// `///` or `/** */`; if `inner`, `//!` or `/*! */`.
    Doc {
        inner: bool,
    },
    /// A string or a comment that runs to the end of the text.
    Unclosed,
    /// A character that Rust has no use for.
    Unknown,
}

/// Every token and comment of any text, in order. Only white space lies between them.
pub fn tokenize(text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        if first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200e}' | '\u{200f}') {
            start += first.len_utf8();
            continue;
        }
        let (kind, len) = token(&text[start..], first).unwrap_or((TokenKind::Unclosed, text.len() - start));
        tokens.push(Token { kind, start, end: start + len });
        start += len;
    }
    tokens
}

/// The kind and length of the token that `text` begins with, or nothing if it is never closed.
fn token(text: &str, first: char) -> Option<(TokenKind, usize)> {
    Some(match first {
        '/' if text.starts_with("//") => {
            let line = text.split(['\r', '\n']).next().unwrap_or(text);
            (comment_kind(line), line.len())
        }
        '/' if text.starts_with("/*") => {
            let len = block_comment(text)?;
            (comment_kind(&text[..len]), len)
        }
        '"' => (TokenKind::String, string(text)?),
        '\'' => match (character(text), name(&text[1..])) {
            (Some(len), _) => (TokenKind::OtherLiteral, len),
            (None, 0) => (TokenKind::Unknown, 1),
            (None, len) => (TokenKind::Lifetime, 1 + len),
        },
        '0'..='9' => (TokenKind::Number, text.find(|c| !is_name_continue(c)).unwrap_or(text.len())),
        _ if is_name_start(first) => return word(text),
        '\\' | '`' => (TokenKind::Unknown, 1),
        _ if first.is_ascii_punctuation() => (TokenKind::Punct(first), 1),
        _ => (TokenKind::Unknown, first.len_utf8()),
    })
}

/// A name, or a literal that begins like one.
fn word(text: &str) -> Option<(TokenKind, usize)> {
    let (word, rest) = text.split_at(name(text));
    let is_raw = || rest.trim_start_matches('#').starts_with('"');
    let (kind, more) = match word {
        "r" if is_raw() => (TokenKind::RawString, raw_string(rest)?),
        "br" | "cr" if is_raw() => (TokenKind::OtherLiteral, raw_string(rest)?),
        "b" | "c" if rest.starts_with('"') => (TokenKind::OtherLiteral, string(rest)?),
        "b" if rest.starts_with('\'') => character(rest).map_or((TokenKind::Name, 0), |n| (TokenKind::OtherLiteral, n)),
        "r" if rest.starts_with('#') && name(&rest[1..]) > 0 => (TokenKind::Name, 1 + name(&rest[1..])),
        _ => (TokenKind::Name, 0),
    };
    Some((kind, word.len() + more))
}

fn name(text: &str) -> usize {
    if text.starts_with(is_name_start) { text.find(|c| !is_name_continue(c)).unwrap_or(text.len()) } else { 0 }
}

fn comment_kind(comment: &str) -> TokenKind {
    match comment.as_bytes() {
        [_, _, b'!', ..] => TokenKind::Doc { inner: true },
        [_, b'/', b'/', b'/', ..] | [_, b'*', b'*', b'*' | b'/', ..] => TokenKind::Comment,
        [_, b'/', b'/', ..] | [_, b'*', b'*', ..] => TokenKind::Doc { inner: false },
        _ => TokenKind::Comment,
    }
}

fn block_comment(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn string(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// `text` begins after the `r`.
fn raw_string(text: &str) -> Option<usize> {
    let hashes = text.find('"')?;
    let closer = format!("\"{}", &text[..hashes]);
    Some(hashes + 1 + text[hashes + 1..].find(&closer)? + closer.len())
}

fn character(text: &str) -> Option<usize> {
    let first = text[1..].chars().next()?;
    let end = match first {
        // An escape may have any number of underscores among its digits.
        '\\' => 3 + text.bytes().skip(3).position(|byte| !byte.is_ascii_alphanumeric() && !b"{_}".contains(&byte))?,
        _ => 1 + first.len_utf8(),
    };
    (text.as_bytes().get(end) == Some(&b'\'')).then_some(end + 1)
}
