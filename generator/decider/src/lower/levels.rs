//! Precedence levels, as a seed and a loop of operators.
//!
//! An operator may be written as a rule of its own. That rule's productions then take the place of its call, with
//! their semantic operations, so that it still makes its node and runs its action:
//!
//! ```text
//! e    = Id | call > #[left] e "+" e     e         → seeds operators
//! call = e "(" ")"                       seeds     → Id {e}
//!                                        operators → "(" ")" {call} {e} operators | "+" e {e} operators | ε
//! ```

use super::corner::{after_corner, expand_left_corners, left_corner};
use super::lowered::{Lowered, Production, Role, Test, nonterminal_of};
use super::operands::{Operands, associativity, ends_with_operand};
use super::step::Step;
use ll1_model::analysis::{NonterminalId, Sets};
use ll1_model::base::{CollectVec, IdSet, TokenSet};
use ll1_model::grammar::{Associativity, Grammar, RuleId};

/// A rule with levels.
pub(super) struct OperatorRule {
    pub rule: RuleId,
    pub seeds: NonterminalId,
    pub operators: NonterminalId,
    /// As they were written, each with the power of its level.
    alternatives: Vec<Production>,
}

pub(super) fn climb(lowered: &mut Lowered, grammar: &Grammar) -> Vec<OperatorRule> {
    let operator_rules = grammar.rules.entries().filter(|(_, rule)| !rule.levels.is_empty()).map(|(id, rule)| {
        let [seeds, operators] = [Role::Seeds, Role::Operators].map(|it| lowered.add_nonterminal(id, it, rule.place));
        let operator_rule =
            OperatorRule { rule: id, seeds, operators, alternatives: lowered.productions_of(nonterminal_of(id)) };
        operator_rule.fill(lowered, grammar, operator_rule.alternatives.clone());
        lowered.chain(operator_rule.own(), &[seeds, operators]);
        operator_rule
    });
    operator_rules.collect_vec()
}

/// Makes a prefix operator of each rule or group that stands alone on a level other than the first.
pub(super) fn adopt_prefixes(mut lowered: Lowered, grammar: &Grammar, operator_rules: &[OperatorRule]) -> Lowered {
    if operator_rules.iter().all(|operator_rule| operator_rule.lone_seeds(&lowered, grammar).is_empty()) {
        return lowered;
    }
    lowered = lowered.with_cfg(grammar, |_| true);
    let sets = Sets::new(&lowered.cfg);
    for operator_rule in
        operator_rules.iter().filter(|operator_rule| operator_rule.has_open_operator(&lowered, &sets)).collect_vec()
    {
        let (mut seeds, mut operands) =
            (lowered.productions_of(operator_rule.seeds), Operands::new(grammar, operator_rule.rule));
        for (at, power) in operator_rule.lone_seeds(&lowered, grammar) {
            operands.set_power(&mut lowered, &mut seeds[at], power);
        }
        lowered.replace(operator_rule.seeds, seeds);
    }
    lowered
}

/// Where one rule with levels has been expanded within another, only its operators show what follows it. Tells the
/// analysis that the same can follow its operands, and returns whether there is such a rule.
pub(super) fn follow_operands(lowered: &mut Lowered, operator_rules: &[OperatorRule]) -> bool {
    let is_expanded = |production: &Production| {
        let mut named = production.symbols().filter_map(Step::nonterminal).map(|id| &lowered.nonterminals[id]);
        named.any(|it| it.role == Role::Operators && it.rule != lowered.nonterminals[production.lhs].rule)
    };
    if operator_rules.len() < 2 || !lowered.productions.iter().any(is_expanded) {
        return false;
    }
    let follow = Sets::new(&lowered.cfg).follow;
    for operator_rule in operator_rules {
        let place = lowered.nonterminals[operator_rule.own()].place;
        for token in follow[operator_rule.operators].without(&follow[operator_rule.own()]).iter() {
            lowered.add_follow_witness(operator_rule.own(), place, &[Step::Token { token, keep: None }]);
        }
    }
    true
}

impl OperatorRule {
    pub fn own(&self) -> NonterminalId {
        nonterminal_of(self.rule)
    }

