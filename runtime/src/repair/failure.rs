//! What is known of an error before any repair is tried.

use alloc::vec::Vec;

use crate::lexer::{Lexed, LexerState};
use crate::machine::{Checkpoint, Expected, Speculation};
use crate::span::Span;
use crate::tables::END;

/// A token that the machine cannot take.
pub(crate) struct Failure<'h> {
    /// The checkpoints that lead up to it, and the last of those.
    pub(crate) history: &'h [Checkpoint<'static>],
    pub(crate) stuck: &'h Checkpoint<'static>,
    pub(crate) token: Lexed,
    /// The lexer's state after it.
    pub(crate) after: LexerState,
    /// The tokens that could have stood there.
    pub(crate) expected: Vec<Expected>,
    /// It is no token of the grammar.
    pub(crate) is_lexical: bool,
    /// It is the end of a whole input, or one of the layout tokens that only that makes.
    pub(crate) is_at_end: bool,
    /// It is an operator that follows one of its own level, which does not associate.
    pub(crate) is_chained: bool,
    /// The token that entered a mode, if this one shows that nothing leaves it.
    pub(crate) unclosed_mode: Option<Span>,
}

impl<'h> Failure<'h> {
    /// That of the token after a history, which ends with `stuck`.
    pub(crate) fn new(
        machine: &mut Speculation,
        history: &'h [Checkpoint<'static>],
        stuck: &'h Checkpoint<'static>,
    ) -> Self {
        let tables = machine.tables();
        machine.restore(stuck);
        machine.step();
        let is_chained = machine.is_chained();
        machine.restore(stuck);
        let token = machine.read_whole();
        let (after, unclosed_mode) = (machine.save_lexer(), machine.lexer().unclosed_mode(stuck.lexer(), token));
        let mut next = token;
        while next.is_empty() && tables.is_layout(next.kind) {
            next = machine.read();
        }
        let (is_lexical, is_at_end) = (token.kind == tables.invalid(), next.kind == END && !machine.is_cursor(next));
        let expected = machine.expected(history);
        Self { history, stuck, token, after, expected, is_lexical, is_at_end, is_chained, unclosed_mode }
    }

    /// Whether it comes straight after the repair of an earlier error, and so merely follows from that.
    pub(crate) fn is_immediate(&self) -> bool {
        self.history.len() == 1 && (!self.is_lexical || self.unclosed_mode.is_some())
    }
}
