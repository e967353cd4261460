//! Turning what recovery did into advice for the user, with edits that a tool can apply.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::machine::{Bracket, Machine};
use super::repair::Mended;
use super::search::is_required;
use crate::error::{Edit, Repair};
use crate::lexer::Lexed;
use crate::span::Span;
use crate::wording::{add, describe, is_word, is_word_byte, join, quote, slice};

/// The most tokens that advice asks for.
const MAX_SHOWN: usize = 8;

impl Machine<'_> {
    /// The repair, unless recovery skipped or made up too much. It has no edits if it needs a token such as a name,
    /// which only the user can choose, or a change of layout.
    #[inline(never)]
    pub(super) fn advice(&mut self, mended: &Mended) -> Option<Repair> {
        let at_end = mended.edit.is_none();
        let mut kinds = Vec::new();
        for &kind in &mended.inserted {
            // At the end of input, lines and blocks end by themselves, but a block that is missing is no small matter.
            if mended.gave_up || kinds.len() == MAX_SHOWN || (at_end && self.is_indent(kind)) {
                return None;
            } else if !(at_end && self.is_layout(kind)) {
                kinds.push(kind);
            }
        }
        if mended.gave_up || (kinds.is_empty() && mended.removed.is_none()) {
            return None;
        }
        let logging = core::mem::replace(&mut self.logging, false);
        self.pin();
        let next = self.read_whole(&mut { mended.from });
        self.logging = logging;
        let (label, trails) = self.first_inserted(mended, &kinds)?;

        let mut text = String::new();
        let mut is_spelt = label == 0;
        for &kind in &kinds {
            is_spelt &= !self.literal(kind).is_empty();
            append(&mut text, self.literal(kind));
        }
        if !is_spelt && !at_end && kinds.len() > 1 {
            return None;
        }
        let new = if is_spelt { quote(&text) } else { self.in_words(&kinds, label) };
        let mut repair = Repair { edits: Vec::new(), message: self.instruction(mended, next, &new) };
        if is_spelt && !(mended.removed.is_some() && self.is_layout(next.kind)) {
            let span = mended.removed.unwrap_or_else(|| self.gap(mended.from.last, next, &kinds, trails));
            repair.edits = vec![Edit { span, text: self.spaced(span, &text) }];
        }
        Some(repair)
    }

    /// The label by which to call the first inserted token, or zero, and whether it belongs with the token before it.
    /// There is no answer if it is only the shortest of several ways to end the input.
    #[inline(never)]
    fn first_inserted(&mut self, mended: &Mended, kinds: &[u16]) -> Option<(u32, bool)> {
        let expected = self.expected(core::slice::from_ref(&mended.from));
        let Some(first) = expected.iter().find(|token| Some(&token.kind) == kinds.first()) else {
            return Some((0, true));
        };
        let label = first.hints[1];
        if is_required(first, &expected) && label == 0 || self.brackets[usize::from(first.kind)] == Bracket::Closes {
            Some((0, true))
        } else if mended.edit.is_some() {
            Some((if kinds.len() == 1 && self.literal(first.kind).is_empty() { label } else { 0 }, false))
        } else {
            (label != 0 && expected.iter().all(|token| token.hints[1] == label)).then_some((label, true))
        }
    }

    /// Tokens as a list, with a label, unless it is zero, in place of the first.
    fn in_words(&self, kinds: &[u16], label: u32) -> String {
        let mut words = String::new();
        for (place, &kind) in kinds.iter().enumerate() {
            match place {
                0 if label != 0 => add(&mut words, self.tables.string(label)),
                0 => add(&mut words, &describe(self.tables, kind)),
                _ => {
                    words = join(&[
                        &words,
                        if place + 1 == kinds.len() { " and " } else { ", " },
                        &describe(self.tables, kind),
                    ])
                }
            }
        }
        words
    }

    /// What to do at the token `next`, where `new` is what to insert.
    #[inline(never)]
    fn instruction(&self, mended: &Mended, next: Lexed, new: &str) -> String {
        let (is_earlier, is_layout) = (mended.edit.is_some_and(|edit| edit.back > 0), self.is_layout(next.kind));
        let span = mended.removed.unwrap_or(Span::new(next.start, next.end));
        let is_blank = slice(self.text, span.start(), span.end()).bytes().all(|byte| matches!(byte, b'\r' | b'\n'));
        let old = if is_layout || (is_blank && next.kind != self.tables.invalid()) {
            describe(self.tables, next.kind)
        } else {
            self.excerpt(span)
        };
        join(&match mended.removed {
            None if is_earlier => ["insert ", new, " before ", &old],
            None => ["insert ", new, "", ""],
            Some(_) if !mended.inserted.is_empty() => ["replace ", &old, " with ", new],
            Some(_) if is_layout && span.is_empty() => ["check the indentation", "", "", ""],
            Some(_) => ["remove ", if is_earlier && !is_layout { "the earlier " } else { "" }, &old, ""],
        })
    }

    /// Where between two tokens to insert one. What opens something goes with the next token, the rest with the last.
    fn gap(&self, last: Lexed, next: Lexed, kinds: &[u16], trails: bool) -> Span {
        let kind = kinds.first().copied().unwrap_or_default();
        let opens = is_word(self.literal(kind)) || self.brackets[usize::from(kind)] == Bracket::Opens;
        let starts_line = last.start == last.end || self.is_layout(last.kind);
        let at = if starts_line || (opens && !trails) { next.start } else { last.end };
        Span::new(at, at)
    }

    /// The text to put in place of a span, with the blanks that keep it from running into its neighbours.
    fn spaced(&self, span: Span, text: &str) -> String {
        let (before, after) = (slice(self.text, 0, span.start()), slice(self.text, span.end(), self.text.len()));
        let blank = |needed| if needed { " " } else { "" };
        if text.is_empty() {
            return join(&[blank(would_fuse(before, after))]);
        }
        let is_keyword = is_word(text) && before.bytes().next_back().is_some_and(|byte| !b" \t\n([{".contains(&byte));
        join(&[blank(is_keyword || would_fuse(before, text)), text, blank(would_fuse(text, after))])
    }
}

fn append(text: &mut String, token: &str) {
    if would_fuse(text, token) || (!text.is_empty() && is_word(token)) {
        add(text, " ");
    }
    add(text, token);
}

/// Whether two texts might be read differently if nothing stood between them.
fn would_fuse(left: &str, right: &str) -> bool {
    let is_sign = |byte: u8| byte.is_ascii_punctuation() && !b"()[]{},;\"'_".contains(&byte);
    match (left.as_bytes().last(), right.as_bytes().first()) {
        (Some(&left), Some(&right)) => (is_word_byte(left) && is_word_byte(right)) || (is_sign(left) && is_sign(right)),
        _ => false,
    }
}
