//! What rewriting and lookahead need to know of the lowered grammar.

mod alike;
mod dangling;

use crate::factored::Check;
use crate::lower::{Build, Lowered, Openings, Production, Role, SemanticOp, Step, Test};
use ll1_model::analysis::{NonterminalId, ProductionId, Sets};
use ll1_model::base::{CollectVec, Id, IdSet, IdVec, TokenId, TokenSet, graph};
use ll1_model::grammar::{ActionId, Body, Grammar, GuardKind, RuleId};

pub struct Facts<'g> {
    pub grammar: &'g Grammar,
    pub lowered: &'g Lowered,
    pub sets: Sets,
    /// A nonterminal ranks above those that it can begin with.
    pub rank: IdVec<NonterminalId, usize>,
    /// Whether parsing it can run any of the author's Rust.
    pub(crate) runs_rust: Vec<bool>,
    /// The tokens on which a production is not taken: its terminators, and if it can be empty, those of greedy ones.
    pub yields: IdVec<ProductionId, TokenSet>,
    /// The highest power that any operand of the rule asks for.
    pub(crate) top_power: IdVec<RuleId, u32>,
    /// For each helper, the first that is spelled like it.
    pub(crate) alike: IdVec<NonterminalId, NonterminalId>,
    /// Whether any rule is ordered, and whether all are.
    pub(crate) any_ordered: bool,
    pub(crate) all_ordered: bool,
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
        let yields = lowered.productions.iter().map(|production| production.terminators.clone()).collect();
        let any_ordered = grammar.reached_rules().any(|rule| rule.ordered);
        let all_ordered = grammar.reached_rules().all(|rule| rule.ordered);
        let alike = IdVec::new();
        let mut facts =
            Self { grammar, lowered, sets, rank, runs_rust, yields, top_power, alike, any_ordered, all_ordered };
        for (id, nonterminal) in lowered.nonterminals.entries() {
            let claimed =
                facts.greedy_productions(id).into_iter().filter(|&it| lowered.productions[it].tests.is_empty());
            let claimed = claimed.map(|greedy| facts.first(greedy).0).collect_vec();
            for &production in nonterminal.productions.iter().filter(|_| !claimed.is_empty()) {
                if facts.can_yield(production) {
                    for tokens in claimed.iter() {
                        facts.yields[production].add(tokens);
                    }
                }
            }
        }
        if any_ordered && !grammar.header.strict {
            let dangling = dangling::DanglingElse::new(lowered, &facts.sets);
            for (id, stop) in lowered.productions.entries().filter(|(_, production)| production.stops) {
                if grammar.rules[lowered.nonterminals[stop.lhs].rule].ordered {
                    facts.yields[id].add(&dangling.of(grammar, stop.lhs));
                }
            }
        }
        facts.alike = alike::find(lowered, &facts.yields);
        facts
    }

    /// The tokens on which an option or a loop can always go on: no input is lost if it never stops before them.
    pub fn safe_to_go_on(&self, id: NonterminalId) -> TokenSet {
        dangling::DanglingElse::new(self.lowered, &self.sets).of(self.grammar, id)
    }

    /// Whether the first production of a nonterminal that fits is the one to take.
    pub fn is_ordered(&self, id: NonterminalId) -> bool {
        self.grammar.rules[self.lowered.nonterminals[id].rule].ordered
    }

    /// What must hold for a production to be taken.
    pub fn checks(&self, production: ProductionId) -> Vec<Check> {
        let mut checks = Vec::new();
        for &test in &self.lowered.productions[production].tests {
            match test {
                Test::Guard(id) => checks.push(match &self.grammar.guards[id].kind {
                    GuardKind::Lookahead { tokens, wanted } => Check::Ahead { tokens: tokens.clone(), wanted: *wanted },
                    GuardKind::Condition(_) => Check::Condition(id),
                    GuardKind::Gap(guard) => Check::Gap(*guard),
                }),
                Test::AtEnd => checks.push(Check::Ahead { tokens: vec![vec![TokenId::END]], wanted: true }),
                Test::NoOperator(operators, power) => {
                    let openings = Openings::of_level(self.grammar, self.lowered, &self.sets, operators, power).sure;
                    checks.extend(openings.into_iter().map(|tokens| Check::Ahead { tokens, wanted: false }));
                }
            }
        }
        checks
    }

    /// The tokens that begin an operator of a `#[nonassoc]` level.
    pub(crate) fn nonassoc_openers(&self) -> TokenSet {
        let mut tokens = TokenSet::new();
        for &test in self.lowered.productions.iter().flat_map(|production| &production.tests) {
            if let Test::NoOperator(operators, power) = test {
                tokens.add(&Openings::of_level(self.grammar, self.lowered, &self.sets, operators, power).first);
            }
        }
        tokens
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
    pub fn greedy_productions(&self, id: NonterminalId) -> Vec<ProductionId> {
        let (mut found, mut work, mut seen) = (Vec::new(), vec![id], IdSet::new());
        while let Some(id) = work.pop() {
            let nonterminal = &self.lowered.nonterminals[id];
            for &production in &nonterminal.productions {
                if self.lowered.productions[production].greedy.is_some() {
                    found.push(production);
                } else if let (Role::Corner(_), [next]) =
                    (nonterminal.role, &self.lowered.cfg.productions[production].rhs[..])
                {
                    work.extend(next.nonterminal().filter(|&next| seen.insert(next)));
                }
            }
        }
        found
    }

    pub fn role(&self, id: NonterminalId) -> Role {
        self.lowered.nonterminals[id].role
    }
}

/// Whether it is the author's code, which must run in order, and only for the alternative that was really read.
pub(crate) fn has_effects(grammar: &Grammar, action: ActionId) -> bool {
    matches!(grammar.actions[action].body, Body::Code { .. })
}

fn has_rust(grammar: &Grammar, production: &Production) -> bool {
    let acts = |step: &Step| match step {
        Step::Semantic(SemanticOp::Build(Build::Action { action, .. }, _)) => has_effects(grammar, *action),
        _ => false,
    };
    let asks =
        |test: &Test| matches!(test, Test::Guard(id) if matches!(grammar.guards[*id].kind, GuardKind::Condition(_)));
    production.steps.iter().any(acts) || production.tests.iter().any(asks)
}
