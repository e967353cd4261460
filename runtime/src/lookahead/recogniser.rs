//! Fills in the chart, from the top down and only as far as it is asked. The stepper says what a reading does at each token.

use alloc::vec::Vec;

use super::chart::{Chart, Move, Query, Token};
use super::lattice::{Edge, Site};
use super::positions::{Parts, Position, Positions};
use super::simulation::guard_at;
use super::state::{Answers, Lookahead};
use crate::lexer::Lexer;
use crate::readings::{Bottom, Reading, Step};
use crate::span::Span;
use crate::tables::NONE;

/// A chart, with all that it needs to fill itself in.
pub(super) struct Recogniser<'r, 'a, 'c> {
    pub(super) chart: &'r mut Chart,
    pub(super) lookahead: &'r mut Lookahead,
    pub(super) lexer: &'r mut Lexer<'a>,
    pub(super) conditions: Answers<'c>,
    /// The count of the graph's steps at which it must give up.
    pub(super) deadline: u64,
}

impl Recogniser<'_, '_, '_> {
    /// Answers a query, and first those that are still open. An answer may need one for each later token, so this keeps a
    /// list and does not recurse.
    pub(super) fn answer(&mut self, query: Query) -> Option<Positions> {
        loop {
            self.lookahead.stepper.graph.steps += 1 + core::mem::take(&mut self.chart.sets.steps);
            if self.lookahead.stepper.graph.steps > self.deadline {
                return None;
            } else if self.chart.size() > self.lookahead.allowance(0).saturating_mul(2) {
                // However long the input is, this bounds the memory.
                self.lookahead.exhaust();
                return None;
            }
            let Some(&next) = self.chart.open.last() else {
                match self.known(query) {
                    Some(ends) => return Some(ends),
                    None => continue,
                }
            };
            let open = self.chart.open.len();
            if self.chart.answers.get(next.key()).is_none() {
                let ends = self.work_out(next);
                if self.chart.open.len() > open {
                    continue;
                }
                self.chart.answers.insert(next.key(), ends.0);
            }
            self.chart.open.pop();
        }
    }

    /// The answer to a query. If there is none yet, the query is opened.
    fn known(&mut self, query: Query) -> Option<Positions> {
        let answer = if query.from == Positions::EMPTY { Some(NONE) } else { self.chart.answers.get(query.key()) };
        self.chart.open.extend(answer.is_none().then_some(query));
        answer.map(Positions)
    }

    /// Adds the answer to a query to a set, if it is known.
    fn add(&mut self, ends: Positions, query: Query) -> Positions {
        self.known(query).map_or(ends, |more| self.chart.sets.union(ends, more))
    }

    /// The answer to a query, unless this opens others.
    fn work_out(&mut self, query: Query) -> Positions {
        let (graph, empty) = (&mut self.lookahead.stepper.graph, Positions::EMPTY);
        let count = graph.callers(query.call).len();
        if count > 0 {
            let call = graph.root(graph.get(query.call).power);
            let Some(from) = self.known(Query { call, ..query }) else { return empty };
            let caller = |this: &Self, at| this.lookahead.stepper.graph.callers(query.call)[at];
            return (0..count).fold(empty, |ends, at| self.add(ends, Query::of(caller(self, at), from)));
        }
        match self.chart.sets.parts(query.from) {
            Some(Parts::One(position)) => self.ends_from(query, position),
            Some(Parts::Halves(halves)) => {
                halves.iter().fold(empty, |ends, &from| self.add(ends, Query { from, ..query }))
            }
            None => empty,
        }
    }

    /// The same for a reading with no callers, at one position.
    fn ends_from(&mut self, query: Query, position: Position) -> Positions {
        let token = self.chart.tokens[position.number as usize];
        let (moves, mut ends) = (self.moves(query, token), Positions::EMPTY);
        for at in 0..self.chart.moves[moves].len() {
            let more = match (self.chart.moves[moves][at], token.unlexed_at) {
                (Move::Return(ceiling), _) if ceiling == token.ceiling => query.from,
                (Move::Return(ceiling), _) => self.at(Token { ceiling, ..token }),
                (Move::Take(_), Some(site)) => return self.ends_from_unbounded(query, token, site),
                (Move::Take(reading), None) => self.ends_after(reading, token.edge),
            };
            ends = self.chart.sets.union(ends, more);
        }
        ends
    }

    /// The same for a reading that has taken a token.
    fn ends_after(&mut self, reading: Reading, Edge { token, to, .. }: Edge) -> Positions {
        let after = Query::of(reading, self.at_site(to));
        let (ends, chart, kind) = (self.add(Positions::EMPTY, after), &mut *self.chart, token.kind.into());
        if ends != Positions::EMPTY && *chart.taken.entry([token.start as u32, token.end as u32, 0], kind).0 != kind {
            chart.contested = chart.contested.max(token.end);
        }
        ends
    }

    fn ends_from_unbounded(&mut self, query: Query, token: Token, site: Site) -> Positions {
        let site = self.lookahead.lattice.with_unbounded(site);
        let edge = self.lookahead.lattice.edges(self.lexer, site).find(|edge| edge.token.kind == token.edge.token.kind);
        let from = edge.map_or(Positions::EMPTY, |edge| self.at(Token { edge, unlexed_at: None, ..token }));
        self.add(Positions::EMPTY, Query { from, ..query })
    }

    /// The number of the list of a reading's moves.
    fn moves(&mut self, Query { address, call, .. }: Query, Token { edge, ceiling, .. }: Token) -> usize {
        let Lookahead { stepper, lattice, .. } = &mut *self.lookahead;
        let key = [address, stepper.graph.get(call).power << 16 | u32::from(edge.token.kind), ceiling];
        if let Some(known) = self.chart.move_ids.get(key) {
            return known as usize;
        }
        let tables = &self.lexer.tables.raw;
        let guard = &mut |guard| guard_at(self.lexer, lattice, edge, guard, self.conditions);
        let step = &mut Step { tables, token: edge.token, guard, bottom: Bottom::Unknown { ceiling } };
        stepper.step(step, &[Reading { address, call, opener: Span::default() }]);
        let (returned, taken) = (stepper.returned.iter().copied(), stepper.taken.iter().copied());
        let moves = &mut self.chart.moves;
        // The first list is for whatever meets a guard.
        moves.resize(moves.len().max(1) + usize::from(!stepper.is_guarded), Vec::new());
        let id = if stepper.is_guarded { 0 } else { moves.len() - 1 };
        moves[id].clear();
        moves[id].extend(returned.map(Move::Return).chain(taken.map(Move::Take)));
        if !stepper.is_guarded {
            self.chart.move_ids.insert(key, id as u32);
        }
        id
    }

    /// The positions before all the tokens that may stand at a site, whichever readings get there.
    fn at_site(&mut self, site: Site) -> Positions {
        if let Some(known) = self.chart.at_site.get([site.0, 0, 0]) {
            return Positions(known);
        }
        let edges = Vec::from_iter(self.lookahead.lattice.edges(self.lexer, site));
        let unbounded = edges[0].unbounded(self.lexer).map(|edge| (edge, Some(site)));
        let mut set = Positions::EMPTY;
        for (edge, unlexed_at) in edges.iter().map(|&edge| (edge, None)).chain(unbounded) {
            let only = self.before(edge, unlexed_at);
            set = self.chart.sets.union(set, only);
        }
        self.chart.at_site.insert([site.0, 0, 0], set.0);
        set
    }

    pub(super) fn before(&mut self, edge: Edge, unlexed_at: Option<Site>) -> Positions {
        self.at(Token { edge, unlexed_at, ceiling: NONE })
    }

    /// The set of one position.
    fn at(&mut self, token: Token) -> Positions {
        let (chart, Edge { token: lexed, to, is_lexed }) = (&mut *self.chart, token.edge);
        let kind = u32::from(lexed.kind) << 1 | u32::from(is_lexed);
        let key = [to.0, lexed.start as u32, token.ceiling << 17 | kind];
        let (set, is_new) = chart.positions.entry(key, 0);
        if is_new {
            *set = chart.sets.add(Position { offset: lexed.start as u32, number: chart.tokens.len() as u32 }).0;
            chart.tokens.push(token);
            chart.reach = chart.reach.max(lexed.end);
        }
        Positions(*set)
    }
}
