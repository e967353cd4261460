//! Ends an inner operand at the token that must follow it, its *terminator*, where that is also a binary operator.
//!
//! ```text
//! e = Id | "(" e ")" > e "between" e "and" e > e "and" e
//! ```
//!
//! The middle operand calls a copy of `e` that does not take `and` as an operator. The copy's last operands are the
//! copy again, and those in brackets of their own are the plain rule.

use super::corner::BUDGET;
use super::levels::OperatorRule;
use super::lowered::{Lowered, Production, Role, Test};
use super::step::Step;
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Map, TokenSet};
use ll1_model::grammar::{Grammar, RuleId};

/// Fails with the rule, if its copies are past the budget.
pub(super) fn terminate_operands(
    lowered: &mut Lowered,
    grammar: &Grammar,
    operator_rule: &OperatorRule,
) -> Result<(), RuleId> {
    let operators = lowered.productions_of(operator_rule.operators);
    let mut binary = TokenSet::new();
    for operator in &operators {
        binary.add(&binary_tokens(lowered, operator));
    }
    if binary.is_empty() {
        return Ok(());
    }
    let (is_ordered, is_greedy) =
        (grammar.rules[operator_rule.rule].ordered, operators.iter().any(|it| it.greedy.is_some()));
    let (variants, copies) = Default::default();
    let mut search = TerminatorSearch { lowered, operator_rule, binary, is_ordered, is_greedy, variants, copies };
    search.in_place(operator_rule.seeds);
    search.in_place(operator_rule.operators);
    let copies = search.copies;
    if copies.len() * (operators.len() + lowered.nonterminals[operator_rule.seeds].productions.len()) > BUDGET {
        return Err(operator_rule.rule);
    }
    for (terminators, copy) in copies {
        Copier { lowered, operator_rule, copy, renamed: Map::new() }.fill(&terminators);
    }
    Ok(())
}

/// The tokens of a step that is one token, or a plain choice of tokens. Otherwise none.
fn single_tokens(lowered: &Lowered, step: &Step) -> TokenSet {
    let only_token = |production: &Production| match production.symbols().collect_vec()[..] {
        [&Step::Token { token, .. }] if production.tests.is_empty() => Some(token),
        _ => None,
    };
    match *step {
        Step::Token { token, .. } => [token].into_iter().collect(),
        Step::Nonterminal { id, .. } => {
            let tokens = lowered.nonterminals[id].productions.iter().map(|&id| only_token(&lowered.productions[id]));
            tokens.collect::<Option<_>>().unwrap_or_default()
        }
        _ => TokenSet::new(),
    }
}

/// Each `T` for which the operator is `e T e`, with no guard.
fn binary_tokens(lowered: &Lowered, operator: &Production) -> TokenSet {
    let is_check = |step: &&Step| step.nonterminal().is_some_and(|id| lowered.nonterminals[id].role == Role::Check);
    match operator.symbols().filter(|step| !is_check(step)).collect_vec()[..] {
        [sign, Step::Operand { .. }, _operators] if operator.tests.is_empty() => single_tokens(lowered, sign),
        _ => TokenSet::new(),
    }
}

/// What comes after a step.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Ahead {
    /// Empty unless the next symbol is a single token.
    tokens: TokenSet,
    /// Whether the next symbol, and the one after it, is the rule itself.
    is_rule: [bool; 2],
}

/// Points the inner operands at their copies.
struct TerminatorSearch<'a> {
    lowered: &'a mut Lowered,
    operator_rule: &'a OperatorRule,
    binary: TokenSet,
    is_ordered: bool,
    is_greedy: bool,
    variants: Map<(NonterminalId, Ahead), NonterminalId>,
    /// The copies, still without productions, and their terminators.
    copies: Vec<(TokenSet, NonterminalId)>,
}

