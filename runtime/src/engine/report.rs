//! Writing an error.

use alloc::string::String;
use alloc::vec::Vec;

use super::config::{Bracket, Config};
use super::listing::list;
use super::probe::Expected;
use super::repair::Mended;
use super::run::Engine;
use super::search::is_required;
use crate::error::ErrorDraft;
use crate::lexer::Lexed;
use crate::span::Span;
use crate::wording::{Wording, owned, slice};

impl<'a> Engine<'a> {
    /// Drafts the error at `token`, which comes after `stuck`.
    pub(super) fn report(
        &mut self,
        stuck: &Config,
        token: Lexed,
        expected: &[Expected],
        mended: &Mended,
        draft: &mut ErrorDraft,
    ) {
        self.lexer.state = stuck.lexer;
        let is_lexical = token.kind == self.tables.invalid();
        let is_broken_token = is_lexical && (token.start == token.end || self.lexer.fault(token).is_some());
        if is_lexical {
            if token.start == token.end {
                // What is wrong with an indentation shows once it has been read.
                self.pin();
                self.lexer.significant(self.soft.get(stuck.soft));
            }
            self.lexer.explain(token, draft);
        } else {
            self.explain(token, expected, mended, &mut draft.message);
            draft.found = Some(self.name(token.kind));
        }
        for token in expected {
            draft.expected.push(self.name(token.kind));
        }
        // Whatever recovery did about an unclosed string, it is not what the user should do.
        if !is_broken_token {
            self.advise(mended, &mut draft.repair);
            self.relate(expected, mended, &mut draft.related);
        }
        if let Some(code) = self.gaps.filter(|_| !is_lexical) {
            (code.advise)(self, stuck, token, if mended.removed.is_some() { &mended.inserted } else { &[] }, draft);
        }
        if let (Some(edit), Some(span)) = (mended.edit.filter(|edit| edit.respells), mended.removed) {
            draft.message.say("; did you mean ").quote(self.literal(edit.inserted[0]));
            if edit.back > 0 {
                draft.message.say(" for ").quote(self.excerpt(span));
            }
            draft.message.say("?");
        }
    }

    fn explain(&self, token: Lexed, expected: &[Expected], mended: &Mended, message: &mut String) {
        // A token that a condition or a lookahead has just refused is no help in the list.
        let mut others = Vec::new();
        for &other in expected.iter().filter(|other| other.kind != token.kind) {
            others.push(other);
        }
        if let Some(code) = self.fork_code {
            let inserted = mended.edit.filter(|edit| edit.back == 0).and(mended.inserted.first().copied());
            (code.reconcile)(self.tables, &mut others, inserted);
        }
        if !others.is_empty() {
            list(self.tables, &others, message.say("expected "));
            message.say(", found ");
        }
        // A name says more than "a name", but "a string" says enough.
        let text = slice(self.text, token.start, token.end);
        let is_name = text.as_bytes().first().is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'_');
        if text.is_empty() || self.is_layout(token.kind) || (self.tables.token(token.kind).label != 0 && !is_name) {
            message.describe(self.tables, token.kind);
        } else {
            message.quote(text);
        }
        message.say(if others.is_empty() { " cannot stand here" } else { "" });
    }

    #[inline(never)]
    fn name(&self, kind: u16) -> String {
        owned(self.tables.token_name(kind))
    }

    pub(super) fn excerpt(&self, span: Span) -> &'a str {
        slice(self.text, span.start(), span.end())
    }

    /// Points to the opener of what the repair closes, or else to an earlier token that it changes.
    fn relate(&self, expected: &[Expected], mended: &Mended, related: &mut Option<(Span, String)>) {
        let (span, before, quoted, after) = match (mended.unclosed, mended.removed) {
            (Some((closer, opener)), _) if self.bracket(closer) == Bracket::Closes => {
                (opener, "this ", Some(self.excerpt(opener)), " is not closed")
            }
            (Some((closer, opener)), _) if expected.iter().all(|e| e.kind != closer || is_required(e, expected)) => {
                (opener, "what begins here has no ", Some(self.literal(closer)), "")
            }
            (_, Some(earlier)) if mended.edit.is_some_and(|edit| edit.back > 0) => {
                (earlier, "the mistake may be here", None, "")
            }
            _ => return,
        };
        let (_, message) = related.insert((span, owned(before)));
        if let Some(text) = quoted {
            message.quote(text).say(after);
        }
    }
}
