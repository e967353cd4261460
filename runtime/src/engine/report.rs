//! Writing an error.

use alloc::string::String;

use super::config::{Bracket, Config};
use super::listing::list;
use super::probe::{Expected, includes};
use super::repair::Mended;
use super::run::Engine;
use super::search::is_required;
use crate::error::ErrorDraft;
use crate::lexer::Lexed;
use crate::span::Span;
use crate::wording::{Wording, has_line_end, owned, slice, trimmed};

impl<'a> Engine<'a> {
    /// Drafts the error at `token`, which comes after `stuck`. It may be an operator that `is_chained` to one of a level
    /// that does not associate.
    pub(super) fn report(
        &mut self,
        stuck: &Config,
        token: Lexed,
        expected: &[Expected],
        mended: &Mended,
        is_chained: bool,
        draft: &mut ErrorDraft,
    ) {
        let respelt = mended.edit.filter(|edit| edit.respells && !is_chained).zip(mended.removed);
        if let Some((edit, span)) = respelt.filter(|(edit, _)| edit.back > 0) {
            // What was expected is beside the point if the guess is right.
            let message = draft.message.say("did you mean ").quote(self.literal(edit.inserted[0]));
            message.say(" for ").quote(self.excerpt(span)).say("? If not: ");
        }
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
            if is_chained {
                draft.message.quote(slice(self.text, token.start, token.end));
                draft.message.say(" cannot follow an operator of its own level: these do not chain");
            } else {
                self.explain(token, expected, mended, &mut draft.message);
                self.blame_keyword(stuck, token, expected, mended, &mut draft.message);
            }
            draft.found = Some(self.name(token.kind));
        }
        for token in expected {
            draft.expected.push(self.name(token.kind));
        }
        // Whatever recovery did about an unclosed string, it is not what the user should do.
        if !is_broken_token && !is_chained {
            self.advise(mended, &mut draft.repair);
            self.relate(token, expected, mended, draft);
        }
        if let Some(code) = self.features.gaps.filter(|_| !is_lexical) {
            (code.advise)(self, stuck, token, if mended.removed.is_some() { &mended.inserted } else { &[] }, draft);
        }
        if let Some((edit, _)) = respelt.filter(|(edit, _)| edit.back == 0) {
            draft.message.say("; did you mean ").quote(self.literal(edit.inserted[0])).say("?");
        }
    }

    /// Says so if a keyword seems to be meant as a name: a name in its place mends the error, or no single edit does
    /// and a name may stand there.
    fn blame_keyword(
        &self,
        stuck: &Config,
        token: Lexed,
        expected: &[Expected],
        mended: &Mended,
        message: &mut String,
    ) {
        let is_expected = |kind| includes(expected, kind);
        let keyword = match (mended.edit, mended.removed) {
            (Some(edit), Some(span)) if edit.renames => self.excerpt(span),
            (Some(edit), _) if edit.deleted < 2 => return,
            _ if self.name_for(stuck, token.kind).is_some_and(is_expected) => slice(self.text, token.start, token.end),
            _ => return,
        };
        message.say("; ").quote(keyword).say(" is a keyword");
    }

    #[inline(never)]
    fn explain(&self, token: Lexed, expected: &[Expected], mended: &Mended, message: &mut String) {
        // A token that a condition or a lookahead has just refused is no help in the list.
        let mut others = expected.to_vec();
        others.retain(|other| other.kind != token.kind);
        if let Some(code) = self.features.forks {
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

    /// Points to the opener of what the repair closes, or else to an earlier token that it changes, or to its place
    /// on an earlier line.
    fn relate(&self, token: Lexed, expected: &[Expected], mended: &Mended, draft: &mut ErrorDraft) {
        let gap = draft.repair.as_ref().and_then(|repair| repair.edits.first());
        let gap = gap.filter(|edit| edit.span.is_empty() && has_line_end(self.text, edit.span.end(), token.start));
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
            _ => {
                let Some(gap) = gap else { return };
                (gap.span, "", Some(trimmed(&gap.text)), " may be missing here")
            }
        };
        let (_, message) = draft.related.get_or_insert_with(|| (span, owned(before)));
        if let Some(text) = quoted {
            message.quote(text).say(after);
        }
    }
}
