//! FIRST and FOLLOW of the rules, as a hover shows them.

use super::markdown::code_span;
use ll1_decider::lower::{Lowered, nonterminal_of};
use ll1_model::analysis::Sets;
use ll1_model::base::{IdVec, TokenId, TokenSet};
use ll1_model::grammar::Grammar;

const MAX_INSTANCES: usize = 4;

/// The sets of the grammar as written, by name, so that they outlive the version they came from.
#[derive(Default)]
pub struct RuleSets {
    tokens: IdVec<TokenId, String>,
    rules: Vec<Entry>,
}

struct Entry {
    name: String,
    nullable: bool,
    first: TokenSet,
    follow: TokenSet,
}

impl RuleSets {
    pub fn new(grammar: &Grammar) -> Self {
        let mut sets = Sets::new(&Lowered::as_written(grammar).cfg);
        let rules = grammar.rules.entries().map(|(id, rule)| Entry {
            name: rule.name.clone(),
            nullable: sets.nullable[nonterminal_of(id)],
            first: std::mem::take(&mut sets.first[nonterminal_of(id)]),
            follow: std::mem::take(&mut sets.follow[nonterminal_of(id)]),
        });
        Self { rules: rules.collect(), tokens: grammar.tokens.iter().map(|token| token.name.clone()).collect() }
    }

    /// The sets of a rule, or of the first few instances of one with parameters.
    pub fn describe(&self, name: &str) -> Vec<String> {
        let spell = |set: &TokenSet, empty: bool| {
            let names: Vec<_> = set.iter().map(|id| &*self.tokens[id]).chain(empty.then_some("ε")).collect();
            if names.is_empty() { "nothing".into() } else { code_span(&names.join(" ")) }
        };
        let instances = self.rules.iter().filter(|entry| entry.name.split('<').next() == Some(name));
        let describe = |entry: &Entry| {
            let of = if entry.name == name { String::new() } else { format!(" of {}", code_span(&entry.name)) };
            let (first, follow) = (spell(&entry.first, entry.nullable), spell(&entry.follow, false));
            format!("**FIRST**{of}: {first}\n\n**FOLLOW**{of}: {follow}")
        };
        instances.take(MAX_INSTANCES).map(describe).collect()
    }
}
