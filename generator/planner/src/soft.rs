//! Which soft tokens can come where.

use ll1_decider::machine::{Machine, Next};
use ll1_model::base::{CollectVec, Id, IdVec, TokenId};
use ll1_model::grammar::Grammar;

pub struct SoftTokens {
    /// Each one's bit in a set of them.
    pub bits: IdVec<TokenId, Option<u32>>,
    pub count: usize,
    /// For each state, those that it can read first, and whether it can return without reading.
    first: Vec<(Vec<u32>, bool)>,
}

impl SoftTokens {
    pub(super) fn new(grammar: &Grammar, machine: &Machine) -> Self {
        let mut count = 0;
        let bit = |token: &ll1_model::grammar::Token| {
            count += usize::from(token.soft);
            token.soft.then(|| count as u32 - 1)
        };
        let bits: IdVec<TokenId, _> = grammar.tokens.iter().map(bit).collect();
        let sets = machine.sets.first.iter().zip(machine.sets.nullable.iter()).filter(|_| count > 0);
        let first = sets
            .map(|(first, &nullable)| (first.iter().filter_map(|token| bits[token]).collect_vec(), nullable))
            .collect_vec();
        Self { bits, count, first }
    }

    /// The bits of those that can come next in this procedure, and whether those that follow it can too.
    pub fn before(&self, next: &Next) -> (&[u32], bool) {
        match next {
            Next::Goto { state, .. } => {
                self.first.get(state.index()).map_or((&[], false), |(bits, open)| (bits, *open))
            }
            Next::Return(_) => (&[], true),
        }
    }
}
