//! Chooses the code that a grammar's messages need.

use super::gaps::blame_gap;
use super::listing::reconcile;
use super::message::ReportCode;
use crate::lexer::LexerTables;

impl ReportCode {
    pub(crate) const NONE: Self = Self { reconcile: None, blame_gap: None };

    pub(crate) const fn of(tables: &LexerTables) -> Self {
        Self {
            reconcile: if tables.raw.words.lookahead.is_empty() { None } else { Some(reconcile) },
            blame_gap: if tables.scanner.has_gaps { Some(blame_gap) } else { None },
        }
    }
}
