//! Settling a fork: by glances if they can, and otherwise by a pursuit.

use alloc::vec::Vec;

use super::brackets::Obstacle;
use super::calls::Reading;
use super::lattice::{SpotId, far_tokens, is_soft, yields};
use super::pursuit::Ask;
use super::state::{Exhausted, Lookahead};
use crate::lexer::{Lexed, Lexer};
use crate::span::Span;
use crate::tables::{ForkInfo, NONE, RawTables};

/// How many tokens a glance may read without keeping them.
const MAX_PEEKED: usize = 6;
/// Once it has read so many bytes in this way, later glances at them do keep them, so that the work stays linear.
const LONG: usize = 256;
/// How many tokens may be passed on the way to a closer at first. Each item of a list may look for the same one, so only
/// a fork at the opener goes further.
const MAX_PASSED: usize = 128;
/// How many tokens it pursues before it does.
const BRIEF: u32 = 12;

impl Lookahead {
    /// The arm to take at a fork. The lexer stands after `token`, the next one, and is left there.
    ///
    /// If the input has a mistake ahead, this may be any arm.
    #[inline]
    pub(crate) fn decide(&mut self, lexer: &mut Lexer, fork: u32, token: Lexed, ask: Ask) -> Result<u32, Exhausted> {
        match self.settle_at_once(lexer, fork, token.kind) {
            Ok(arm) => Ok(arm),
            Err(verdict) => self.look_ahead(lexer, fork, verdict, token, ask),
        }
    }

    #[inline(never)]
    fn look_ahead(
        &mut self,
        lexer: &mut Lexer,
        fork: u32,
        verdict: u32,
        token: Lexed,
        ask: Ask,
    ) -> Result<u32, Exhausted> {
        let state = lexer.state;
        let arm = self.glance(lexer, verdict);
        lexer.state = state;
        let arm = arm.or_else(|| match self.glance_beyond(lexer, fork, token.kind, MAX_PASSED) {
            // The first few tokens often settle it, and an error further on should not have to come back here.
            Err(Obstacle::Length) if lexer.tables.holds(self.info.openers, token.kind) => self
                .follow_rivals(lexer, fork, token, ask, BRIEF)
                .or_else(|| self.glance_beyond(lexer, fork, token.kind, usize::MAX).ok()),
            arm => arm.ok(),
        });
        let arm = arm.or_else(|| self.follow_rivals(lexer, fork, token, ask, u32::MAX)).unwrap_or(0);
        self.unless_exhausted(fork, arm)
    }

    /// What to read in place of `token`, the next one. The lexer stands after that, and is left after the answer.
    pub(crate) fn reread(&mut self, lexer: &mut Lexer, fork: u32, token: Lexed) -> Result<Lexed, Exhausted> {
        let state = lexer.state;
        let verdict =
            if is_soft(lexer.tables, token.kind) { self.settle_at_once(lexer, fork, token.kind) } else { Ok(0) };
        let verdict = verdict.map_or_else(|verdict| self.glance(lexer, verdict), Some);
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
                self.pursue(lexer, &ways, true, None, u32::MAX).unwrap_or(0) as usize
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
        ways[self.pursue(lexer, &ways, false, None, u32::MAX).unwrap_or(0) as usize].0.end == token.end
    }

