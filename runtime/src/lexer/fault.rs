//! Lexical errors: how far one reaches, and what to say of it.

use alloc::string::String;
use alloc::vec::Vec;

use super::dfa::DfaWalk;
use super::state::Fault;
use super::{Lexed, Lexer};
use crate::error::ErrorDraft;
use crate::span::Span;
use crate::store::Map;
use crate::tables::{LexemeInfo, NONE, StateInfo};
use crate::wording::{Wording, article, is_word, slice};

impl Lexer<'_> {
    /// Says what is wrong with an invalid token that was just read.
    pub(crate) fn explain(&self, token: Lexed, draft: &mut ErrorDraft) {
        let Lexed { start, end, .. } = token;
        let (text, message) = (slice(self.text, start, end), &mut draft.message);
        match self.fault(token) {
            Some(Fault { kind, closes: true, bad: Some(bad), .. }) => {
                draft.span = bad;
                message.quote(slice(self.text, bad.start(), bad.end())).say(" is not allowed in ");
                if !self.name(kind, true, message) {
                    message.say("this token");
                }
            }
            Some(Fault { closes: true, .. }) if self.tables.context.is_some() => {
                self.tables.context.inspect(|(code, _)| (code.explain)(self, start, end, draft));
            }
            Some(Fault { kind, opener_end, bad, .. }) => {
                (draft.span, draft.incomplete) =
                    (Span::new(start, opener_end), end == self.text.len() && bad.is_none());
                if !self.name(kind, false, message.say("unclosed ")) {
                    message.quote(slice(self.text, start, opener_end));
                }
            }
            None if start == end && self.tables.layout.is_some() => {
                message.say(self.state.line.complaint());
            }
            None => {
                let is_long = end > self.boundary(start + 1);
                message.say(if is_long { "unexpected text " } else { "unexpected character " }).quote(text);
            }
        }
    }

    /// What went wrong in an invalid token that was just read, unless it is no more than stray characters.
    pub(crate) fn fault(&self, token: Lexed) -> Option<Fault> {
        if self.external.is_some() || token.start == token.end {
            return None;
        }
        if let Some(fault) = self.tables.extents.and_then(|code| (code.unclosed)(self, token)) {
            return Some(fault);
        }
        let mut walk = self.walk(token.start, self.state.mode);
        self.advance_slowly(&mut walk);
        let is_long = token.end > self.boundary(token.start + 1) || walk.info.body != NONE;
        is_long.then(|| self.broken_body(token.start, self.state.mode)).flatten().or_else(|| self.refused(token.start))
    }

    /// Where no token starts: one that would, but for what follows it.
    pub(super) fn refused(&self, start: usize) -> Option<Fault> {
        let (kind, end) = (self.tables.context?.0.refused)(self, start)?;
        Some(Fault { kind, end, opener_end: end, closes: true, bad: None })
    }

    /// Follows a scan that accepts nothing. If it enters a body, goes on past what may not stand there, to the closer
    /// or to a line end that may not stand there either.
    #[cold]
    pub(super) fn broken_body(&self, start: usize, mode: u16) -> Option<Fault> {
        let mut walk = self.walk(start, mode);
        let mut inside: Option<DfaWalk> = None;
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
                        let signs =
                            slice(self.text, start, walk.at).as_bytes().iter().rposition(u8::is_ascii_punctuation);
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
            let mut resumed = DfaWalk { at: walk.at, ..body };
            let closes = walk.at > body.at && self.advance_slowly(&mut resumed) && resumed.info.accepts != 0;
            walk = DfaWalk { at: if closes { walk.at } else { self.boundary(walk.at + 1) }, ..body };
            bad = bad.or(Some(Span::new(body.at, walk.at)));
            inside = Some(walk);
        }
    }

    /// Whether the text from an offset to its end begins some token that is `wanted`, or some trivia, with more to come.
    pub(crate) fn is_half_written(&self, start: usize, wanted: impl Fn(u16) -> bool) -> bool {
        if self.external.is_some() {
            return false;
        }
        let mut walk = self.walk(start, self.state.mode);
        while self.advance_slowly(&mut walk) {}
        let fits = |kind| wanted(kind) || self.is_trivia(kind);
        if walk.at < self.text.len() {
            return false;
        }
        let barred = self.tables.context.map(|(code, _)| (code.barred)(self, walk.state, walk.at));
        barred.is_some_and(|kinds| kinds.iter().any(|&kind| fits(kind)))
            || self.find_reachable(walk.state, fits).is_some()
    }

    /// A lexeme whose kind of token fits, among those that some more text would lead to from a state.
    pub(super) fn find_reachable(&self, from: u32, fits: impl Fn(u16) -> bool) -> Option<LexemeInfo> {
        let words = &self.tables.words;
        let mut classes = 0;
        let wide = words.wide.as_chunks::<2>().0.iter().map(|run| &run[1]);
        for &class in words.ascii.iter().chain(wide) {
            // Opaque, or this cold loop is unrolled into a kilobyte of vector code.
            classes = core::hint::black_box(classes).max(class);
        }
        let (mut seen, mut pending, mut state) = (Map::new(), Vec::new(), from);
        loop {
            let info = StateInfo::read(words.states, state);
            for class in 0..classes + 1 {
                let next = self.tables.edge(state, &info, class);
                if next != NONE && seen.insert([next, 0, 0], 0) {
                    for &lexeme in self.tables.list(StateInfo::read(words.states, next).accepts) {
                        let lexeme = LexemeInfo::read(words.lexemes, lexeme);
                        if fits(lexeme.token as u16) {
                            return Some(lexeme);
                        }
                    }
                    pending.push(next);
                }
            }
            state = pending.pop()?;
        }
    }

    /// Writes a kind of token as a noun, if it has a label or a name.
    #[inline(never)]
    fn name(&self, kind: u16, with_article: bool, message: &mut String) -> bool {
        let token = self.tables.token(kind);
        let (name, label) = (self.tables.string(token.name), self.tables.string(token.label));
        if token.label != 0 {
            let bare = label.strip_prefix("a ").or(label.strip_prefix("an ")).filter(|_| !with_article);
            message.say(bare.unwrap_or(label));
        } else if is_word(name) && name != "skip" {
            message.say(if with_article { article(name) } else { "" }).noun(name);
        } else {
            return false;
        }
        true
    }
}
