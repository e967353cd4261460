//! Finds the groups, options and loops that are spelled alike, so that readings through them can be seen to agree.

use crate::lower::{Lowered, Role, Step};
use ll1_model::analysis::{NonterminalId, ProductionId, Symbol};
use ll1_model::base::{IdVec, Map, TokenSet};

/// A piece of a helper's productions.
#[derive(PartialEq, Eq, Hash)]
enum KeyPart<'a> {
    /// A production begins, which is not taken on these tokens.
    Production(&'a TokenSet),
    Symbol(Symbol),
    Operand(NonterminalId, u32),
    Itself,
}

/// For each nonterminal, the first that has the same productions. An inner helper mostly comes before an outer one.
pub fn find(lowered: &Lowered, yields: &IdVec<ProductionId, TokenSet>) -> IdVec<NonterminalId, NonterminalId> {
    let mut alike: IdVec<NonterminalId, _> = lowered.nonterminals.ids().collect();
    let mut first = Map::new();
    for (own, nonterminal) in lowered.nonterminals.entries() {
        let is_plain = nonterminal.productions.iter().all(|&id| lowered.productions[id].tests.is_empty());
        if !is_plain || !matches!(nonterminal.role, Role::Group | Role::Option | Role::Loop) {
            continue;
        }
        let mut spelling = Vec::new();
        for &id in &nonterminal.productions {
            spelling.push(KeyPart::Production(&yields[id]));
            for step in &lowered.productions[id].steps {
                spelling.push(match *step {
                    Step::Token { token, .. } => KeyPart::Symbol(Symbol::Terminal(token)),
                    Step::Nonterminal { id, .. } if id == own => KeyPart::Itself,
                    Step::Nonterminal { id, .. } => KeyPart::Symbol(Symbol::Nonterminal(alike[id])),
                    Step::Operand { id, power, .. } => KeyPart::Operand(id, power),
                    Step::Semantic(_) => continue,
                });
            }
        }
        alike[own] = *first.entry(spelling).or_insert(own);
    }
    alike
}
