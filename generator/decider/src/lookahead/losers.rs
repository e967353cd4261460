//! Finds the productions of ordered rules that can be shown never to win.

use super::contexts::Contexts;
use super::explorer::{Explorer, Meeting, Progress};
use super::network::Weaver;
use crate::facts::Facts;
use crate::lower::Role;
use crate::machine::ProcedureId;
use crate::rewrite::{ShapeId, Shapes};
use ll1_model::analysis::ProductionId;
use ll1_model::base::{CollectVec, IdVec, Order, TokenSet};
use std::collections::HashSet;

/// The work that may go into one production.
const MAX_WORK: usize = 3_000;

/// Those of which every input is also one of an earlier production of the same nonterminal.
pub fn never_win(facts: &Facts) -> Vec<ProductionId> {
    let (lowered, mut weaver, mut losers) = (facts.lowered, Weaver::new(facts, Shapes::default()), Vec::new());
    // Nothing follows, so each reading has to end by reaching the end of its production.
    let contexts = Contexts {
        sequels: vec![Vec::new()].into(),
        powers: vec![vec![0]].into(),
        follow: IdVec::filled(TokenSet::new(), 1),
    };
    for (id, nonterminal) in lowered.nonterminals.entries().filter(|&(id, _)| facts.is_ordered(id)) {
        let mut earlier: Vec<(ProductionId, TokenSet)> = Vec::new();
        let is_plain =
            |&&it: &&ProductionId| lowered.productions[it].tests.is_empty() && !lowered.productions[it].stops;
        for &production in nonterminal.productions.iter().filter(is_plain).filter(|_| facts.role(id) != Role::Witness) {
            let (first, power) = (facts.first(production).0, lowered.productions[production].power);
            let competes = |(other, tokens): &&(ProductionId, TokenSet)| {
                lowered.productions[*other].power == power && (first.is_empty() || tokens.meets(&first))
            };
            let rivals = earlier.iter().filter(competes).collect_vec();
            if !rivals.is_empty()
                && rivals.iter().fold(first.clone(), |left, (_, tokens)| left.without(tokens)).is_empty()
            {
                let start = |(rival, id): (usize, ProductionId)| {
                    let shape = weaver.shapes.prepend(&lowered.productions[id].steps, ShapeId::EMPTY, facts);
                    Progress::new(rival, weaver.point(shape), ProcedureId(0), 0)
                };
                let start = rivals.iter().map(|(id, _)| (0, *id)).chain([(1, production)]).map(start).collect_vec();
                if is_covered(&mut Explorer::new(&weaver, &contexts), start) {
                    losers.push(production);
                }
            }
            earlier.push((production, first));
        }
    }
    losers
}

/// Whether the second rival ends only where the first does.
fn is_covered(explorer: &mut Explorer, start: Vec<Progress>) -> bool {
    let (mut work, mut seen) = (vec![start], HashSet::new());
    while let Some(readings) = work.pop() {
        let ends = |rival| readings.iter().any(|it| it.rival == rival && explorer.can_end(it));
        if explorer.work > MAX_WORK || (ends(1) && !ends(0)) {
            return false;
        }
        let later = explorer.prospects(&readings, &|rival| rival as usize).into_iter().filter(|(rival, _)| *rival == 1);
        for token in later.flat_map(|(_, tokens)| tokens.iter().collect_vec()) {
            let mut after = explorer.advance(&readings, token, Meeting::Judged(&[0, 1]));
            after.retain(|reading| reading.rival == 1 || reading.is_sure);
            after.order();
            if after.iter().any(|reading| reading.rival == 1) && seen.insert(after.clone()) {
                work.push(after);
            }
        }
    }
    true
}
