//! The two choices that a parser leaves to lookahead: an arm of a fork, and the way to read a soft token.

use super::brackets::{Obstacle, nesting};
use super::lattice::Edge;
use super::simulation::{Goal, Simulation};
use super::state::{Conditions, Exhausted, Lookahead};
use crate::lexer::{Lexed, Lexer};
use crate::readings::Reading;
use crate::span::Span;
use crate::tables::{DecisionInfo, NONE, Prediction, RawTables};

/// How many tokens may be passed on the way to a closer at first. Each item of a list may look for the same one, so only
/// a fork at the opener goes further.
const MAX_PASSED: usize = 128;
/// How many tokens it simulates before it does.
const BRIEF: u32 = 12;

impl Lookahead {
    /// The arm to take at a fork. The lexer stands after `token`, the next one, and is left there.
    ///
    /// If the input has a mistake ahead, this may be any arm.
    #[inline]
    pub(crate) fn decide(
        &mut self,
        lexer: &mut Lexer,
        decision: u32,
        token: Lexed,
        conditions: Conditions,
    ) -> Result<u32, Exhausted> {
        match self.predict_at_once(lexer, decision, token.kind) {
            Prediction::Arm(arm) => Ok(arm),
            prediction => self.look_further(lexer, decision, prediction, token, conditions),
        }
    }

    #[inline(never)]
    fn look_further(
        &mut self,
        lexer: &mut Lexer,
        decision: u32,
        prediction: Prediction,
        token: Lexed,
        conditions: Conditions,
    ) -> Result<u32, Exhausted> {
        let state = lexer.save();
        let past_brackets = |this: &mut Self, lexer: &mut Lexer, most| {
            lexer.restore(&state);
            this.predict_past_brackets(lexer, decision, token.kind, most)
        };
        let mut simulate = |this: &mut Self, lexer: &mut Lexer, most| {
            lexer.restore(&state);
            this.simulate_arms(lexer, decision, token, conditions, most)
        };
        let arm = self.run_dfa(lexer, prediction).or_else(|| match past_brackets(self, lexer, MAX_PASSED) {
            // The first few tokens often settle it, and an error further on should not have to come back here.
            Err(Obstacle::Length) if nesting(lexer.tables.flags(token.kind)) > 0 => {
                simulate(self, lexer, BRIEF).or_else(|| past_brackets(self, lexer, usize::MAX).ok())
            }
            arm => arm.ok(),
        });
        let arm = arm.or_else(|| simulate(self, lexer, u32::MAX)).unwrap_or(0);
        lexer.restore(&state);
        self.unless_exhausted(decision, arm)
    }

    /// What to read in place of `token`, the next one. The lexer stands after that, and is left after the answer.
    pub(crate) fn reread(&mut self, lexer: &mut Lexer, decision: u32, token: Lexed) -> Result<Lexed, Exhausted> {
        let state = lexer.save();
        let kind = match self.is_yielding(lexer, token) {
            true => self.run_dfa(lexer, self.predict_at_once(lexer, decision, token.kind)),
            false => Some(0),
        };
        lexer.restore(&state);
        if kind == Some(0) {
            return self.unless_exhausted(decision, token);
        }
        let site = self.lattice.before(lexer, token);
        let mut chosen = self.lattice.edge(lexer, site);
        if let Some(kind) = kind {
            let mut way = site;
            while let Some(shadowed) =
                self.lattice.shadowed(lexer, way).filter(|_| u32::from(chosen.token.kind) != kind)
            {
                let edge = self.lattice.edge(lexer, shadowed);
                if u32::from(edge.token.kind) == kind && self.yields_to(token, edge.token) {
                    chosen = edge;
                }
                way = shadowed;
            }
        } else {
            self.start(lexer.tables, decision, Goal::Token);
            let mut simulation = Simulation::new(self, Goal::Token, None);
            let sides = self.take_sides(lexer, &mut simulation, site);
            let side = self.simulate(lexer, &mut simulation, u32::MAX).unwrap_or(0);
            chosen = sides.get(side as usize).copied().unwrap_or(chosen);
        }
        lexer.restore(self.lattice.state(chosen.to));
        self.unless_exhausted(decision, chosen.token)
    }

    /// The arm that a simulation of at most so many tokens finds.
    fn simulate_arms(
        &mut self,
        lexer: &mut Lexer,
        decision: u32,
        token: Lexed,
        conditions: Conditions,
        most: u32,
    ) -> Option<u32> {
        let to = self.lattice.here(lexer);
        self.start(lexer.tables, decision, Goal::Arm);
        let mut simulation = Simulation::new(self, Goal::Arm, Some(conditions));
        self.pending.clear();
        self.step(lexer, &mut simulation, None, Edge { token, to });
        self.keep_taken(to, 0);
        self.simulate(lexer, &mut simulation, most)
    }

    /// Puts the readings of a decision in `batch`.
    fn start(&mut self, tables: &RawTables, decision: u32, goal: Goal) {
        let (depth, power) = (self.callers.len() as u32 + 1, self.power(tables));
        let readings = tables.pairs(DecisionInfo::read(tables.list(decision), 0).readings, 0);
        self.batch.clear();
        for (choice, &[arm, address]) in readings.iter().enumerate() {
            let rank = if goal == Goal::Arm { self.stepper.graph.rank(choice, NONE) } else { NONE };
            let call = self.stepper.graph.of_parser(depth, power, rank, arm);
            self.batch.push(Reading { address, call, opener: Span::default() });
        }
    }

    #[inline]
    fn unless_exhausted<T>(&self, decision: u32, choice: T) -> Result<T, Exhausted> {
        if self.is_ordered() && self.is_exhausted() { Err(Exhausted(decision)) } else { Ok(choice) }
    }
}
