//! Decides every state, and goes back where factoring an ordered rule would cost too much.

use super::bundle::Bundle;
use super::draft::{Cause, Draft, Reading, Readings, Refusal, Style};
use super::rewriter::{Rewriter, Zeal};
use crate::factored::StateId;
use crate::facts::Facts;
use crate::lower::nonterminal_of;
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, IdVec, TokenSet};
use ll1_model::grammar::TypeId;

/// Each zeal in turn, and the effort that it may spend on the threads that come from one state.
const ATTEMPTS: [(Zeal, usize); 4] =
    [(Zeal::Full, 1_500), (Zeal::Choosy, 100_000), (Zeal::Shallow, 3_000), (Zeal::None, usize::MAX)];
/// Once ordered rules have taken this effort in all, no more of them are opened.
const MAX_EFFORT_IN_ORDER: usize = 400_000;

/// Fails if the budget runs out, which the threads of ordered rules do not draw on.
pub fn build(facts: &Facts, style: Style, tails: &IdVec<NonterminalId, TokenSet>) -> Result<Draft, Refusal> {
    let mut rewriter = Rewriter::new(facts, style, tails);
    for (id, rule) in facts.grammar.rules.entries().filter(|(_, rule)| rule.entry) {
        let procedure = rewriter.procedure(nonterminal_of(id), Some(rule.ty).filter(|&ty| ty != TypeId::UNIT));
        rewriter.draft.entries.push((id, procedure));
    }
    let mut effort_in_order = 0;
    // Depth first, so that threads which never part run into a limit along one path, before they have fanned out.
    while let Some((id, bundle)) = rewriter.undecided.pop() {
        if facts.any_ordered {
            effort_in_order += rewriter.attempt(id, &bundle, effort_in_order < MAX_EFFORT_IN_ORDER);
        } else {
            rewriter.fill_in(id, bundle);
        }
        if rewriter.effort >= rewriter.budget && !facts.all_ordered {
            let too_large = Refusal::TooLarge(rewriter.draft.procedures[rewriter.current].rule);
            let causes = rewriter.suspects();
            return Err(if causes.is_empty() { too_large } else { Refusal::Conflicts(causes) });
        }
    }
    Ok(Draft { shapes: rewriter.rests.shapes, ..rewriter.draft })
}

impl Rewriter<'_> {
    /// The conflicts so far, or else the overlaps, which are then the likely reason for all the work.
    fn suspects(self) -> Vec<Cause> {
        let Draft { causes, readings, trails, .. } = self.draft;
        let suspect = |state: &Readings| {
            let first = |reading: &Reading| self.rests.shapes[reading.shape].first.without(&reading.excluded);
            let (obstacle, mut later) = (state.obstacle?, state.leaving.iter());
            while let Some(a) = later.next() {
                let competes = |b: &&Reading| {
                    a.arm != b.arm && first(a).meets(&first(b)) && !trails.is_ordered(self.facts, [a.trail, b.trail])
                };
                if let Some(b) = later.clone().find(competes) {
                    let parting = trails.parting([a.trail, b.trail])?.map(|(_, production)| production);
                    return Some(Cause::new(parting, first(a).intersection(&first(b)), obstacle));
                }
            }
            None
        };
        if causes.is_empty() { readings.iter().filter_map(suspect).collect_vec() } else { causes }
    }

    fn fill_in(&mut self, id: StateId, bundle: Bundle) {
        (self.current, self.deciding) = (self.draft.states[id].procedure, Some(id));
        self.draft.states[id].choice = self.decide(id, bundle);
    }

    /// Decides a state, and all that it leads to while threads of ordered rules stay together. Returns their effort.
    fn attempt(&mut self, id: StateId, bundle: &Bundle, may_open: bool) -> usize {
        let (checkpoint, before) = (self.checkpoint(), self.effort);
        for (zeal, allowance) in ATTEMPTS.into_iter().filter(|&(zeal, _)| may_open || zeal <= Zeal::Shallow) {
            (self.zeal, self.patience) = (zeal, self.effort.saturating_add(allowance));
            (self.met_order, self.gave_up) = (false, false);
            self.fill_in(id, bundle.clone());
            while !self.gave_up
                && let Some((next, bundle)) = self.undecided_in_order.pop()
            {
                self.fill_in(next, bundle);
            }
            if !self.gave_up {
                break;
            }
            self.go_back(checkpoint);
        }
        if self.met_order { std::mem::replace(&mut self.effort, before) - before } else { 0 }
    }
}
