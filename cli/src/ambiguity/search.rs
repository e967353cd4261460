//! Looks for short inputs that two productions of one nonterminal can both read.
//!
//! An *attempt* has a stack of symbols for each production, and reads what both can read. It has succeeded once the
//! stacks are the same. If one runs out first, the attempt takes in a production that uses its nonterminal, and puts
//! the rest of that under both stacks. This is the search for unifying counterexamples of Isradisaikul and Myers (2015),
//! from the top down.
//!
//! ```text
//! stmt = "if" Name stmt ("else" stmt)? | Name;
//!
//! within                  going on                        stopping
//! ("else" stmt)?          "else" stmt                     nothing
//! stmt, as the inner one  "else" stmt ("else" stmt)?      ("else" stmt)?
//! after reading `else a`  ("else" stmt)?                  nothing, and then both are empty
//! ```
//!
//! It knows nothing of levels, guards or marks, so what it finds is only a candidate.

use ll1_decider::facts::Facts;
use ll1_model::analysis::{NonterminalId, ProductionId, Symbol};
use ll1_model::base::{IdVec, TokenId, TokenSet};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

/// Longer examples would explain nothing.
const MAX_TOKENS: usize = 200;
/// An attempt that deals with an operand's operators mostly meets what precedence settles, so it counts as so much longer.
const OPERAND_PENALTY: usize = 3;

pub struct Search<'a> {
    facts: &'a Facts<'a>,
    /// The length of each nonterminal's shortest string, and the production that it comes from.
    shortest: IdVec<NonterminalId, Option<(usize, ProductionId)>>,
    /// Where each nonterminal stands.
    uses: IdVec<NonterminalId, Vec<Use>>,
    /// The fewest tokens around each nonterminal in an input, and its use there unless it is the entry point.
    surroundings: IdVec<NonterminalId, Option<(usize, Option<Use>)>>,
}

/// A production, and the index of a symbol in it.
type Use = (ProductionId, usize);

#[derive(Clone)]
struct Attempt {
    within: NonterminalId,
    /// From the start of that nonterminal.
    read: Vec<TokenId>,
    /// Last first.
    stacks: [Vec<Symbol>; 2],
    penalty: usize,
    /// Whether it has chosen to read one nonterminal in two ways, since the last token.
    has_parted: bool,
}

/// Whether the search for one pair came to an end, or else ran out of work.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Found,
    Impossible,
    Open,
}

