//! The tokens that may stand at a cursor.

use alloc::vec::Vec;

use super::config::LogEntry;
use super::{Conditions, Tables, is_too_long};
use crate::lexer::{Input, Lexed};
use crate::wording::{is_word_byte, slice};

/// Exactly the kinds of token that may stand at an offset, in rising order, with the end of input if that may come.
///
/// A cursor inside a token, or at the end of a word or of a half-typed token, means the place of that token. Errors
/// before it are repaired as usual. An offset past the end or inside a character moves back to the nearest that fits.
/// `tokens` has what to give for each kind.
pub fn complete<T: Copy>(
    tables: &Tables,
    text: &str,
    external: Option<&[Lexed]>,
    entry: usize,
    offset: usize,
    conditions: Conditions,
    tokens: &[T],
) -> Vec<T> {
    completions(tables, Input { text, external }, entry, offset, conditions)
        .iter()
        .map(|&kind| tokens[usize::from(kind)])
        .collect()
}

/// What [`complete`] gives, by number.
pub fn completions(tables: &Tables, input: Input, entry: usize, offset: usize, conditions: Conditions) -> Vec<u16> {
    if is_too_long(input.text) {
        return Vec::new();
    }
    let mut offset = offset.min(input.text.len());
    while !input.text.is_char_boundary(offset) {
        offset -= 1;
    }
    let place = place(tables, input, entry, offset, conditions);
    let external =
        input.external.map(|tokens| &tokens[..tokens.iter().take_while(|token| token.start < place).count()]);
    let mut engine = tables.engine(Input { text: slice(input.text, 0, place), external }, conditions);
    engine.lexer.open_ended = true;
    let history = engine.parse(entry);
    if history.is_empty() {
        return Vec::new();
    }
    engine.expected(&history).iter().map(|token| token.kind).collect()
}

/// Where the token that the cursor is in begins. Only a parse knows, since it decides the modes and the soft tokens.
fn place(tables: &Tables, input: Input, entry: usize, cursor: usize, conditions: Conditions) -> usize {
    let mut engine = tables.engine(input, conditions);
    engine.logging = true;
    engine.parse(entry);
    let mut start = 0;
    for &entry in &engine.log {
        let (LogEntry::Token(kind, end) | LogEntry::Trivia(kind, end) | LogEntry::Skipped(kind, end)) = entry else {
            continue;
        };
        let end = end as usize;
        if end < cursor {
            start = end;
            continue;
        }
        let typed = slice(input.text, start, cursor);
        let is_in = if engine.lexer.is_trivia(kind) {
            // Blanks before the cursor count for layout, but half a comment would be an error.
            cursor < end && !typed.bytes().all(|byte| byte.is_ascii_whitespace())
        } else {
            cursor < end || kind == tables.invalid() || typed.bytes().next_back().is_some_and(is_word_byte)
        };
        return if is_in { start } else { cursor };
    }
    cursor
}
