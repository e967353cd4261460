//! Nullable, FIRST and FOLLOW, against the textbook's fixed point.

use ll1_judges::{Bnf, Grammar, Style, Token, seeds};
use ll1_model::analysis::{Cfg, NonterminalId, Production, Sets, Symbol, Table};
use ll1_model::base::{TokenId, TokenSet};

fn token_id(token: Token) -> TokenId {
    if token == Token::END { TokenId::END } else { TokenId(u32::from(token.0) * 20 + 1) }
}

fn cfg(bnf: &Bnf) -> Cfg {
    let symbol = |symbol: &ll1_judges::Symbol| match *symbol {
        ll1_judges::Symbol::Token(token) => Symbol::Terminal(token_id(token)),
        ll1_judges::Symbol::Nonterminal(index) => Symbol::Nonterminal(NonterminalId(index as u32)),
    };
    let productions = bnf
        .productions()
        .map(|(lhs, rhs)| Production { lhs: NonterminalId(lhs as u32), rhs: rhs.iter().map(symbol).collect() });
    let followed_by = vec![(NonterminalId(0), TokenId::END)];
    Cfg { nonterminals: bnf.rows.len(), productions: productions.collect(), followed_by }
}

#[test]
fn sets_and_conflicts_are_those_of_the_naive_fixed_point() {
    for seed in seeds(2000) {
        let grammar = Grammar::random(seed);
        let (mut bnf, text) = (Bnf::new(&grammar), grammar.print(Style::Plain));
        if seed % 10 == 0 {
            // Long productions are solved in pieces.
            let stretch = |rhs: &mut Vec<_>| *rhs = rhs.iter().flat_map(|&symbol| [symbol; 13]).collect();
            bnf.rows.iter_mut().flatten().for_each(stretch);
        }
        let (cfg, naive) = (cfg(&bnf), bnf.sets());
        let sets = Sets::new(&cfg);
        assert_eq!(*sets.nullable, naive.nullable, "seed {seed}\n{text}");
        for (found, wanted) in [(&sets.first, naive.first), (&sets.follow, naive.follow)] {
            let wanted =
                Vec::from_iter(wanted.into_iter().map(|set| TokenSet::from_iter(set.into_iter().map(token_id))));
            assert_eq!(**found, wanted, "seed {seed}\n{text}");
        }
        assert_eq!(Table::new(&cfg, &sets).conflicts().is_empty(), bnf.is_ll1(), "seed {seed}\n{text}");
    }
}
