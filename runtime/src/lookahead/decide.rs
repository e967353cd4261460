//! Settling a fork: by glances if they can, and otherwise by a pursuit.

use alloc::vec::Vec;

use super::calls::Reading;
use super::lattice::{SpotId, is_soft, yields};
use super::pursuit::Ask;
use super::state::{Exhausted, Lookahead};
use crate::lexer::{Lexed, Lexer};
use crate::span::Span;
use crate::tables::{ForkInfo, NONE, RawTables};

impl Lookahead {
    /// The arm to take at a fork. The lexer stands after `token`, the next one, and is left there.
    ///
    /// If the input has a mistake ahead, this may be any arm.
    pub(crate) fn decide(&mut self, lexer: &mut Lexer, fork: u32, token: Lexed, ask: Ask) -> Result<u32, Exhausted> {
        let state = lexer.state;
        let arm = match self.glance(lexer, fork, token) {
            Some(arm) => arm,
            None => {
                lexer.state = state;
                let after = self.lattice.here(lexer);
                self.start(lexer.tables, fork, true);
                self.pursue(lexer, &[(token, after)], true, Some(ask))
            }
        };
        lexer.state = state;
        self.unless_exhausted(fork, arm)
    }

    /// Scans the token at an offset, for a lexer with no state that has only seen its first byte.
    pub(crate) fn scan(&self, lexer: &mut Lexer, start: usize) -> Lexed {
        lexer.seek(start);
        lexer.next(&[], self.lattice.find)
    }

    /// What to read in place of `token`, the next one. The lexer stands after that, and is left after the answer.
    pub(crate) fn reread(&mut self, lexer: &mut Lexer, fork: u32, token: Lexed) -> Result<Lexed, Exhausted> {
        let state = lexer.state;
        let verdict = if is_soft(lexer.tables, token.kind) { self.glance(lexer, fork, token) } else { Some(0) };
        lexer.state = state;
        if verdict == Some(0) {
            return self.unless_exhausted(fork, token);
        }
        let ways = self.ways_to_read(lexer, token);
        let way = match verdict {
            Some(kind) => ways.iter().position(|(other, _)| u32::from(other.kind) == kind).unwrap_or(0),
            None if ways.len() == 1 => 0,
            None => {
                self.start(lexer.tables, fork, false);
                self.pursue(lexer, &ways, true, None) as usize
            }
        };
        lexer.state = *self.lattice.state(ways[way].1);
        self.unless_exhausted(fork, ways[way].0)
    }

    /// Whether a token that the lexer has just read lets some of the engine's readings go as far as any token does that
    /// it yields to.
    pub(crate) fn holds_its_own(&mut self, lexer: &mut Lexer, readings: &[Reading], token: Lexed) -> bool {
        self.lattice.clear();
        let ways = self.ways_to_read(lexer, token);
        self.batch.clear();
        self.batch.extend_from_slice(readings);
        ways[self.pursue(lexer, &ways, false, None) as usize].0.end == token.end
    }

    /// A token that the lexer has just read and those that it yields to, each with the spot after it.
    fn ways_to_read(&mut self, lexer: &mut Lexer, token: Lexed) -> Vec<(Lexed, SpotId)> {
        let (mut ways, mut next) = (Vec::new(), Some(self.lattice.before(lexer, token)));
        while let Some(spot) = next {
            let way = self.lattice.read(lexer, spot);
            if ways.is_empty() || yields(lexer, &self.info, token, way.0) {
                ways.push(way);
            }
            next = self.lattice.other(lexer, spot);
        }
        ways
    }

    /// The arm that a fork's automaton takes, unless it gives up. This moves the lexer.
    #[inline]
    fn glance(&mut self, lexer: &mut Lexer, fork: u32, token: Lexed) -> Option<u32> {
        let tables = &lexer.tables.raw;
        let mut verdict = match tables.list(fork)[ForkInfo::WIDTH..].as_chunks().0 {
            [[_, only]] => *only,
            starts => starts.iter().find(|start| start[0] >= self.power(tables)).or(starts.last())?[1],
        };
        if verdict & 1 == 0 {
            verdict = case(tables, verdict, token.kind).unwrap_or_else(|otherwise| otherwise);
        }
        if verdict & 1 == 1 && verdict != NONE {
            return Some(verdict / 2);
        }
        if lexer.state.at > self.lattice.furthest {
            self.lattice.clear();
            self.advancer.forget();
        }
        let began = self.glanced;
        // Most glances end at the first token, so they keep nothing unless another has read that far already.
        if verdict != NONE && lexer.state.at >= self.lattice.passed && lexer.tables.words.soft.is_empty() {
            self.glanced += 1;
            verdict = case(tables, verdict, self.lattice.pass(lexer).kind).unwrap_or_else(|otherwise| otherwise);
            if verdict & 1 == 1 {
                return (verdict != NONE).then_some(verdict / 2);
            }
        }
        let mut spot = self.lattice.here(lexer);
        while verdict & 1 == 0 {
            if self.must_stop(self.glanced - began) {
                return None;
            }
            let (next, after) = self.lattice.read(lexer, spot);
            self.glanced += 1;
            (verdict, spot) = match case(tables, verdict, next.kind) {
                Ok(onward) => (onward, after),
                Err(otherwise) => self.lattice.other(lexer, spot).map_or((otherwise, after), |other| (verdict, other)),
            };
        }
        (verdict != NONE).then_some(verdict / 2)
    }

    /// The power of the present call.
    fn power(&self, tables: &RawTables) -> u32 {
        self.stack.last().map_or(0, |&frame| tables.list(frame)[0])
    }

    /// Makes the rivals of a fork the first readings of a pursuit.
    fn start(&mut self, tables: &RawTables, fork: u32, is_ranked: bool) {
        let (depth, power) = (self.stack.len() as u32 + 1, self.power(tables));
        let rivals = tables.list(ForkInfo::read(tables.list(fork), 0).rivals);
        self.batch.clear();
        for (choice, &[arm, address]) in rivals.as_chunks().0.iter().enumerate() {
            let rank = if is_ranked { self.advancer.calls.rank(choice, NONE) } else { NONE };
            let call = self.advancer.calls.of_parser(depth, power, rank, arm);
            self.batch.push(Reading { address, call, opener: Span::default() });
        }
    }
}

/// A glance's verdict on a kind of token, or else the one for all others.
#[inline]
fn case(tables: &RawTables, glance: u32, kind: u16) -> Result<u32, u32> {
    let Some((&otherwise, cases)) = tables.list(glance / 2).split_first() else { return Err(NONE) };
    let cases: &[[u32; 2]] = cases.as_chunks().0;
    cases.binary_search_by_key(&kind.into(), |case| case[0]).map(|at| cases[at][1]).map_err(|_| otherwise)
}
