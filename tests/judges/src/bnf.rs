//! Plain productions, and their sets by the textbook's fixed point.

use std::collections::BTreeSet;

use crate::grammar::{Count, Grammar, Item, Kind, Repeat, Token};

/// One symbol of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A terminal.
    Token(Token),
    /// An index into [`Bnf::rows`].
    Nonterminal(usize),
}

/// A grammar without groups or repetition. It has exactly one derivation for each of the grammar as written.
#[derive(Clone, Debug)]
pub struct Bnf {
    /// The productions of each nonterminal. Rule N is nonterminal N, and each item is one symbol.
    pub rows: Vec<Vec<Vec<Symbol>>>,
    /// The nonterminals that stand for the rest of a list, and for no item.
    pub(crate) tails: BTreeSet<usize>,
}

/// Nullable, FIRST and FOLLOW of each nonterminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NaiveSets {
    /// Whether it derives the empty string.
    pub nullable: Vec<bool>,
    /// The tokens that can begin it.
    pub first: Vec<BTreeSet<Token>>,
    /// The tokens that can follow it.
    pub follow: Vec<BTreeSet<Token>>,
}

impl Bnf {
    /// Takes the groups and repetitions of a grammar apart.
    pub fn new(grammar: &Grammar) -> Self {
        let mut bnf = Self { rows: vec![Vec::new(); grammar.rules.len()], tails: BTreeSet::new() };
        for (index, rule) in grammar.rules.iter().enumerate() {
            bnf.rows[index] = rule.alternatives.iter().map(|alternative| bnf.sequence(&alternative.items)).collect();
        }
        bnf
    }

    fn sequence(&mut self, items: &[Item]) -> Vec<Symbol> {
        items.iter().map(|item| self.symbol(item)).collect()
    }

    fn symbol(&mut self, item: &Item) -> Symbol {
        let row = match &item.kind {
            Kind::Token(token) => return Symbol::Token(*token),
            Kind::Rule(rule) => return Symbol::Nonterminal(*rule),
            Kind::Group(alternatives) => alternatives.iter().map(|items| self.sequence(items)).collect(),
            Kind::Repeat(repeat) => self.repeat(repeat),
        };
        self.rows.push(row);
        Symbol::Nonterminal(self.rows.len() - 1)
    }

    fn repeat(&mut self, repeat: &Repeat) -> Vec<Vec<Symbol>> {
        let item = self.symbol(&repeat.item);
        if repeat.count == Count::AtMostOne {
            return vec![vec![item], vec![]];
        }
        let separator = repeat.separator.as_ref().map(|separator| self.symbol(separator));
        let [more, after_separator] = [0, 1].map(|offset| Symbol::Nonterminal(self.rows.len() + offset));
        let tails = match separator {
            None => vec![vec![item, more]],
            Some(separator) if repeat.trailing => vec![vec![separator, after_separator], vec![item, more]],
            Some(separator) => vec![vec![separator, item, more]],
        };
        for going_on in tails {
            self.tails.insert(self.rows.len());
            self.rows.push(vec![going_on, vec![]]);
        }
        [vec![item, more]].into_iter().chain((repeat.count == Count::Any).then(Vec::new)).collect()
    }

    /// Each production, with its left side.
    pub fn productions(&self) -> impl Iterator<Item = (usize, &[Symbol])> {
        self.rows.iter().enumerate().flat_map(|(lhs, row)| row.iter().map(move |rhs| (lhs, &rhs[..])))
    }

    /// The tokens that the grammar names.
    pub(crate) fn tokens(&self) -> BTreeSet<Token> {
        let symbols = self.productions().flat_map(|(_, rhs)| rhs);
        symbols.filter_map(|&symbol| if let Symbol::Token(token) = symbol { Some(token) } else { None }).collect()
    }

    /// For each nonterminal, the height of its lowest derivation, if it has any.
    pub(crate) fn heights(&self) -> Vec<Option<usize>> {
        let mut heights = vec![None; self.rows.len()];
        loop {
            let lowest = |row: &Vec<Vec<Symbol>>| row.iter().filter_map(|rhs| height(rhs, &heights)).min();
            let next = Vec::from_iter(self.rows.iter().map(lowest));
            if next == heights {
                return heights;
            }
            heights = next;
        }
    }

    /// Whether every nonterminal is reachable and productive.
    pub(crate) fn is_reduced(&self) -> bool {
        let mut reached = vec![0];
        let mut next = 0;
        while let Some(&lhs) = reached.get(next) {
            for &symbol in self.rows[lhs].iter().flatten() {
                match symbol {
                    Symbol::Nonterminal(used) if !reached.contains(&used) => reached.push(used),
                    _ => {}
                }
            }
            next += 1;
        }
        reached.len() == self.rows.len() && self.heights().iter().all(Option::is_some)
    }

    /// Applies the definitions to every production until nothing changes.
    pub fn sets(&self) -> NaiveSets {
        let empty = vec![BTreeSet::new(); self.rows.len()];
        let mut sets = NaiveSets { nullable: vec![false; self.rows.len()], first: empty.clone(), follow: empty };
        sets.follow[0].insert(Token::END);
        loop {
            let before = sets.clone();
            for (lhs, rhs) in self.productions() {
                let (first, nullable) = sets.first_of(rhs);
                sets.first[lhs].extend(first);
                sets.nullable[lhs] |= nullable;
                for (at, &symbol) in rhs.iter().enumerate() {
                    if let Symbol::Nonterminal(inner) = symbol {
                        let next = sets.lookahead(lhs, &rhs[at + 1..]);
                        sets.follow[inner].extend(next);
                    }
                }
            }
            if sets == before {
                return sets;
            }
        }
    }

    /// Whether the next token always tells the productions of a nonterminal apart.
    pub fn is_ll1(&self) -> bool {
        let sets = self.sets();
        let mut cells = BTreeSet::new();
        self.productions().all(|(lhs, rhs)| sets.lookahead(lhs, rhs).iter().all(|&token| cells.insert((lhs, token))))
    }
}

/// The height of the lowest derivation that starts with this production.
pub(crate) fn height(rhs: &[Symbol], heights: &[Option<usize>]) -> Option<usize> {
    rhs.iter().try_fold(1, |most, &symbol| match symbol {
        Symbol::Token(_) => Some(most),
        Symbol::Nonterminal(inner) => Some(most.max(heights[inner]? + 1)),
    })
}

impl NaiveSets {
    fn first_of(&self, symbols: &[Symbol]) -> (BTreeSet<Token>, bool) {
        match symbols {
            [] => (BTreeSet::new(), true),
            [Symbol::Token(token), ..] => ([*token].into(), false),
            [Symbol::Nonterminal(head), ..] if !self.nullable[*head] => (self.first[*head].clone(), false),
            [Symbol::Nonterminal(head), rest @ ..] => {
                let (first, nullable) = self.first_of(rest);
                (&first | &self.first[*head], nullable)
            }
        }
    }

    /// The tokens that can come next when `symbols` are all that is left of `lhs`.
    fn lookahead(&self, lhs: usize, symbols: &[Symbol]) -> BTreeSet<Token> {
        let (first, nullable) = self.first_of(symbols);
        if nullable { &first | &self.follow[lhs] } else { first }
    }
}
