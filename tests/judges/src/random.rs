//! Random grammars, leaning toward the shapes that need rewriting.

use fastrand::Rng;

use crate::bnf::Bnf;
use crate::grammar::{Alternative, Count, Grammar, Item, Kind, Repeat, Rule, Token};

const LABELS: [&str; 5] = ["v", "w", "x", "y", "z"];

impl Grammar {
    /// A grammar with groups, options, lists, labels and hidden rules, and often with left recursion or shared
    /// prefixes. Many are ambiguous.
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (rules, tokens) = (rng.usize(1..=4), rng.u8(4..=26));
        Self::made_by(Maker { rng, rules, tokens, is_cyclic: false, written: Vec::new(), rule: 0, last_token: 0 })
    }

    /// Such a grammar, in which each rule can begin with the next, and the last with the first.
    pub fn random_cycle(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let rules = rng.usize(2..=3);
        Self::made_by(Maker { rng, rules, tokens: 26, is_cyclic: true, written: Vec::new(), rule: 0, last_token: 0 })
    }

    fn made_by(mut maker: Maker) -> Self {
        let rules = maker.rules;
        loop {
            maker.written.clear();
            let mut grammar = Self { rules: (0..rules).map(|rule| maker.rule(rule)).collect(), levels: Vec::new() };
            if Bnf::new(&grammar).is_reduced() {
                grammar.decorate(&mut maker.rng);
                return grammar;
            }
        }
    }

    /// Adds what leaves the language as it is: hidden rules, names of nodes, labels, types and actions.
    pub(crate) fn decorate(&mut self, rng: &mut Rng) {
        for (index, rule) in self.rules.iter_mut().enumerate() {
            (rule.hidden, rule.typed) = (rng.u8(..5) == 0, index == 0 || rng.u8(..4) > 0);
        }
        for rule in 0..self.rules.len() {
            let Rule { typed, mut alternatives, .. } = self.rules[rule].clone();
            for alternative in &mut alternatives {
                alternative.name = ["One", "Two"].get(rng.usize(..6)).copied();
                alternative.acts = if typed { !self.passes_on(&alternative.items) || rng.bool() } else { rng.bool() };
                for (item, label) in alternative.items.iter_mut().zip(LABELS) {
                    self.label_within(item, rng);
                    item.label = Some(label).filter(|_| alternative.acts && self.has_type(item) && rng.u8(..3) > 0);
                }
            }
            self.rules[rule].alternatives = alternatives;
        }
    }

    /// Labels inside groups name children in the tree. Some are bound too, so their items need a type.
    fn label_within(&self, item: &mut Item, rng: &mut Rng) {
        match &mut item.kind {
            Kind::Token(_) | Kind::Rule(_) => {}
            Kind::Repeat(repeat) => self.label_within(&mut repeat.item, rng),
            Kind::Group(alternatives) => {
                for (item, label) in alternatives.iter_mut().flat_map(|items| items.iter_mut().zip(["p", "q", "s"])) {
                    item.label = Some(label).filter(|_| !item.is_literal() && rng.u8(..4) == 0 && self.has_type(item));
                    self.label_within(item, rng);
                }
            }
        }
    }
}

struct Maker {
    rng: Rng,
    rules: usize,
    tokens: u8,
    is_cyclic: bool,
    /// The sequences so far, for later ones to begin like.
    written: Vec<Vec<Item>>,
    /// The rule that is being made.
    rule: usize,
    last_token: u8,
}

impl Maker {
    fn rule(&mut self, rule: usize) -> Rule {
        self.rule = rule;
        let count = self.rng.usize(1..=3);
        let alternative = |at| {
            let items = match self.rng.u8(..12) {
                0 if at + 1 == count => Vec::new(),
                1 | 2 => self.after(vec![Kind::Rule(rule).into()], 1),
                3 => {
                    let corner = Kind::Rule(self.rng.usize(..self.rules));
                    let least = self.rng.usize(..3);
                    self.after(vec![corner.into()], least)
                }
                _ => self.sequence(0),
            };
            Alternative { items, ..Alternative::default() }
        };
        let mut alternatives = Vec::from_iter((0..count).map(alternative));
        if self.is_cyclic {
            let mut corner = Item::from(Kind::Rule((rule + 1) % self.rules));
            if self.rng.u8(..4) == 0 {
                corner = Kind::Group(vec![vec![corner], vec![self.token()]]).into();
            }
            let items = if rule == 0 && self.rng.bool() { vec![corner] } else { self.after(vec![corner], 1) };
            alternatives.insert(self.rng.usize(..=count), Alternative { items, ..Alternative::default() });
        }
        Rule { hidden: false, typed: false, alternatives }
    }

    /// `items`, and then at least `least` more.
    fn after(&mut self, mut items: Vec<Item>, least: usize) -> Vec<Item> {
        items.extend((least > 0).then(|| self.token()));
        let count = self.rng.usize(..=2);
        items.extend((0..count).map(|_| self.item(1)));
        self.written.push(items.clone());
        items
    }

    fn sequence(&mut self, depth: usize) -> Vec<Item> {
        if !self.written.is_empty() && self.rng.u8(..4) == 0 {
            let model = &self.written[self.rng.usize(self.written.len().saturating_sub(3)..self.written.len())];
            let prefix = model[..self.rng.usize(1..=model.len().min(3))].to_vec();
            return self.after(prefix, 1);
        }
        let count = self.rng.usize(1..=if depth == 0 { 3 } else { 2 });
        let items = Vec::from_iter((0..count).map(|_| self.item(depth)));
        self.written.push(items.clone());
        items
    }

    /// Mostly one that has not been used for a while, or hardly any grammar would be accepted.
    fn token(&mut self) -> Item {
        self.last_token = (self.last_token + 1) % self.tokens;
        let token = if self.rng.u8(..8) == 0 { self.rng.u8(..=self.last_token) } else { self.last_token };
        Kind::Token(Token(token)).into()
    }

    /// Mostly a later rule, or else one that a token closes.
    fn call(&mut self) -> Item {
        let any = Kind::Rule(self.rng.usize(..self.rules)).into();
        match self.rng.u8(..8) {
            0 => any,
            1 => Kind::Group(vec![vec![self.token(), any, self.token()]]).into(),
            _ => {
                self.rng.choice(self.rule + 1..self.rules).map_or_else(|| self.token(), |rule| Kind::Rule(rule).into())
            }
        }
    }

    fn item(&mut self, depth: usize) -> Item {
        match self.rng.u8(..if depth < 2 { 16 } else { 12 }) {
            0..8 => self.token(),
            8..12 => self.call(),
            12 => self.group(depth),
            _ => self.repeat(depth),
        }
    }

    fn group(&mut self, depth: usize) -> Item {
        let count = self.rng.usize(1..=2);
        let alternative = |_| if self.rng.u8(..16) == 0 { Vec::new() } else { self.sequence(depth + 1) };
        Kind::Group((0..count).map(alternative).collect()).into()
    }

    fn repeat(&mut self, depth: usize) -> Item {
        let item = if self.rng.u8(..3) == 0 { self.group(depth) } else { self.item(2) };
        let count = [Count::AtMostOne, Count::Any, Count::AtLeastOne][self.rng.usize(..3)];
        let separated = count != Count::AtMostOne && self.rng.bool();
        let separator = separated.then(|| if self.rng.u8(..4) == 0 { self.item(2) } else { self.token() });
        Kind::Repeat(Box::new(Repeat { item, count, separator, trailing: self.rng.bool() })).into()
    }
}
