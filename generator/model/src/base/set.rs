//! Bit sets of ids.

use super::{CollectVec, Id, TokenId};
use std::fmt;
use std::marker::PhantomData;

/// A set of terminals.
pub type TokenSet = IdSet<TokenId>;

/// A bit set that grows as needed. It never ends in a zero word, so equal sets compare equal.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct IdSet<I>(Vec<u64>, PhantomData<I>);

impl<I: Id> IdSet<I> {
    pub const fn new() -> Self {
        Self(Vec::new(), PhantomData)
    }

    /// Returns whether `id` is new to the set.
    pub fn insert(&mut self, id: I) -> bool {
        let (word, bit) = (id.index() / 64, 1 << (id.index() % 64));
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        let new = self.0[word] & bit == 0;
        self.0[word] |= bit;
        new
    }

    pub fn contains(&self, id: I) -> bool {
        self.0.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Adds all of `other`, and returns whether the set grew.
    pub fn add(&mut self, other: &Self) -> bool {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let mut grew = false;
        for (word, &more) in self.0.iter_mut().zip(&other.0) {
            grew |= more & !*word != 0;
            *word |= more;
        }
        grew
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self::trimmed(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect_vec())
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut words = self.0.clone();
        for (a, b) in words.iter_mut().zip(&other.0) {
            *a &= !b;
        }
        Self::trimmed(words)
    }

    /// The members, in rising order.
    pub fn iter(&self) -> impl Iterator<Item = I> + Clone + '_ {
        Members { words: &self.0, taken: 0, word: 0, id: PhantomData }
    }

    fn trimmed(mut words: Vec<u64>) -> Self {
        while words.last() == Some(&0) {
            words.pop();
        }
        Self(words, PhantomData)
    }
}

#[derive(Clone)]
struct Members<'s, I> {
    words: &'s [u64],
    /// How many of them it has begun.
    taken: usize,
    /// What is left of the last of those.
    word: u64,
    id: PhantomData<I>,
}

impl<I: Id> Iterator for Members<'_, I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        while self.word == 0 {
            if self.taken == self.words.len() {
                return None;
            }
            self.word = self.words[self.taken];
            self.taken += 1;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(I::new((self.taken - 1) * 64 + bit))
    }
}

impl<I: Id> Default for IdSet<I> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<T: IntoIterator<Item = I>>(ids: T) -> Self {
        let mut set = Self::new();
        set.extend(ids);
        set
    }
}

impl<I: Id> Extend<I> for IdSet<I> {
    fn extend<T: IntoIterator<Item = I>>(&mut self, ids: T) {
        for id in ids {
            self.insert(id);
        }
    }
}

impl<I: Id> fmt::Debug for IdSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(Id::index)).finish()
    }
}
