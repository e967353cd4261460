//! What kind of trivia stands before each token, for the guards `@touching`, `@same_line` and `@new_line`.

use super::state::{Direct, Gap, LayoutCode};
use super::{Lexed, Lexer, LexerState, after_gap};
use crate::span::BYTE_ORDER_MARK;
use crate::tables::END;
use crate::wording::slice;

pub(super) const CODE: LayoutCode = LayoutCode { next, insert, delete, skip };

fn next(lexer: &mut Lexer, soft: &[u64], direct: Direct) -> Lexed {
    let so_far = lexer.state.coming_gap;
    let mut room = core::mem::take(&mut lexer.after_gap);
    room.clear();
    room.extend(soft.iter().map(|&word| after_gap(word, so_far)));
    let token = match lexer.tables.beneath_gaps {
        Some(layout) => (layout.next)(lexer, &room, direct),
        None => lexer.spelled(&room, direct),
    };
    lexer.after_gap = room;
    let text = slice(lexer.text, token.start, token.end);
    if lexer.is_trivia(token.kind) {
        if token.start > 0 || text != BYTE_ORDER_MARK {
            lexer.state.coming_gap = so_far.max(of(text.as_bytes()));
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
    lexer.state.coming_gap = before.coming_gap.max(of(slice(lexer.text, before.at, lexer.state.at).as_bytes()));
}

#[inline]
pub(super) fn of(trivia: &[u8]) -> Gap {
    match trivia {
        [] => Gap::Touching,
        _ if trivia.iter().any(|byte| matches!(byte, b'\n' | b'\r')) => Gap::NewLine,
        _ => Gap::Spaced,
    }
}
