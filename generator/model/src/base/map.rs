//! A map that keeps its keys in order.

use std::ops::Index;

/// Stands in for a `BTreeMap`, which is slow to compile. Adding a key moves those after it, so it suits maps that are
/// small or are filled in about rising order.
#[derive(Clone, Debug)]
pub struct SortedMap<K, V>(Vec<(K, V)>);

impl<K: Ord, V> SortedMap<K, V> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.0[self.find(key).ok()?].1)
    }

    /// The value of `key`, which is `new` if it had none.
    pub fn get_or(&mut self, key: K, new: V) -> &mut V {
        let found = self.find(&key);
        let (Ok(at) | Err(at)) = found;
        if found.is_err() {
            self.0.insert(at, (key, new));
        }
        &mut self.0[at].1
    }

    /// The entries, by rising key.
    pub fn into_vec(self) -> Vec<(K, V)> {
        self.0
    }

    fn find(&self, key: &K) -> Result<usize, usize> {
        self.0.binary_search_by(|entry| entry.0.cmp(key))
    }
}

impl<K: Ord, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Ord, V> Index<&K> for SortedMap<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key was added")
    }
}
