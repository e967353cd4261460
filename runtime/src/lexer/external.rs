//! Tokens from the user's own lexer.

use super::{Lexed, Lexer};
use crate::tables::END;

/// The next token, or the gap before it. Spans that overlap, cut a character or leave the text are trimmed, so
/// that the tokens spell the text whatever the other lexer says.
pub(super) fn next(lexer: &mut Lexer, tokens: &[Lexed]) -> Lexed {
    let at = lexer.state.at;
    let token = tokens.get(lexer.state.index as usize);
    let start = lexer.boundary(token.map_or(usize::MAX, |token| token.start));
    match token {
        _ if start > at => lexer.take(lexer.tables.ignored(), start),
        None => lexer.take(END, at),
        Some(token) => {
            lexer.state.index += 1;
            let invalid = lexer.tables.invalid();
            let kind = if token.kind == END { invalid } else { token.kind.min(invalid) };
            lexer.take(kind, lexer.boundary(token.end.max(at)))
        }
    }
}
