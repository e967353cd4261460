//! Points a grammar's tables to the code that it needs.
//!
//! The code of an optional feature is reached only through a struct of function pointers, and only [`Tables::new`] and
//! [`LexerTables::new`] name the value of that struct. To add a feature, give it a field here and a line in `new`.

use core::ops::Deref;

use super::run::{Conditions, Engine, ForkCode, GapCode, GuardCode, Reconsider};
use super::soft::SoftCode;
use super::{changing, forks, gaps, guards, passes, soft};
use crate::lexer::{Input, LexerTables};
use crate::tables::{RawTables, Scanner, Sections, Shortcuts};

/// All that the runtime knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    pub(crate) lexer: LexerTables<'t>,
    soft: Option<SoftCode>,
    guards: Option<GuardCode>,
    gaps: Option<GapCode>,
    forks: Option<(ForkCode, u32)>,
    changing: Option<(Reconsider, u32)>,
}

impl<'t> Tables<'t> {
    /// Tables that point to the code of just those features that the grammar has. In a `static` this runs at compile
    /// time, so the linker leaves the others out.
    ///
    /// A `#[scan]` lexeme that has none of the `scanners` ends with its opener.
    pub const fn new(text: &'t str, words: Sections<&'t [u32]>, scanners: &'t [Scanner]) -> Self {
        let raw = RawTables { text, words };
        Self {
            lexer: LexerTables::new(raw, scanners),
            soft: if words.soft.is_empty() { None } else { Some(soft::CODE) },
            guards: if raw.has_guards() { Some(guards::CODE) } else { None },
            gaps: if raw.has_gaps() { Some(gaps::CODE) } else { None },
            forks: None,
            changing: None,
        }
    }

    /// The same for a grammar that has forks. The list is its `LookaheadInfo`.
    #[must_use]
    pub const fn with_lookahead(self, list: u32) -> Self {
        Self { guards: Some(forks::GUARD_CODE), forks: Some((passes::CODE, list)), ..self }
    }

    /// The same for a grammar with conditions on what its actions change. The list has their numbers.
    #[must_use]
    pub const fn with_changing_conditions(self, list: u32) -> Self {
        Self { changing: Some((changing::reconsider, list)), ..self }
    }

    /// The same for a grammar whose tokens see their surroundings. The list is its `ContextInfo`.
    #[must_use]
    pub const fn with_context(self, list: u32) -> Self {
        Self { lexer: self.lexer.with_context(list), ..self }
    }

    /// The same with a quicker lexer.
    #[must_use]
    pub const fn with_shortcuts(self, shortcuts: Shortcuts<'t>) -> Self {
        Self { lexer: self.lexer.with_shortcuts(shortcuts), ..self }
    }

    /// The same with no code for recovery, which leaves only the place of the first error to be found. This comes last.
    #[must_use]
    pub const fn without_recovery(self) -> Self {
        match self.forks {
            Some((_, list)) => {
                Self { forks: Some((passes::CODE_WITHOUT_RECOVERY, list)), gaps: None, changing: None, ..self }
            }
            None => Self { soft: None, guards: None, gaps: None, changing: None, ..self },
        }
    }

    /// The same with only what names a token, for a parser that takes all its tokens by their own code and has no recovery.
    #[must_use]
    pub const fn with_names_only(self) -> Self {
        let RawTables { text, words: Sections { strings, tokens, .. } } = self.lexer.raw;
        Self::new(text, Sections { strings, tokens, ..Sections::EMPTY }, &[])
    }

    pub(super) fn engine<'a>(&'a self, input: Input<'a>, conditions: Conditions<'a>) -> Engine<'a> {
        let mut engine = Engine::new(&self.lexer, self.soft, self.guards, input, conditions);
        engine.gaps = self.gaps;
        engine.changing = self.changing;
        if let Some((code, list)) = self.forks {
            (code.link)(&mut engine, list);
        }
        engine
    }
}

impl<'t> Deref for Tables<'t> {
    type Target = LexerTables<'t>;

    #[inline(always)]
    fn deref(&self) -> &LexerTables<'t> {
        &self.lexer
    }
}
