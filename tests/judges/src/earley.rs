//! Earley's parser, which takes any context-free grammar as it is.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::rc::Rc;

use crate::bnf::{Bnf, Symbol};
use crate::grammar::{Grammar, Token};

/// How one item matched. Its children are the items of the alternative, or the items and separators of a repetition.
#[derive(Debug, PartialEq, Eq)]
pub struct Derivation {
    pub(crate) alternative: usize,
    pub(crate) tokens: Range<usize>,
    pub(crate) children: Vec<Rc<Derivation>>,
}

impl Derivation {
    pub(crate) fn token(at: usize) -> Rc<Self> {
        Rc::new(Self { alternative: 0, tokens: at..at + 1, children: Vec::new() })
    }
}

/// All that there are, or `None` if they are too many.
type Derivations = Option<Vec<Rc<Derivation>>>;

/// A production that began at `origin` and has been read up to `dot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    lhs: usize,
    alternative: usize,
    dot: usize,
    origin: usize,
}

pub(crate) struct Chart<'b> {
    bnf: &'b Bnf,
    /// The states before each token, for as long as there are any.
    columns: Vec<Vec<State>>,
}

impl<'b> Chart<'b> {
    pub fn new(bnf: &'b Bnf, nullable: &[bool], tokens: &[Token]) -> Self {
        let mut chart = Self { bnf, columns: Vec::new() };
        let mut column = chart.predictions(0, 0);
        while !column.is_empty() {
            let at = chart.columns.len();
            chart.columns.push(column);
            chart.close(at, nullable);
            column = tokens.get(at).map_or(Vec::new(), |&token| chart.advanced(at, Symbol::Token(token)));
        }
        chart
    }

    fn next(&self, state: State) -> Option<Symbol> {
        self.bnf.rows[state.lhs][state.alternative].get(state.dot).copied()
    }

    fn predictions(&self, lhs: usize, origin: usize) -> Vec<State> {
        (0..self.bnf.rows[lhs].len()).map(|alternative| State { lhs, alternative, dot: 0, origin }).collect()
    }

    fn advanced(&self, at: usize, over: Symbol) -> Vec<State> {
        let waiting = self.columns[at].iter().filter(|&&state| self.next(state) == Some(over));
        waiting.map(|&state| State { dot: state.dot + 1, ..state }).collect()
    }

    /// Predicts and completes. A nullable nonterminal is stepped over at once, after Aycock and Horspool.
    fn close(&mut self, at: usize, nullable: &[bool]) {
        let mut done = 0;
        while let Some(&state) = self.columns[at].get(done) {
            let found = match self.next(state) {
                None => self.advanced(state.origin, Symbol::Nonterminal(state.lhs)),
                Some(Symbol::Token(_)) => Vec::new(),
                Some(Symbol::Nonterminal(next)) => {
                    let mut found = self.predictions(next, at);
                    found.extend(nullable[next].then_some(State { dot: state.dot + 1, ..state }));
                    found
                }
            };
            for state in found {
                if !self.columns[at].contains(&state) {
                    self.columns[at].push(state);
                }
            }
            done += 1;
        }
    }

    /// How many tokens make the longest prefix of a sentence.
    pub fn read(&self) -> usize {
        self.columns.len() - 1
    }

    /// What could follow that prefix.
    pub fn expected(&self) -> BTreeSet<Token> {
        let next = |&state: &State| match self.next(state) {
            Some(Symbol::Token(token)) => Some(token),
            None if (state.lhs, state.origin) == (0, 0) => Some(Token::END),
            _ => None,
        };
        self.columns[self.read()].iter().filter_map(next).collect()
    }

    /// The derivations of that prefix, if there are at most `most`. Precedence decides within a rule with levels.
    pub fn derivations(&self, grammar: &Grammar, input: &[Token], most: usize) -> Derivations {
        Forest { chart: self, grammar, input, most, known: BTreeMap::new() }.nonterminal(0, 0..self.read())
    }
}

/// Reads derivations back out of a chart. Each step is part of some whole derivation, so once a part has too many, or
/// lies within itself, the whole has too many.
struct Forest<'c> {
    chart: &'c Chart<'c>,
    grammar: &'c Grammar,
    input: &'c [Token],
    most: usize,
    known: BTreeMap<(usize, usize, usize), Derivations>,
}

impl Forest<'_> {
    fn nonterminal(&mut self, lhs: usize, tokens: Range<usize>) -> Derivations {
        if !self.grammar.levels.is_empty() && lhs + 1 == self.grammar.rules.len() {
            return Some(Vec::from_iter(self.grammar.group_operators(&self.input[..tokens.end], tokens.start)));
        }
        let key = (lhs, tokens.start, tokens.end);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        self.known.insert(key, None);
        let mut found = Vec::new();
        for (alternative, rhs) in self.chart.bnf.rows[lhs].iter().enumerate() {
            let state = State { lhs, alternative, dot: rhs.len(), origin: tokens.start };
            if self.chart.columns[tokens.end].contains(&state) {
                let derive = |children| Rc::new(Derivation { alternative, tokens: tokens.clone(), children });
                found.extend(self.before_dot(state, tokens.end)?.into_iter().map(derive));
            }
        }
        self.known.insert(key, Some(found.clone()));
        (found.len() <= self.most).then_some(found)
    }

    /// Each way in which the symbols before the dot match, up to `end`.
    fn before_dot(&mut self, state: State, end: usize) -> Option<Vec<Vec<Rc<Derivation>>>> {
        let Some(dot) = state.dot.checked_sub(1) else { return Some(vec![Vec::new()]) };
        let (chart, earlier) = (self.chart, State { dot, ..state });
        let mut lasts = Vec::new();
        match chart.next(earlier)? {
            Symbol::Token(_) => lasts.push((end - 1, vec![Derivation::token(end - 1)])),
            Symbol::Nonterminal(last) => {
                let complete = chart.columns[end].iter().filter(|&&it| it.lhs == last && chart.next(it).is_none());
                let starts = BTreeSet::from_iter(complete.map(|it| it.origin));
                for start in starts.into_iter().filter(|&start| chart.columns[start].contains(&earlier)) {
                    for derivation in self.nonterminal(last, start..end)? {
                        let is_tail = chart.bnf.tails.contains(&last);
                        lasts.push((start, if is_tail { derivation.children.clone() } else { vec![derivation] }));
                    }
                }
            }
        }
        let mut ways = Vec::new();
        for (start, last) in lasts {
            ways.extend(self.before_dot(earlier, start)?.into_iter().map(|before| [before, last.clone()].concat()));
        }
        (ways.len() <= self.most).then_some(ways)
    }
}
