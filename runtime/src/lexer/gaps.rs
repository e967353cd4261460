//! What kind of trivia stands before each token, for the guards `@touching`, `@same_line` and `@new_line`.
//!
//! Such guards can shut a soft token out. A set of soft tokens may therefore have four parts, each with a bit for every
//! kind of token: one for use whatever the gap, and if that is empty, one for each kind of gap.

use super::state::{Direct, Gap, LayoutCode};
use super::{Lexed, Lexer, LexerState};
use crate::span::BYTE_ORDER_MARK;
use crate::tables::END;
use crate::wording::slice;

pub(super) const CODE: LayoutCode = LayoutCode { next, insert, delete, skip };

fn next(lexer: &mut Lexer, soft: &[u64], direct: Direct) -> Lexed {
    let so_far = lexer.state.coming_gap;
    let soft = lexer.soft_after(so_far, soft);
    let token = match lexer.tables.beneath_gaps {
        Some(layout) => (layout.next)(lexer, soft, direct),
        None => lexer.spelled(soft, direct),
    };
    let text = slice(lexer.text, token.start, token.end);
    if lexer.is_trivia(token.kind) {
        if token.start > 0 || text != BYTE_ORDER_MARK {
            lexer.state.coming_gap = so_far.max(of(text));
        }
    } else if token.kind == END {
        lexer.state.gap = if lexer.open_ended { so_far } else { Gap::NewLine };
    } else if text.is_empty() {
        lexer.state.gap = Gap::Any;
    } else {
        (lexer.state.gap, lexer.state.coming_gap) = (so_far, Gap::Touching);
    }
    token
}

fn insert(lexer: &mut Lexer, kind: u16) {
    if let Some(layout) = lexer.tables.beneath_gaps {
        (layout.insert)(lexer, kind);
    }
}

fn delete(lexer: &mut Lexer, kind: u16, before: &LexerState) {
    widen(lexer, before);
    if let Some(layout) = lexer.tables.beneath_gaps {
        (layout.delete)(lexer, kind, before);
    }
}

fn skip(lexer: &mut Lexer, kind: u16, before: &LexerState) {
    widen(lexer, before);
    if let Some(layout) = lexer.tables.beneath_gaps {
        (layout.skip)(lexer, kind, before);
    }
}

/// Counts all that was read since a state as part of the coming gap.
fn widen(lexer: &mut Lexer, before: &LexerState) {
    lexer.state.coming_gap = before.coming_gap.max(of(slice(lexer.text, before.at, lexer.state.at)));
}

fn of(trivia: &str) -> Gap {
    match trivia {
        "" => Gap::Touching,
        _ if trivia.contains(['\n', '\r']) => Gap::NewLine,
        _ => Gap::Spaced,
    }
}

impl Lexer<'_> {
    /// The part of a set of soft tokens that counts after a gap.
    pub(crate) fn soft_after<'s>(&self, gap: Gap, soft: &'s [u64]) -> &'s [u64] {
        let words = usize::from(self.tables.invalid()).div_ceil(64);
        if soft.iter().take(words).any(|&word| word != 0) {
            return soft;
        }
        soft.chunks(words).nth(1 + (gap as u8).trailing_zeros() as usize).unwrap_or_default()
    }
}
