//! Guesses whether expanding a rule will let the configurations of ordered rules share much.
//!
//! A copy of a rule costs code. It pays if the configurations can then call one rule that nests, which lookahead would
//! have to follow at run time. Where they share no more than tokens, a small lookahead DFA tells them apart as well.

use crate::facts::Facts;
use crate::lower::{Role, nonterminal_of};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{Id, IdSet, IdVec, graph};
use ll1_model::grammar::RuleId;

/// The most rules, one within the other, that are expanded only to share a token.
const MAX_SHALLOW: usize = 3;
/// How far down a rule may lie that is shared for just some of the tokens.
const MAX_NEAR: usize = 2;

#[derive(Default)]
pub struct ExpansionHeuristic {
    /// The rules that nest, among those that each nonterminal is or begins with.
    nesting_corners: IdVec<NonterminalId, IdSet<RuleId>>,
    /// How many rules deep its first tokens lie. A rule that is a mere loop of tokens counts as deep.
    pub depth: IdVec<NonterminalId, usize>,

    /// Like `nesting_corners`, but only those that lie near.
    near_corners: IdVec<NonterminalId, IdSet<RuleId>>,
}

impl ExpansionHeuristic {
    pub fn new(facts: &Facts) -> Self {
        if !facts.any_ordered {
            return Self::default();
        }
        let (lowered, uses) = (facts.lowered, facts.lowered.uses());
        let is_rule = |id: usize| facts.role(Id::new(id)) == Role::Rule;
        let (cycles, users) = (graph::cycles(&uses), graph::reversed(&uses));
        let loops = graph::reachable(&users, cycles.concat());
        let nests = graph::reachable(&users, cycles.concat().into_iter().filter(|&id| is_rule(id)));

        let corners = lowered.cfg.left_corners(&facts.sets.nullable);
        let mut nesting_corners = vec![IdSet::new(); corners.len()];
        for (id, nonterminal) in lowered.nonterminals.entries() {
            // The rules of one cycle of left recursion began with one another.
            let rule = if let Role::Corner(rule) = nonterminal.role { rule } else { nonterminal.rule };
            if nests[id.index()] && matches!(nonterminal.role, Role::Rule | Role::Corner(_)) {
                nesting_corners[if is_rule(id.index()) { id.index() } else { nonterminal.rule.index() }].insert(rule);
            }
        }
        let inner_first = graph::components(&corners).concat();
        let mut near_corners = nesting_corners.clone();
        for _ in 0..MAX_NEAR {
            let before = near_corners.clone();
            for &id in &inner_first {
                for &corner in &corners[id] {
                    let more = if is_rule(corner) { before[corner].clone() } else { near_corners[corner].clone() };
                    near_corners[id].add(&more);
                }
            }
        }
        graph::solve_inclusions(&mut nesting_corners, &corners);

        let mut depth = vec![0; corners.len()];
        for id in inner_first {
            let own = if loops[id] && !nests[id] { MAX_SHALLOW + 1 } else { 1 };
            depth[id] =
                corners[id].iter().map(|&corner| depth[corner]).max().unwrap_or(0) + if is_rule(id) { own } else { 0 };
        }
        Self { nesting_corners: nesting_corners.into(), near_corners: near_corners.into(), depth: depth.into() }
    }

    /// Whether to expand a rule that begins like another symbol, which is a token if it is no nonterminal.
    pub fn should_expand(&self, facts: &Facts, rule: NonterminalId, other: Option<NonterminalId>) -> bool {
        let is_shallow = |id| self.depth[id] <= MAX_SHALLOW;
        let Some(other) = other else { return is_shallow(rule) };
        let breadth = |id| facts.sets.first[id].len();
        let is_most_of_both = |shared| 2 * breadth(nonterminal_of(shared)) > breadth(rule).max(breadth(other));
        (is_shallow(rule) && is_shallow(other))
            || self.near_corners[rule].meets(&self.near_corners[other])
            || self.nesting_corners[rule].intersection(&self.nesting_corners[other]).iter().any(is_most_of_both)
    }
}
