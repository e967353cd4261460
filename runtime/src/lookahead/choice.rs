//! What a parser asks of lookahead.

use super::state::Answers;
use crate::lexer::{Lexed, LexerState};
use crate::tables::{DecisionInfo, RawTables};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// An arm of a fork.
    Arm,
    /// The kind as which to read the next token.
    Token,
}

/// A choice that the parser waits for.
pub(super) struct Choice<'c> {
    pub(super) goal: Goal,
    pub(super) decision: u32,
    /// The next token, and the lexer's state after it.
    pub(super) token: Lexed,
    pub(super) after: LexerState,
    pub(super) conditions: Answers<'c>,
}

/// The arm and the address of each reading of a decision, the preferred first.
pub(super) fn readings<'t>(tables: &RawTables<'t>, decision: u32) -> &'t [[u32; 2]] {
    tables.pairs(DecisionInfo::read(tables.list(decision), 0).readings, 0)
}
