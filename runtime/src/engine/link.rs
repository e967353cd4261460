//! Points a grammar's tables to the code that it needs.
//!
//! The code of an optional feature is reached only through a struct of function pointers, and only [`Tables::new`] and
//! [`LexerTables::new`] name the value of that struct. To add a feature, give it a field in `Features` and a line in `new`.

use core::ops::Deref;

use super::run::{Conditions, Engine, Features};
use super::{changing, forks, gaps, guards, modes, passes, soft};
use crate::lexer::{Input, LexerTables};
use crate::tables::{RawTables, Scanner, Sections, Shortcuts};

/// All that the runtime knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    pub(crate) lexer: LexerTables<'t>,
    features: Features,
}

impl<'t> Tables<'t> {
    /// Tables that point to the code of just those features that the grammar has. In a `static` this runs at compile
    /// time, so the linker leaves the others out.
    ///
    /// A `#[scan]` lexeme that has none of the `scanners` ends with its opener.
    pub const fn new(text: &'t str, words: Sections<&'t [u32]>, scanners: &'t [Scanner]) -> Self {
        let raw = RawTables::new(text, words);
        Self {
            lexer: LexerTables::new(raw, scanners),
            features: Features {
                soft: if words.soft.is_empty() { None } else { Some(soft::CODE) },
                guards: if raw.has_guards() { Some(guards::CODE) } else { None },
                gaps: if raw.has_gaps() { Some(gaps::CODE) } else { None },
                modes: if words.modes.len() > 1 { Some(&modes::CODE) } else { None },
                forks: None,
                lookahead: 0,
                changing: None,
            },
        }
    }

    /// The same for a grammar that has forks. The list is its `LookaheadInfo`.
    #[must_use]
    pub const fn with_lookahead(self, list: u32) -> Self {
        let (guards, forks) = (Some(forks::GUARD_CODE), Some(&passes::CODE));
        Self { features: Features { guards, forks, lookahead: list, ..self.features }, ..self }
    }

    /// The same for a grammar with conditions on what its actions change. The list has their numbers.
    #[must_use]
    pub const fn with_changing_conditions(self, list: u32) -> Self {
        Self { features: Features { changing: Some((changing::reconsider, list)), ..self.features }, ..self }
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

    /// The same for a grammar in which no keyword becomes a name with one more letter.
    #[must_use]
    pub const fn without_names(self) -> Self {
        Self { lexer: self.lexer.without_names(), ..self }
    }

    /// The same for a grammar that has a lexer of its own and no forks, so that no list of tokens is ever read.
    #[must_use]
    pub const fn without_token_lists(self) -> Self {
        Self { lexer: self.lexer.without_token_lists(), ..self }
    }

    /// The same with no code for recovery, which leaves only the place of the first error to be found. This comes last.
    #[must_use]
    pub const fn without_recovery(self) -> Self {
        let bare = Features { gaps: None, modes: None, changing: None, ..self.features };
        let features = match bare.forks {
            Some(_) => Features { forks: Some(&passes::CODE_WITHOUT_RECOVERY), ..bare },
            None => Features { soft: None, guards: None, ..bare },
        };
        Self { features, ..self.without_names() }
    }

    /// The same with only what names a token, for a parser that takes all its tokens by their own code and has no recovery.
    #[must_use]
    pub const fn with_names_only(self) -> Self {
        let RawTables { text, words: Sections { strings, tokens, .. }, .. } = self.lexer.raw;
        Self::new(text, Sections { strings, tokens, ..Sections::EMPTY }, &[]).without_names().without_token_lists()
    }

    pub(super) fn engine<'a>(&'a self, input: Input<'a>, conditions: Conditions<'a>) -> Engine<'a> {
        Engine::new(&self.lexer, &self.features, input, conditions)
    }
}

impl<'t> Deref for Tables<'t> {
    type Target = LexerTables<'t>;

    #[inline(always)]
    fn deref(&self) -> &LexerTables<'t> {
        &self.lexer
    }
}
