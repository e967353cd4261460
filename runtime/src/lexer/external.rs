//! Tokens from the user's own lexer.

use super::{Lexed, Lexer};
use crate::tables::END;

impl Lexer<'_> {
    /// The next token, or the gap before it. Spans that overlap, cut a character or leave the text are trimmed, so
    /// that the tokens spell the text whatever the other lexer says.
    pub(super) fn next_external(&mut self, tokens: &[Lexed]) -> Lexed {
        let at = self.state.at;
        let token = tokens.get(self.state.index as usize);
        let start = self.boundary(token.map_or(usize::MAX, |token| token.start));
        match token {
            _ if start > at => self.take(self.tables.ignored(), start),
            None => self.take(END, at),
            Some(token) => {
                self.state.index += 1;
                let invalid = self.tables.invalid();
                let kind = if token.kind == END { invalid } else { token.kind.min(invalid) };
                self.take(kind, self.boundary(token.end.max(at)))
            }
        }
    }
}
