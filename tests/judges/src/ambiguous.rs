//! Random grammars in which most inputs have several parses, or several readings for a long way.

use fastrand::Rng;

use crate::bnf::Bnf;
use crate::grammar::{Alternative, Count, Grammar, Item, Kind, Repeat, Rule, Token};
use crate::recursion::Recursion;

impl Grammar {
    /// A grammar of two to four tokens, with rules that can be empty, nested recursion, and alternatives that begin
    /// with the same call. One in four may have left recursion, but only of the harmless kind.
    pub fn random_ambiguous(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (rules, tokens) = (rng.usize(1..=4), rng.u8(2..=4));
        let worst = if rng.u8(..4) == 0 { Recursion::Left } else { Recursion::None };
        let mut maker = Maker { rng, rules, tokens };
        loop {
            let mut grammar = Self { rules: (0..rules).map(|rule| maker.rule(rule)).collect(), levels: Vec::new() };
            let bnf = Bnf::new(&grammar);
            if bnf.is_reduced() && bnf.recursion() <= worst {
                grammar.decorate(&mut maker.rng);
                return grammar;
            }
        }
    }
}

struct Maker {
    rng: Rng,
    rules: usize,
    tokens: u8,
}

impl Maker {
    fn rule(&mut self, rule: usize) -> Rule {
        let mut sequences: Vec<Vec<Item>> = Vec::new();
        for _ in 0..self.rng.usize(2..=3) {
            let mut items = match (self.rng.u8(..12), sequences.last()) {
                (0, _) => {
                    sequences.push(Vec::new());
                    continue;
                }
                (1, _) => vec![self.token(), Kind::Rule(rule).into(), self.token()],
                (2..5, Some(last)) => last[..self.rng.usize(1..=2).min(last.len())].to_vec(),
                // A later rule leads to no left recursion.
                (2..8, _) if rule + 1 < self.rules => vec![Kind::Rule(self.rng.usize(rule + 1..self.rules)).into()],
                (8 | 9, _) => vec![self.item(0)],
                _ => vec![self.token()],
            };
            items.extend((0..self.rng.usize(..=2)).map(|_| self.item(0)));
            sequences.push(items);
        }
        let alternatives = sequences.into_iter().map(|items| Alternative { items, ..Alternative::default() });
        Rule { hidden: false, typed: false, alternatives: alternatives.collect() }
    }

    fn token(&mut self) -> Item {
        Kind::Token(Token(self.rng.u8(..self.tokens))).into()
    }

    fn item(&mut self, depth: usize) -> Item {
        match self.rng.u8(..if depth < 2 { 12 } else { 9 }) {
            0..5 => self.token(),
            5..9 => Kind::Rule(self.rng.usize(..self.rules)).into(),
            9 => self.group(depth),
            _ => {
                let item = if self.rng.u8(..4) == 0 { self.group(depth) } else { self.item(2) };
                let count = [Count::AtMostOne, Count::Any, Count::AtLeastOne][self.rng.usize(..3)];
                let separator = (count != Count::AtMostOne && self.rng.u8(..3) == 0).then(|| self.token());
                Kind::Repeat(Box::new(Repeat { item, count, separator, trailing: self.rng.bool() })).into()
            }
        }
    }

    fn group(&mut self, depth: usize) -> Item {
        let count = self.rng.usize(1..=2);
        let sequence = |_| (0..self.rng.usize(1..=2)).map(|_| self.item(depth + 1)).collect();
        Kind::Group((0..count).map(sequence).collect()).into()
    }
}
