//! The mode in which each token of a finished parse was read, for tools.

use alloc::vec::Vec;

use super::{Found, Input, Lexed, Lexer, LexerTables, add_soft};

/// Reads the tokens of a parse again, trivia included, and gives the mode of each. An empty one was made up.
#[inline]
pub fn modes_of(
    tables: &LexerTables<'_>,
    text: &str,
    tokens: &[Lexed],
    is_skipped: impl Fn(usize) -> bool,
) -> Vec<u16> {
    let (mut lexer, mut modes, mut soft) = (Lexer::new(tables, Input::text(text)), Vec::new(), Vec::new());
    // A skipped token mostly changes no mode. It does if it is one of many, and then a later token shows that.
    let (mut state, mut if_changed) = (lexer.state, lexer.state);
    for (index, token) in tokens.iter().enumerate() {
        soft.clear();
        add_soft(&mut soft, tables.token(token.kind).soft);
        let mut read = |from| {
            lexer.stacks.pin();
            lexer.state = from;
            lexer.seek(token.start);
            if token.start == token.end {
                tables.modes.inspect(|modes| (modes.insert)(&mut lexer, token.kind));
            } else if lexer.spelled(&soft, Found::unsure) != *token {
                return None;
            }
            Some((from, lexer.state))
        };
        let (before, after) = read(state).or_else(|| read(if_changed)).unwrap_or((state, state));
        if_changed = read(if_changed).map_or(if_changed, |(_, after)| after);
        state = if is_skipped(index) { before } else { after };
        modes.push(before.mode);
    }
    modes
}
