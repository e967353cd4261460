//! Lexical errors: how far one reaches, and what to say of it.

use alloc::string::String;
use alloc::vec::Vec;

use super::dfa::DfaWalk;
use super::input::Lexed;
use super::state::{BrokenToken, Lexer};
use crate::error::ErrorDraft;
use crate::span::Span;
use crate::store::Map;
use crate::tables::{LexemeInfo, NONE};
use crate::wording::{Wording, article, is_word, slice};

impl Lexer<'_> {
    /// Says what is wrong with an invalid token that was just read.
    pub(crate) fn explain(&self, token: Lexed, draft: &mut ErrorDraft) {
        let Lexed { start, end, .. } = token;
        let (text, message) = (slice(self.input.text, start, end), &mut draft.message);
        match self.broken(token) {
            Some(BrokenToken { kind, closes: true, bad: Some(bad), .. }) => {
                draft.span = bad;
                message.quote(slice(self.input.text, bad.start(), bad.end())).say(" is not allowed in ");
                if !self.name(kind, true, message) {
                    message.say("this token");
                }
            }
            Some(BrokenToken { closes: true, .. }) if self.tables.context.is_some() => {
                self.tables.context.inspect(|code| (code.explain)(self, token, draft));
            }
            Some(BrokenToken { kind, opener_end, bad, .. }) => {
                draft.span = Span::new(start, opener_end);
                draft.incomplete = end == self.input.text.len() && bad.is_none();
                if !self.name(kind, false, message.say("unclosed ")) {
                    message.quote(slice(self.input.text, start, opener_end));
                }
            }
            None => {
                match self.tables.layout.filter(|_| start == end) {
                    Some(code) => message.say((code.complaint)(&self.now.line)),
                    None if end > self.boundary(start + 1) => message.say("unexpected text ").quote(text),
                    None => message.say("unexpected character ").quote(text),
                };
            }
        }
    }

    /// What went wrong in an invalid token that was just read, unless it is no more than stray characters.
    pub(crate) fn broken(&self, token: Lexed) -> Option<BrokenToken> {
        if self.input.external.is_some() || token.start == token.end {
            return None;
        }
        if let Some(broken) = self.tables.extents.and_then(|code| (code.unclosed)(self, token)) {
            return Some(broken);
        }
        let mut walk = self.walk(token.start, self.now.mode);
        self.advance(&mut walk);
        let is_long = token.end > self.boundary(token.start + 1) || walk.info.body != NONE;
        is_long.then(|| self.broken_body(token.start, self.now.mode)).flatten().or_else(|| self.refused(token.start))
    }

    /// Where the error ends that begins where the lexer stands, since no lexeme does.
    pub(super) fn end_of_error(&self, passed_body: bool) -> usize {
        let start = self.now.at;
        let broken = if passed_body { self.broken_body(start, self.now.mode) } else { None };
        broken.or_else(|| self.refused(start)).map_or(self.boundary(start + 1), |broken| broken.end)
    }

    /// Where no token starts: one that would, but for what follows it.
    fn refused(&self, start: usize) -> Option<BrokenToken> {
        let (kind, end) = (self.tables.context?.refused)(self, start)?;
        Some(BrokenToken { kind, end, opener_end: end, closes: true, bad: None })
    }

    /// Follows a scan that accepts nothing. If it enters a body, goes on past what may not stand there, to the closer
    /// or to a line end that may not stand there either.
    #[cold]
    fn broken_body(&self, start: usize, mode: u16) -> Option<BrokenToken> {
        let mut walk = self.walk(start, mode);
        let mut inside: Option<DfaWalk> = None;
        let (mut opener_end, mut bad, mut closed) = (0, None, None);
        loop {
            while self.advance(&mut walk) {
                if walk.info.accepts != 0 {
                    closed = Some(walk.at);
                } else if closed.is_some() {
                    break;
                } else if walk.info.body != NONE {
                    if inside.is_none() {
                        // Where `"` may also begin `"""`, the body is only entered with its first character.
                        let signs = slice(self.input.text, start, walk.at)
                            .as_bytes()
                            .iter()
                            .rposition(u8::is_ascii_punctuation);
                        opener_end = signs.map_or(walk.at, |last| start + last + 1);
                    }
                    inside = Some(walk);
                }
            }
            let body = inside?;
            let kind = self.tables.lexeme(body.info.body).token as u16;
            if let Some(end) = closed {
                return Some(BrokenToken { kind, end, opener_end, closes: true, bad });
            }
            if matches!(self.input.text.as_bytes().get(walk.at), None | Some(b'\n' | b'\r')) {
                return Some(BrokenToken { kind, end: walk.at, opener_end, closes: false, bad });
            }
            // The character that the DFA died on belongs to the bad part, unless it is the closer, as in `"\u12"`.
            let mut resumed = DfaWalk { at: walk.at, ..body };
            let closes = walk.at > body.at && self.advance(&mut resumed) && resumed.info.accepts != 0;
            walk = DfaWalk { at: if closes { walk.at } else { self.boundary(walk.at + 1) }, ..body };
            bad = bad.or(Some(Span::new(body.at, walk.at)));
            inside = Some(walk);
        }
    }

    /// Whether the text from an offset to its end begins some token that is `wanted`, or some trivia, with more to come.
    pub(crate) fn is_half_written(&self, start: usize, wanted: impl Fn(u16) -> bool) -> bool {
        if self.input.external.is_some() {
            return false;
        }
        let mut walk = self.walk(start, self.now.mode);
        while self.advance(&mut walk) {}
        let fits = |kind| wanted(kind) || self.tables.is_trivia(kind);
        if walk.at < self.input.text.len() {
            return false;
        }
        let barred = self.tables.context.map(|code| (code.barred)(self, walk.state, walk.at));
        barred.is_some_and(|kinds| kinds.iter().any(|&kind| fits(kind)))
            || self.find_reachable(walk.state, &fits).is_some()
    }

    /// A lexeme whose kind of token fits, among those that some more text would lead to from a state.
    pub(super) fn find_reachable(&self, from: u32, fits: &dyn Fn(u16) -> bool) -> Option<LexemeInfo> {
        let tables = self.tables;
        let (mut seen, mut pending, mut state) = (Map::default(), Vec::new(), from);
        loop {
            let info = tables.state(state);
            for class in 0..tables.scanner.classes {
                if let Some(next) = self.tables.edge(state, &info, class)
                    && seen.is_new([next, 0, 0])
                {
                    for &lexeme in self.tables.list(tables.state(next).accepts) {
                        let lexeme = tables.lexeme(lexeme);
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
