//! Following readings through the input, side by side, until they agree on what to do now.
//!
//! A reading is out when it meets a token that it cannot take, or when it has the same left to read as one that is
//! preferred. So the one that remains is the first with which the whole input parses, if any does. At the first `else` of
//! `if a if b c; else d;` one reading goes on with the inner `if`, and one with the outer. After `d;` the first can take all
//! that the second can, so it wins with no look at the rest.
//!
//! Where one text can be read as several tokens, the readings part into *sides*. A keyword wins over its name before any choice
//! of the grammar counts, so all of an earlier side are preferred. A shorter token makes no side: there order decides.

use super::choice::{Choice, Goal, readings};
use super::lattice::{Edge, Lattice, Site};
use super::state::{Answers, Lookahead, Pending};
use crate::lexer::{Lexed, Lexer};
use crate::readings::{Bottom, ParserStack, Reading, Step, Stepper};
use crate::span::Span;
use crate::tables::{END, Guard, NONE, Op, RawTables};
use crate::wording::slice;

/// How many tokens a simulation tries before it is long.
const SHORT: u32 = 24;
/// How many bytes of the graph may be garbage, beside as many as are not.
const MAX_GARBAGE: usize = 1024_usize.saturating_mul(256);

/// How long a simulation may go on.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub(super) tokens: u32,
    /// Beside these, it may take half of the steps that its text is allowed.
    pub(super) steps: u64,
}

pub(super) struct Simulation<'c> {
    conditions: Answers<'c>,
    /// The offset of its first token, if it is for a choice of the parser's. Otherwise the readings hold their whole stacks,
    /// and it only chooses among the sides that it begins with.
    start: Option<usize>,
    /// Until the first token has been taken, the parser's decision.
    unbegun: Option<(u32, Goal)>,
    /// Whether a keyword and its name make two sides. A later keyword has no say in how the first token is read.
    parts: bool,
    tried: u32,
    most_tried: u32,
    /// The count of the graph's steps at which it gives up, and the offset whose share that includes.
    deadline: u64,
    shared_to: usize,
    /// The weight of the graph when it last held no garbage.
    weight: usize,
}

impl<'c> Simulation<'c> {
    /// For the next token of readings that hold their whole stacks.
    pub(super) fn new(conditions: Answers<'c>) -> Self {
        let (most_tried, deadline) = (u32::MAX, u64::MAX);
        Self {
            conditions,
            start: None,
            unbegun: None,
            parts: false,
            tried: 0,
            most_tried,
            deadline,
            shared_to: 0,
            weight: 0,
        }
    }

    /// A long one remembers its steps, frees its garbage and leaves an outlook.
    fn is_long(&self) -> bool {
        self.tried > SHORT && self.start.is_some()
    }
}

impl Lookahead {
    /// The arm or the kind of token with which the input parses, unless its patience runs out. This moves the lexer.
    pub(super) fn simulate_choice(
        &mut self,
        lexer: &mut Lexer,
        choice: &mut Choice,
        patience: Patience,
    ) -> Option<u32> {
        let Choice { goal, decision, token, .. } = *choice;
        match self.chart {
            Some(_) => self.stepper.graph.forget_returns(),
            None => self.stepper.graph.clear(),
        }
        let simulation = &mut Simulation {
            start: Some(token.start),
            unbegun: Some((decision, goal)),
            parts: true,
            most_tried: patience.tokens,
            deadline: self.stepper.graph.steps.saturating_add(patience.steps),
            shared_to: token.start,
            ..Simulation::new(choice.conditions)
        };
        self.pending.clear();
        lexer.restore(&choice.after);
        if goal == Goal::Token {
            let site = self.lattice.before(lexer, token);
            self.advance(lexer, simulation, site, 0);
        } else {
            let edge = Edge::new(token, self.lattice.here(lexer));
            self.step(lexer, simulation, edge);
            self.keep_taken(edge, 0);
        }
        simulation.unbegun = None;
        simulation.parts = goal == Goal::Arm;
        self.simulate(lexer, simulation)
    }

