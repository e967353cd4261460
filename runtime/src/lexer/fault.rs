//! Lexical errors: how far one reaches, and what to say of it.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::dfa::Walk;
use super::{Lexed, Lexer};
use crate::error::{Draft, ErrorKind};
use crate::span::Span;
use crate::tables::{LexemeInfo, NONE, StateInfo};
use crate::wording::{describe, is_word, join, noun, quote, slice};

/// A delimited token, such as a string, that went wrong.
#[derive(Clone, Copy)]
pub(crate) struct Fault {
    /// The kind of token that was meant.
    pub(crate) kind: u16,
    pub(super) end: usize,
    opener_end: usize,
    closes: bool,
    /// The first part that may not stand in it.
    bad: Option<Span>,
}

impl Lexer<'_> {
    /// The error for an invalid token that was just read.
    pub fn error(&self, token: Lexed) -> Draft {
        let Lexed { start, end, .. } = token;
        let text = slice(self.text, start, end);
        let mut span = Span::new(start, end);
        let mut incomplete = false;
        let message = match self.fault(token) {
            Some(Fault { kind, closes: true, bad: Some(bad), .. }) => {
                span = bad;
                let part = quote(slice(self.text, bad.start(), bad.end()));
                join(&[&part, " is not allowed in ", &self.noun(kind).unwrap_or_else(|| join(&["this token"]))])
            }
            Some(Fault { kind, opener_end, bad, .. }) => {
                (span, incomplete) = (Span::new(start, opener_end), end == self.text.len() && bad.is_none());
                let noun = self.noun(kind).unwrap_or_else(|| quote(slice(self.text, start, opener_end)));
                join(&["unclosed ", noun.strip_prefix("a ").or(noun.strip_prefix("an ")).unwrap_or(&noun)])
            }
            None if start == end && self.tables.layout.is_some() => {
                join(&["this line's indentation matches no block around it"])
            }
            None if text.chars().nth(1).is_some() => join(&["unexpected text ", &quote(text)]),
            None => join(&["unexpected character ", &quote(text)]),
        };
        let mut draft = Draft::new(ErrorKind::Lexical, span, message);
        draft.incomplete = incomplete;
        draft
    }

    /// What went wrong in an invalid token that was just read, unless it is no more than stray characters.
    pub(crate) fn fault(&self, token: Lexed) -> Option<Fault> {
        if self.external.is_some() || token.start == token.end {
            return None;
        }
        // If some lexeme matches here, then what failed is its extent.
        let mut walk = self.walk(token.start, self.state.mode);
        let mut unclosed = None;
        while walk.at < token.end && self.advance_slowly(&mut walk) {
            for &lexeme in self.tables.list(walk.info.accepts) {
                let lexeme = LexemeInfo::read(self.tables.words.lexemes, lexeme);
                if lexeme.extent != 0 {
                    unclosed = Some(Fault {
                        kind: lexeme.token as u16,
                        end: token.end,
                        opener_end: walk.at,
                        closes: false,
                        bad: None,
                    });
                }
            }
        }
        let is_long = token.end > self.boundary(token.start + 1) || walk.info.body != NONE;
        unclosed.or_else(|| is_long.then(|| self.broken_body(token.start, self.state.mode))?)
    }

    /// Follows a scan that accepts nothing. If it enters a body, goes on past what may not stand there, to the closer
    /// or to a line end that may not stand there either.
    #[cold]
    pub(super) fn broken_body(&self, start: usize, mode: u16) -> Option<Fault> {
        let mut walk = self.walk(start, mode);
        let mut inside: Option<Walk> = None;
        let (mut opener_end, mut bad, mut closed) = (0, None, None);
        loop {
            while self.advance_slowly(&mut walk) {
                if walk.info.accepts != 0 {
                    closed = Some(walk.at);
                } else if closed.is_some() {
                    break;
                } else if walk.info.body != NONE {
                    if inside.is_none() {
                        // Where `"` may also begin `"""`, the body is only entered with its first character.
                        let signs = self.text.as_bytes()[start..walk.at].iter().rposition(u8::is_ascii_punctuation);
                        opener_end = signs.map_or(walk.at, |last| start + last + 1);
                    }
                    inside = Some(walk);
                }
            }
            let body = inside?;
            let kind = LexemeInfo::read(self.tables.words.lexemes, body.info.body).token as u16;
            if let Some(end) = closed {
                return Some(Fault { kind, end, opener_end, closes: true, bad });
            }
            if matches!(self.text.as_bytes().get(walk.at), None | Some(b'\n' | b'\r')) {
                return Some(Fault { kind, end: walk.at, opener_end, closes: false, bad });
            }
            // The character that the DFA died on belongs to the bad part, unless it is the closer, as in `"\u12"`.
            let mut resumed = Walk { at: walk.at, ..body };
            let closes = walk.at > body.at && self.advance_slowly(&mut resumed) && resumed.info.accepts != 0;
            walk = Walk { at: if closes { walk.at } else { self.boundary(walk.at + 1) }, ..body };
            bad = bad.or(Some(Span::new(body.at, walk.at)));
            inside = Some(walk);
        }
    }

    /// Whether the text from an offset to its end begins some token that is `wanted`, or some trivia, with more to come.
    pub(crate) fn is_half_written(&self, start: usize, wanted: &dyn Fn(u16) -> bool) -> bool {
        if self.external.is_some() {
            return false;
        }
        let mut walk = self.walk(start, self.state.mode);
        while self.advance_slowly(&mut walk) {}
        walk.at == self.text.len()
            && self.reachable(walk.state).iter().any(|&lexeme| {
                let kind = LexemeInfo::read(self.tables.words.lexemes, lexeme).token as u16;
                wanted(kind) || self.is_trivia(kind)
            })
    }

    /// The lexemes that some more text would lead to from a state.
    pub(super) fn reachable(&self, from: u32) -> Vec<u32> {
        let words = &self.tables.words;
        let mut classes = 0;
        let wide = words.wide.as_chunks::<2>().0.iter().map(|run| &run[1]);
        for &class in words.ascii.iter().chain(wide) {
            // Opaque, or this cold loop is unrolled into a kilobyte of vector code.
            classes = core::hint::black_box(classes).max(class);
        }
        let mut seen = vec![0_u32; words.states.len() / StateInfo::WIDTH];
        let (mut pending, mut lexemes) = (vec![from], Vec::new());
        while let Some(state) = pending.pop() {
            let info = StateInfo::read(words.states, state);
            for class in 0..classes + 1 {
                let next = self.edge(state, &info, class);
                if next != NONE && core::mem::replace(&mut seen[next as usize], 1) == 0 {
                    lexemes.extend_from_slice(self.tables.list(StateInfo::read(words.states, next).accepts));
                    pending.push(next);
                }
            }
        }
        lexemes
    }

    /// A kind of token as a noun, if it has a label or a name.
    fn noun(&self, kind: u16) -> Option<String> {
        let token = self.tables.token(kind);
        let name = self.tables.string(token.name);
        if token.label != 0 {
            Some(describe(self.tables, kind))
        } else {
            (is_word(name) && name != "skip").then(|| noun(name))
        }
    }
}
