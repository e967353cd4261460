//! Finds where an option or a loop competes only with itself, as in `s = "if" c s ("else" s)? | …`.
//!
//! If `else` can follow the option only as the start of the same option further out, then whatever the outer one would
//! take, the inner one can take in its place. Going on loses no input, and needs no lookahead.

use crate::lower::{Lowered, Role};
use ll1_model::analysis::{NonterminalId, ProductionId, Sets, Symbol};
use ll1_model::base::{IdSet, IdVec, TokenSet};
use ll1_model::grammar::{Associativity, Grammar};

pub struct DanglingElse<'a> {
    lowered: &'a Lowered,
    sets: &'a Sets,
    /// Where each nonterminal stands, other than as an operand.
    uses: IdVec<NonterminalId, Vec<(ProductionId, usize)>>,
}

impl<'a> DanglingElse<'a> {
    pub fn new(lowered: &'a Lowered, sets: &'a Sets) -> Self {
        let mut uses = IdVec::filled(Vec::new(), lowered.nonterminals.len());
        for (id, production) in lowered.cfg.productions.entries() {
            for (at, &symbol) in production.rhs.iter().enumerate() {
                if let Symbol::Nonterminal(used) = symbol {
                    uses[used].push((id, at));
                }
            }
        }
        Self { lowered, sets, uses }
    }

    /// The tokens that begin a helper, and follow it only where they begin it again.
    pub fn of(&self, grammar: &Grammar, helper: NonterminalId) -> TokenSet {
        let (lowered, nonterminal) = (self.lowered, &self.lowered.nonterminals[helper]);
        // A guard, a terminator or a level that does not chain may refuse the inner one what it allows the outer.
        let is_free = |&id: &ProductionId| {
            lowered.productions[id].tests.is_empty() && lowered.productions[id].terminators.is_empty()
        };
        let chains =
            || grammar.rules[nonterminal.rule].levels.iter().all(|it| it.associativity != Some(Associativity::Neither));
        if !nonterminal.productions.iter().all(is_free) || (nonterminal.role == Role::Operators && !chains()) {
            return TokenSet::new();
        }
        let mut tokens = self.sets.first[helper].intersection(&self.sets.follow[helper]);
        let (mut ended, mut work) = (IdSet::new(), vec![helper]);
        while let Some(id) = work.pop().filter(|_| !tokens.is_empty()) {
            for &(production, at) in &self.uses[id] {
                let production = &lowered.cfg.productions[production];
                let others = production.rhs[at + 1..].iter().copied().filter(|&it| it != Symbol::Nonterminal(helper));
                let (first, nullable) = self.sets.first_of(others);
                tokens = tokens.without(&first);
                if nullable && ended.insert(production.lhs) {
                    work.push(production.lhs);
                }
            }
        }
        tokens
    }
}
