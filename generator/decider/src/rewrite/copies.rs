//! Estimates how much code comes of putting rules in place of their calls.
//!
//! Sharing a first token looks cheap, but all that is left of each expanded rule has to follow it in the procedure:
//!
//! ```text
//! stmt = Id ":" stmt | sum ";"       after Id:  ":" stmt | ("*" Id)* ("+" product)* ";"
//! ```

use super::budget::Allowance;
use super::rest::{RestId, Rests};
use crate::factored::ProcedureId;
use crate::facts::Facts;
use crate::lower::{Role, Step};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Id, IdVec, Map, graph};
use ll1_model::grammar::RuleId;

pub struct Copies<'a> {
    allowance: &'a Allowance,
    /// The steps that stand in a procedure for one use of a nonterminal: one for a call, and all those of a helper.
    weights: IdVec<NonterminalId, usize>,
    /// What each procedure has a copy of.
    counted: Map<(ProcedureId, RestId), ()>,
    /// That of all, in steps.
    pub size: usize,
    pub in_rule: IdVec<RuleId, usize>,
}

/// How much had been copied at some moment.
#[derive(Clone, Copy)]
pub struct Copied {
    rests: usize,
    size: usize,
}

impl<'a> Copies<'a> {
    pub fn new(facts: &Facts, allowance: &'a Allowance) -> Self {
        let (lowered, is_helper) = (facts.lowered, |id: &usize| facts.role(Id::new(*id)) != Role::Rule);
        let helpers = lowered.uses().into_iter().map(|uses| uses.into_iter().filter(is_helper).collect_vec());
        let (helpers, mut weights) = (helpers.collect_vec(), vec![1_usize; lowered.nonterminals.len()]);
        for component in graph::components(&helpers).into_iter().filter(|it| is_helper(&it[0])) {
            let productions = component.iter().flat_map(|&id| &lowered.nonterminals[Id::new(id)].productions);
            let steps = productions.map(|&id| lowered.productions[id].steps.len() + 1).sum::<usize>();
            let mut inner = component.iter().flat_map(|&id| &helpers[id]).copied().collect_sorted();
            inner.dedup();
            let weight = inner.into_iter().fold(steps, |sum, id| sum.saturating_add(weights[id]));
            component.iter().for_each(|&id| weights[id] = weight);
        }
        Self {
            allowance,
            in_rule: IdVec::filled(0, facts.grammar.rules.len()),
            weights: weights.into(),
            counted: Map::new(),
            size: 0,
        }
    }

    /// Counts an edge with so many operations, and the state that it leads to.
    pub fn add_edge(&mut self, operations: usize) {
        self.size = self.size.saturating_add(operations + 2);
    }

    /// Counts what a configuration that is now alone has left of the rules that were expanded.
    pub fn add_tail(&mut self, procedure: ProcedureId, mut rest: RestId, rests: &Rests) {
        while let Some((step, tail)) = &rests[rest].split
            && !rests[rest].inlined.is_empty()
            && self.counted.insert((procedure, rest), ()).is_none()
        {
            self.size = self.size.saturating_add(Step::nonterminal(step).map_or(1, |id| self.weights[id]));
            rest = *tail;
        }
    }

    /// The size that must not be passed by the copies for one more choice in a rule.
    pub fn limit(&self, rule: RuleId) -> usize {
        let left = self.allowance.for_rule[rule].saturating_sub(self.in_rule[rule]);
        self.size + left.min(self.allowance.total.saturating_sub(self.size))
    }

    /// Books to a rule all that has been copied since some moment.
    pub fn book(&mut self, rule: RuleId, since: Copied) {
        self.in_rule[rule] += self.size - since.size;
    }

    pub fn so_far(&self) -> Copied {
        Copied { rests: self.counted.len(), size: self.size }
    }

    pub fn go_back(&mut self, Copied { rests, size }: Copied) {
        self.counted.truncate(rests);
        self.size = size;
    }
}