    /// Puts the readings of a decision in `batch`, to be given a token. Their order counts before the length of that.
    fn begin(&mut self, tables: &RawTables, (decision, goal): (u32, Goal), token: Lexed) {
        let (depth, power, graph) = (self.callers.lists.len() as u32 + 1, self.power(tables), &mut self.stepper.graph);
        let by_length = if goal == Goal::Token { graph.rank(NONE - token.end as u32, NONE) } else { NONE };
        self.batch.clear();
        for (at, &[arm, address]) in (0..).zip(readings(tables, decision)) {
            let (rank, answer) = (graph.rank(at, by_length), if goal == Goal::Arm { arm } else { token.kind.into() });
            let call = graph.of_parser(depth, power, rank, answer);
            self.batch.push(Reading { address, call, opener: Span::default() });
        }
    }

    /// Follows the `pending` readings, and gives the best arm or side. If the parser's steps run out, that is the best so far.
    /// There is no answer if its own patience does. This moves the lexer.
    pub(super) fn simulate(&mut self, lexer: &mut Lexer, simulation: &mut Simulation) -> Option<u32> {
        let mut best = 0;
        let answer = loop {
            (self.stepper.graph.steps <= simulation.deadline).then_some(())?;
            self.stepper.graph.steps += self.pending.len() as u64;
            self.lattice.trim(lexer, &mut self.pending.iter_mut().map(|it| &mut it.site));
            let place = |it: &Pending| (self.lattice.state(it.site).offset(), it.site, it.side);
            let Some((offset, site, side)) = self.pending.iter().filter(|it| !it.is_over).map(place).min() else {
                break self.winner(simulation).unwrap_or(best);
            };
            let (mut least, mut greatest) = (u32::MAX, 0);
            for it in &self.pending {
                let [low, high] = self.answers(simulation, it);
                least = least.min(low);
                greatest = greatest.max(high);
            }
            if least == greatest || self.must_stop(simulation.tried) {
                break least;
            }
            (simulation.tried <= simulation.most_tried).then_some(())?;
            best = self.pending.iter().map(|it| (it.side, self.answers(simulation, it)[0])).min().map_or(0, |it| it.1);
            let passed = offset.saturating_sub(core::mem::replace(&mut simulation.shared_to, offset));
            simulation.deadline = simulation.deadline.saturating_add(u64::from(self.info.steps / 2) * passed as u64);
            self.collect_garbage(simulation);
            self.gather(site, side);
            self.advance(lexer, simulation, site, side);
        };
        if let Some(start) = simulation.start.filter(|_| simulation.is_long()) {
            self.note_outlook(lexer.tables, start);
        }
        Some(answer)
    }

    /// Takes the `batch` of one side past each token at a site. One with the text of the first begins a new side, right after
    /// this.
    fn advance(&mut self, lexer: &mut Lexer, simulation: &mut Simulation, site: Site, side: u32) {
        let (mut first_end, mut last_side, parts) = (None, side, simulation.parts);
        self.arbitrate(lexer, simulation, site, &mut |this, edge| {
            let is_new_side = parts && first_end == Some(edge.token.end);
            if is_new_side {
                last_side += 1;
                this.pending.iter_mut().filter(|it| it.side >= last_side).for_each(|it| it.side += 1);
            }
            this.keep_taken(edge, if is_new_side { last_side } else { side });
            first_end.get_or_insert(edge.token.end);
        });
    }

    /// The answer of the best of the readings that have read the whole input, once no other is left.
    fn winner(&mut self, simulation: &Simulation) -> Option<u32> {
        let first = *self.pending.iter().min_by_key(|it| it.side)?;
        self.batch.clear();
        self.batch.extend(self.pending.iter().filter(|it| it.side == first.side).map(|it| it.reading));
        self.stepper.graph.merge(&mut self.batch);
        Some(self.answers(simulation, &Pending { reading: self.batch[0], ..first })[0])
    }

    /// Frees the calls that no reading is in, once there are many. The chart may refer to any.
    fn collect_garbage(&mut self, simulation: &mut Simulation) {
        let graph = &mut self.stepper.graph;
        if simulation.is_long()
            && graph.weight() > MAX_GARBAGE.saturating_add(2 * simulation.weight)
            && self.chart.is_none()
        {
            let moved = graph.keep_only(&graph.calls_below(&mut self.pending.iter().map(|it| it.reading.call)));
            self.pending.iter_mut().for_each(|it| it.reading.call = moved[it.reading.call.0 as usize]);
            simulation.weight = graph.weight();
        }
    }

