//! A map and a set that are cheap to compile, and keep the order of insertion.
//!
//! Each type of `HashMap` or `BTreeMap` makes from 50 to 150 instances of generic code. Here the table is compiled
//! once, and knows its keys only through a `dyn` function. The methods mean what those of the standard types do.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::ops::Index;

#[derive(Clone, Debug)]
pub struct Map<K, V> {
    entries: Vec<(K, V)>,
    table: Table,
}

/// A key, and the place that it has or would have.
pub struct Entry<'m, K, V> {
    map: &'m mut Map<K, V>,
    key: K,
    place: Result<usize, u64>,
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn new() -> Self {
        Self::default()
    }

    /// The index of a key, or else its hash.
    fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Result<usize, u64>
    where
        K: Borrow<Q>,
    {
        let mut hasher = FastHasher(0);
        key.hash(&mut hasher);
        let entries = self.entries.as_slice();
        self.table.find(hasher.0, &|at| entries[at].0.borrow() == key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        if let Ok(at) = self.find(key) { Some(&self.entries.as_slice()[at].1) } else { None }
    }

    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        if let Ok(at) = self.find(key) { Some(&mut self.entries.as_mut_slice()[at].1) } else { None }
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).is_ok()
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { place: self.find(&key), map: self, key }
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            Ok(at) => return Some(std::mem::replace(&mut self.entries.as_mut_slice()[at].1, value)),
            Err(hash) => _ = self.add(hash, key, value),
        }
        None
    }

    fn add(&mut self, hash: u64, key: K, value: V) -> usize {
        self.entries.push((key, value));
        self.table.add(hash)
    }
}

impl<K, V> Map<K, V> {
    pub fn len(&self) -> usize {
        self.table.hashes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Forgets all but the first so many keys.
    pub fn truncate(&mut self, len: usize) {
        self.entries.truncate(len);
        self.table.truncate(len);
    }

    /// In the order of insertion.
    pub fn entries(&self) -> &[(K, V)] {
        self.entries.as_slice()
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.entries.iter().map(|(key, _)| key)
    }

    pub fn into_entries(self) -> Vec<(K, V)> {
        self.entries
    }

    /// By rising key.
    pub fn into_sorted(mut self) -> Vec<(K, V)>
    where
        K: Ord,
    {
        super::sort_by(self.entries.as_mut_slice(), &|a, b| a.0.cmp(&b.0));
        self.entries
    }
}

impl<'m, K: Hash + Eq, V> Entry<'m, K, V> {
    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'m mut V {
        let at = match self.place {
            Ok(at) => at,
            Err(hash) => {
                let value = make(&self.key);
                self.map.add(hash, self.key, value)
            }
        };
        &mut self.map.entries.as_mut_slice()[at].1
    }

    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'m mut V {
        self.or_insert_with_key(|_| make())
    }

    pub fn or_insert(self, value: V) -> &'m mut V {
        self.or_insert_with_key(|_| value)
    }

    pub fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), table: Table::default() }
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        &self.entries.as_slice()[self.find(key).expect("a key of the map")].1
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

#[derive(Clone, Debug)]
pub struct Set<T>(Map<T, ()>);

impl<T: Hash + Eq> Set<T> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn insert(&mut self, value: T) -> bool {
        self.0.insert(value, ()).is_none()
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.find(value).is_ok()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(Map::default())
    }
}

impl<T: Hash + Eq> Extend<T> for Set<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        for value in values {
            self.insert(value);
        }
    }
}

impl<T: Hash + Eq> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut set = Self::new();
        set.extend(values);
        set
    }
}

/// From hashes to the numbers of entries.
#[derive(Clone, Debug, Default)]
struct Table {
    /// Of each entry.
    hashes: Vec<u64>,
    /// Open addressing, at most half full. Each has one more than the number of an entry, or else zero.
    slots: Vec<u32>,
}

impl Table {
    fn find(&self, hash: u64, is_wanted: &dyn Fn(usize) -> bool) -> Result<usize, u64> {
        let (slots, hashes, mut at) = (self.slots.as_slice(), self.hashes.as_slice(), (hash >> 32) as usize);
        while !slots.is_empty() {
            match slots[at & (slots.len() - 1)] as usize {
                0 => break,
                entry if hashes[entry - 1] == hash && is_wanted(entry - 1) => return Ok(entry - 1),
                _ => at += 1,
            }
        }
        Err(hash)
    }

    /// Gives the number of the new entry.
    fn add(&mut self, hash: u64) -> usize {
        let new = self.hashes.len();
        self.hashes.push(hash);
        if 2 * new >= self.slots.len() {
            self.slots = vec![0; (2 * self.slots.len()).max(8)];
            (0..new).for_each(|entry| self.replace(entry, 0, entry + 1));
        }
        self.replace(new, 0, new + 1);
        new
    }

    /// The latest entry lies in the way of no other, so its slot can simply be freed.
    fn truncate(&mut self, len: usize) {
        (len..self.hashes.len()).rev().for_each(|entry| self.replace(entry, entry + 1, 0));
        self.hashes.truncate(len);
    }

    /// Changes the first slot that holds `old`, on the way that an entry's hash leads.
    fn replace(&mut self, entry: usize, old: usize, new: usize) {
        let (slots, mut at) = (self.slots.as_mut_slice(), (self.hashes.as_slice()[entry] >> 32) as usize);
        while slots[at & (slots.len() - 1)] != old as u32 {
            at += 1;
        }
        slots[at & (slots.len() - 1)] = new as u32;
    }
}

/// The standard hasher is slow where nothing is optimised.
struct FastHasher(u64);

impl Hasher for FastHasher {
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ self.0 >> 29 ^ word).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            self.write_u64(u64::from_le_bytes(*word));
            bytes = rest;
        }
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_list_that_is_searched() {
        let (rng, mut map, mut list) = (&mut fastrand::Rng::with_seed(1), Map::new(), Vec::<(String, u32)>::new());
        for value in 0..5_000 {
            let key = "k".repeat(rng.usize(..12)) + &rng.u8(..20).to_string();
            let old = list.iter_mut().find(|entry| entry.0 == key).map(|entry| std::mem::replace(&mut entry.1, value));
            assert_eq!((map.get(key.as_str()).copied(), map.insert(key.clone(), value)), (old, old));
            list.extend(old.is_none().then_some((key, value)));
            if rng.u8(..) == 0 {
                list.truncate(rng.usize(..=list.len()));
                map.truncate(list.len());
            }
            assert_eq!(map.entries(), list);
        }
        list.sort();
        assert_eq!(map.into_sorted(), list);
    }
}
