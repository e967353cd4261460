//! Chooses the code that a grammar's messages need.

use super::blame::{blame_gap, blame_mode};
use super::listing::reconcile;
use super::message::ReportCode;
use crate::lexer::LexerTables;

impl ReportCode {
    pub(crate) const NONE: Self = Self { reconcile: None, blame_gap: None, blame_mode: None };

    pub(crate) const fn of(tables: &LexerTables) -> Self {
        Self {
            reconcile: if tables.raw.words.lookahead.is_empty() { None } else { Some(reconcile) },
            blame_gap: if tables.scanner.has_gaps { Some(blame_gap) } else { None },
            blame_mode: if tables.raw.words.modes.len() > 1 { Some(blame_mode) } else { None },
        }
    }
}
