//! FIRST and FOLLOW, as the least solution of inclusions between sets.

use super::{Cfg, NonterminalId, ProductionId, Symbol};
use crate::base::{Id, IdVec, TokenId, TokenSet, graph};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum SetName {
    First(NonterminalId),
    Follow(NonterminalId),
}

/// The smaller side of an inclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subset {
    Token(TokenId),
    Set(SetName),
}

/// `subset ⊆ set`, because of a production or else of [`Cfg::followed_by`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inclusion {
    pub subset: Subset,
    pub set: SetName,
    pub production: Option<ProductionId>,
}

/// Passes every inclusion that defines FIRST and FOLLOW to `found`.
pub fn inclusions(cfg: &Cfg, nullable: &IdVec<NonterminalId, bool>, mut found: impl FnMut(Inclusion)) {
    for &(start, token) in &cfg.followed_by {
        found(Inclusion { subset: Subset::Token(token), set: SetName::Follow(start), production: None });
    }
    for (id, production) in cfg.productions.entries() {
        // Puts what `symbols` can begin with, or else `after`, into `set`.
        let mut include = |set, symbols: &[Symbol], after: Option<SetName>| {
            let mut add = |subset| found(Inclusion { subset, set, production: Some(id) });
            for &symbol in symbols {
                match symbol {
                    Symbol::Terminal(token) => return add(Subset::Token(token)),
                    Symbol::Nonterminal(next) | Symbol::Operand(next) => {
                        add(Subset::Set(SetName::First(next)));
                        if !nullable[next] {
                            return;
                        }
                    }
                }
            }
            if let Some(after) = after {
                add(Subset::Set(after));
            }
        };
        include(SetName::First(production.lhs), &production.rhs, None);
        for (at, &symbol) in production.rhs.iter().enumerate() {
            if let Symbol::Nonterminal(inner) = symbol {
                include(SetName::Follow(inner), &production.rhs[at + 1..], Some(SetName::Follow(production.lhs)));
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: IdVec<NonterminalId, bool>,
    /// Without ε, which `nullable` tells.
    pub first: IdVec<NonterminalId, TokenSet>,
    pub follow: IdVec<NonterminalId, TokenSet>,
}

impl Sets {
    pub fn new(cfg: &Cfg) -> Self {
        // A run of nullable symbols makes an inclusion for each pair of them, so long productions are cut up first.
        let (count, cfg) = (cfg.nonterminals, &*cfg.cut_up());
        let nullable = cfg.nullable();
        let node = |name| match name {
            SetName::First(id) => id.index(),
            SetName::Follow(id) => cfg.nonterminals + id.index(),
        };
        let mut sets = vec![TokenSet::new(); 2 * cfg.nonterminals];
        let mut subsets = vec![Vec::new(); sets.len()];
        inclusions(cfg, &nullable, |inclusion| match inclusion.subset {
            Subset::Token(token) => _ = sets[node(inclusion.set)].insert(token),
            Subset::Set(subset) => subsets[node(inclusion.set)].push(node(subset)),
        });
        graph::solve_inclusions(&mut sets, &subsets);
        let follow = sets.drain(cfg.nonterminals..).take(count).collect();
        sets.truncate(count);
        Self { nullable: nullable.iter().copied().take(count).collect(), first: sets.into(), follow }
    }

    /// FIRST of a string of symbols, and whether the string is nullable.
    pub fn first_of(&self, symbols: impl IntoIterator<Item = Symbol>) -> (TokenSet, bool) {
        let mut first = TokenSet::new();
        let nullable = symbols.into_iter().all(|symbol| match symbol {
            Symbol::Terminal(token) => {
                first.insert(token);
                false
            }
            Symbol::Nonterminal(id) | Symbol::Operand(id) => {
                first.add(&self.first[id]);
                self.nullable[id]
            }
        });
        (first, nullable)
    }
}
