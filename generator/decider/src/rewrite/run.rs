//! Decides every state, and goes back where factoring an ordered rule would cost too much.

use super::budget::{Allowance, Budget};
use super::config_set::ConfigSet;
use super::draft::{Cause, Draft, Reading, Readings, Refusal, Style};
use super::rewriter::{Rewriter, Strategy};
use crate::factored::StateId;
use crate::facts::Facts;
use crate::lower::nonterminal_of;
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, IdVec, TokenSet};
use ll1_model::grammar::TypeId;

/// Each way in turn to decide a state: the strategy for that one, that for the states which it leads to, and the effort that they
/// may spend.
const ATTEMPTS: [(Strategy, Strategy, usize); 5] = [
    (Strategy::Full, Strategy::Full, 1_500),
    (Strategy::Selective, Strategy::Selective, 100_000),
    (Strategy::Selective, Strategy::Shallow, 30_000),
    (Strategy::Shallow, Strategy::Shallow, 3_000),
    (Strategy::None, Strategy::None, usize::MAX),
];
/// Once ordered rules have taken this effort in all, no more of them are expanded.
const MAX_EFFORT_IN_ORDER: usize = 400_000;

/// Builds a draft of at most so many states, and again with fewer copies for as long as it is too large for its budget.
pub fn build_within(
    facts: &Facts,
    style: Style,
    tails: &IdVec<NonterminalId, TokenSet>,
    max_states: usize,
) -> Result<Draft, Refusal> {
    let mut budget = Budget::new(facts.grammar);
    let mut draft = build(facts, style, tails, &budget.copies, max_states)?;
    // Readings that part early may each have to be expanded for a rule that is not ordered, which can take more.
    while budget.tighten(facts.lowered, &draft)
        && let Ok(smaller) = build(facts, style, tails, &budget.copies, 2 * draft.states.len())
    {
        draft = smaller;
    }
    Ok(draft)
}

/// Fails if the effort runs out, which the configurations of ordered rules do not draw on.
fn build(
    facts: &Facts,
    style: Style,
    tails: &IdVec<NonterminalId, TokenSet>,
    allowance: &Allowance,
    max_states: usize,
) -> Result<Draft, Refusal> {
    let mut rewriter = Rewriter::new(facts, style, tails, allowance);
    for (id, rule) in facts.grammar.rules.entries().filter(|(_, rule)| rule.entry) {
        let procedure = rewriter.procedure(nonterminal_of(id), Some(rule.ty).filter(|&ty| ty != TypeId::UNIT));
        rewriter.draft.entries.push((id, procedure));
    }
    let mut effort_in_order = 0;
    // Depth first, so that configurations which never part run into a limit along one path, before they have fanned
    // out.
    while let Some((id, set)) = rewriter.undecided.pop() {
        if facts.any_ordered {
            effort_in_order += rewriter.attempt(id, &set, effort_in_order < MAX_EFFORT_IN_ORDER);
        } else {
            rewriter.fill_in(id, set);
        }
        if (rewriter.effort >= rewriter.budget && !facts.all_ordered) || rewriter.draft.states.len() > max_states {
            let too_large = Refusal::TooLarge(rewriter.draft.procedures[rewriter.current].rule);
            let causes = rewriter.suspects();
            return Err(if causes.is_empty() { too_large } else { Refusal::Conflicts(causes) });
        }
    }
    Ok(Draft { suffixes: rewriter.rests.suffixes, copied: rewriter.copies.in_rule, ..rewriter.draft })
}

impl Rewriter<'_> {
    /// The conflicts so far, or else the overlaps, which are then the likely reason for all the work.
    fn suspects(self) -> Vec<Cause> {
        let Draft { causes, readings, derivations, .. } = self.draft;
        let suspect = |state: &Readings| {
            let first = |reading: &Reading| self.rests.suffixes[reading.suffix].first.without(&reading.excluded);
            let (obstacle, mut later) = (state.obstacle?, state.leaving.iter());
            while let Some(a) = later.next() {
                let competes = |b: &&Reading| {
                    a.arm != b.arm
                        && first(a).meets(&first(b))
                        && !derivations.is_ordered(self.facts, [a.derivation, b.derivation])
                };
                if let Some(b) = later.clone().find(competes) {
                    let divergence =
                        derivations.divergence([a.derivation, b.derivation])?.map(|(_, production)| production);
                    return Some(Cause::new(divergence, first(a).intersection(&first(b)), obstacle));
                }
            }
            None
        };
        if causes.is_empty() { readings.iter().filter_map(suspect).collect_vec() } else { causes }
    }

    fn fill_in(&mut self, id: StateId, set: ConfigSet) {
        (self.current, self.deciding) = (self.draft.states[id].procedure, Some(id));
        self.draft.states[id].choice = self.decide(id, set);
    }

    /// Decides a state, and all that it leads to while configurations of ordered rules stay together. Returns their
    /// effort.
    fn attempt(&mut self, id: StateId, set: &ConfigSet, may_expand: bool) -> usize {
        let (checkpoint, before) = (self.checkpoint(), self.effort);
        let rule = self.draft.procedures[self.draft.states[id].procedure].rule;
        let size_limit = self.copies.limit(rule);
        for (first, later, allowance) in ATTEMPTS.into_iter().filter(|it| may_expand || it.0 <= Strategy::Shallow) {
            (self.strategy, self.effort_limit) = (first, self.effort.saturating_add(allowance));
            (self.met_order, self.gave_up, self.has_expanded) = (false, false, false);
            let mut next = Some((id, set.clone()));
            while let Some((id, set)) = next {
                self.fill_in(id, set);
                self.strategy = later;
                self.gave_up |= first > Strategy::Shallow && self.copies.size > size_limit;
                next = if self.gave_up { None } else { self.undecided_in_order.pop() };
            }
            if !self.gave_up {
                break;
            }
            self.go_back(checkpoint);
        }
        self.copies.book(rule, checkpoint.copied);
        if self.met_order { std::mem::replace(&mut self.effort, before) - before } else { 0 }
    }
}
