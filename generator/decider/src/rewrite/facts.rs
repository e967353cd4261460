//! What rewriting needs to know of the lowered grammar.

use crate::lower::{Build, Cue, Lowered, Production, Role, Step, Test};
use ll1_model::analysis::{NonterminalId, ProductionId, Sets};
use ll1_model::base::{CollectVec, Id, IdSet, IdVec, PushAll, TokenSet, graph};
use ll1_model::grammar::{ActionId, Body, Grammar, GuardKind, RuleId};

pub struct Facts<'g> {
    pub grammar: &'g Grammar,
    pub lowered: &'g Lowered,
    pub sets: Sets,
    /// A nonterminal ranks above those that it can begin with.
    pub(super) rank: IdVec<NonterminalId, usize>,
    /// Whether parsing it can run any of the author's Rust.
    pub(super) runs_rust: Vec<bool>,
    /// The tokens on which a production is not taken: its fence, and if it can be empty, those of greedy ones.
    pub(super) yields: IdVec<ProductionId, TokenSet>,
    /// The highest power that any operand of the rule asks for.
    pub(super) top_power: IdVec<RuleId, u32>,
}

impl<'g> Facts<'g> {
    pub fn new(grammar: &'g Grammar, lowered: &'g Lowered) -> Self {
        let sets = Sets::new(&lowered.cfg);
        let mut rank = IdVec::filled(0, lowered.nonterminals.len());
        for (at, component) in graph::components(&lowered.cfg.left_corners(&sets.nullable)).iter().enumerate() {
            for &id in component.iter() {
                rank[NonterminalId::new(id)] = at;
            }
        }
        let with_rust = lowered.productions.iter().filter(|production| has_rust(grammar, production));
        let runs_rust = graph::reachable(&graph::reversed(&lowered.uses()), with_rust.map(|it| it.lhs.index()));
        let mut top_power = IdVec::filled(0, grammar.rules.len());
        for step in lowered.productions.iter().flat_map(|production| &production.steps) {
            if let &Step::Operand { id, power, .. } = step {
                let rule = lowered.nonterminals[id].rule;
                top_power[rule] = power.max(top_power[rule]);
            }
        }
        let yields = lowered.productions.iter().map(|production| production.fence.clone()).collect();
        let mut facts = Self { grammar, lowered, sets, rank, runs_rust, yields, top_power };
        for (id, nonterminal) in lowered.nonterminals.entries() {
            let claimed = facts.greedy_rivals(id).into_iter().filter(|&it| lowered.productions[it].tests.is_empty());
            let claimed = claimed.map(|rival| facts.first(rival).0).collect_vec();
            for &production in nonterminal.productions.iter().filter(|_| !claimed.is_empty()) {
                if facts.can_yield(production) {
                    for tokens in claimed.iter() {
                        facts.yields[production].add(tokens);
                    }
                }
            }
        }
        facts
    }

    /// FIRST of a production, and whether it can be empty.
    pub fn first(&self, production: ProductionId) -> (TokenSet, bool) {
        self.sets.first_of(self.lowered.cfg.productions[production].rhs.iter().copied())
    }

    /// Whether it is a way to stop, which a greedy production wins over.
    pub fn can_yield(&self, id: ProductionId) -> bool {
        let production = &self.lowered.productions[id];
        match self.lowered.nonterminals[production.lhs].role {
            Role::Corner(_) | Role::Seeds => production.stops,
            _ => production.greedy.is_none() && self.first(id).1,
        }
    }

    /// The greedy productions among which a nonterminal chooses. A corner also chooses among those of the corners
    /// that it reaches without reading anything.
    pub fn greedy_rivals(&self, id: NonterminalId) -> Vec<ProductionId> {
        let (mut rivals, mut work, mut seen) = (Vec::new(), vec![id], IdSet::new());
        while let Some(id) = work.pop() {
            let nonterminal = &self.lowered.nonterminals[id];
            for &production in &nonterminal.productions {
                if self.lowered.productions[production].greedy.is_some() {
                    rivals.push(production);
                } else if let (Role::Corner(_), [next]) =
                    (nonterminal.role, &self.lowered.cfg.productions[production].rhs[..])
                {
                    work.push_all(next.nonterminal().filter(|&next| seen.insert(next)));
                }
            }
        }
        rivals
    }

    pub fn role(&self, id: NonterminalId) -> Role {
        self.lowered.nonterminals[id].role
    }
}

/// Whether it is the author's code, which must run in order, and only for the alternative that was really read.
pub(super) fn has_effects(grammar: &Grammar, action: ActionId) -> bool {
    matches!(grammar.actions[action].body, Body::Code { .. })
}

fn has_rust(grammar: &Grammar, production: &Production) -> bool {
    let acts = |step: &Step| match step {
        Step::Cue(Cue::Build(Build::Action { action, .. }, _)) => has_effects(grammar, *action),
        _ => false,
    };
    let asks =
        |test: &Test| matches!(test, Test::Guard(id) if matches!(grammar.guards[*id].kind, GuardKind::Condition(_)));
    production.steps.iter().any(acts) || production.tests.iter().any(asks)
}
