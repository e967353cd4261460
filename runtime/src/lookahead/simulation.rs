//! Following readings through the input, side by side, until they agree on what to do now.
//!
//! A reading is out when it meets a token that it cannot take, or when it has the same left to read as one that is
//! preferred. So the one that remains is the first with which the whole input parses, if any does. At the first `else` of
//! `if a if b c; else d;` one reading goes on with the inner `if`, and one with the outer. After `d;` the first can take all
//! that the second can, so it wins with no look at the rest.
//!
//! Where one text can be read as several tokens, the readings part into *sides*. A keyword wins over its name before any choice
//! of the grammar counts, so all of an earlier side are preferred. A shorter token makes no side: there order decides.

use super::lattice::Edge;
use super::state::{Conditions, Lookahead, Pending};
use crate::lexer::Lexer;
use crate::readings::{ParserStack, Site, Step};
use crate::tables::{END, Guard};
use crate::wording::slice;

/// What a simulation is to choose.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// An arm of a fork.
    Arm,
    /// A way to read the first token. Each is a side, and is not parted further.
    Token,
}

pub(super) struct Simulation<'c> {
    goal: Goal,
    /// Whether the readings return into the parser's stack.
    is_on_parser: bool,
    /// Without them, conditions go both ways.
    conditions: Option<Conditions<'c>>,
    /// The stepper's count of tokens at the start.
    began: u32,
    /// Whether the first token has been taken.
    pub(super) has_begun: bool,
}

impl<'c> Simulation<'c> {
    pub(super) fn new(lookahead: &Lookahead, goal: Goal, conditions: Option<Conditions<'c>>) -> Self {
        Self { goal, is_on_parser: true, conditions, began: lookahead.stepper.tried(), has_begun: false }
    }

    pub(super) fn on_own_stacks(self) -> Self {
        Self { is_on_parser: false, ..self }
    }
}

impl Lookahead {
    /// Follows the `pending` readings, and gives the best arm or side. If the steps run out, that is the best so far. There
    /// is no answer if it takes more than the `most` tokens. This moves the lexer.
    pub(super) fn simulate(&mut self, lexer: &mut Lexer, simulation: &mut Simulation, most: u32) -> Option<u32> {
        simulation.has_begun = true;
        let (mut best, mut has_cuts) = (0, false);
        // The answer of the best side that has read the whole input. It has no readings left, but is still in the running.
        let mut finished = None;
        let outcome = loop {
            self.stepper.graph.steps += self.pending.len() as u64;
            let place = |it: &Pending| (self.lattice.state(it.site).offset(), it.site, it.side);
            let Some((_, site, side)) = self.pending.iter().map(place).min() else {
                break Some(finished.unwrap_or(best));
            };
            let (mut least, mut greatest) = (finished.unwrap_or(u32::MAX), finished.unwrap_or(0));
            for it in &self.pending {
                let [low, high] = self.answers(simulation.goal, it);
                least = least.min(low);
                greatest = greatest.max(high);
            }
            let tried = self.stepper.tried().wrapping_sub(simulation.began);
            if least == greatest || self.must_stop(tried) {
                break Some(least);
            } else if tried > most {
                break None;
            }
            best = least;
            self.gather(site, side);
            let (mut is_over, mut ways, mut first_end, mut last_side) = (false, 0, None, side);
            let parts = simulation.goal == Goal::Arm;
            self.arbitrate(lexer, simulation, site, &mut |this, edge| {
                let is_new_side = parts && first_end == Some(edge.token.end);
                if is_new_side {
                    last_side += 1;
                    this.pending.iter_mut().filter(|it| it.side >= last_side).for_each(|it| it.side += 1);
                }
                this.keep_taken(edge.to, if is_new_side { last_side } else { side });
                first_end.get_or_insert(edge.token.end);
                ways += 1;
                is_over = edge.token.kind == END;
            });
            self.resumed.clear();
            has_cuts |= ways > 1;
            if is_over {
                let own = self.pending.iter().filter(|it| it.side == side);
                finished = own.map(|it| self.answers(simulation.goal, it)[0]).min();
                self.pending.retain(|it| it.side < side);
            }
        };
        if simulation.is_on_parser {
            let tried = self.stepper.tried().wrapping_sub(simulation.began);
            self.stepper.conclude(tried, has_cuts, &mut self.pending.iter().map(|it| it.reading.call));
        }
        outcome
    }

    /// The least and the greatest answer that a reading stands for.
    fn answers(&self, goal: Goal, pending: &Pending) -> [u32; 2] {
        match goal {
            Goal::Arm => self.stepper.graph.get(pending.reading.call).arms,
            Goal::Token => [pending.side; 2],
        }
    }

    /// Moves the readings of one side at a site to `batch`, and drops those of later sides that have the same left to read.
    fn gather(&mut self, site: Site, side: u32) {
        let Self { pending, batch, resumed, stepper, .. } = self;
        batch.clear();
        pending.retain(|it| {
            let is_wanted = (it.site, it.side) == (site, side);
            match it.next {
                None if is_wanted => batch.push(it.reading),
                Some(kind) if is_wanted => resumed.push((kind, it.reading)),
                _ => {}
            }
            !is_wanted
        });
        stepper.graph.merge(batch);
        pending.retain(|it| {
            stepper.graph.steps += if it.site == site { batch.len() as u64 } else { 0 };
            it.site != site || !batch.iter().any(|&reading| stepper.graph.is_alike(reading, it.reading))
        });
    }

    /// Whether any reading in `batch` takes the token of an edge. Those that do are left in the stepper.
    pub(super) fn step(
        &mut self,
        lexer: &mut Lexer,
        simulation: &mut Simulation,
        from: Option<Site>,
        edge: Edge,
    ) -> bool {
        let (tables, text, Edge { token, to }) = (&lexer.tables.raw, lexer.input.text, edge);
        let after = self.lattice.state(to);
        let guard = &mut |guard| match guard {
            Guard::Condition(number) => {
                Some(simulation.conditions.as_mut()?(number, token.start, slice(text, token.start, token.end)))
            }
            Guard::Gap(gaps) => Some(after.gap().is_among(gaps)),
            Guard::Ahead(lists) | Guard::NotAhead(lists) => {
                lexer.restore(after);
                Some(lexer.looks_like(token.kind, lists)? == matches!(guard, Guard::Ahead(_)))
            }
        };
        let is_ranked = simulation.goal == Goal::Arm;
        let parser = ParserStack { callers: &self.callers, end: self.info.end, is_ranked, from, to };
        let count = self.batch.len();
        self.batch.extend(self.resumed.iter().filter(|(kind, _)| *kind == token.kind).map(|(_, reading)| reading));
        let step = &mut Step { tables, token, guard, parser: simulation.is_on_parser.then_some(parser) };
        let is_taken = self.stepper.step(step, &self.batch);
        self.batch.truncate(count);
        is_taken
    }

    /// Adds the readings that have just taken a token, which leads to a site, to those that are pending.
    pub(super) fn keep_taken(&mut self, site: Site, side: u32) {
        for &reading in &self.stepper.taken {
            self.pending.push(Pending { site, side, reading, next: None });
        }
        for &(end, reading) in &self.stepper.skipping {
            self.pending.push(Pending { site: end.site, side, reading, next: Some(end.next) });
        }
    }
}