    /// Sorts the alternatives into seeds and operators.
    fn fill(&self, lowered: &mut Lowered, grammar: &Grammar, alternatives: Vec<Production>) {
        let (rule, mut seeds, mut operators) = (&grammar.rules[self.rule], Vec::new(), Vec::new());
        for production in alternatives {
            if left_corner(&production) != Some(self.own()) {
                seeds.push(Production { power: None, ..production });
                continue;
            }
            let mut steps = after_corner(&production.steps);
            let is_binary = steps.iter().any(|step| matches!(step, Step::Operand { .. }));
            if let Some(power) = production.power
                && is_binary
                && associativity(rule, power) == Some(Associativity::Neither)
            {
                let check = lowered.add_nonterminal(self.rule, Role::Check, production.place);
                let tests = vec![Test::NoOperator(self.operators, power)];
                lowered.add(Production { tests, ..Production::new(check, production.place, Vec::new()) });
                steps.push(Step::helper(check));
            }
            steps.push(Step::helper(self.operators));
            operators.push(Production { steps, ..production });
        }
        operators.push(Production::stop(self.operators, rule.place, Vec::new()));
        lowered.replace(self.seeds, seeds);
        lowered.replace(self.operators, operators);
    }

    /// Expands the other members of a cycle, which have none among themselves, until each alternative begins with this
    /// rule or outside the cycle. Fails if the allowance runs out.
    pub fn adopt_cycle(
        &self,
        lowered: &mut Lowered,
        grammar: &Grammar,
        cycle: &IdSet<NonterminalId>,
        allowance: &mut usize,
    ) -> Option<()> {
        let (rule, mut operands) = (&grammar.rules[self.rule], Operands::new(grammar, self.rule));
        let mut alternatives = Vec::new();
        for written in &self.alternatives {
            let expands = |id| id != self.own() && (cycle.contains(id) || lowered.nonterminals[id].role == Role::Seeds);
            let power = written.power.filter(|_| left_corner(written).is_some_and(expands));
            for mut production in expand_left_corners(lowered, written.clone(), expands, allowance)? {
                let is_operator = left_corner(&production) == Some(self.own());
                let is_prefix = |&power: &u32| (power as usize) < rule.levels.len() && written.symbols().count() == 1;
                if let Some(power) = power.filter(|power| is_operator || is_prefix(power)) {
                    operands.set_power(lowered, &mut production, power);
                    if is_operator && associativity(rule, power).is_none() && ends_with_operand(lowered, &production) {
                        lowered.unassociated.push((self.rule, production.place));
                    }
                }
                alternatives.push(production);
            }
        }
        self.fill(lowered, grammar, alternatives);
        Some(())
    }

    /// Among the seeds, the place and power of each that was written as one nonterminal, below the first level.
    fn lone_seeds(&self, lowered: &Lowered, grammar: &Grammar) -> Vec<(usize, u32)> {
        let top = grammar.rules[self.rule].levels.len() as u32;
        let is_lone = |it: &&Production| it.power < Some(top) && left_corner(it).is_some() && it.symbols().count() == 1;
        let seeds = &lowered.nonterminals[self.seeds].productions;
        let find = |written: &Production| {
            let is_same = |seed: &Production| seed.place == written.place && seed.steps == written.steps;
            seeds.iter().position(|&seed| is_same(&lowered.productions[seed])).zip(written.power)
        };
        self.alternatives.iter().filter(is_lone).filter_map(find).collect_vec()
    }

    /// Whether some operator has no mark that says to take it. If all have one, the author has settled that a rule
    /// which ends with this one takes all that it can.
    fn has_open_operator(&self, lowered: &Lowered, sets: &Sets) -> bool {
        let (mut open, mut greedy) = (TokenSet::new(), TokenSet::new());
        for operator in lowered.productions_of(self.operators) {
            let first = sets.first_of(operator.steps.iter().filter_map(Step::symbol)).0;
            let inner = left_corner(&operator).map_or_else(Vec::new, |id| lowered.productions_of(id));
            if operator.greedy.is_some() {
                greedy.add(&first);
            } else if inner.iter().chain([&operator]).all(|it| it.tests.is_empty()) {
                open.add(&first);
            }
        }
        !open.without(&greedy).is_empty()
    }
}
