//! Chooses the code that a grammar's machine needs.

use super::guards;
use super::reader::{Features, LookaheadCode};
use crate::lookahead::Lookahead;
use crate::tables::RawTables;

const LOOKAHEAD: LookaheadCode = LookaheadCode { decide: Lookahead::decide, reread: Lookahead::reread };

impl Features {
    /// Those of a parser that never runs the machine.
    pub(crate) const NONE: Self = Self { guards: None, lookahead: None };

    pub(crate) const fn of(tables: &RawTables) -> Self {
        Self {
            guards: if tables.words.guards.is_empty() { None } else { Some(&guards::CODE) },
            lookahead: if tables.words.lookahead.is_empty() { None } else { Some(&LOOKAHEAD) },
        }
    }
}