    /// Ends a long simulation. The tokens that the remaining readings wait for may come later.
    fn note_outlook(&mut self, tables: &RawTables, from: usize) {
        let Stepper { graph, outlook, .. } = &mut self.stepper;
        let to =
            self.pending.iter().map(|it| self.lattice.state(it.site).offset()).min().unwrap_or(self.lattice.furthest);
        if to <= outlook.stretch.end {
            return;
        }
        outlook.stretch = from..to;
        for call in graph.calls_below(&mut self.pending.iter().map(|it| it.reading.call)) {
            for caller in graph.callers(call) {
                if let Op::Shift(kind) = tables.op(caller.address) {
                    outlook.note(kind, to);
                }
            }
        }
    }

    /// The least and the greatest answer that a reading stands for.
    fn answers(&self, simulation: &Simulation, pending: &Pending) -> [u32; 2] {
        match simulation.start {
            Some(_) => self.stepper.graph.get(pending.reading.call).arms,
            None => [pending.side; 2],
        }
    }

    /// Moves the readings of one side at a site to `batch`, and drops those of later sides that have no more left to read.
    fn gather(&mut self, site: Site, side: u32) {
        let Self { pending, batch, stepper, .. } = self;
        batch.clear();
        batch.extend(
            pending.extract_if(.., |it| (it.site, it.side, it.is_over) == (site, side, false)).map(|it| it.reading),
        );
        stepper.graph.merge(batch);
        pending.retain(|it| {
            stepper.graph.steps += if it.site == site { batch.len() as u64 } else { 0 };
            it.site != site || !batch.iter().any(|&reading| stepper.graph.covers(reading, it.reading))
        });
    }

    /// Whether any reading in `batch` takes the token of an edge. Those that do are left in the stepper.
    pub(super) fn step(&mut self, lexer: &mut Lexer, simulation: &mut Simulation, edge: Edge) -> bool {
        let (tables, is_long) = (&lexer.tables.raw, simulation.is_long());
        if let Some(decision) = simulation.unbegun {
            self.begin(tables, decision, edge.token);
        }
        let guard = &mut |guard| guard_at(lexer, &self.lattice, edge, guard, simulation.conditions);
        let parser = ParserStack { callers: &self.callers.lists, end: self.info.end, deadline: simulation.deadline };
        let bottom = if simulation.start.is_some() { Bottom::Parser(parser) } else { Bottom::Root };
        let step = &mut Step { tables, token: edge.token, guard, bottom };
        let is_taken =
            if is_long { self.stepper.step_by_memory(step, &self.batch) } else { self.stepper.step(step, &self.batch) };
        simulation.tried += 1;
        if is_taken {
            self.stepper.outlook.note(edge.token.kind.into(), edge.token.start);
        }
        is_taken
    }

    /// Adds the readings that have just taken the token of an edge to those that are pending.
    pub(super) fn keep_taken(&mut self, Edge { token, to: site, .. }: Edge, side: u32) {
        let is_over = token.kind == END;
        self.pending.extend(self.stepper.taken.iter().map(|&reading| Pending { site, side, reading, is_over }));
    }
}

/// Whether a guard holds at the token of an edge, unless that turns on text that it has not got. This moves the lexer.
pub(super) fn guard_at(
    lexer: &mut Lexer,
    lattice: &Lattice,
    Edge { token, to, is_lexed }: Edge,
    guard: Guard,
    conditions: Answers,
) -> Option<bool> {
    match guard {
        Guard::Condition(_) | Guard::Ahead(_) | Guard::NotAhead(_) if !is_lexed => None,
        Guard::Condition(number) => conditions(number, token.start, slice(lexer.input.text, token.start, token.end)),
        Guard::Gap(gaps) => Some(lattice.state(to).gap().is_among(gaps)),
        Guard::Ahead(lists) | Guard::NotAhead(lists) => {
            lexer.restore(lattice.state(to));
            Some(lexer.looks_like(token.kind, lists)? == matches!(guard, Guard::Ahead(_)))
        }
    }
}
