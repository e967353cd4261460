//! Chooses the code that a grammar's machine needs.

use super::soft::SoftSets;
use super::state::Features;
use super::{forks, guards, probe};
use crate::tables::RawTables;

impl Features {
    /// Those of a parser that never runs the machine.
    pub(crate) const NONE: Self = Self { passes: None, probe: None, forks: None, find_soft: None };

    pub(crate) const fn of(tables: &RawTables) -> Self {
        let (has_guards, has_forks) = (!tables.words.guards.is_empty(), !tables.words.lookahead.is_empty());
        Self {
            passes: if has_guards { Some(guards::passes) } else { None },
            probe: if has_guards || has_forks { Some(&probe::CODE) } else { None },
            forks: if has_forks { Some(forks::start) } else { None },
            find_soft: if tables.words.soft.is_empty() { None } else { Some(SoftSets::find) },
        }
    }
}
