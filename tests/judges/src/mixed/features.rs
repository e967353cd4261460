//! Which features a grammar mixes.

use std::ops::Range;

use super::grammar::{Grammar, Guard, Item, Spelling};

/// A part of the grammar language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    /// `#[ordered]`, on the header or on a rule.
    Order,
    /// Precedence levels.
    Levels,
    /// A soft token.
    Soft,
    /// A token that enters a mode.
    Modes,
    /// `layout`, in any form.
    Layout,
    /// `@touching`, `@same_line`, `@new_line` or `@end`.
    TriviaGuards,
    /// `&(…)` or `!(…)`.
    Lookahead,
    /// `if { … }`, which the interpreter refuses.
    Conditions,
    /// A rule that the entry point does not reach.
    UnusedRules,
}

impl Feature {
    /// All of them.
    pub const ALL: [Self; 9] = [
        Self::Order,
        Self::Levels,
        Self::Soft,
        Self::Modes,
        Self::Layout,
        Self::TriviaGuards,
        Self::Lookahead,
        Self::Conditions,
        Self::UnusedRules,
    ];
}

/// The features of each grammar that the generator has accepted.
#[derive(Default)]
pub struct Mixture(Vec<Vec<Feature>>);

impl Mixture {
    /// Counts a grammar.
    pub fn add(&mut self, grammar: &Grammar) {
        self.0.push(grammar.features());
    }

    /// Prints how many grammars have each of the `wanted` features, and how many have three or more.
    ///
    /// # Errors
    /// If a hundred seeds or more were tried, and too few grammars were accepted or they do not mix.
    pub fn check(&self, tried: &Range<u64>, wanted: &[Feature]) -> Result<(), String> {
        let (tried, accepted) = (tried.clone().count(), self.0.len());
        let mixed = self.0.iter().filter(|features| features.len() >= 3).count();
        let counts = Vec::from_iter(wanted.iter().map(|it| (it, self.0.iter().filter(|all| all.contains(it)).count())));
        let figures = format!("{accepted} of {tried} grammars were accepted, {mixed} with three features or more");
        println!("{figures}: {counts:?}");
        let does_mix = mixed > accepted * 2 / 3 && counts.iter().all(|&(_, count)| count > accepted / 6);
        if tried < 100 || (accepted > tried / 2 && does_mix) { Ok(()) } else { Err(format!("{figures}: {counts:?}")) }
    }
}

impl Grammar {
    /// Its features. A token counts only if a rule that the entry point reaches takes it.
    pub fn features(&self) -> Vec<Feature> {
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        let items = Vec::from_iter(alternatives.flat_map(|it| &it.items).flat_map(Item::descendants));
        let is_used = |it: &&Spelling| it.token.clone().is_some_and(|token| items.contains(&&Item::Token(token)));
        let used = || self.spellings.iter().filter(is_used);
        let of_item = |item: &&Item| match item {
            Item::Guard(Guard::Ahead { .. }) => Some(Feature::Lookahead),
            Item::Guard(Guard::Peek { .. }) => Some(Feature::Conditions),
            Item::Guard(_) => Some(Feature::TriviaGuards),
            Item::Token(token) if self.is_layout(token) => Some(Feature::Layout),
            _ => None,
        };
        let others = [
            self.is_ordered().then_some(Feature::Order),
            self.rules.iter().any(|rule| rule.levels.len() > 1).then_some(Feature::Levels),
            used().any(|it| it.is_soft).then_some(Feature::Soft),
            used().any(|it| it.pushes.is_some()).then_some(Feature::Modes),
            self.has_unused_rules.then_some(Feature::UnusedRules),
        ];
        let mut all = Vec::from_iter(items.iter().map(of_item).chain(others).flatten());
        all.sort();
        all.dedup();
        all
    }
}
