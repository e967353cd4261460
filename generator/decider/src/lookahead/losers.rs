//! Finds the productions of ordered rules that can be shown never to win.

use super::call_contexts::CallContexts;
use super::explorer::{Explorer, LookaheadConfig, Merge};
use super::network::NetworkBuilder;
use crate::factored::ProcedureId;
use crate::facts::Facts;
use crate::lower::Role;
use crate::rewrite::{SuffixId, Suffixes};
use ll1_model::analysis::{Cfg, NonterminalId, ProductionId, Symbol};
use ll1_model::base::{CollectVec, IdVec, Set, TokenId, TokenSet, sort};

/// The work that may go into one production.
const MAX_WORK: usize = 10_000;
/// A shortest input is cut off after so many steps.
const MAX_SPELLING: usize = 1_000;

/// Those of which every input is also one of an earlier production of the same nonterminal.
pub fn never_win(facts: &Facts) -> Vec<ProductionId> {
    let (lowered, mut network, mut losers) =
        (facts.lowered, NetworkBuilder::new(facts, Suffixes::default()), Vec::new());
    // Nothing follows, so each configuration has to end by reaching the end of its production.
    let contexts = CallContexts {
        return_sites: vec![Vec::new()].into(),
        powers: vec![vec![0]].into(),
        follow: IdVec::filled(TokenSet::new(), 1),
    };
    let mut shortest = None;
    for (id, nonterminal) in lowered.nonterminals.entries().filter(|&(id, _)| facts.is_ordered(id)) {
        let mut earlier: Vec<(ProductionId, TokenSet)> = Vec::new();
        let is_plain =
            |&&it: &&ProductionId| lowered.productions[it].tests.is_empty() && !lowered.productions[it].stops;
        for &production in
            nonterminal.productions.iter().filter(is_plain).filter(|_| facts.role(id) != Role::FollowWitness)
        {
            let (first, power) = (facts.first(production).0, lowered.productions[production].power);
            let competes = |(other, tokens): &&(ProductionId, TokenSet)| {
                lowered.productions[*other].power == power && (first.is_empty() || tokens.meets(&first))
            };
            let competitors = earlier.iter().filter(competes).collect_vec();
            if !competitors.is_empty()
                && competitors.iter().fold(first.clone(), |left, (_, tokens)| left.without(tokens)).is_empty()
            {
                let point = |(reading, id): (usize, ProductionId)| {
                    let suffix = network.suffixes.prepend(&lowered.productions[id].steps, SuffixId::EMPTY, facts);
                    (reading, network.point(suffix))
                };
                let points =
                    competitors.iter().map(|(id, _)| (0, *id)).chain([(1, production)]).map(point).collect_vec();
                let mut explorer = Explorer::new(&network, &contexts);
                let start = points
                    .iter()
                    .map(|&(reading, point)| explorer.start(reading, point, ProcedureId(0), 0))
                    .collect_vec();
                // One input is mostly enough to show that it can win.
                let shortest = shortest.get_or_insert_with(|| lowered.cfg.shortest());
                let mut configs = start[..competitors.len()].to_vec();
                for token in spell(&lowered.cfg, shortest, production) {
                    configs = explorer.advance(&configs, token, Merge::ByPriority(&[0]));
                    configs.retain(|_| explorer.work <= MAX_WORK);
                }
                if configs.iter().any(|it| explorer.can_end(it)) && is_covered(&mut explorer, start) {
                    losers.push(production);
                }
            }
            earlier.push((production, first));
        }
    }
    losers
}

/// The shortest input of a production.
fn spell(
    cfg: &Cfg,
    shortest: &IdVec<NonterminalId, Option<(usize, ProductionId)>>,
    production: ProductionId,
) -> Vec<TokenId> {
    let (mut tokens, mut left) = (Vec::new(), cfg.productions[production].rhs.iter().rev().collect_vec());
    for _ in 0..MAX_SPELLING {
        match left.pop() {
            Some(Symbol::Terminal(token)) => tokens.push(*token),
            Some(Symbol::Nonterminal(id) | Symbol::Operand(id)) => {
                shortest[*id].iter().for_each(|&(_, inner)| left.extend(cfg.productions[inner].rhs.iter().rev()));
            }
            None => break,
        }
    }
    tokens
}

/// Whether the second reading ends only where the first does.
fn is_covered(explorer: &mut Explorer, start: Vec<LookaheadConfig>) -> bool {
    let (mut work, mut seen) = (vec![start], Set::new());
    while let Some(configs) = work.pop() {
        let ends = |reading| configs.iter().any(|it| it.reading == reading && explorer.can_end(it));
        if explorer.work > MAX_WORK || (ends(1) && !ends(0)) {
            return false;
        }
        let later = explorer
            .next_tokens(&configs, &|reading| reading as usize)
            .into_iter()
            .filter(|(reading, _)| *reading == 1);
        for token in later.flat_map(|(_, tokens)| tokens.iter().collect_vec()) {
            let mut after = explorer.advance(&configs, token, Merge::ByPriority(&[0, 1]));
            after.retain(|config| config.reading == 1 || config.is_sure);
            sort(&mut after);
            if after.iter().any(|config| config.reading == 1) && seen.insert(after.clone()) {
                work.push(after);
            }
        }
    }
    true
}