impl<'a> Search<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        let (cfg, count) = (&facts.lowered.cfg, facts.lowered.nonterminals.len());
        let (uses, surroundings) = (IdVec::filled(Vec::new(), count), IdVec::filled(None, count));
        let mut search = Self { facts, shortest: cfg.shortest(), uses, surroundings };
        let mut work = BinaryHeap::from_iter(cfg.followed_by.iter().map(|&(entry, _)| Reverse((0, entry, None))));
        while let Some(Reverse((around, id, by))) = work.pop() {
            if search.surroundings[id].is_some() {
                continue;
            }
            search.surroundings[id] = Some((around, by));
            for &production in &facts.lowered.nonterminals[id].productions {
                let (rhs, Some(whole)) = (search.rhs(production), search.length(search.rhs(production))) else {
                    continue;
                };
                for (at, inner) in rhs.iter().enumerate().filter_map(|(at, it)| Some((at, it.nonterminal()?))) {
                    search.uses[inner].push((production, at));
                    let others = whole - search.length(&rhs[at..=at]).unwrap_or(0);
                    work.push(Reverse((around + others, inner, Some((production, at)))));
                }
            }
        }
        search
    }

    /// Offers `accepts` an entry point and an input, the shortest first, until it takes one. `work` counts down the
    /// symbols of the stacks that are made, and what `accepts` takes from it.
    pub fn run(
        &self,
        ids: [ProductionId; 2],
        work: &mut usize,
        accepts: &mut dyn FnMut(NonterminalId, Vec<TokenId>, &mut usize) -> bool,
    ) -> Outcome {
        let stacks = ids.map(|id| self.rhs(id).iter().rev().copied().collect());
        let within = self.facts.lowered.productions[ids[0]].lhs;
        let mut attempts = vec![Some(Attempt { within, read: Vec::new(), stacks, penalty: 0, has_parted: false })];
        let (mut queue, mut seen) = (BinaryHeap::from([Reverse((0, 0))]), HashSet::new());
        let mut outcome = Outcome::Impossible;
        while let Some(attempt) = queue.pop().and_then(|Reverse((_, index))| attempts[index].take()) {
            if *work == 0 {
                return Outcome::Open;
            }
            if attempt.stacks[0] == attempt.stacks[1] {
                outcome = Outcome::Open;
                if self.complete(&attempt).is_some_and(|(entry, input)| accepts(entry, input, work)) {
                    return Outcome::Found;
                }
            }
            if !seen.insert((attempt.within, attempt.stacks.clone())) {
                continue;
            }
            for next in self.successors(attempt) {
                *work = work.saturating_sub(1 + next.stacks[0].len() + next.stacks[1].len());
                match self.cost(&next).filter(|_| self.can_agree(&next)) {
                    Some(cost) if cost <= MAX_TOKENS => {
                        queue.push(Reverse((cost + next.penalty, attempts.len())));
                        attempts.push(Some(next));
                    }
                    Some(_) => outcome = Outcome::Open,
                    None => {}
                }
            }
        }
        outcome
    }

    fn successors(&self, mut attempt: Attempt) -> Vec<Attempt> {
        let tops = attempt.stacks.each_ref().map(|stack| stack.last().copied());
        let [a, b] = tops.map(|top| top.and_then(Symbol::nonterminal));
        let mut next = Vec::new();
        if tops.contains(&None) && a.or(b).is_none() {
            return self.uses[attempt.within].iter().map(|&it| self.widen(&attempt, it)).collect();
        } else if tops[0] == tops[1] || (a.is_some() && a == b) {
            let mut both = attempt.clone();
            let [top, _] = both.stacks.each_mut().map(Vec::pop);
            self.spell(top.as_slice(), &mut both.read);
            next.push(Attempt { has_parted: false, ..both });
            // Reading it in two ways is the long way round, but no longer for each rule that it begins with.
            attempt.penalty += usize::from(!std::mem::replace(&mut attempt.has_parted, true));
        }
        // A nonterminal ranks above those that it can begin with, so the two meet if they can.
        let rank = |side: usize| [a, b][side].map(|id| self.facts.rank[id]);
        let side = usize::from(rank(1) > rank(0));
        if let Some(id) = [a, b][side] {
            attempt.stacks[side].pop();
            next.extend(self.facts.lowered.nonterminals[id].productions.iter().map(|&production| {
                let mut expanded = attempt.clone();
                expanded.stacks[side].extend(self.rhs(production).iter().rev());
                expanded
            }));
        }
        next
    }

    /// The attempt, within a production that uses its nonterminal.
    fn widen(&self, attempt: &Attempt, (production, at): Use) -> Attempt {
        let (rhs, mut read) = (self.rhs(production), Vec::new());
        self.spell(&rhs[..at], &mut read);
        read.extend(&attempt.read);
        Attempt {
            within: self.facts.lowered.productions[production].lhs,
            read,
            stacks: attempt.stacks.each_ref().map(|stack| rhs[at + 1..].iter().rev().chain(stack).copied().collect()),
            penalty: attempt.penalty + if matches!(rhs[at], Symbol::Operand(_)) { OPERAND_PENALTY } else { 0 },
            has_parted: attempt.has_parted,
        }
    }

    /// The shortest whole input that an attempt with equal stacks is part of.
    fn complete(&self, attempt: &Attempt) -> Option<(NonterminalId, Vec<TokenId>)> {
        let mut whole = attempt.clone();
        while let Some(outer) = self.surroundings[whole.within]?.1 {
            whole = self.widen(&whole, outer);
        }
        whole.stacks[0].reverse();
        self.spell(&whole.stacks[0], &mut whole.read);
        Some((whole.within, whole.read))
    }

    /// The fewest tokens that an input of it can have.
    fn cost(&self, attempt: &Attempt) -> Option<usize> {
        let left = self.length(&attempt.stacks[0])?.max(self.length(&attempt.stacks[1])?);
        Some(self.surroundings[attempt.within]?.0 + attempt.read.len() + left)
    }

    /// Whether both stacks can go on with one token, or both can end.
    fn can_agree(&self, attempt: &Attempt) -> bool {
        let [(a, a_ends), (b, b_ends)] =
            attempt.stacks.each_ref().map(|stack| self.facts.sets.first_of(stack.iter().rev().copied()));
        let follows = |tokens: &TokenSet| tokens.meets(&self.facts.sets.follow[attempt.within]);
        a.meets(&b) || (a_ends && (b_ends || follows(&b))) || (b_ends && follows(&a))
    }

    fn rhs(&self, production: ProductionId) -> &'a [Symbol] {
        &self.facts.lowered.cfg.productions[production].rhs
    }

    fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        let length = |symbol: &Symbol| symbol.nonterminal().map_or(Some(1), |id| Some(self.shortest[id]?.0));
        symbols.iter().try_fold(0, |sum, symbol| Some(sum + length(symbol)?.min(MAX_TOKENS + 1)))
    }

    /// Appends the shortest string of `symbols`, or enough of it to be too long.
    fn spell(&self, symbols: &[Symbol], tokens: &mut Vec<TokenId>) {
        let mut stack = Vec::from_iter(symbols.iter().rev().copied());
        while let Some(symbol) = stack.pop().filter(|_| tokens.len() <= MAX_TOKENS) {
            match symbol {
                Symbol::Terminal(token) => tokens.push(token),
                Symbol::Nonterminal(id) | Symbol::Operand(id) => {
                    let production = self.shortest[id].filter(|(length, _)| *length > 0);
                    stack.extend(production.into_iter().flat_map(|(_, production)| self.rhs(production).iter().rev()));
                }
            }
        }
    }
}
