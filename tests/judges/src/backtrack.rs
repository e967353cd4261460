//! A parser that backtracks everywhere: it tries alternatives in order, and options and loops prefer going on.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::bnf::{Bnf, Symbol};
use crate::earley::Derivation;
use crate::grammar::Token;

/// The first derivation of the whole input that it finds. The grammar must have no left recursion.
pub(crate) fn first_derivation(bnf: &Bnf, input: &[Token]) -> Option<Rc<Derivation>> {
    let matches = Backtracker { bnf, input, known: BTreeMap::new() }.matches(Symbol::Nonterminal(0), 0);
    matches.into_iter().find(|derivation| derivation.tokens.end == input.len())
}

struct Backtracker<'b> {
    bnf: &'b Bnf,
    input: &'b [Token],
    known: BTreeMap<(usize, usize), Vec<Rc<Derivation>>>,
}

impl Backtracker<'_> {
    /// The ways in which a symbol matches from `start` on, in the order in which they are found. Of those with the
    /// same end only the first is kept, since whatever fails after it would fail after the others.
    fn matches(&mut self, symbol: Symbol, start: usize) -> Vec<Rc<Derivation>> {
        let lhs = match symbol {
            Symbol::Token(token) if self.input.get(start) == Some(&token) => return vec![Derivation::token(start)],
            Symbol::Token(_) => return Vec::new(),
            Symbol::Nonterminal(lhs) => lhs,
        };
        if let Some(known) = self.known.get(&(lhs, start)) {
            return known.clone();
        }
        let (mut found, mut ends) = (Vec::new(), BTreeSet::new());
        for (alternative, rhs) in self.bnf.rows[lhs].iter().enumerate() {
            let ways = self.sequence(rhs, start).into_iter().filter(|(end, _)| ends.insert(*end));
            found.extend(ways.map(|(end, children)| Rc::new(Derivation { alternative, tokens: start..end, children })));
        }
        self.known.insert((lhs, start), found.clone());
        found
    }

    /// The end and the children of each way in which the symbols match.
    fn sequence(&mut self, symbols: &[Symbol], start: usize) -> Vec<(usize, Vec<Rc<Derivation>>)> {
        let Some((&first, rest)) = symbols.split_first() else { return vec![(start, Vec::new())] };
        let is_tail = matches!(first, Symbol::Nonterminal(id) if self.bnf.tails.contains(&id));
        let mut ways = Vec::new();
        for head in self.matches(first, start) {
            let children = if is_tail { head.children.clone() } else { vec![head.clone()] };
            let rests = self.sequence(rest, head.tokens.end);
            ways.extend(rests.into_iter().map(|(end, others)| (end, [children.clone(), others].concat())));
        }
        ways
    }
}
