//! Turning what recovery did into advice for the user, with edits that a tool can apply.

use alloc::string::String;
use alloc::vec;

use super::machine::{Bracket, Machine};
use super::repair::Mended;
use super::search::is_required;
use crate::error::{Edit, Repair};
use crate::lexer::Lexed;
use crate::span::Span;
use crate::wording::{describe, is_word, is_word_byte, join, quote, slice};

/// The most tokens that advice asks for.
const MAX_SHOWN: usize = 8;

impl Machine<'_> {
    /// The repair, unless recovery skipped or made up too much. It has no edits if it needs a token such as a name,
    /// which only the user can choose, or a change of layout.
    pub(super) fn advice(&mut self, mended: &Mended) -> Option<Repair> {
        // Layout at the end of input comes by itself.
        let mut kinds = mended.inserted.clone();
        kinds.retain(|&kind| mended.edit.is_some() || !self.is_layout(kind));
        let needs_block = mended.edit.is_none()
            && mended.inserted.iter().any(|&kind| self.tables.words.layout.get(1) == Some(&kind.into()));
        if mended.gave_up || needs_block || kinds.len() > MAX_SHOWN {
            return None;
        }
        let logging = core::mem::replace(&mut self.logging, false);
        self.pin();
        let next = self.read_whole(&mut { mended.from });
        self.logging = logging;
        let expected = self.expected(&[mended.from]);
        let first = expected.iter().find(|token| Some(&token.kind) == kinds.first());

        // At the end of input, the shortest way on is no advice where there is a real choice.
        let is_choice = mended.edit.is_none() && first.is_some_and(|token| !is_required(token, &expected));

        let label = first.map_or(0, |token| token.hints[1]);
        let is_labelled = label != 0
            && if is_choice {
                expected.iter().all(|token| token.hints[1] == label)
            } else {
                kinds.len() == 1 && self.literal(kinds[0]).is_empty()
            };
        if is_choice
            && !is_labelled
            && first.is_some_and(|token| self.brackets[usize::from(token.kind)] != Bracket::Closes)
        {
            return None;
        }
        let is_literal = !is_labelled && kinds.iter().all(|&kind| !self.literal(kind).is_empty());
        let (mut text, mut words) = (String::new(), String::new());
        for (place, &kind) in kinds.iter().enumerate() {
            append(&mut text, self.literal(kind));
            if place > 0 {
                words.push_str(if place + 1 == kinds.len() { " and " } else { ", " });
            }
            let thing = if place == 0 && is_labelled {
                join(&[self.tables.string(label)])
            } else {
                describe(self.tables, kind)
            };
            words.push_str(&thing);
        }
        let new = if is_literal { quote(&text) } else { words };

        let edit = mended.edit.unwrap_or_default();
        let is_layout = mended.removed.is_some() && self.is_layout(next.kind);
        let old = match mended.removed {
            _ if self.is_layout(next.kind) => describe(self.tables, next.kind),
            Some(span) => self.excerpt(span),
            None => self.excerpt(Span::new(next.start, next.end)),
        };
        let message = match (mended.removed, kinds.is_empty()) {
            (Some(_), true) if is_layout && next.start == next.end => join(&["check the indentation"]),
            (Some(_), true) if edit.back > 0 && !is_layout => join(&["remove the earlier ", &old]),
            (Some(_), true) => join(&["remove ", &old]),
            (Some(_), false) => join(&["replace ", &old, " with ", &new]),
            (None, true) => return None,
            (None, false) if edit.back > 0 => join(&["insert ", &new, " before ", &old]),
            (None, false) => join(&["insert ", &new]),
        };
        if !is_literal || is_layout {
            return Some(Repair { edits: vec![], message });
        }
        let trails = mended.edit.is_none() || first.is_some_and(|token| is_required(token, &expected));
        let span = mended.removed.unwrap_or_else(|| self.gap(mended.from.last, next, kinds[0], trails));
        Some(Repair { edits: vec![Edit { span, text: self.spaced(span, &text) }], message })
    }

    /// Where between two tokens to insert one. What opens something goes with the next token, the rest with the last.
    fn gap(&self, last: Lexed, next: Lexed, kind: u16, trails: bool) -> Span {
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
        text.push(' ');
    }
    text.push_str(token);
}

/// Whether two texts might be read differently if nothing stood between them.
fn would_fuse(left: &str, right: &str) -> bool {
    let is_sign = |byte: u8| byte.is_ascii_punctuation() && !b"()[]{},;\"'_".contains(&byte);
    match (left.as_bytes().last(), right.as_bytes().first()) {
        (Some(&left), Some(&right)) => (is_word_byte(left) && is_word_byte(right)) || (is_sign(left) && is_sign(right)),
        _ => false,
    }
}
