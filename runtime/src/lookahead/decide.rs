//! The two choices that a parser leaves to lookahead: an arm of a fork, and the way to read a soft token.

use alloc::vec::Vec;

use super::brackets::{Obstacle, nesting};
use super::chart::Recogniser;
use super::lattice::Edge;
use super::simulation::{Goal, Patience, Simulation};
use super::state::{Answers, Conditions, Exhausted, Lookahead};
use super::waste::SPARE_STEPS;
use crate::lexer::{Lexed, Lexer, LexerState};
use crate::readings::Reading;
use crate::span::Span;
use crate::tables::{DecisionInfo, NONE, Prediction, RawTables};

/// How many tokens may be passed on the way to a closer at first. Each item of a list may look for the same one, so only
/// a fork at the opener goes further.
const MAX_PASSED: usize = 128;
/// How long it simulates before it does.
const BRIEF: Patience = Patience { tokens: 12, steps: SPARE_STEPS };

/// A choice that the parser waits for.
struct Choice<'c> {
    goal: Goal,
    decision: u32,
    /// The next token, and the lexer's state after it.
    token: Lexed,
    after: LexerState,
    conditions: Answers<'c>,
}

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
        let conditions = &mut |number, start, text: &str| Some(conditions(number, start, text));
        let choice = &mut Choice { goal: Goal::Arm, decision, token, after: lexer.save(), conditions };
        let past_brackets = |this: &mut Self, lexer: &mut Lexer, after: &LexerState, most| {
            lexer.restore(after);
            this.predict_past_brackets(lexer, decision, token.kind, most)
        };
        let arm =
            self.run_dfa(lexer, prediction).or_else(|| match past_brackets(self, lexer, &choice.after, MAX_PASSED) {
                // The first few tokens often settle it, and an error further on should not have to come back here.
                Err(Obstacle::Length) if nesting(lexer.tables.flags(token.kind)) > 0 => self
                    .simulate_choice(lexer, choice, BRIEF)
                    .or_else(|| past_brackets(self, lexer, &choice.after, usize::MAX).ok()),
                arm => arm.ok(),
            });
        let arm = arm.unwrap_or_else(|| self.settle(lexer, choice));
        lexer.restore(&choice.after);
        self.unless_exhausted(decision, arm)
    }

    /// What to read in place of `token`, the next one. The lexer stands after that, and is left after the answer.
    pub(crate) fn reread(
        &mut self,
        lexer: &mut Lexer,
        decision: u32,
        token: Lexed,
        conditions: Conditions,
    ) -> Result<Lexed, Exhausted> {
        // The actions before the token have yet to run.
        let changing = lexer.tables.words.changing;
        let conditions =
            &mut |number, start, text: &str| (!changing.contains(&number)).then(|| conditions(number, start, text));
        let choice = &mut Choice { goal: Goal::Token, decision, token, after: lexer.save(), conditions };
        let predicted = match self.is_yielding(lexer, token) {
            true => self.run_dfa(lexer, self.predict_at_once(lexer, decision, token.kind)),
            false => Some(0),
        };
        let kind = predicted.unwrap_or_else(|| self.settle(lexer, choice));
        lexer.restore(&choice.after);
        if kind == 0 || kind == u32::from(token.kind) {
            return self.unless_exhausted(decision, token);
        }
        let site = self.lattice.before(lexer, token);
        let chosen = self.lattice.edges(lexer, site).find(|edge| u32::from(edge.token.kind) == kind);
        let chosen = chosen.filter(|edge| predicted.is_none() || self.yields_to(token, edge.token));
        lexer.restore(chosen.map_or(&choice.after, |edge| self.lattice.state(edge.to)));
        self.unless_exhausted(decision, chosen.map_or(token, |edge| edge.token))
    }

    /// The arm, or the kind of token, with which the input parses. Simulations find it, unless they waste steps: by reading the
    /// same text or the same frames again, or by following ever more readings. The chart then gets as many, so the two take
    /// turns until one of them knows.
    fn settle(&mut self, lexer: &mut Lexer, choice: &mut Choice) -> u32 {
        let mut spare = SPARE_STEPS;
        loop {
            if let Some(credit) = self.waste.credit(choice.decision)
                && let Some(answer) = self.look_up(lexer, choice, credit)
            {
                return answer;
            }
            let before = self.effort().steps;
            let answer = self.simulate_choice(lexer, choice, Patience { tokens: u32::MAX, steps: spare });
            let undecided = choice.token.start..self.lattice.furthest;
            self.waste.add(choice.decision, self.effort().steps - before, undecided, self.info.steps);
            match answer {
                Some(answer) => return answer,
                None if self.is_exhausted() => return 0,
                None => spare = spare.saturating_mul(2),
            }
        }
    }

    fn simulate_choice(&mut self, lexer: &mut Lexer, choice: &mut Choice, patience: Patience) -> Option<u32> {
        let Choice { goal, decision, token, .. } = *choice;
        let (depth, power) = (self.callers.lists.len() as u32 + 1, self.power(lexer.tables));
        let graph = &mut self.stepper.graph;
        if self.chart.is_none() {
            graph.clear();
        } else {
            graph.forget_returns();
        }
        self.batch.clear();
        for (at, &[arm, address]) in readings(lexer.tables, decision).iter().enumerate() {
            let rank = if goal == Goal::Arm { graph.rank(at, NONE) } else { NONE };
            let call = graph.of_parser(depth, power, rank, arm);
            self.batch.push(Reading { address, call, opener: Span::default() });
        }
        lexer.restore(&choice.after);
        let simulation = &mut Simulation::new(goal, choice.conditions, token.start, graph.steps, patience);
        if goal == Goal::Token {
            let site = self.lattice.before(lexer, token);
            let sides = self.take_sides(lexer, simulation, site);
            return self.simulate(lexer, simulation).map(|side| kind_of(&sides, side));
        }
        let to = self.lattice.here(lexer);
        self.pending.clear();
        self.step(lexer, simulation, Edge { token, to });
        self.keep_taken(to, 0);
        self.simulate(lexer, simulation)
    }

    /// The answer that the chart finds with the steps that have been wasted.
    fn look_up(&mut self, lexer: &mut Lexer, choice: &mut Choice, credit: u64) -> Option<u32> {
        let (goal, token) = (choice.goal, choice.token);
        lexer.restore(&choice.after);
        let site = self.lattice.before(lexer, token);
        let ways = if goal == Goal::Token { usize::MAX } else { 1 };
        let mut edges = Vec::from_iter(self.lattice.edges(lexer, site).take(ways));
        edges.retain(|edge| self.yields_to(token, edge.token));
        let readings = readings(lexer.tables, choice.decision);
        let starts = Vec::from_iter((0..).zip(&edges).flat_map(|(side, &edge)| {
            readings.iter().map(move |&[arm, address]| (if goal == Goal::Arm { arm } else { side }, address, edge))
        }));
        let (mut chart, before) = (self.chart.take().unwrap_or_default(), self.stepper.graph.steps);
        let deadline = before + self.steps_left().min(credit);
        self.lattice.is_charted = true;
        let conditions = &mut *choice.conditions;
        let verdict =
            Recogniser { chart: &mut chart, lookahead: self, lexer, conditions, deadline }.choose(goal, &starts);
        self.chart = Some(chart);
        self.waste.spend(self.stepper.graph.steps - before);
        // It is better to let order choose between two valid readings than to refuse the input.
        let verdict = verdict.filter(|verdict| verdict.is_sure || self.steps_left() < 3 * self.effort().steps)?;
        Some(if goal == Goal::Arm { verdict.answer } else { kind_of(&edges, verdict.answer) })
    }

    #[inline]
    fn unless_exhausted<T>(&self, decision: u32, choice: T) -> Result<T, Exhausted> {
        if self.is_ordered() && self.is_exhausted() { Err(Exhausted(decision)) } else { Ok(choice) }
    }
}

/// The arm and the address of each reading of a decision, the preferred first.
fn readings<'t>(tables: &RawTables<'t>, decision: u32) -> &'t [[u32; 2]] {
    tables.pairs(DecisionInfo::read(tables.list(decision), 0).readings, 0)
}

/// The kind of token that a side has taken.
fn kind_of(sides: &[Edge], side: u32) -> u32 {
    sides.get(side as usize).map_or(0, |edge| edge.token.kind.into())
}
