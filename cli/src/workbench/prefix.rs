//! How far some tokens fit a string of symbols, by Earley's algorithm.

use super::named::Named;
use ll1_model::analysis::{ProductionId, Symbol};
use ll1_model::base::TokenId;
use std::collections::{HashMap, HashSet};

/// An ambiguous grammar can make cubic work of a few tokens.
const MOST_ITEMS: usize = 20_000;

/// How many tokens fit.
pub enum Fit {
    /// The next one does not.
    Exactly(usize),
    /// That is all of them, or as far as was looked.
    AtLeast(usize),
}

/// A point in a production, or else in the symbols themselves, and the token at which that began.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: Option<ProductionId>,
    dot: usize,
    origin: usize,
}

/// How many of the tokens can begin what the symbols derive.
pub fn fitting(grammar: &Named, symbols: &[Symbol], tokens: &[TokenId]) -> Fit {
    let next =
        |item: &Item| item.production.map_or(symbols, |id| &grammar.cfg.productions[id].rhs).get(item.dot).copied();
    let advanced = |item: &Item| Item { dot: item.dot + 1, ..*item };
    let (mut sets, mut work) =
        (Vec::<HashMap<_, Vec<Item>>>::new(), vec![Item { production: None, dot: 0, origin: 0 }]);
    let mut items = 0;
    for (at, &token) in tokens.iter().enumerate() {
        let (mut seen, mut scanned, mut callers) = (HashSet::new(), Vec::new(), HashMap::<_, Vec<_>>::new());
        while let Some(item) = work.pop() {
            items += 1;
            match (next(&item), item.production) {
                _ if items > MOST_ITEMS => return Fit::AtLeast(at),
                _ if !seen.insert(item) => {}
                (Some(Symbol::Terminal(wanted)), _) => scanned.extend((wanted == token).then(|| advanced(&item))),
                (Some(Symbol::Nonterminal(id) | Symbol::Operand(id)), _) => {
                    if !callers.contains_key(&id) {
                        work.extend(grammar.table.cell(id, token).map(|it| Item {
                            production: Some(it),
                            dot: 0,
                            origin: at,
                        }));
                    }
                    callers.entry(id).or_default().push(advanced(&item));
                    work.extend(grammar.sets.nullable[id].then(|| advanced(&item)));
                }
                (None, Some(done)) => {
                    let lhs = grammar.cfg.productions[done].lhs;
                    work.extend(sets.get(item.origin).and_then(|callers| callers.get(&lhs)).into_iter().flatten());
                }
                (None, None) => return Fit::AtLeast(at),
            }
        }
        if scanned.is_empty() {
            return Fit::Exactly(at);
        }
        sets.push(callers);
        work = scanned;
    }
    Fit::AtLeast(tokens.len())
}
