//! Collecting and sorting that are cheap to compile.
//!
//! Every user builds the generator, unoptimised, and much of that time goes to instances of generic code. `collect`
//! makes some fifteen for each call, for fast paths that only an optimiser brings out. This makes two or three.
//! `sort` makes some forty large ones for each type and order, where this makes five.

use std::cmp::Ordering;

/// `collect`, for vectors.
pub trait CollectVec: IntoIterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        for item in self {
            all.push(item);
        }
        all
    }

    /// Each item once, in rising order.
    fn collect_sorted(self) -> Vec<Self::Item>
    where
        Self::Item: Ord,
    {
        let mut all = self.collect_vec();
        sort(&mut all);
        all.dedup();
        all
    }
}

impl<I: IntoIterator> CollectVec for I {}

/// These three are stable, like the methods of the same names.
pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, &T::cmp);
}

pub fn sort_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    for (a, b) in swaps(items.len(), &|a, b| compare(&items[a], &items[b])) {
        items.swap(a, b);
    }
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, &|a, b| key(a).cmp(&key(b)));
}

/// The swaps that put so many items in order, given how they compare where they are now.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let (mut sources, mut swaps) = ((0..count).collect_vec(), Vec::new());
    sources.sort_by(|&a, &b| compare(a, b));
    for start in 0..count {
        // Along each cycle, every swap brings one item home.
        let mut at = start;
        while let source = std::mem::replace(&mut sources[at], at)
            && source != start
            && source != at
        {
            swaps.push((at, source));
            at = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    #[test]
    fn sorting_agrees_with_the_standard_stable_sort() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for count in 0..200 {
            let mut found = Vec::from_iter((0..count).map(|at| (rng.u8(..10), at)));
            let mut wanted = found.clone();
            super::sort_by_key(&mut found, |item| item.0);
            wanted.sort_by_key(|item| item.0);
            assert_eq!(found, wanted);
        }
    }
}
