//! Following rival readings through the input, side by side, until they agree on what to do now.
//!
//! A rival is out when it meets a token that it cannot take, or when it has the same left to read as one that is
//! preferred. So the one that remains is the first with which the whole input parses, if any does.

use super::advance::{Pursued, Surroundings};
use super::lattice::{SpotId, far_tokens, yields};
use super::state::{Lookahead, Pending};
use crate::lexer::{Lexed, Lexer};
use crate::tables::{END, TestInfo};
use crate::wording::slice;

/// Asks one of the author's conditions, given its number and the offset and text of the next token.
pub(super) type Ask<'a, 'f> = &'a mut (dyn FnMut(u32, usize, &str) -> bool + 'f);

/// What holds for a whole pursuit.
struct Rules<'a, 'f> {
    /// Whether the readings stand on the parser's stack, and not on calls of their own.
    in_parser: bool,
    /// Whether it is about which way to read the first token, and not about arms.
    has_sides: bool,
    /// Without it, conditions go both ways.
    ask: Option<Ask<'a, 'f>>,
}

impl Lookahead {
    /// Follows the readings in `batch`. Gives the best of several ways to read the `first` token, or if there is just
    /// one, the best arm. If the steps run out, gives the best so far. There is no answer if it takes
    /// more than the `most` tokens. This moves the lexer.
    pub(super) fn pursue(
        &mut self,
        lexer: &mut Lexer,
        first: &[(Lexed, SpotId)],
        in_parser: bool,
        ask: Option<Ask>,
        most: u32,
    ) -> Option<u32> {
        let (mut rules, began) = (Rules { in_parser, has_sides: first.len() > 1, ask }, self.advancer.now());
        self.pending.clear();
        for (side, &(token, after)) in first.iter().enumerate() {
            self.take(lexer, &mut rules, side as u32, token, (None, after));
        }
        // The best side that has read the whole input. It has no readings left, but is still a rival.
        let (mut best, mut finished) = (0, None);
        let outcome = loop {
            let (mut least, mut greatest, mut nearest) = (finished.unwrap_or(u32::MAX), finished.unwrap_or(0), None);
            for &Pending { spot, side, reading } in &self.pending {
                let [low, high] = if rules.has_sides { [side; 2] } else { self.advancer.calls.get(reading.call).arms };
                let place = (self.lattice.state(spot).at, spot, side);
                (least, greatest, nearest) =
                    (least.min(low), greatest.max(high), Some(nearest.map_or(place, |other| place.min(other))));
            }
            self.advancer.calls.steps += self.pending.len() as u64;
            let Some((_, spot, side)) = nearest else { break Some(finished.unwrap_or(best)) };
            let tried = self.advancer.now().wrapping_sub(began);
            if least == greatest || self.must_stop(tried.into()) {
                break Some(least);
            } else if tried > most {
                break None;
            }
            best = least;
            self.gather(spot, side);
            if self.take_any(lexer, &mut rules, side, spot).is_some_and(|token| token.kind == END) && rules.has_sides {
                self.pending.retain(|it| it.side < side);
                finished = Some(side);
            }
        };
        if in_parser {
            self.advancer.conclude(began, &mut self.pending.iter().map(|pending| pending.reading.call));
        }
        outcome
    }

    /// Moves the readings of one side at a spot to `batch`, and drops those of later sides that they cover.
    fn gather(&mut self, spot: SpotId, side: u32) {
        let Self { pending, batch, advancer, .. } = self;
        batch.clear();
        pending.retain(|it| {
            let is_wanted = (it.spot, it.side) == (spot, side);
            if is_wanted {
                batch.push(it.reading);
            }
            !is_wanted
        });
        advancer.calls.merge(batch);
        pending.retain(|it| {
            advancer.calls.steps += if it.spot == spot { batch.len() as u64 } else { 0 };
            it.spot != spot || !batch.iter().any(|&reading| advancer.calls.covers(reading, it.reading))
        });
    }

    /// Takes `batch` past the first token at a spot that any reading can take, and past those that it yields to.
    /// Gives that first token.
    fn take_any(&mut self, lexer: &mut Lexer, rules: &mut Rules, side: u32, spot: SpotId) -> Option<Lexed> {
        let (near, after) = self.lattice.read(lexer, spot);
        let is_far =
            far_tokens(lexer, near).any(|kind| self.advance(lexer, rules, Lexed { kind, ..near }, (None, after)));
        let (mut next, mut taken) = (Some(if is_far { self.lattice.with_far_tokens(spot) } else { spot }), None);
        while let Some(way) = next {
            let (token, after) = self.lattice.read(lexer, way);
            if taken.is_none_or(|first| yields(lexer, &self.info, first, token))
                && self.take(lexer, rules, side, token, (Some(spot), after))
            {
                taken = taken.or(Some(token));
            }
            let is_settled = taken.is_some_and(|first| !lexer.tables.holds(self.info.yielding, first.kind));
            next = if is_settled { None } else { self.lattice.other(lexer, way) };
        }
        taken
    }

    /// Takes `batch` past a token, and says whether any reading goes on.
    fn take(
        &mut self,
        lexer: &mut Lexer,
        rules: &mut Rules,
        side: u32,
        token: Lexed,
        spots: (Option<SpotId>, SpotId),
    ) -> bool {
        let goes_on = self.advance(lexer, rules, token, spots);
        for &reading in &self.advancer.taken {
            self.pending.push(Pending { spot: spots.1, side, reading });
        }
        for &(spot, reading) in &self.advancer.leaps {
            self.pending.push(Pending { spot, side, reading });
        }
        goes_on
    }

    /// Whether any reading in `batch` takes a token. Those that do are left in the advancer.
    fn advance(&mut self, lexer: &mut Lexer, rules: &mut Rules, token: Lexed, spots: (Option<SpotId>, SpotId)) -> bool {
        let (tables, text, after) = (&lexer.tables.raw, lexer.text, self.lattice.state(spots.1));
        let guard = &mut |test: &TestInfo| {
            if test.kind == TestInfo::CONDITION {
                return Some(rules.ask.as_mut()?(test.argument, token.start, slice(text, token.start, token.end)));
            }
            if test.kind == TestInfo::GAP {
                return Some(after.gap_is(test.argument));
            }
            lexer.state = *after;
            Some(lexer.look_ahead(token.kind, test.argument)? == (test.kind == TestInfo::AHEAD))
        };
        let pursuit = rules.in_parser.then_some(Pursued {
            stack: &self.stack,
            end: self.info.end,
            is_ranked: !rules.has_sides,
            spots,
        });
        self.advancer.advance(&mut Surroundings { tables, token, guard, pursuit }, &self.batch)
    }
}
