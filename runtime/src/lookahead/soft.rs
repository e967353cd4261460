//! Which tokens may be read at a place:
//!
//! 1. The tokens that could begin at a place are tried in the lexer's order, the longest first, down to the first hard one.
//!    If no reading can take that, the soft tokens of the same text that it hides are tried too.
//! 2. The first that some reading can take is taken.
//! 3. If it *yields*, so is each later one that has the same text; or, if any rule is ordered, any later one.
//!
//! Of those, the first with which the whole input parses wins, which a `simulation` finds. So in `record = x` both the keyword
//! and the name are taken, and the `=` leaves only the name.

use alloc::vec::Vec;

use super::lattice::{Edge, Site, unbounded_at};
use super::simulation::Simulation;
use super::state::{Conditions, Lookahead};
use crate::lexer::{Lexed, Lexer};
use crate::readings::Reading;

impl Lookahead {
    /// Tries on `batch` each token at a site that the rule allows, and tells of those that are taken. The readings that took
    /// one are then in the stepper.
    pub(super) fn arbitrate(
        &mut self,
        lexer: &mut Lexer,
        simulation: &mut Simulation,
        site: Site,
        taken: &mut dyn FnMut(&mut Self, Edge),
    ) {
        let bounded = self.lattice.edge(lexer, site);
        let wants_unbounded = bounded.unbounded(lexer).any(|edge| self.step(lexer, simulation, edge));
        let mut next = Some(if wants_unbounded { self.lattice.with_unbounded(site) } else { site });
        let mut first = None;
        while let Some(site) = next {
            let edge = self.lattice.edge(lexer, site);
            let is_allowed = first.is_none_or(|first| self.yields_to(first, edge.token));
            if is_allowed && self.step(lexer, simulation, edge) {
                taken(self, edge);
                if !lexer.tables.is_soft(edge.token.kind) || (first.is_none() && !self.is_yielding(lexer, edge.token)) {
                    return;
                }
                first = first.or(Some(edge.token));
            }
            next = self.lattice.shadowed(lexer, site);
        }
    }

    pub(super) fn is_yielding(&self, lexer: &Lexer, token: Lexed) -> bool {
        lexer.tables.holds(self.info.yielding, token.kind)
    }

    pub(super) fn yields_to(&self, token: Lexed, other: Lexed) -> bool {
        other.start == token.start && (other.end == token.end || self.is_ordered())
    }

    /// Whether a token that was read with the bounded soft tokens is the only way to read its place.
    #[inline]
    pub(crate) fn is_only_way(lexer: &Lexer, token: Lexed) -> bool {
        !lexer.tables.is_passable(token.kind) && unbounded_at(lexer, token).next().is_none()
    }

    /// For a set of readings that hold their whole stacks: the kinds as which to read the next token, the preferred
    /// first. They have the same text, so they can all be taken at once, and no choice has to be made yet. This moves
    /// the lexer.
    pub(crate) fn next_for(&mut self, lexer: &mut Lexer, readings: &[Reading], conditions: Conditions) -> Vec<u16> {
        self.forget();
        self.batch.clear();
        self.batch.extend_from_slice(readings);
        let conditions = &mut |number, start, text: &str| Some(conditions(number, start, text));
        let mut simulation = Simulation::new(conditions);
        let site = self.lattice.here(lexer);
        let mut sides = Vec::new();
        self.pending.clear();
        self.arbitrate(lexer, &mut simulation, site, &mut |this, edge| {
            this.keep_taken(edge, sides.len() as u32);
            sides.push(edge);
        });
        if sides.iter().any(|side| side.to != sides[0].to) {
            let winner = sides[self.simulate(lexer, &mut simulation).unwrap_or(0) as usize];
            sides.retain(|side| side.to == winner.to);
        }
        sides.iter().map(|side| side.token.kind).collect()
    }
}
