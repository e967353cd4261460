//! Keeps the size of a parser in proportion to that of its grammar.
//!
//! Where alternatives of an ordered rule begin alike, copying rules into one another is up to ten times as fast as looking ahead.
//! But copies can make a parser of any size. How much of them is shared in the end is hard to foresee. So factoring is first let
//! copy freely, and is done again with less for as long as the result is too large.

use super::draft::Draft;
use crate::factored::State;
use crate::lower::Lowered;
use crate::sharing;
use ll1_model::base::{CollectVec, IdVec, Set, sort_by_key};
use ll1_model::grammar::{Grammar, Item, ItemKind, RuleId, TypeId};

/// The size that any parser may have, in states, edges and operations. Each makes about 90 bytes of source.
const BASE: usize = 2_400;
/// It may have so much more for every 100 letters of the grammar.
const FOR_100_LETTERS: usize = 40;
/// The signs and blanks around a rule or an alternative.
const SIGNS: usize = 3;
/// After so many attempts, the next copies nothing.
const MAX_ROUNDS: usize = 4;

pub struct Budget {
    /// The size that the parser may have.
    size: usize,
    round: usize,
    pub copies: Allowance,
}

/// The steps that factoring may copy into ordered rules, by its own estimate.
pub struct Allowance {
    pub total: usize,
    pub for_rule: IdVec<RuleId, usize>,
}

impl Budget {
    pub fn new(grammar: &Grammar) -> Self {
        // Values take a second parser and its moves. The text of the actions makes up for that, but not in a small grammar.
        let has_values = grammar
            .reached_rules()
            .any(|rule| rule.ty != TypeId::UNIT || rule.alternatives.iter().any(|it| it.action.is_some()));
        let size = BASE / if has_values { 3 } else { 1 } + letters(grammar) * FOR_100_LETTERS / 100;
        Self {
            size,
            round: 0,
            copies: Allowance { total: 3 * size, for_rule: IdVec::filled(size / 2, grammar.rules.len()) },
        }
    }

    /// If a parser has come out too large, takes back the copies that are of least use. Returns whether to try again.
    pub fn tighten(&mut self, lowered: &Lowered, draft: &Draft) -> bool {
        let (copied, all_copied) = (&draft.copied, draft.copied.iter().sum::<usize>());
        if all_copied == 0 || self.round == MAX_ROUNDS {
            return false;
        }
        let size = size(draft, self.size);
        if size <= self.size {
            return false;
        }
        self.round += 1;
        // The estimate falls short where copies hold choices that are copied again.
        let plain = 2 * lowered.productions.iter().map(|production| production.steps.len()).sum::<usize>();
        let mut wanted =
            (self.round * (size - self.size).max(size / 16)).div_ceil((size.saturating_sub(plain) / all_copied).max(1));
        let (visits, mut rules) = (visits(lowered, draft, copied.len()), copied.ids().collect_vec());
        // A choice in a rule that is seldom called tends to span more input, so the calls count for little.
        sort_by_key(&mut rules, |&rule| (visits[rule].isqrt().isqrt() << 16) / (copied[rule] as u64 + 1));
        for rule in rules {
            let (cut, allowed) = (copied[rule].min(wanted), &mut self.copies.for_rule[rule]);
            *allowed = match cut {
                _ if self.round == MAX_ROUNDS => 0,
                // A rule that was only copied into others may be called from now on.
                0 => copied[rule].max(self.size / 16 / self.round).min(*allowed),
                _ => copied[rule] - cut,
            };
            wanted -= cut;
        }
        true
    }
}

/// The size that a draft will have once its parts are shared, if that matters to a `limit`.
fn size(draft: &Draft, limit: usize) -> usize {
    let of_state = |state: &State| 1 + state.edges().iter().map(|edge| 1 + edge.ops.len()).sum::<usize>();
    let size = draft.states.iter().map(of_state).sum();
    if size <= limit {
        return size;
    }
    let mut states = draft.states.clone();
    let is_live = sharing::share(&mut states, &draft.procedures);
    states.iter().zip(is_live).filter(|(_, is_live)| *is_live).map(|(state, _)| of_state(state)).sum()
}

/// Guesses how often each rule is called, by a random walk along the calls from the entry points. All nesting leads through the
/// rules for expressions, so those come out on top.
fn visits(lowered: &Lowered, draft: &Draft, rules: usize) -> IdVec<RuleId, u64> {
    const STEPS: usize = 64;
    let (uses, mut visits) = (lowered.uses(), IdVec::filled(0, rules));
    let mut walkers = vec![0_u64; uses.len()];
    draft.entries.iter().for_each(|&(rule, _)| walkers[rule.0 as usize] = 1 << 40);
    for _ in 0..STEPS {
        let mut next = vec![0; uses.len()];
        for (callees, &count) in uses.iter().zip(&walkers) {
            callees.iter().for_each(|&callee| next[callee] += count / callees.len() as u64);
        }
        // Those that have come to an end make up for it where the others are.
        let scale = ((1 << 40) / next.iter().sum::<u64>().max(1)).max(1);
        walkers = next.into_iter().map(|count| count * scale).collect_vec();
        visits.iter_mut().zip(&walkers).for_each(|(visits, count)| *visits += count);
    }
    visits
}

/// About how long the grammar is, whatever its layout, comments and actions.
fn letters(grammar: &Grammar) -> usize {
    let mut places = Set::new();
    let rules = grammar.reached_rules().filter(|rule| places.insert(rule.place)).collect_vec();
    let mut letters = rules.iter().map(|rule| rule.name.len() + SIGNS).sum();
    let mut alternatives = rules.into_iter().flat_map(|rule| &rule.alternatives).collect_vec();
    while let Some(alternative) = alternatives.pop() {
        let mut items: Vec<&Item> = alternative.items.iter().collect_vec();
        letters += SIGNS;
        while let Some(item) = items.pop() {
            letters += 1 + match &item.kind {
                ItemKind::Token(token) => grammar.tokens[*token].name.len(),
                ItemKind::Rule(rule) => grammar.rules[*rule].name.len(),
                ItemKind::Group(inner) => {
                    alternatives.extend(inner);
                    0
                }
                ItemKind::Repeat(repeat) => {
                    items.extend([&repeat.item].into_iter().chain(repeat.separator.as_ref().map(|it| &it.item)));
                    0
                }
            };
        }
    }
    letters
}
