//! Makes samples that between them take every production, and keeps those that a judge accepts.
//!
//! Guards, greedy marks and the lexer rule out some derivations. Rather than model them all, the sampler tries, and
//! learns to avoid the productions that it has seen only in failures.

use super::choices::{ChoiceId, Choices, ENDLESS, Production, ProductionId, Routes};
use super::derivation::{Derivation, MAX_TOKENS, Request};
use super::speller::{Speller, Style};
use fastrand::Rng;
use ll1_lexer::Lexicon;
use ll1_model::base::{Place, TokenId};
use ll1_model::grammar::{Grammar, RuleId};
use std::collections::{BTreeMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// How often to try for one sample.
const TRIES: usize = 200;
/// For so many of those, a text that has come before does not count.
const FRESH_TRIES: usize = 8;
/// After failed tries have taken this much work, a target gets only the last few tries. After four times as much, none.
const MAX_WASTE: usize = 2_000_000;
const LAST_TRIES: usize = 3;
const DETOURS: usize = 6;
/// The work of spelling a token, where taking a production is one.
const TOKEN_WORK: usize = 30;

/// Whether a text parses, and as just these tokens.
pub type Judge<'a> = &'a dyn Fn(&str, &[TokenId]) -> bool;

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    judge: Judge<'a>,
    choices: Choices,
    speller: Speller<'a>,
    root: ChoiceId,
    routes: Routes,
    /// Other ways to each choice, for when a guard bars the shortest.
    detours: Vec<Routes>,
    size: usize,
    random: Rng,
    records: Vec<Record>,
    /// The productions still to aim at, the first last.
    targets: Vec<ProductionId>,
    /// The hashes of the texts so far.
    seen: HashSet<u64>,
    waste: usize,
}

#[derive(Clone, Copy, Default)]
struct Record {
    is_covered: bool,
    failures: usize,
}

impl Record {
    fn weight(self) -> usize {
        match (self.is_covered, self.failures) {
            (true, _) => 4,
            (false, ..3) => 24,
            (false, ..12) => 1,
            (false, _) => 0,
        }
    }
}

impl<'a> Sampler<'a> {
    /// `size` is the most tokens in a sample, unless what it aims at needs more.
    pub fn new(
        grammar: &'a Grammar,
        lexicon: &'a Lexicon,
        rule: RuleId,
        size: usize,
        seed: u64,
        judge: Judge<'a>,
    ) -> Self {
        let (choices, root) = (Choices::new(grammar), rule.into());
        let mut sampler = Self {
            grammar,
            judge,
            speller: Speller::new(grammar, lexicon),
            root,
            routes: choices.routes(root, &mut |_| 0),
            detours: Vec::new(),
            size,
            random: Rng::with_seed(seed),
            records: vec![Record::default(); choices.productions.len()],
            choices,
            targets: Vec::new(),
            seen: HashSet::new(),
            waste: 0,
        };
        sampler.targets = sampler.reachable().filter(|&id| sampler.length_with(id) <= MAX_TOKENS).collect();
        sampler.random.shuffle(&mut sampler.targets);
        sampler
    }

    /// Whether even the shortest input is over [`MAX_TOKENS`].
    pub fn is_too_long(&self) -> bool {
        self.choices.length(self.root) > MAX_TOKENS
    }

    /// A sample that takes some production for the first time, if one can be found.
    pub fn next_covering(&mut self) -> Option<String> {
        while let Some(target) = self.targets.pop() {
            if !self.records[target.0].is_covered
                && self.waste < 4 * MAX_WASTE
                && let Some(text) = self.search(Some(target), self.length_with(target))
            {
                return Some(text);
            }
        }
        None
    }

    /// Whether some production is neither covered nor given up on.
    pub fn has_targets(&self) -> bool {
        self.targets.iter().any(|target| !self.records[target.0].is_covered)
    }

    pub fn next_random(&mut self) -> Option<String> {
        self.search(None, self.choices.length(self.root))
    }

