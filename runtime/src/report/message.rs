//! Writing the error at a token that has failed.

use alloc::string::String;
use alloc::vec::Vec;

use super::listing::{Reconcile, list};
use crate::error::ErrorDraft;
use crate::machine::{Expected, Speculation};
use crate::repair::{Applied, Failure, TokenEdit};
use crate::span::Span;
use crate::tables::{Bracket, RawTables};
use crate::wording::{Wording, has_line_end, slice};

/// In how many of the tokens before an error a half-written one may begin.
const MAX_PIECES: usize = 4;

/// All that a message is made from. The machine is there to be asked what would have happened.
pub(super) struct Message<'m, 's, 'a> {
    pub(super) machine: &'m mut Speculation<'s, 'a>,
    pub(super) tables: &'a RawTables<'a>,
    pub(super) text: &'a str,
    pub(super) failure: &'m Failure<'m>,
    pub(super) applied: &'m Applied<'m>,
    pub(super) code: ReportCode,
}

/// The code that the messages of only some grammars need.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReportCode {
    pub(super) reconcile: Option<Reconcile>,
    pub(super) blame_gap: Option<fn(&mut Message, &mut ErrorDraft)>,
    pub(super) blame_mode: Option<BlameMode>,
}

type BlameMode = fn(&Message, Span, Option<Span>, &mut ErrorDraft);

impl<'a> Message<'_, '_, 'a> {
    /// `previous` is the span of the error before this one.
    pub(super) fn write(&mut self, previous: Option<Span>, draft: &mut ErrorDraft) {
        let (tables, &Failure { token, is_lexical, is_at_end, is_chained, unclosed_mode, .. }) =
            (self.tables, self.failure);
        for token in &self.failure.expected {
            draft.expected.push(owned_name(tables, token.kind));
        }
        self.machine.restore_lexer(&self.failure.after);
        let is_broken_token = is_lexical && (token.is_empty() || self.machine.lexer().broken(token).is_some());
        self.suggest_earlier_spelling(&mut draft.message);
        self.describe(draft);
        draft.incomplete = previous.is_none() && (is_at_end || self.is_cut_short(draft.incomplete));
        if let Some((opener, blame_mode)) = unclosed_mode.zip(self.code.blame_mode) {
            return blame_mode(self, opener, previous, draft);
        }
        if !is_lexical {
            draft.found = Some(owned_name(tables, token.kind));
        }
        // Whatever recovery did about a token that only needs finishing, it is not what the user should do.
        let is_unfinished = is_broken_token || (draft.incomplete && !is_at_end);
        if !is_unfinished && !is_chained {
            self.advise(draft);
            self.relate(draft);
        }
        if let Some(blame_gap) = self.code.blame_gap.filter(|_| !is_lexical) {
            blame_gap(self, draft);
        }
        if let Some(edit) = self.respelling().filter(|edit| edit.back == 0) {
            draft.message.say("; did you mean ").quote(tables.literal(edit.inserted[0])).say("?");
        }
    }

    /// The repair, if it mends a misspelt keyword.
    fn respelling(&self) -> Option<&TokenEdit> {
        self.applied.edit.as_ref().filter(|edit| edit.respells && !self.failure.is_chained)
    }

    /// This comes first, since what was expected is beside the point if the guess is right.
    fn suggest_earlier_spelling(&self, message: &mut String) {
        if let Some((edit, span)) = self.respelling().filter(|edit| edit.back > 0).zip(self.applied.removed) {
            message.say("did you mean ").quote(self.tables.literal(edit.inserted[0]));
            message.say(" for ").quote(self.excerpt(span)).say("? If not: ");
        }
    }

    /// Says what is wrong with the token. The lexer stands after it.
    fn describe(&mut self, draft: &mut ErrorDraft) {
        let Failure { token, is_lexical, is_chained, .. } = *self.failure;
        if is_lexical {
            self.machine.lexer().explain(token, draft);
        } else if is_chained {
            draft.message.quote(slice(self.text, token.start, token.end));
            draft.message.say(" cannot follow an operator of its own level: these do not chain");
        } else {
            self.expected_and_found(&mut draft.message);
            self.blame_keyword(&mut draft.message);
        }
    }

