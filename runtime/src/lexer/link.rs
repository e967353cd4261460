//! Chooses the code that a grammar's lexer needs.

use super::state::{ExtentCode, LexerTables};
use super::{extent, layout, pretend};
use crate::tables::{RawTables, Scanner};

impl<'t> LexerTables<'t> {
    /// Nothing else may name the code of a feature, or every parser would have it.
    pub(crate) const fn new(raw: RawTables<'t>, scanners: &'t [Scanner]) -> Self {
        Self {
            raw,
            extents: if raw.has_extents() { Some(ExtentCode { end: extent::end, scanners }) } else { None },
            layout: if raw.words.layout.len() == 3 { Some(layout::CODE) } else { None },
            modes: if raw.words.modes.len() > 1 { Some(pretend::CODE) } else { None },
        }
    }
}