    /// For each alternative that the entry point reaches, whether a sample has taken it, in any instance of its rule.
    pub fn coverage(&self) -> BTreeMap<Place, bool> {
        let mut coverage = BTreeMap::new();
        for id in self.reachable() {
            if let Some(place) = self.choices.production(id).place {
                *coverage.entry(place).or_default() |= self.records[id.0].is_covered;
            }
        }
        coverage
    }

    fn reachable(&self) -> impl Iterator<Item = ProductionId> {
        (0..self.records.len()).map(ProductionId).filter(|&id| self.length_with(id) != ENDLESS)
    }

    /// The length of the shortest input that takes a production.
    fn length_with(&self, id: ProductionId) -> usize {
        let production = self.choices.production(id);
        self.routes.context[production.choice.0].saturating_add(production.length)
    }

    /// The way to a target. After the first tries it is every other time a detour, which shuns guards.
    fn path(&mut self, target: ProductionId, attempt: usize) -> Vec<(ProductionId, usize)> {
        if attempt < FRESH_TRIES || attempt % 2 == 1 {
            return self.choices.path(&self.routes, target);
        }
        while self.detours.len() < DETOURS {
            let toll = &mut |it: &Production| self.random.usize(..3) + 16 * it.guards.len();
            self.detours.push(self.choices.routes(self.root, toll));
        }
        self.choices.path(&self.detours[self.random.usize(..DETOURS)], target)
    }

    fn search(&mut self, target: Option<ProductionId>, least: usize) -> Option<String> {
        let (mut room, limit) = (self.size.saturating_sub(least), self.waste + MAX_WASTE);
        let is_over_budget = target.is_some() && self.waste > MAX_WASTE;
        for attempt in if is_over_budget { TRIES - LAST_TRIES } else { 0 }..TRIES {
            let slack = match attempt {
                // A long derivation has more places to go wrong.
                ..10 => self.random.usize(room / 2..=room),
                _ if attempt < TRIES / 2 => {
                    self.random.usize(..=room) >> self.random.u8(..2 + room.max(1).ilog2() as u8)
                }
                // The shortest way may be barred, and the next be longer than was asked for.
                _ => self.random.usize(..=room.clamp(8, 32)),
            };
            let path = &target.map(|target| self.path(target, attempt)).unwrap_or_default();
            let weight = |id: ProductionId| self.records[id.0].weight().max(usize::from(attempt >= TRIES / 2));
            let request = Request { root: self.root, path, slack, weight: &weight };
            let Some(derivation) = Derivation::random(&self.choices, &request, &mut self.random) else {
                self.waste += MAX_WASTE;
                break;
            };
            let style = if attempt % 4 == 3 { Style::Spaced } else { Style::Natural };
            let Some(text) = self.realize(&derivation, style) else {
                self.blame(&derivation);
                if self.waste > 2 * MAX_WASTE + limit {
                    break;
                } else if self.waste > limit {
                    // Long derivations keep failing, so fall back on ever shorter ones.
                    room /= 16;
                }
                continue;
            };
            if self.seen.insert(BuildHasherDefault::<DefaultHasher>::new().hash_one(&text)) || attempt >= FRESH_TRIES {
                derivation.taken.iter().for_each(|(id, _)| self.records[id.0].is_covered = true);
                return Some(text);
            }
        }
        None
    }

    fn realize(&mut self, derivation: &Derivation, style: Style) -> Option<String> {
        if !derivation.satisfies_guards(self.grammar, &self.choices) {
            return None;
        }
        let gaps = derivation.gaps(self.grammar, &self.choices);
        let text = self.speller.spell(&derivation.tokens, &gaps, style, &mut self.random)?;
        (self.judge)(&text, &derivation.tokens).then_some(text)
    }

    fn blame(&mut self, derivation: &Derivation) {
        self.waste += derivation.taken.len() + TOKEN_WORK * derivation.tokens.len();
        let taken: HashSet<_> = derivation.taken.iter().map(|(id, _)| id.0).collect();
        taken.into_iter().for_each(|id| self.records[id].failures += 1);
    }
}
