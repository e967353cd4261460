//! How to see that an operator of one level comes next, which a level that does not chain has to know.

use crate::lower::{Lowered, Role};
use ll1_model::analysis::{NonterminalId, Sets, Symbol};
use ll1_model::base::{CollectVec, TokenId, TokenSet};

/// The most tokens in one opening.
const LONGEST: usize = 4;
/// Past so many openings, the rest are cut short.
const MOST: usize = 32;

/// Sequences of lists of tokens. Each is one token long, unless something else may begin with that token.
pub fn of_level(lowered: &Lowered, sets: &Sets, operators: NonterminalId, power: u32) -> Vec<Vec<Vec<TokenId>>> {
    let rhs = |id| &lowered.cfg.productions[id].rhs;
    let first = |id| sets.first_of(rhs(id).iter().copied()).0.without(&lowered.productions[id].terminators);
    let (own, others): (Vec<_>, Vec<_>) = lowered.nonterminals[operators]
        .productions
        .iter()
        .copied()
        .partition(|&id| lowered.productions[id].power == Some(power));
    let (mut plain, mut shared, mut openings) = (TokenSet::new(), sets.follow[operators].clone(), Vec::new());
    others.into_iter().for_each(|id| _ = shared.add(&first(id)));
    for id in own {
        plain.add(&first(id).without(&shared));
        let mut work = vec![(Vec::new(), rhs(id).clone())];
        while let Some((mut opening, rest)) = work.pop().filter(|_| first(id).meets(&shared)) {
            let is_open = opening.len() + 1 < LONGEST && openings.len() + work.len() < MOST;
            match rest.split_first() {
                Some((&Symbol::Nonterminal(helper), after))
                    if is_open && matches!(lowered.nonterminals[helper].role, Role::Group | Role::Option) =>
                {
                    work.extend(
                        lowered.nonterminals[helper]
                            .productions
                            .iter()
                            .map(|&id| (opening.clone(), [rhs(id), after].concat())),
                    );
                }
                Some((&Symbol::Terminal(token), after)) if is_open => {
                    opening.push(vec![token]);
                    work.push((opening, after.to_vec()));
                }
                _ => {
                    let (next, nullable) = sets.first_of(rest);
                    opening.extend((!nullable).then(|| next.iter().collect_vec()));
                    if let Some(tokens) = opening.first_mut() {
                        tokens.retain(|&token| shared.contains(token) && first(id).contains(token));
                    }
                    openings.extend(opening.first().is_some_and(|tokens| !tokens.is_empty()).then_some(opening));
                }
            }
        }
    }
    openings.extend((!plain.is_empty()).then(|| vec![plain.iter().collect_vec()]));
    openings
}
