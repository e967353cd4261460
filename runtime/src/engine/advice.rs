//! Turning what recovery did into advice for the user, with edits that a tool can apply.

use alloc::string::String;
use alloc::vec::Vec;

use super::config::Bracket;
use super::repair::Mended;
use super::run::Engine;
use super::search::is_required;
use crate::error::{Edit, Repair};
use crate::lexer::Lexed;
use crate::span::Span;
use crate::tables::END;
use crate::wording::{Wording, is_word, is_word_byte, slice};

/// The most tokens that advice asks for.
const MAX_SHOWN: usize = 8;

impl Engine<'_> {
    /// Writes the repair, unless recovery skipped or made up too much. It has no edits if it needs a token such as a
    /// name, which only the user can choose, or a change of layout.
    #[inline(never)]
    pub(super) fn advise(&mut self, mended: &Mended, repair: &mut Option<Repair>) -> Option<()> {
        let at_end = mended.edit.is_none();
        let (mut kinds, mut count) = ([END; MAX_SHOWN], 0);
        for &kind in &mended.inserted {
            // At the end of input, lines and blocks end by themselves, but a block that is missing is no small matter.
            if count >= MAX_SHOWN || (at_end && self.is_indent(kind)) {
                return None;
            } else if !(at_end && self.is_layout(kind)) {
                (kinds[count], count) = (kind, count + 1);
            }
        }
        let kinds = kinds.get(..count)?;
        if mended.gave_up || (kinds.is_empty() && mended.removed.is_none()) {
            return None;
        }
        let logging = core::mem::replace(&mut self.logging, false);
        self.pin();
        let next = self.read_whole(&mut { mended.from });
        self.logging = logging;
        let (label, trails) = self.first_inserted(mended, kinds)?;

        let mut text = String::new();
        let mut is_spelt = label == 0;
        for &kind in kinds {
            is_spelt &= !self.literal(kind).is_empty();
            append(&mut text, self.literal(kind));
        }
        if !is_spelt && !at_end && kinds.len() > 1 {
            return None;
        }
        let repair = repair.get_or_insert_with(|| Repair { edits: Vec::new(), message: String::new() });
        self.instruct(mended, next, &mut repair.message, |message| match is_spelt {
            true => _ = message.quote(&text),
            false => self.in_words(kinds, label, message),
        });
        if is_spelt && !(mended.removed.is_some() && self.is_layout(next.kind)) {
            let span = mended.removed.unwrap_or_else(|| self.gap(mended.from.last, next, kinds, trails));
            repair.edits.push(Edit { span, text: String::new() });
            self.spaced(span, &text, &mut repair.edits.last_mut()?.text);
        }
        Some(())
    }

    /// The label by which to call the first inserted token, or zero, and whether it belongs with the token before it.
    /// There is no answer if it is only the shortest of several ways to end the input.
    fn first_inserted(&mut self, mended: &Mended, kinds: &[u16]) -> Option<(u32, bool)> {
        let expected = self.expected(core::slice::from_ref(&mended.from));
        let Some(first) = expected.iter().find(|token| Some(&token.kind) == kinds.first()) else {
            return Some((0, true));
        };
        let label = first.hints[1];
        if is_required(first, &expected) && label == 0 || self.bracket(first.kind) == Bracket::Closes {
            Some((0, true))
        } else if mended.edit.is_some() {
            Some((if kinds.len() == 1 && self.literal(first.kind).is_empty() { label } else { 0 }, false))
        } else {
            (label != 0 && expected.iter().all(|token| token.hints[1] == label)).then_some((label, true))
        }
    }

    /// Writes tokens as a list, with a label, unless it is zero, in place of the first.
    fn in_words(&self, kinds: &[u16], label: u32, message: &mut String) {
        for (place, &kind) in kinds.iter().enumerate() {
            if place > 0 {
                message.say(if place + 1 == kinds.len() { " and " } else { ", " });
            }
            if place == 0 && label != 0 {
                message.say(self.tables.string(label))
            } else {
                message.describe(self.tables, kind)
            };
        }
    }

    /// Writes what to do at the token `next`, where `new` writes what to insert.
    fn instruct(&self, mended: &Mended, next: Lexed, message: &mut String, new: impl Fn(&mut String)) {
        let (is_earlier, is_layout) = (mended.edit.is_some_and(|edit| edit.back > 0), self.is_layout(next.kind));
        let span = mended.removed.unwrap_or(Span::new(next.start, next.end));
        let is_blank = self.excerpt(span).bytes().all(|byte| matches!(byte, b'\r' | b'\n'));
        let describe_old = |message: &mut String| match is_layout || (is_blank && next.kind != self.tables.invalid()) {
            true => _ = message.describe(self.tables, next.kind),
            false => _ = message.quote(self.excerpt(span)),
        };
        let (removes, inserts) = (mended.removed.is_some(), !mended.inserted.is_empty());
        // An indent or a dedent is no text that the user could remove.
        if removes && is_layout && next.start == next.end {
            message.say("check the indentation");
            return;
        } else if removes {
            let remove = if is_earlier && !is_layout { "remove the earlier " } else { "remove " };
            describe_old(message.say(if inserts { "replace " } else { remove }));
        }
        if inserts {
            new(message.say(if removes { " with " } else { "insert " }));
        }
        if !removes && is_earlier {
            describe_old(message.say(" before "));
        }
    }

    /// Where between two tokens to insert one. What opens something goes with the next token, the rest with the last.
    fn gap(&self, last: Lexed, next: Lexed, kinds: &[u16], trails: bool) -> Span {
        let kind = kinds.first().copied().unwrap_or_default();
        let opens = is_word(self.literal(kind)) || self.bracket(kind) == Bracket::Opens;
        let starts_line = last.start == last.end || self.is_layout(last.kind);
        let at = if starts_line || (opens && !trails) { next.start } else { last.end };
        Span::new(at, at)
    }

    /// Writes the text to put in place of a span, with the blanks that keep it from running into its neighbours.
    fn spaced(&self, span: Span, text: &str, spaced: &mut String) {
        let (before, after) = (slice(self.text, 0, span.start()), slice(self.text, span.end(), self.text.len()));
        let blank = |needed| if needed { " " } else { "" };
        if text.is_empty() {
            spaced.say(blank(would_fuse(before, after)));
            return;
        }
        let is_keyword = is_word(text) && before.bytes().next_back().is_some_and(|byte| !b" \t\n([{".contains(&byte));
        spaced.say(blank(is_keyword || would_fuse(before, text))).say(text).say(blank(would_fuse(text, after)));
    }
}

fn append(text: &mut String, token: &str) {
    if would_fuse(text, token) || (!text.is_empty() && is_word(token)) {
        text.say(" ");
    }
    text.say(token);
}

/// Whether two texts might be read differently if nothing stood between them.
#[inline(never)]
fn would_fuse(left: &str, right: &str) -> bool {
    let is_sign = |byte: u8| b"!#$%&*+-./:<=>?@\\^`|~".contains(&byte);
    match (left.as_bytes().last(), right.as_bytes().first()) {
        (Some(&left), Some(&right)) => (is_word_byte(left) && is_word_byte(right)) || (is_sign(left) && is_sign(right)),
        _ => false,
    }
}
