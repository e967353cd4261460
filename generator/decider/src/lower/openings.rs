//! How to see that an operator of one level comes next, which a level that does not chain has to know.

use super::lowered::{Lowered, Role};
use ll1_model::analysis::{NonterminalId, ProductionId, Sets, Symbol};
use ll1_model::base::{CollectVec, TokenId, TokenSet};
use ll1_model::grammar::Grammar;

/// The most tokens in one opening.
const LONGEST: usize = 4;
/// Past so many openings of one operator, the rest are cut short.
const MOST: usize = 32;

/// The first few tokens of an operator: one from each set in turn.
type Opening = Vec<TokenSet>;

pub struct Openings {
    /// What can be nothing but an operator of the level. Each is one token long, unless something else may begin with that.
    pub sure: Vec<Vec<Vec<TokenId>>>,
    /// The first tokens of all its operators.
    pub first: TokenSet,
    /// Whether `sure` covers those operators.
    pub is_complete: bool,
}

impl Openings {
    pub fn of_level(grammar: &Grammar, lowered: &Lowered, sets: &Sets, operators: NonterminalId, power: u32) -> Self {
        let all = lowered.nonterminals[operators].productions.iter().copied();
        let (own, others): (Vec<_>, Vec<_>) = all.partition(|&id| lowered.productions[id].power == Some(power));
        let mut rivals = others.into_iter().flat_map(|id| of_operator(lowered, sets, id)).collect_vec();
        rivals.push(vec![sets.follow[operators].clone()]);
        let (mut shared, mut found) =
            (TokenSet::new(), Self { sure: Vec::new(), first: TokenSet::new(), is_complete: true });
        rivals.iter().for_each(|rival| _ = shared.add(&rival[0]));
        for mut opening in own.into_iter().flat_map(|id| of_operator(lowered, sets, id)) {
            found.first.add(&opening[0]);
            opening[0] = opening[0].intersection(&shared);
            if rivals.iter().any(|rival| may_agree(grammar, rival, &opening)) {
                found.is_complete = false;
            } else if !opening[0].is_empty() {
                found.sure.push(opening.iter().map(|tokens| tokens.iter().collect_vec()).collect_vec());
            }
        }
        let plain = found.first.without(&shared);
        found.sure.extend((!plain.is_empty()).then(|| vec![plain.iter().collect_vec()]));
        found
    }
}

/// Whether some text may begin with both. After the first token, which has been read, a soft one may be the text of any other.
fn may_agree(grammar: &Grammar, a: &Opening, b: &Opening) -> bool {
    let has_soft = |tokens: &TokenSet| tokens.iter().any(|token| grammar.tokens[token].soft);
    a.iter().zip(b).enumerate().all(|(at, (a, b))| a.meets(b) || (at > 0 && (has_soft(a) || has_soft(b))))
}

/// None of them is empty.
fn of_operator(lowered: &Lowered, sets: &Sets, operator: ProductionId) -> Vec<Opening> {
    let rhs = |id| &lowered.cfg.productions[id].rhs;
    let (mut openings, mut work) = (Vec::new(), vec![(Opening::new(), rhs(operator).clone())]);
    while let Some((mut opening, rest)) = work.pop() {
        let is_open = opening.len() + 1 < LONGEST && openings.len() + work.len() < MOST;
        match rest.split_first() {
            Some((&Symbol::Nonterminal(helper), after))
                if is_open && matches!(lowered.nonterminals[helper].role, Role::Group | Role::Option) =>
            {
                let productions = lowered.nonterminals[helper].productions.iter();
                work.extend(productions.map(|&id| (opening.clone(), [rhs(id), after].concat())));
            }
            Some((&Symbol::Terminal(token), after)) if is_open => {
                opening.push([token].into_iter().collect());
                work.push((opening, after.to_vec()));
            }
            _ => {
                let (next, nullable) = sets.first_of(rest);
                opening.extend((!nullable || opening.is_empty()).then_some(next));
                opening[0] = opening[0].without(&lowered.productions[operator].terminators);
                openings.push(opening);
            }
        }
    }
    openings
}