    fn expected_and_found(&self, message: &mut String) {
        let (tables, token) = (self.tables, self.failure.token);
        // A token that a condition or a guard has just refused is no help in the list.
        let mut others = Vec::new();
        self.failure.expected.iter().filter(|other| other.kind != token.kind).for_each(|&other| others.push(other));
        if let Some(reconcile) = self.code.reconcile {
            let inserted = self.applied.edit.filter(|edit| edit.back == 0).and(self.applied.inserted.first().copied());
            reconcile(tables, &mut others, inserted);
        }
        if !others.is_empty() {
            list(tables, &others, message.say("expected "));
            message.say(", found ");
        }
        // A name says more than "a name", but "a string" says enough.
        let text = slice(self.text, token.start, token.end);
        let is_name = text.as_bytes().first().is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'_');
        if text.is_empty() || tables.is_layout(token.kind) || (tables.token(token.kind).label != 0 && !is_name) {
            message.describe(tables, token.kind);
        } else {
            message.quote(text);
        }
        message.say(if others.is_empty() { " cannot stand here" } else { "" });
    }

    /// Says so if a keyword seems to be meant as a name: a name in its place mends the error, or no single edit does
    /// and a name may stand there.
    fn blame_keyword(&mut self, message: &mut String) {
        let Failure { stuck, token, ref expected, .. } = *self.failure;
        let keyword = match (self.applied.edit, self.applied.removed) {
            (Some(edit), Some(span)) if edit.renames => span,
            (Some(edit), _) if edit.deleted < 2 => return,
            _ => match self.machine.lexer().name_shadowed_by(token.kind, stuck.lexer()) {
                Some(name) if Expected::is_among(expected, name) => token.span(),
                _ => return,
            },
        };
        message.say("; ").quote(self.excerpt(keyword)).say(" is a keyword");
    }

    /// Points to the opener of what the repair closes, or else to an earlier token that it changes, or to its place
    /// on an earlier line.
    fn relate(&self, draft: &mut ErrorDraft) {
        let Failure { token, ref expected, .. } = *self.failure;
        let (span, before, quoted, after) = match (self.applied.unclosed, self.applied.removed) {
            (Some((closer, opener)), _) if self.tables.bracket(closer) == Bracket::Closes => {
                (opener, "this ", Some(self.excerpt(opener)), " is not closed")
            }
            (Some((closer, opener)), _) if expected.iter().all(|it| it.kind != closer || it.is_required(expected)) => {
                (opener, "what begins here has no ", Some(self.tables.literal(closer)), "")
            }
            (_, Some(earlier)) if self.applied.edit.is_some_and(|edit| edit.back > 0) => {
                (earlier, "the mistake may be here", None, "")
            }
            _ => match draft.repair.as_ref().and_then(|repair| repair.edits.first()) {
                Some(edit) if edit.span.is_empty() && has_line_end(self.text, edit.span.end(), token.start) => {
                    (edit.span, "", Some(edit.text.trim_ascii()), " may be missing here")
                }
                _ => return,
            },
        };
        let message = draft.related.get_or_insert((span, String::new())).1.say(before);
        if let Some(text) = quoted {
            message.quote(text).say(after);
        }
    }

    /// Whether the error lies in a token that the end of input cuts short. That may have been read as several, as `1.` is
    /// where `1.5` would be one, or else as one that `is_unclosed`.
    fn is_cut_short(&mut self, is_unclosed: bool) -> bool {
        let (tables, &Failure { mut history, token, is_lexical, .. }) = (self.tables, self.failure);
        let mut start = token.start;
        if is_lexical && token.is_empty() {
            return false;
        }
        for _ in 0..MAX_PIECES {
            let [earlier @ .., before] = history else { break };
            let expected = self.machine.expected(core::mem::replace(&mut history, earlier));
            let (lexer, is_wanted) = (self.machine.lexer(), |kind| Expected::is_among(&expected, kind));
            if is_unclosed {
                return lexer
                    .broken(token)
                    .is_some_and(|broken| is_wanted(broken.kind) || tables.is_trivia(broken.kind));
            } else if lexer.is_half_written(start, is_wanted) {
                return true;
            } else if before.last().end != start {
                break;
            }
            start = before.last().start;
        }
        false
    }

    pub(super) fn excerpt(&self, span: Span) -> &'a str {
        slice(self.text, span.start(), span.end())
    }
}

#[inline(never)]
fn owned_name(tables: &RawTables, kind: u16) -> String {
    tables.token_name(kind).into()
}