    /// A token that the lexer has just read and those that it yields to, each with the spot after it.
    fn ways_to_read(&mut self, lexer: &mut Lexer, token: Lexed) -> Vec<(Lexed, SpotId)> {
        self.lattice.prepare(lexer.tables);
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

    /// The arm that the kind of the next token decides on, with the byte after that token. Or else the verdict so far.
    #[inline]
    fn settle_at_once(&self, lexer: &Lexer, fork: u32, kind: u16) -> Result<u32, u32> {
        let tables = &lexer.tables.raw;
        let mut verdict = match tables.list(fork)[ForkInfo::WIDTH..].as_chunks().0 {
            [[_, only]] => *only,
            starts => starts.iter().find(|start| start[0] >= self.power(tables)).or(starts.last()).ok_or(NONE)?[1],
        };
        if verdict & 1 == 0 {
            verdict = onward(tables, verdict, kind);
        }
        if verdict & 1 == 1 {
            return if verdict == NONE { Err(NONE) } else { Ok(verdict / 2) };
        }
        let byte = lexer.tables.shortcuts.as_ref().map(|shortcuts| lexer.next_byte(shortcuts, lexer.state.at));
        byte.and_then(|byte| tables.arm_by_byte(tables.list(verdict / 2)[1], byte)).ok_or(verdict)
    }

    /// The arm that a verdict on the first token leads to, unless it gives up. This moves the lexer.
    #[inline]
    fn glance(&mut self, lexer: &mut Lexer, mut verdict: u32) -> Option<u32> {
        self.lattice.prepare(lexer.tables);
        let (tables, state) = (&lexer.tables.raw, lexer.state);
        if let Some(verdict) = self.peek(lexer, verdict) {
            return (verdict != NONE).then_some(verdict / 2);
        }
        lexer.state = state;
        if state.at > self.lattice.furthest {
            self.lattice.clear();
            self.advancer.forget();
        }
        let (began, mut spot, mut is_first_way) = (self.glanced, self.lattice.here(lexer), true);
        while verdict & 1 == 0 {
            if self.must_stop(self.glanced - began) {
                return None;
            }
            let (mut next, mut after) = self.lattice.read(lexer, spot);
            if is_first_way && may_be_far(lexer, verdict, next) {
                spot = self.lattice.with_far_tokens(spot);
                (next, after) = self.lattice.read(lexer, spot);
            }
            self.glanced += 1;
            (verdict, spot, is_first_way) = match case(tables, verdict, next.kind) {
                Ok(verdict) => (verdict, after, true),
                Err(otherwise) => {
                    self.lattice.other(lexer, spot).map_or((otherwise, after, true), |other| (verdict, other, false))
                }
            };
        }
        (verdict != NONE).then_some(verdict / 2)
    }

    /// The last verdict that one leads to within a few tokens, none of them soft. Most do, and those need no lattice.
    #[inline]
    fn peek(&mut self, lexer: &mut Lexer, mut verdict: u32) -> Option<u32> {
        let (tables, from) = (&lexer.tables.raw, lexer.state.at);
        if verdict & 1 == 1 || from < self.lattice.passed {
            return Some(verdict).filter(|verdict| verdict & 1 == 1);
        }
        lexer.stacks.pin();
        for _ in 0..MAX_PEEKED {
            let token = lexer.significant(&self.lattice.soft[0]);
            self.lattice.seen = self.lattice.seen.max(token.end);
            if token.end - from > LONG {
                self.lattice.passed = token.end;
            }
            if is_soft(tables, token.kind) || may_be_far(lexer, verdict, token) {
                break;
            }
            verdict = onward(tables, verdict, token.kind);
            if verdict & 1 == 1 {
                return Some(verdict);
            }
        }
        None
    }

    /// The arm that is left after the innermost open bracket has closed, even if all that it holds fits every arm.
    fn glance_beyond(&mut self, lexer: &mut Lexer, fork: u32, first: u16, most: usize) -> Result<u32, Obstacle> {
        let (tables, state) = (&lexer.tables.raw, lexer.state);
        let start = Some(ForkInfo::read(tables.list(fork), 0).beyond).filter(|&verdict| verdict != NONE);
        let verdict = start.and_then(|start| case(tables, start, first).ok()).ok_or(Obstacle::Doubt)?;
        let arm =
            self.pass_brackets(lexer, first, most).and_then(|()| self.glance(lexer, verdict).ok_or(Obstacle::Doubt));
        lexer.state = state;
        arm
    }

    /// The arm that a pursuit of at most so many tokens finds.
    fn follow_rivals(&mut self, lexer: &mut Lexer, fork: u32, token: Lexed, ask: Ask, most: u32) -> Option<u32> {
        let (state, after) = (lexer.state, self.lattice.here(lexer));
        self.start(lexer.tables, fork, true);
        let arm = self.pursue(lexer, &[(token, after)], true, Some(ask), most);
        lexer.state = state;
        arm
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

/// Whether a glance might go another way if a far token stood in place of one that was read without them.
#[inline]
fn may_be_far(lexer: &Lexer, glance: u32, near: Lexed) -> bool {
    far_tokens(lexer, near).any(|kind| {
        let tables = &lexer.tables.raw;
        let Ok(verdict) = case(tables, glance, kind) else { return false };
        let usual = onward(tables, glance, near.kind);
        verdict != usual || verdict & 1 == 0 || is_soft(tables, near.kind)
    })
}

/// A glance's verdict on any kind of token.
#[inline]
fn onward(tables: &RawTables, glance: u32, kind: u16) -> u32 {
    case(tables, glance, kind).unwrap_or_else(|otherwise| otherwise)
}

/// Its verdict on a kind that it lists, or else the one for all others.
#[inline]
fn case(tables: &RawTables, glance: u32, kind: u16) -> Result<u32, u32> {
    let &[otherwise, _, ref cases @ ..] = tables.list(glance / 2) else { return Err(NONE) };
    let cases: &[[u32; 2]] = cases.as_chunks().0;
    cases.binary_search_by_key(&kind.into(), |case| case[0]).map(|at| cases[at][1]).map_err(|_| otherwise)
}
