//! The tokens that may stand at a cursor.

use alloc::vec::Vec;

use super::driver::Parsed;
use crate::lexer::Input;
use crate::tables::RawTables;
use crate::tree::{Leaf, TreeBuilder};
use crate::wording::{is_word_byte, slice};

/// Exactly the kinds of token that may stand at an offset, in rising order, with the end of input if that may come.
///
/// A cursor inside a token, or at the end of a word or of a half-typed token, means the place of that token. Errors
/// before it are repaired as usual. An offset past the end or inside a character moves back to the nearest that fits.
pub fn completions<'src, 'lex>(
    tables: &RawTables,
    input: Input<'src, 'lex>,
    offset: usize,
    parse: &mut dyn FnMut(Input<'src, 'lex>) -> Parsed,
) -> Vec<u16> {
    if input.is_too_long() {
        return Vec::new();
    }
    let mut cursor = offset.min(input.text.len());
    while !input.text.is_char_boundary(cursor) {
        cursor -= 1;
    }
    // Only a parse knows where tokens begin, since it decides the modes and the soft tokens.
    let place = place(tables, input.text, &parse(input).tree, cursor);
    let external =
        input.external.map(|tokens| &tokens[..tokens.iter().take_while(|token| token.start < place).count()]);
    let parsed = parse(Input { text: slice(input.text, 0, place), external, is_open_ended: true });
    parsed.expected.iter().map(|token| token.kind).collect()
}

/// The same, where `tokens` has what to give for each kind.
pub fn complete<'src, 'lex, T: Copy>(
    tables: &RawTables,
    input: Input<'src, 'lex>,
    offset: usize,
    parse: &mut dyn FnMut(Input<'src, 'lex>) -> Parsed,
    tokens: &[T],
) -> Vec<T> {
    completions(tables, input, offset, parse).iter().map(|&kind| tokens[usize::from(kind)]).collect()
}

/// Where the token begins that a cursor is in, or else the cursor itself.
fn place(tables: &RawTables, text: &str, tree: &TreeBuilder, cursor: usize) -> usize {
    let index = tree.count_before(cursor);
    let start = tree.start_of(index);
    let typed = slice(text, start, cursor);
    let is_in = tree.leaves(index).find_map(|leaf| match leaf {
        Leaf::Missing(_) => None,
        // Blanks before the cursor count for layout, but half a comment would be an error.
        Leaf::Passed(kind, end) if tables.is_trivia(kind) => {
            Some(cursor < end as usize && !typed.trim_ascii().is_empty())
        }
        Leaf::Taken(kind, end) | Leaf::Passed(kind, end) => Some(
            cursor < end as usize || kind == tables.invalid() || typed.bytes().next_back().is_some_and(is_word_byte),
        ),
    });
    if is_in == Some(true) { start } else { cursor }
}
