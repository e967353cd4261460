//! Sorts the conflicts that rewriting met into those that the author sees as one.

use super::advice::lacks_levels;
use crate::facts::Facts;
use crate::rewrite::{Cause, Obstacle};
use ll1_model::base::{CollectVec, sort_by_key};

/// Copies of a rule, and the instances of one with parameters, meet the same conflict at the same places. And the
/// operators of a rule that lacks levels have one remedy.
pub fn group(facts: &Facts, mut causes: Vec<Cause>) -> Vec<Vec<Cause>> {
    if !causes.iter().all(|cause| is_consequence(facts, cause)) {
        causes.retain(|cause| !is_consequence(facts, cause));
    }
    let lowered = facts.lowered;
    let places = |cause: &Cause| cause.productions.map(|id| lowered.productions[id].place);
    let key = |cause: &Cause| {
        let ids = cause.productions;
        let stop = ids.into_iter().map(|id| &lowered.productions[id]).find(|production| production.stops);
        match stop.filter(|_| ids.iter().any(|&id| lacks_levels(facts, id))) {
            Some(stop) => [facts.grammar.rules[lowered.nonterminals[stop.lhs].rule].place; 2],
            None => places(cause),
        }
    };
    sort_by_key(&mut causes, |cause| (key(cause), places(cause)));
    causes.chunk_by(|a, b| key(a) == key(b)).map(<[_]>::to_vec).collect_vec()
}

/// Whether one token tells two productions apart after the rules with which both begin. Rewriting settles that, unless
/// another conflict has made it open those rules.
fn is_consequence(facts: &Facts, cause: &Cause) -> bool {
    let [a, b] = cause.productions.map(|id| &facts.lowered.cfg.productions[id]);
    let shared = a.rhs.iter().zip(&b.rhs).take_while(|(a, b)| a == b).count();
    let [after_a, after_b] = [a, b].map(|production| {
        let (mut next, nullable) = facts.sets.first_of(production.rhs[shared..].iter().copied());
        if nullable {
            next.add(&facts.sets.follow[production.lhs]);
        }
        next
    });
    cause.obstacle == Obstacle::Lookahead && shared > 0 && !after_a.meets(&after_b)
}
