//! Writing the error at a token that has failed.

use alloc::string::String;

use super::listing::{Reconcile, list};
use crate::error::{ErrorDraft, ErrorKind};
use crate::lexer::Gap;
use crate::machine::{Expected, Origin, Speculation};
use crate::repair::{Applied, Failure};
use crate::span::Span;
use crate::tables::{Bracket, RawTables};
use crate::wording::{Wording, has_line_end, has_quote, slice};

/// In how many of the tokens before an error a half-written one may begin.
const MAX_PIECES: usize = 4;

/// All that a message is made from. The machine is there to be asked what would have happened.
pub(super) struct Message<'m, 's, 'a> {
    pub(super) machine: &'m mut Speculation<'s, 'a>,
    pub(super) tables: &'a RawTables<'a>,
    pub(super) text: &'a str,
    pub(super) failure: &'m Failure<'m>,
    pub(super) applied: &'m Applied,
    pub(super) reconcile: Option<Reconcile>,
}

impl<'a> Message<'_, '_, 'a> {
    /// `previous` is the span of the error before this one.
    pub(super) fn write(&mut self, previous: Option<Span>, draft: &mut ErrorDraft) {
        self.describe(draft);
        draft.incomplete = previous.is_none() && (self.failure.is_at_end || self.is_cut_short(draft.incomplete));
        if draft.incomplete && !self.failure.is_at_end {
            // The token only needs finishing.
            draft.drop_advice();
        }
        if let Some(opener) = self.failure.unclosed_mode {
            // Errors stay in the order of the input.
            if previous.is_none_or(|previous| previous.start() <= opener.start()) {
                draft.span = opener;
            }
            draft.kind = ErrorKind::Lexical;
            draft.found = None;
            draft.drop_advice();
            draft.message.clear();
            match self.excerpt(opener) {
                text if has_quote(text) => draft.message.say("unclosed string"),
                text => draft.message.say("unclosed ").quote(text),
            };
        }
    }

    fn describe(&mut self, draft: &mut ErrorDraft) {
        let (tables, &Failure { token, is_lexical, is_chained, .. }) = (self.tables, self.failure);
        let respelt = self.applied.edit.filter(|edit| edit.respells && !is_chained).zip(self.applied.removed);
        if let Some((edit, span)) = respelt.filter(|(edit, _)| edit.back > 0) {
            // What was expected is beside the point if the guess is right.
            let message = draft.message.say("did you mean ").quote(tables.literal(edit.inserted[0]));
            message.say(" for ").quote(self.excerpt(span)).say("? If not: ");
        }
        let lexer = self.machine.lexer();
        lexer.restore(&self.failure.after);
        let is_broken_token = is_lexical && (token.is_empty() || lexer.broken(token).is_some());
        if is_lexical {
            lexer.explain(token, draft);
        } else if is_chained {
            draft
                .message
                .quote(self.excerpt(token.span()))
                .say(" cannot follow an operator of its own level: these do not chain");
        } else {
            self.expected_and_found(&mut draft.message);
            self.blame_keyword(&mut draft.message);
        }
        draft.found = (!is_lexical).then(|| tables.token_name(token.kind).into());
        for token in &self.failure.expected {
            draft.expected.push(tables.token_name(token.kind).into());
        }
        // Whatever recovery did about an unclosed string, it is not what the user should do.
        if !is_broken_token && !is_chained {
            draft.repair = self.advice();
            self.relate(draft);
        }
        if !is_lexical && self.machine.lexer().tables.scanner.has_gaps {
            self.blame_gap(draft);
        }
        if let Some((edit, _)) = respelt.filter(|(edit, _)| edit.back == 0) {
            draft.message.say("; did you mean ").quote(tables.literal(edit.inserted[0])).say("?");
        }
    }

    fn expected_and_found(&self, message: &mut String) {
        let (tables, token) = (self.tables, self.failure.token);
        // A token that a condition or a guard has just refused is no help in the list.
        let mut others = self.failure.expected.clone();
        others.retain(|other| other.kind != token.kind);
        if let Some(reconcile) = self.reconcile {
            let inserted = self.applied.edit.filter(|edit| edit.back == 0).and(self.applied.inserted.first().copied());
            reconcile(tables, &mut others, inserted);
        }
        if !others.is_empty() {
            list(tables, &others, message.say("expected "));
            message.say(", found ");
        }
        // A name says more than "a name", but "a string" says enough.
        let text = self.excerpt(token.span());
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

    /// Says so if the token was refused only for the trivia before it.
    fn blame_gap(&mut self, draft: &mut ErrorDraft) {
        const REMEDIES: [(Gap, &str); 3] = [
            (Gap::Spaced, "on the same line as the token before it"),
            (Gap::Touching, "if it touched the token before it"),
            (Gap::NewLine, "on a new line"),
        ];
        let (machine, &Failure { stuck, token, .. }) = (&mut *self.machine, self.failure);
        let remedy = REMEDIES.iter().find(|&&(gap, _)| {
            machine.restore(stuck);
            let is_new = machine.read().end == token.end && !token.is_empty() && machine.lexer().gap() != gap;
            machine.lexer().pretend_gap(gap);
            is_new && machine.feed(token, Origin::Input).is_some()
        });
        if let Some((_, words)) = remedy {
            draft.message.say("; it would fit ").say(words);
            // To write the same token again would change nothing.
            draft.repair.take_if(|_| self.applied.removed.is_some() && self.applied.inserted == [token.kind]);
        }
    }

    /// Points to the opener of what the repair closes, or else to an earlier token that it changes, or to its place
    /// on an earlier line.
    fn relate(&self, draft: &mut ErrorDraft) {
        let Failure { token, ref expected, .. } = *self.failure;
        let mut message = String::new();
        let span = match (self.applied.unclosed, self.applied.removed) {
            (Some((closer, opener)), _) if self.tables.bracket(closer) == Bracket::Closes => {
                message.say("this ").quote(self.excerpt(opener)).say(" is not closed");
                opener
            }
            (Some((closer, opener)), _) if expected.iter().all(|it| it.kind != closer || it.is_required(expected)) => {
                message.say("what begins here has no ").quote(self.tables.literal(closer));
                opener
            }
            (_, Some(earlier)) if self.applied.edit.is_some_and(|edit| edit.back > 0) => {
                message.say("the mistake may be here");
                earlier
            }
            _ => match draft.repair.as_ref().and_then(|repair| repair.edits.first()) {
                Some(edit) if edit.span.is_empty() && has_line_end(self.text, edit.span.end(), token.start) => {
                    message.quote(edit.text.trim_ascii()).say(" may be missing here");
                    edit.span
                }
                _ => return,
            },
        };
        draft.related = Some((span, message));
    }

    /// Whether the error lies in a token that the end of input cuts short. That may have been read as several, as `1.` is
    /// where `1.5` would be one, or else as one that `is_unclosed`.
    fn is_cut_short(&mut self, is_unclosed: bool) -> bool {
        let (tables, &Failure { history, token, is_lexical, .. }) = (self.tables, self.failure);
        let mut start = token.start;
        if is_lexical && token.is_empty() {
            return false;
        }
        for (at, before) in history.iter().enumerate().rev().take(MAX_PIECES) {
            let expected = self.machine.expected(&history[..=at]);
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
