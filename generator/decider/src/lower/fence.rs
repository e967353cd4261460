//! Ends an inner operand at the token that must follow it, where that token is also a binary operator.
//!
//! ```text
//! e = Id | "(" e ")" > e "between" e "and" e > e "and" e
//! ```
//!
//! The middle operand calls a copy of `e` that does not take `and` as an operator. The copy's last operands are the
//! copy again, and those in brackets of their own are the plain rule.

use super::corner::BUDGET;
use super::levels::Ladder;
use super::lowered::{Lowered, Production, Role, Test};
use super::step::Step;
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Map, TokenSet};
use ll1_model::grammar::{Grammar, RuleId};

/// Fails with the rule, if its copies are past the budget.
pub(super) fn fence_operands(lowered: &mut Lowered, grammar: &Grammar, ladder: &Ladder) -> Result<(), RuleId> {
    let operators = lowered.productions_of(ladder.operators);
    let mut binary = TokenSet::new();
    for operator in &operators {
        binary.add(&binary_tokens(lowered, operator));
    }
    if binary.is_empty() {
        return Ok(());
    }
    let (is_ordered, is_greedy) = (grammar.rules[ladder.rule].ordered, operators.iter().any(|it| it.greedy.is_some()));
    let (variants, copies) = Default::default();
    let mut search = FenceSearch { lowered, ladder, binary, is_ordered, is_greedy, variants, copies };
    search.in_place(ladder.seeds);
    search.in_place(ladder.operators);
    let copies = search.copies;
    if copies.len() * (operators.len() + lowered.nonterminals[ladder.seeds].productions.len()) > BUDGET {
        return Err(ladder.rule);
    }
    for (fence, copy) in copies {
        Copier { lowered, ladder, copy, renamed: Map::new() }.fill(&fence);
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
struct FenceSearch<'a> {
    lowered: &'a mut Lowered,
    ladder: &'a Ladder,
    binary: TokenSet,
    is_ordered: bool,
    is_greedy: bool,
    variants: Map<(NonterminalId, Ahead), NonterminalId>,
    /// The copies, still without productions, and their fences.
    copies: Vec<(TokenSet, NonterminalId)>,
}

impl FenceSearch<'_> {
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
                let is_rule = [step.nonterminal() == Some(self.ladder.own()), ahead.is_rule[0]];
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
            Role::Rule if id == self.ladder.own() => self.copy(&ahead).unwrap_or(id),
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
            Role::Loop | Role::AfterSeparator if nonterminal.rule == self.ladder.rule => {
                self.in_place(id);
                id
            }
            _ => id,
        }
    }

    /// The copy for an operand, if it gets a fence.
    fn copy(&mut self, ahead: &Ahead) -> Option<NonterminalId> {
        let fence = ahead.tokens.intersection(&self.binary);
        // No input is lost if the next operand can take over all that the fence cuts off. A greedy operator never
        // leaves its token to what follows, so there only an operand that could end at another token has any to lose.
        let is_whole = fence == ahead.tokens;
        if fence.is_empty() || (self.is_ordered && !(is_whole && ahead.is_rule[1])) || (self.is_greedy && !is_whole) {
            return None;
        }
        if let Some(&(_, copy)) = self.copies.iter().find(|(known, _)| *known == fence) {
            return Some(copy);
        }
        let place = self.lowered.nonterminals[self.ladder.own()].place;
        let copy = self.lowered.add_nonterminal(self.ladder.rule, Role::Rule, place);
        self.copies.push((fence, copy));
        Some(copy)
    }
}

/// Gives one copy its productions.
struct Copier<'a> {
    lowered: &'a mut Lowered,
    ladder: &'a Ladder,
    copy: NonterminalId,
    /// What stands for each helper in the copy.
    renamed: Map<NonterminalId, NonterminalId>,
}

impl Copier<'_> {
    fn fill(mut self, fence: &TokenSet) {
        let (ladder, place) = (self.ladder, self.lowered.nonterminals[self.copy].place);
        let [seeds, operators] =
            [Role::Seeds, Role::Operators].map(|it| self.lowered.add_nonterminal(ladder.rule, it, place));
        self.lowered.chain(self.copy, &[seeds, operators]);
        self.renamed.insert(ladder.operators, operators);
        let productions = self.productions(ladder.seeds);
        self.lowered.replace(seeds, productions);
        let mut productions = self.productions(ladder.operators);
        productions.retain_mut(|operator| {
            let tokens = binary_tokens(self.lowered, operator);
            operator.fence = tokens.intersection(fence);
            // One that has no token left is never taken.
            tokens.is_empty() || operator.fence != tokens
        });
        self.lowered.replace(operators, productions);

        let witnesses = self.lowered.nonterminals.entries().filter(|(_, it)| it.role == Role::Witness);
        for witness in witnesses.flat_map(|(id, _)| self.lowered.productions_of(id)).collect_vec() {
            if witness.steps[0].nonterminal() == Some(ladder.own()) {
                self.lowered.add_witness(self.copy, witness.place, &witness.steps[1..]);
            }
        }
    }

    fn productions(&mut self, id: NonterminalId) -> Vec<Production> {
        let mut productions = self.lowered.productions_of(id);
        for step in productions.iter_mut().flat_map(|production| &mut production.steps) {
            match step {
                Step::Operand { id, .. } if *id == self.ladder.own() => *id = self.copy,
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
        let lhs = self.lowered.add_nonterminal(self.ladder.rule, Role::Check, production.place);
        self.lowered.add(Production { lhs, tests, ..production });
        Some(lhs)
    }
}
