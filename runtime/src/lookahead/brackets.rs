//! Finding a closer by the lexer alone, which is many times quicker than reading up to it by the rules.
//!
//! Only a rule can tell for sure whether a soft token stands somewhere, and so where the next token begins. But mostly the
//! tokens before it leave just one way: no `/` divides after `(`, and no template goes on where none has begun.

use super::lattice::{far_tokens, is_soft};
use super::state::{Lookahead, Role};
use crate::lexer::{Lexed, Lexer};
use crate::tables::{END, HabitatInfo, LookaheadInfo, RawTables};
use crate::wording::{is_word, literal};

/// How deep brackets may nest on the way. So no token is passed from more openers than this.
const MAX_DEPTH: i8 = 32;

/// Why a closer was not reached.
pub(super) enum Obstacle {
    /// More tokens lie before it than were allowed.
    Length,
    Doubt,
}

impl Role {
    fn of(tables: &RawTables, info: &LookaheadInfo, kind: u16) -> Self {
        let led = habitats(tables, info.habitats).filter(|(_, habitat)| tables.holds(habitat.leaders, kind));
        let is_plain = !is_soft(tables, kind) || is_word(literal(tables, kind));
        Self {
            leads: led.map(|(bit, _)| bit).sum(),
            nesting: i8::from(tables.holds(info.openers, kind)) - i8::from(tables.holds(info.closers, kind)),
            is_sure: is_plain && kind != END && kind != tables.invalid(),
        }
    }
}

impl Lookahead {
    /// Moves the lexer past the innermost closer that is awaited after a `first` token, by at most so many tokens.
    pub(super) fn pass_brackets(&mut self, lexer: &mut Lexer, first: u16, most: usize) -> Result<(), Obstacle> {
        if self.roles.is_empty() {
            self.roles.extend((0..=lexer.tables.ignored()).map(|kind| Role::of(lexer.tables, &self.info, kind)));
        }
        let role = |kind| self.roles.get(usize::from(kind)).copied().unwrap_or_default();
        // The bits of the habitats that have had a leader. What came between the opener and the first token is not known.
        let mut led = if role(first).nesting > 0 { 0 } else { u32::MAX };
        let (mut last, mut depth) = (first, 0);
        lexer.stacks.pin();
        for _ in 0..most {
            led |= role(last).leads;
            let token = self.sure_token(lexer, last, led).ok_or(Obstacle::Doubt)?;
            last = token.kind;
            depth += role(last).nesting;
            if depth == MAX_DEPTH {
                return Err(Obstacle::Doubt);
            } else if depth < 0 {
                self.lattice.seen = self.lattice.seen.max(token.end);
                return Ok(());
            }
        }
        Err(Obstacle::Length)
    }

    /// The token after one of the kind `last`, if it has the same end in every valid input.
    #[inline]
    fn sure_token(&self, lexer: &mut Lexer, last: u16, led: u32) -> Option<Lexed> {
        let (tables, state) = (&lexer.tables.raw, lexer.state);
        let (near, mut only) = (lexer.significant(&self.lattice.soft[0]), None);
        for kind in far_tokens(lexer, near) {
            let (bit, habitat) = habitats(tables, self.info.habitats).find(|(_, it)| it.token == u32::from(kind))?;
            if led & bit != 0 && (tables.holds(habitat.after, last) || !lexer.state.is_in_line()) {
                only = Some((!tables.holds(habitat.shadowed_after, last)).then_some(kind)?);
            }
        }
        if let Some(kind) = only {
            lexer.state = state;
            return Some(lexer.significant(&self.lattice.soft[1])).filter(|token| token.kind == kind);
        }
        self.roles.get(usize::from(near.kind))?.is_sure.then_some(near)
    }
}

/// Those of a list, each with a bit of its own.
#[inline]
fn habitats<'t>(tables: &RawTables<'t>, list: u32) -> impl Iterator<Item = (u32, HabitatInfo)> + use<'t> {
    let records = tables.list(list);
    (0..(records.len() / HabitatInfo::WIDTH) as u32).map(|at| (1 << at, HabitatInfo::read(records, at)))
}
