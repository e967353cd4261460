//! The last operand of an operator, which takes only the operators that bind more tightly.

use super::lowered::{Lowered, Production, Role, nonterminal_of};
use super::step::Step;
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Map};
use ll1_model::grammar::{Associativity, Grammar, Rule, RuleId};

/// How many groups and rules deep an operand is looked for.
const MAX_DEPTH: usize = 64;

/// The associativity of the level with this power.
pub(super) fn associativity(rule: &Rule, power: u32) -> Option<Associativity> {
    rule.levels[rule.levels.len() - power as usize].associativity
}

/// What the last operand of an operator of this power asks for.
pub(super) fn operand_power(rule: &Rule, power: u32) -> u32 {
    power + u32::from(associativity(rule, power) != Some(Associativity::Right))
}

pub(super) fn ends_with_operand(lowered: &Lowered, production: &Production) -> bool {
    match production.symbols().next_back() {
        Some(Step::Operand { .. }) => true,
        Some(&Step::Nonterminal { id, .. }) if lowered.nonterminals[id].role == Role::Group => {
            lowered.nonterminals[id].productions.iter().any(|&it| ends_with_operand(lowered, &lowered.productions[it]))
        }
        _ => false,
    }
}

/// Finds the last operands of operators that were written outside their rule, where flattening could not know them.
pub(super) struct Operands<'g> {
    rule: &'g Rule,
    own: NonterminalId,
    /// What stands for a nonterminal, given the power and whether it begins the operator.
    variants: Map<(NonterminalId, u32, bool), NonterminalId>,
}

impl<'g> Operands<'g> {
    pub fn new(grammar: &'g Grammar, rule: RuleId) -> Self {
        Self { rule: &grammar.rules[rule], own: nonterminal_of(rule), variants: Map::new() }
    }

    /// Makes the rule an operand wherever it can come last in an operator of this power.
    pub fn set_power(&mut self, lowered: &mut Lowered, operator: &mut Production, power: u32) {
        self.set_power_within(lowered, operator, operand_power(self.rule, power), true, 0);
    }

    /// A production that `leads` begins its operator. Other rules are only entered if they are the whole operator.
    fn set_power_within(
        &mut self,
        lowered: &mut Lowered,
        within: &mut Production,
        power: u32,
        leads: bool,
        depth: usize,
    ) {
        let steps = &mut within.steps;
        let symbols = (0..steps.len()).filter(|&at| steps[at].symbol().is_some()).collect_vec();
        for (index, &at) in symbols.iter().enumerate().rev() {
            let Step::Nonterminal { id, gives } = steps[at] else { return };
            let (role, is_first, is_last) =
                (lowered.nonterminals[id].role, leads && index == 0, index + 1 == symbols.len());
            let is_whole = is_first && is_last;
            let before = steps[at].clone();
            if id == self.own && !is_first {
                steps[at] = Step::Operand { id, gives, power };
            } else if id != self.own && (matches!(role, Role::Group | Role::Option) || (role == Role::Rule && is_whole))
            {
                steps[at] = Step::Nonterminal { id: self.variant(lowered, id, power, is_first, depth), gives };
            }
            if steps[at] != before && !is_last {
                lowered.add_follow_witness(self.own, within.place, &steps[at + 1..]);
            }
            if role != Role::Option {
                return;
            }
        }
    }

    fn variant(
        &mut self,
        lowered: &mut Lowered,
        id: NonterminalId,
        power: u32,
        leads: bool,
        depth: usize,
    ) -> NonterminalId {
        let key = (id, power, leads);
        if depth == MAX_DEPTH || self.variants.contains_key(&key) {
            return self.variants.get(&key).copied().unwrap_or(id);
        }
        self.variants.insert(key, id);
        let mut productions = lowered.productions_of(id);
        for production in &mut productions {
            self.set_power_within(lowered, production, power, leads, depth + 1);
        }
        let variant = lowered.variant(id, productions);
        self.variants.insert(key, variant);
        variant
    }
}
