//! The two choices that a parser leaves to lookahead: an arm of a fork, and the way to read a soft token.

use alloc::vec::Vec;

use super::brackets::{Obstacle, nesting};
use super::choice::{Choice, Goal, readings};
use super::recogniser::Recogniser;
use super::simulation::Patience;
use super::state::{Conditions, Exhausted, Lookahead};
use super::waste::SPARE_STEPS;
use crate::lexer::{Lexed, Lexer, LexerState};
use crate::tables::Prediction;

/// How many tokens may be passed on the way to a closer at first. Each item of a list may look for the same one, so only
/// a fork at the opener goes further.
const MAX_PASSED: usize = 128;
/// How long it simulates before it does.
const BRIEF: Patience = Patience { tokens: 12, steps: SPARE_STEPS };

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

    /// The answer that the chart finds with the steps that have been wasted.
    fn look_up(&mut self, lexer: &mut Lexer, choice: &mut Choice, credit: u64) -> Option<u32> {
        let (goal, token) = (choice.goal, choice.token);
        lexer.restore(&choice.after);
        let site = self.lattice.before(lexer, token);
        let ways = if goal == Goal::Token { usize::MAX } else { 1 };
        let mut edges = Vec::from_iter(self.lattice.edges(lexer, site).take(ways));
        edges.retain(|edge| self.yields_to(token, edge.token));
        let starts = Vec::from_iter(readings(lexer.tables, choice.decision).iter().flat_map(|&[arm, address]| {
            edges.iter().map(move |&edge| (if goal == Goal::Arm { arm } else { edge.token.kind.into() }, address, edge))
        }));
        let (mut chart, before) = (self.chart.take().unwrap_or_default(), self.stepper.graph.steps);
        let deadline = before + self.steps_left().min(credit);
        self.lattice.is_charted = true;
        let conditions = &mut *choice.conditions;
        let verdict = Recogniser { chart: &mut chart, lookahead: self, lexer, conditions, deadline }.choose(&starts);
        self.chart = Some(chart);
        self.waste.spend(self.stepper.graph.steps - before);
        // It is better to let order choose between two valid readings than to refuse the input.
        verdict.filter(|it| it.is_sure || self.steps_left() < self.effort().steps).map(|it| it.answer)
    }

    #[inline]
    fn unless_exhausted<T>(&self, decision: u32, choice: T) -> Result<T, Exhausted> {
        if self.is_ordered() && self.is_exhausted() { Err(Exhausted(decision)) } else { Ok(choice) }
    }
}
