//! Writing an error.

use alloc::string::String;
use alloc::vec::Vec;

use super::expected::Expected;
use super::listing::listing;
use super::machine::{Bracket, Config, Machine};
use super::repair::Mended;
use super::search::is_required;
use crate::error::{Draft, ErrorKind};
use crate::lexer::Lexed;
use crate::span::Span;
use crate::wording::{describe, join, quote, slice};

impl Machine<'_> {
    /// The error at `token`, which comes after the last of these configurations.
    pub(super) fn report(&mut self, history: &[Config], token: Lexed, expected: &[Expected], mended: &Mended) -> Draft {
        self.lexer.state = history[history.len() - 1].lexer;
        let is_lexical = token.kind == self.tables.invalid();
        let is_broken_token = is_lexical && (token.start == token.end || self.lexer.fault(token).is_some());
        let mut draft = if is_lexical { self.lexer.error(token) } else { self.syntax_error(token, expected) };
        for token in expected {
            draft.expected.push(self.name(token.kind));
        }
        // Whatever recovery did about an unclosed string, it is not what the user should do.
        if !is_broken_token {
            draft.repair = self.advice(mended);
            draft.related = self.related(expected, mended);
        }
        if let (Some(edit), Some(span)) = (mended.edit.filter(|edit| edit.respells), mended.removed) {
            let word = if edit.back > 0 { join(&[" for ", &self.excerpt(span)]) } else { String::new() };
            draft.message =
                join(&[&draft.message, "; did you mean ", &quote(self.literal(edit.inserted[0])), &word, "?"]);
        }
        draft
    }

    fn syntax_error(&self, token: Lexed, expected: &[Expected]) -> Draft {
        // A token that a condition or a lookahead has just refused is no help in the list.
        let mut others = Vec::new();
        for &other in expected.iter().filter(|other| other.kind != token.kind) {
            others.push(other);
        }
        let (wanted, found) = (listing(self.tables, &others), self.found(token));
        let message = if wanted.is_empty() {
            join(&[&found, " cannot stand here"])
        } else {
            join(&["expected ", &wanted, ", found ", &found])
        };
        let mut draft = Draft::new(ErrorKind::Syntax, Span::new(token.start, token.end), message);
        draft.found = Some(self.name(token.kind));
        draft
    }

    /// A token of the input in words. A name says more than "a name", but "a string" says enough.
    fn found(&self, token: Lexed) -> String {
        let text = slice(self.text, token.start, token.end);
        let is_name = text.as_bytes().first().is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'_');
        let has_label = self.tables.token(token.kind).label != 0 && token.kind != self.tables.invalid();
        if text.is_empty() || self.is_layout(token.kind) || (has_label && !is_name) {
            describe(self.tables, token.kind)
        } else {
            quote(text)
        }
    }

    fn name(&self, kind: u16) -> String {
        join(&[self.tables.string(self.tables.token(kind).name)])
    }

    pub(super) fn excerpt(&self, span: Span) -> String {
        quote(slice(self.text, span.start(), span.end()))
    }

    /// The opener of what the repair closes, or else an earlier token that it changes.
    fn related(&self, expected: &[Expected], mended: &Mended) -> Option<(Span, String)> {
        match mended.unclosed {
            Some((closer, opener)) if self.brackets[usize::from(closer)] == Bracket::Closes => {
                Some((opener, join(&["this ", &self.excerpt(opener), " is not closed"])))
            }
            Some((closer, opener)) if expected.iter().all(|e| e.kind != closer || is_required(e, expected)) => {
                Some((opener, join(&["what begins here has no ", &quote(self.literal(closer))])))
            }
            _ => {
                let earlier = mended.removed.filter(|_| mended.edit.is_some_and(|edit| edit.back > 0))?;
                Some((earlier, join(&["the mistake may be here"])))
            }
        }
    }
}