impl TerminatorSearch<'_> {
    fn in_place(&mut self, id: NonterminalId) {
        if self.variants.insert((id, Ahead::default()), id).is_none() {
            let productions = self.productions(id, &Ahead::default());
            self.lowered.replace(id, productions);
        }
    }

    fn productions(&mut self, id: NonterminalId, after: &Ahead) -> Vec<Production> {
        let mut productions = self.lowered.productions_of(id);
        for production in &mut productions {
            let mut ahead = after.clone();
            for step in production.steps.iter_mut().rev().filter(|step| step.symbol().is_some()) {
                let is_rule = [step.nonterminal() == Some(self.operator_rule.own()), ahead.is_rule[0]];
                let tokens = single_tokens(self.lowered, step);
                if let Step::Nonterminal { id, .. } = step {
                    *id = self.callee(*id, ahead);
                }
                ahead = Ahead { tokens, is_rule };
            }
        }
        productions
    }

    fn callee(&mut self, id: NonterminalId, ahead: Ahead) -> NonterminalId {
        let nonterminal = &self.lowered.nonterminals[id];
        match nonterminal.role {
            Role::Rule if id == self.operator_rule.own() => self.copy(&ahead).unwrap_or(id),
            Role::Group | Role::Option => {
                let key = (id, ahead);
                if let Some(&known) = self.variants.get(&key) {
                    return known;
                }
                let productions = self.productions(id, &key.1);
                let variant = self.lowered.variant(id, productions);
                self.variants.insert(key, variant);
                variant
            }
            // What follows a loop does not count within it, since another round may come first.
            Role::Loop | Role::AfterSeparator if nonterminal.rule == self.operator_rule.rule => {
                self.in_place(id);
                id
            }
            _ => id,
        }
    }

    /// The copy for an operand, if it gets a terminator.
    fn copy(&mut self, ahead: &Ahead) -> Option<NonterminalId> {
        let terminators = ahead.tokens.intersection(&self.binary);
        // No input is lost if the next operand can take over all that the terminator cuts off. A greedy operator never
        // leaves its token to what follows, so there only an operand that could end at another token has any to lose.
        let is_whole = terminators == ahead.tokens;
        if terminators.is_empty()
            || (self.is_ordered && !(is_whole && ahead.is_rule[1]))
            || (self.is_greedy && !is_whole)
        {
            return None;
        }
        if let Some(&(_, copy)) = self.copies.iter().find(|(known, _)| *known == terminators) {
            return Some(copy);
        }
        let place = self.lowered.nonterminals[self.operator_rule.own()].place;
        let copy = self.lowered.add_nonterminal(self.operator_rule.rule, Role::Rule, place);
        self.copies.push((terminators, copy));
        Some(copy)
    }
}

/// Gives one copy its productions.
struct Copier<'a> {
    lowered: &'a mut Lowered,
    operator_rule: &'a OperatorRule,
    copy: NonterminalId,
    /// What stands for each helper in the copy.
    renamed: Map<NonterminalId, NonterminalId>,
}

impl Copier<'_> {
    fn fill(mut self, terminators: &TokenSet) {
        let (operator_rule, place) = (self.operator_rule, self.lowered.nonterminals[self.copy].place);
        let [seeds, operators] =
            [Role::Seeds, Role::Operators].map(|it| self.lowered.add_nonterminal(operator_rule.rule, it, place));
        self.lowered.chain(self.copy, &[seeds, operators]);
        self.renamed.insert(operator_rule.operators, operators);
        let productions = self.productions(operator_rule.seeds);
        self.lowered.replace(seeds, productions);
        let mut productions = self.productions(operator_rule.operators);
        productions.retain_mut(|operator| {
            let tokens = binary_tokens(self.lowered, operator);
            operator.terminators = tokens.intersection(terminators);
            // One that has no token left is never taken.
            tokens.is_empty() || operator.terminators != tokens
        });
        self.lowered.replace(operators, productions);

        let witnesses = self.lowered.nonterminals.entries().filter(|(_, it)| it.role == Role::FollowWitness);
        for witness in witnesses.flat_map(|(id, _)| self.lowered.productions_of(id)).collect_vec() {
            if witness.steps[0].nonterminal() == Some(operator_rule.own()) {
                self.lowered.add_follow_witness(self.copy, witness.place, &witness.steps[1..]);
            }
        }
    }

    fn productions(&mut self, id: NonterminalId) -> Vec<Production> {
        let mut productions = self.lowered.productions_of(id);
        for step in productions.iter_mut().flat_map(|production| &mut production.steps) {
            match step {
                Step::Operand { id, .. } if *id == self.operator_rule.own() => *id = self.copy,
                Step::Nonterminal { id, .. } => *id = self.helper(*id),
                _ => {}
            }
        }
        productions
    }

    fn helper(&mut self, id: NonterminalId) -> NonterminalId {
        if let Some(&known) = self.renamed.get(&id) {
            return known;
        }
        let renamed = match self.lowered.nonterminals[id].role {
            Role::Group | Role::Option => {
                let productions = self.productions(id);
                self.lowered.variant(id, productions)
            }
            Role::Check => self.check(id).unwrap_or(id),
            _ => id,
        };
        self.renamed.insert(id, renamed);
        renamed
    }

    /// The check after an operator that does not associate, made to look at the copy's operators.
    fn check(&mut self, id: NonterminalId) -> Option<NonterminalId> {
        let production = self.lowered.productions_of(id).pop()?;
        let &[Test::NoOperator(operators, power)] = &production.tests[..] else { return None };
        let tests = vec![Test::NoOperator(*self.renamed.get(&operators)?, power)];
        let lhs = self.lowered.add_nonterminal(self.operator_rule.rule, Role::Check, production.place);
        self.lowered.add(Production { lhs, tests, ..production });
        Some(lhs)
    }
}
