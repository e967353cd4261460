//! The predictive table.

use super::{Cfg, NonterminalId, ProductionId, Sets};
use crate::base::{IdVec, TokenId, TokenSet};

/// Two productions of one nonterminal that the next token cannot tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub productions: [ProductionId; 2],
    pub tokens: TokenSet,
}

/// The table, stored by production: a cell holds those of its row whose lookahead has its token.
#[derive(Clone, Debug)]
pub struct Table {
    pub rows: IdVec<NonterminalId, Vec<ProductionId>>,
    pub lookahead: IdVec<ProductionId, TokenSet>,
}

impl Table {
    pub fn new(cfg: &Cfg, sets: &Sets) -> Self {
        let lookahead = cfg.productions.iter().map(|production| {
            let (mut tokens, nullable) = sets.first_of(production.rhs.iter().copied());
            if nullable {
                tokens.add(&sets.follow[production.lhs]);
            }
            tokens
        });
        Self { rows: cfg.by_lhs(), lookahead: lookahead.collect() }
    }

    pub fn cell(&self, row: NonterminalId, token: TokenId) -> impl Iterator<Item = ProductionId> + '_ {
        self.rows[row].iter().copied().filter(move |&id| self.lookahead[id].contains(token))
    }

    /// Pairs each production with the first one before it to claim each of its tokens.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for row in self.rows.iter().filter(|row| row.len() > 1) {
            let mut claimed = TokenSet::new();
            for &later in row {
                let mut contested = self.lookahead[later].intersection(&claimed);
                for &earlier in row {
                    if contested.is_empty() {
                        break;
                    }
                    let tokens = contested.intersection(&self.lookahead[earlier]);
                    if !tokens.is_empty() {
                        contested = contested.without(&tokens);
                        conflicts.push(Conflict { productions: [earlier, later], tokens });
                    }
                }
                claimed.add(&self.lookahead[later]);
            }
        }
        conflicts
    }
}
