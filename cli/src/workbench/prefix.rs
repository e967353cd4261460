//! How far some tokens fit a string of symbols, by Earley's algorithm.

use super::named::Named;
use ll1_model::analysis::{ProductionId, Symbol};
use ll1_model::base::TokenId;
use std::collections::HashSet;

/// A point in a production, or else in the symbols themselves, and the token at which that began.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: Option<ProductionId>,
    dot: usize,
    origin: usize,
}

/// How many of the tokens can begin what the symbols derive. Whatever comes after the last symbol fits.
pub fn fitting(grammar: &Named, symbols: &[Symbol], tokens: &[TokenId]) -> usize {
    let next =
        |item: &Item| item.production.map_or(symbols, |id| &grammar.cfg.productions[id].rhs).get(item.dot).copied();
    let advanced = |item: &Item| Item { dot: item.dot + 1, ..*item };
    let (mut sets, mut work) = (Vec::<Vec<Item>>::new(), vec![Item { production: None, dot: 0, origin: 0 }]);
    for (at, &token) in tokens.iter().enumerate() {
        let (mut seen, mut scanned) = (HashSet::new(), Vec::new());
        while let Some(item) = work.pop() {
            match (next(&item), item.production) {
                _ if !seen.insert(item) => {}
                (Some(Symbol::Terminal(wanted)), _) => scanned.extend((wanted == token).then(|| advanced(&item))),
                (Some(Symbol::Nonterminal(id) | Symbol::Operand(id)), _) => {
                    work.extend(grammar.table.cell(id, token).map(|it| Item {
                        production: Some(it),
                        dot: 0,
                        origin: at,
                    }));
                    work.extend(grammar.sets.nullable[id].then(|| advanced(&item)));
                }
                (None, Some(done)) => {
                    let lhs = Some(grammar.cfg.productions[done].lhs);
                    let callers = sets.get(item.origin).into_iter().flatten();
                    work.extend(callers.filter(|it| next(it).and_then(Symbol::nonterminal) == lhs).map(advanced));
                }
                (None, None) => return tokens.len(),
            }
        }
        if scanned.is_empty() {
            return at;
        }
        sets.push(Vec::from_iter(seen));
        work = scanned;
    }
    tokens.len()
}
