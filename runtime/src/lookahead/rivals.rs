//! Making a choice by the chart.
//!
//! Each answer has the positions at which its readings can leave the parser's present call. It is out if there are none, or
//! only some that an earlier answer has too. If several are left, each goes on from its positions in the next frame down.
//!
//! The stack may be deep, so two things keep a choice from going through all of it. Frames that repeat and change nothing
//! are skipped, and a frame notes the positions that have come to nothing.

use alloc::vec::Vec;

use super::chart::Query;
use super::lattice::Edge;
use super::positions::Positions;
use super::recogniser::Recogniser;
use super::state::Lookahead;
use crate::readings::ParserStack;

/// The longest round of the parser's frames that is seen to repeat.
const MAX_PERIOD: usize = 64;

/// What the chart makes of a choice.
pub(super) struct Verdict {
    pub(super) answer: u32,
    /// Whether a simulation would agree. If not, another answer may parse too, and the rule for soft tokens prefer that.
    pub(super) is_sure: bool,
}

/// The answers that are still in the running, the preferred first, each with where its readings leave a call.
type Rivals = Vec<(u32, Positions)>;

#[derive(Default)]
struct Contest {
    /// The rivals at each depth so far.
    passed: Vec<(usize, Rivals)>,
    /// The answers of which some readings have lost to earlier ones, and so might have parsed.
    beaten: Vec<u32>,
}

impl Recogniser<'_, '_, '_> {
    /// The answer of the first of some starts with which the input parses, unless the steps run out. Each start has its answer,
    /// an address in the parser's present call, and the next token. This moves the lexer.
    pub(super) fn choose(&mut self, starts: &[(u32, u32, Edge)]) -> Option<Verdict> {
        let (tables, &(mut best, _, first)) = (self.lexer.tables, starts.first()?);
        let (mut power, mut depth) = (self.lookahead.power(tables), self.lookahead.callers.lists.len() + 1);
        let mut tries = Vec::from_iter(starts.iter().map(|&(answer, at, edge)| (answer, at, self.before(edge, None))));
        let mut contest = Contest::default();
        loop {
            let rivals = self.leave_call(&tries, depth, power, &mut contest.beaten)?;
            best = rivals.first().map_or(best, |&(answer, _)| answer);
            if rivals.len() < 2 || depth == 0 {
                contest.beaten.extend(rivals.iter().skip(1).map(|&(answer, _)| answer));
                self.note_dead_ends(&contest, rivals.first().map(|&(answer, _)| answer));
                let is_sure = self.chart.contested <= first.token.start || contest.beaten.iter().all(|&it| it == best);
                return Some(Verdict { answer: best, is_sure });
            }
            let next = self.skip_repeats(depth, &rivals, &contest.passed);
            let (callers, end) = (&self.lookahead.callers.lists, self.lookahead.info.end);
            let parser = ParserStack { callers, end, deadline: self.deadline };
            let addresses;
            (addresses, power) = parser.below(tables, next as u32);
            tries =
                Vec::from_iter(addresses.iter().flat_map(|&at| rivals.iter().map(move |&(it, ends)| (it, at, ends))));
            contest.passed.push((depth, rivals));
            depth = next - 1;
        }
    }

    /// Takes each answer from an address and some positions to the end of the call at a depth.
    fn leave_call(
        &mut self,
        tries: &[(u32, u32, Positions)],
        depth: usize,
        power: u32,
        beaten: &mut Vec<u32>,
    ) -> Option<Rivals> {
        let dead = self.lookahead.callers.dead_ends.get(depth).copied().unwrap_or(Positions::EMPTY);
        let (call, mut rivals, mut all_ends) = (self.lookahead.stepper.graph.root(power), Rivals::new(), dead);
        for &(answer, address, from) in tries {
            let ends = self.answer(Query { address, call, from })?;
            let sets = &mut self.chart.sets;
            let more = sets.union(all_ends, ends);
            match rivals.last_mut() {
                _ if more == all_ends => {
                    beaten.extend((!beaten.contains(&answer) && sets.union(dead, ends) != dead).then_some(answer))
                }
                Some((same, earlier)) if *same == answer => *earlier = sets.union(*earlier, ends),
                _ => rivals.push((answer, ends)),
            }
            all_ends = more;
        }
        Some(rivals)
    }

    /// An answer that has neither won nor been beaten has failed, from each position that it got to.
    fn note_dead_ends(&mut self, contest: &Contest, winner: Option<u32>) {
        let dead_ends = &mut self.lookahead.callers.dead_ends;
        for (depth, rivals) in &contest.passed {
            for &(_, ends) in rivals.iter().filter(|(it, _)| Some(*it) != winner && !contest.beaten.contains(it)) {
                dead_ends.resize(dead_ends.len().max(depth + 1), Positions::EMPTY);
                dead_ends[*depth] = self.chart.sets.union(dead_ends[*depth], ends);
            }
        }
    }

    /// The depth from which to go on. If the rivals are as they were before the same frame further up, the frames since then
    /// have changed nothing, and nor will more rounds of them. So a chain of `else if` costs no more than one.
    fn skip_repeats(&mut self, depth: usize, rivals: &Rivals, passed: &[(usize, Rivals)]) -> usize {
        let Lookahead { callers, stepper, .. } = &mut *self.lookahead;
        let list = |depth: usize| callers.lists.get(depth.wrapping_sub(2));
        let mut recent = passed.iter().rev().take_while(|it| it.0 <= depth + MAX_PERIOD);
        let Some(&(top, _)) = recent.find(|it| list(it.0) == list(depth) && it.1 == *rivals) else { return depth };
        let lowest = callers.repeats_down_to(top - 2, top - depth, &mut stepper.graph.steps);
        // A frame has the binding power of the list below it.
        depth - depth.saturating_sub(lowest + 2) / (top - depth) * (top - depth)
    }
}
