//! Random rules with levels whose operators share tokens, or are written as rules of their own.

use fastrand::Rng;

use crate::grammar::{Alternative, Grammar, Item, Kind, Rule, Token};

/// What operators that begin alike begin with.
const SHARED: Token = Token(23);

impl Grammar {
    /// Operators that are rules of their own, and inner operands that end at the token of a binary operator.
    pub fn random_shapes(seed: u64) -> Self {
        Self::random_operators(seed).reshaped(&mut Rng::with_seed(!seed))
    }

    /// The same, with operators of different levels that begin with the same token.
    pub fn random_alike(seed: u64) -> Self {
        let (mut grammar, mut rng) = (Self::random_operators(seed), Rng::with_seed(!seed));
        for Alternative { items, .. } in &mut grammar.rules[0].alternatives {
            if matches!(items[0].kind, Kind::Rule(_)) && items.len() < 5 && rng.u8(..3) > 0 {
                items.insert(1, Kind::Token(SHARED).into());
            }
        }
        grammar.reshaped(&mut rng)
    }

    fn reshaped(mut self, rng: &mut Rng) -> Self {
        let mut sequences = Vec::from_iter(self.rules.remove(0).alternatives.into_iter().map(|it| it.items));
        end_operands_at_operators(&mut sequences, rng);

        // Each alternative moves up to two rules deep. The rule with levels comes last.
        let depths = Vec::from_iter(sequences.iter().map(|_| [0, 0, 1, 1, 2][rng.usize(..5)]));
        let own = 1 + depths.iter().sum::<usize>();
        let calls = sequences.iter_mut().flatten().filter(|item| matches!(item.kind, Kind::Rule(_)));
        calls.for_each(|item| item.kind = Kind::Rule(own));
        let mut rules = vec![vec![vec![Kind::Rule(own).into()]]];
        for (items, depth) in sequences.iter_mut().zip(depths) {
            for _ in 0..depth {
                let call = vec![Kind::Rule(rules.len()).into()];
                rules.push(vec![std::mem::replace(items, call)]);
            }
        }
        rules.push(sequences);
        let rule = |sequences: Vec<Vec<Item>>| {
            let alternatives = sequences.into_iter().map(|items| Alternative { items, ..Alternative::default() });
            Rule { hidden: false, typed: true, alternatives: alternatives.collect() }
        };
        self.rules = rules.into_iter().map(rule).collect();
        self.decorate(rng);
        self
    }
}

/// Makes some short operators end in `e T e`, where that is a binary operator too.
fn end_operands_at_operators(sequences: &mut [Vec<Item>], rng: &mut Rng) {
    let is_operand = |item: &Item| matches!(item.kind, Kind::Rule(_));
    let is_binary =
        |items: &&Vec<Item>| matches!(&items[..], [left, _, right] if is_operand(left) && is_operand(right));
    let binaries = Vec::from_iter(sequences.iter().filter(is_binary).filter(|_| rng.u8(..3) > 0).cloned());
    let has_same_sign =
        |a: &[Item], b: &[Item]| matches!((&a[1].kind, &b[1].kind), (Kind::Token(a), Kind::Token(b)) if a == b);
    for items in sequences.iter_mut().filter(|items| items.last().is_some_and(is_operand)) {
        if !binaries.iter().any(|binary| has_same_sign(binary, items)) && items.len() < 4 && rng.u8(..3) > 0 {
            items.extend(rng.choice(&binaries).into_iter().flat_map(|binary| binary[1..].to_vec()));
        }
    }
}
