//! Finding a closer by the lexer alone, which is many times quicker than reading up to it by the rules.
//!
//! Only a rule can tell for sure whether a soft token stands somewhere, and so where the next token begins. But mostly the
//! tokens before it leave just one way: no `/` divides after `(`, and no template goes on where none has begun.

use super::lattice::{far_tokens, is_soft};
use super::state::Lookahead;
use crate::lexer::{Lexed, Lexer};
use crate::tables::{END, HabitatInfo, RawTables};
use crate::wording::{is_word, literal};

/// How deep brackets may nest on the way. So no token is passed from more openers than this.
const MAX_DEPTH: u32 = 32;

/// Why a closer was not reached.
pub(super) enum Obstacle {
    /// More tokens lie before it than were allowed.
    Length,
    Doubt,
}

impl Lookahead {
    /// Moves the lexer past the innermost closer that is awaited after a `first` token, by at most so many tokens.
    pub(super) fn pass_brackets(&mut self, lexer: &mut Lexer, first: u16, most: usize) -> Result<(), Obstacle> {
        let tables = &lexer.tables.raw;
        // The bits of the habitats that have had a leader. What came between the opener and the first token is not known.
        let mut led = if tables.holds(self.info.openers, first) { 0 } else { u32::MAX };
        let (mut last, mut depth) = (first, 0);
        lexer.stacks.pin();
        for _ in 0..most {
            for (bit, habitat) in habitats(tables, self.info.habitats) {
                led |= if led & bit == 0 && tables.holds(habitat.leaders, last) { bit } else { 0 };
            }
            let token = self.sure_token(lexer, last, led).ok_or(Obstacle::Doubt)?;
            last = token.kind;
            depth += u32::from(tables.holds(self.info.openers, last));
            match depth.checked_sub(tables.holds(self.info.closers, last).into()) {
                Some(MAX_DEPTH) => return Err(Obstacle::Doubt),
                Some(left) => depth = left,
                None => {
                    self.lattice.seen = self.lattice.seen.max(token.end);
                    return Ok(());
                }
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
        let is_sure = !is_soft(tables, near.kind) || is_word(literal(tables, near.kind));
        Some(near).filter(|_| is_sure && near.kind != END && near.kind != tables.invalid())
    }
}

/// Those of a list, each with a bit of its own.
#[inline]
fn habitats<'t>(tables: &RawTables<'t>, list: u32) -> impl Iterator<Item = (u32, HabitatInfo)> + use<'t> {
    let records = tables.list(list);
    (0..(records.len() / HabitatInfo::WIDTH) as u32).map(|at| (1 << at, HabitatInfo::read(records, at)))
}
