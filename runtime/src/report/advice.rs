//! Turning what recovery did into advice for the user, with edits that a tool can apply.

use alloc::string::String;
use alloc::vec::Vec;

use super::message::Message;
use crate::error::{Edit, ErrorDraft, Repair};
use crate::lexer::Lexed;
use crate::span::Span;
use crate::tables::Bracket;
use crate::wording::{Wording, is_word, is_word_byte, slice};

/// The most tokens that advice asks for.
const MAX_SHOWN: usize = 8;

/// How to speak of the first token that a repair inserts.
#[derive(Clone, Copy)]
struct FirstInserted {
    /// The label by which to call it, or zero.
    label: u32,
    /// Whether it belongs with the token before it.
    trails: bool,
}

impl Message<'_, '_, '_> {
    /// Adds the repair, unless recovery skipped or made up too much. It has no edits if it needs a token such as a name,
    /// which only the user can choose, or a change of layout.
    pub(super) fn advise(&mut self, draft: &mut ErrorDraft) {
        let (tables, applied, room) = (self.tables, self.applied, &mut [0; MAX_SHOWN]);
        let Some(kinds) = self.shown(room) else { return };
        self.machine.restore(applied.from);
        let next = self.machine.read_whole();
        let Some(first) = self.first_inserted(kinds) else { return };
        let is_spelt = first.label == 0 && kinds.iter().all(|&kind| !tables.literal(kind).is_empty());
        if !is_spelt && applied.edit.is_some() && kinds.len() > 1 {
            return;
        }
        let (mut text, mut words) = (String::new(), String::new());
        kinds.iter().for_each(|&kind| append(&mut text, tables.literal(kind)));
        match is_spelt {
            true => _ = words.quote(&text),
            false => self.in_words(kinds, first.label, &mut words),
        }
        let repair = draft.repair.get_or_insert_with(|| Repair { edits: Vec::new(), message: String::new() });
        self.instruct(next, &words, &mut repair.message);
        if is_spelt && !(applied.removed.is_some() && tables.is_layout(next.kind)) {
            let span = applied.removed.unwrap_or_else(|| self.place(next, kinds, first.trails));
            repair.edits.push(Edit { span, text: self.spaced(span, &text) });
        }
    }

    /// Those of the inserted tokens that advice should name, in some room, unless there should be no advice.
    fn shown<'k>(&self, room: &'k mut [u16; MAX_SHOWN]) -> Option<&'k [u16]> {
        let (tables, applied, is_at_end) = (self.tables, self.applied, self.applied.edit.is_none());
        let mut count = 0;
        for &kind in &applied.inserted {
            *room.get_mut(count)? = kind;
            // At the end of input, lines and blocks end by themselves, but a block that is missing is no small matter.
            if is_at_end && tables.is_indent(kind) {
                return None;
            }
            count += usize::from(!(is_at_end && tables.is_layout(kind)));
        }
        room.get(..count).filter(|_| !applied.gave_up && (count > 0 || applied.removed.is_some()))
    }

    /// There is no answer if the token is only the shortest of several ways to end the input.
    fn first_inserted(&mut self, kinds: &[u16]) -> Option<FirstInserted> {
        let (tables, plain) = (self.tables, FirstInserted { label: 0, trails: true });
        let expected = self.machine.expected(core::slice::from_ref(self.applied.from));
        let Some(first) = expected.iter().find(|token| Some(&token.kind) == kinds.first()) else { return Some(plain) };
        let label = first.label;
        if first.is_required(&expected) && label == 0 || tables.bracket(first.kind) == Bracket::Closes {
            Some(plain)
        } else if self.applied.edit.is_some() {
            let is_open = kinds.len() == 1 && tables.literal(first.kind).is_empty();
            Some(FirstInserted { label: if is_open { label } else { 0 }, trails: false })
        } else {
            (label != 0 && expected.iter().all(|token| token.label == label))
                .then_some(FirstInserted { label, trails: true })
        }
    }

    /// Writes tokens as a list, with a label, unless it is zero, in place of the first.
    fn in_words(&self, kinds: &[u16], label: u32, words: &mut String) {
        for (place, &kind) in kinds.iter().enumerate() {
            if place > 0 {
                words.say(if place + 1 == kinds.len() { " and " } else { ", " });
            }
            if place == 0 && label != 0 {
                words.say(self.tables.string(label))
            } else {
                words.describe(self.tables, kind)
            };
        }
    }

    /// Writes what to do at the token `next`, given the words for what is `new`.
    fn instruct(&self, next: Lexed, new: &str, message: &mut String) {
        let (tables, applied) = (self.tables, self.applied);
        let (is_earlier, is_layout) = (applied.edit.is_some_and(|edit| edit.back > 0), tables.is_layout(next.kind));
        let (text, mut old) = (self.excerpt(applied.removed.unwrap_or(next.span())), String::new());
        let is_line_end = text.bytes().all(|byte| matches!(byte, b'\r' | b'\n')) && next.kind != tables.invalid();
        if is_layout || is_line_end {
            old.describe(tables, next.kind)
        } else {
            old.quote(text)
        };
        match (applied.removed.is_some(), !applied.inserted.is_empty()) {
            // An indent or a dedent is no text that the user could remove.
            (true, _) if is_layout && next.is_empty() => message.say("check the indentation"),
            (true, true) => message.say("replace ").say(&old).say(" with ").say(new),
            (true, false) => {
                message.say(if is_earlier && !is_layout { "remove the earlier " } else { "remove " }).say(&old)
            }
            (false, _) if is_earlier => message.say("insert ").say(new).say(" before ").say(&old),
            (false, _) => message.say("insert ").say(new),
        };
    }

    /// Where before the token `next` to insert some. What opens something goes with that, the rest with the last token.
    fn place(&self, next: Lexed, kinds: &[u16], trails: bool) -> Span {
        let (tables, last, kind) = (self.tables, self.applied.from.last(), kinds.first().copied().unwrap_or_default());
        let opens = is_word(tables.literal(kind)) || tables.bracket(kind) == Bracket::Opens;
        let starts_line = last.is_empty() || tables.is_layout(last.kind);
        let at = if starts_line || (opens && !trails) { next.start } else { last.end };
        Span::new(at, at)
    }

    /// The text to put in place of a span, with the blanks that keep it from running into its neighbours.
    fn spaced(&self, span: Span, text: &str) -> String {
        let (before, after) = (slice(self.text, 0, span.start()), slice(self.text, span.end(), self.text.len()));
        let (blank, mut spaced) = (|is_needed| if is_needed { " " } else { "" }, String::new());
        if text.is_empty() {
            spaced.say(blank(would_fuse(before, after)));
        } else {
            let is_keyword =
                is_word(text) && before.bytes().next_back().is_some_and(|byte| !b" \t\n([{".contains(&byte));
            spaced.say(blank(is_keyword || would_fuse(before, text))).say(text).say(blank(would_fuse(text, after)));
        }
        spaced
    }
}

#[inline(never)]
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
