//! Collecting and sorting that are cheap to compile.
//!
//! Every user builds the generator, unoptimised, and most of that time goes to instances of generic code. `collect` and
//! `extend` make some fifteen for each call, and `sort` forty, for fast paths that only an optimiser brings out. These
//! make two or three.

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
        all.order();
        all.dedup();
        all
    }
}

impl<I: IntoIterator> CollectVec for I {}

/// `extend`, for vectors.
pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// Stable sorting.
pub trait Order<T> {
    /// Like `sort_by`, given whether one item must come before another.
    fn order_by(&mut self, precedes: &dyn Fn(&T, &T) -> bool);

    /// Like `sort`.
    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(&T::lt);
    }

    /// Like `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(&|a, b| key(a) < key(b));
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, precedes: &dyn Fn(&T, &T) -> bool) {
        for &(a, b) in &swaps(self.len(), &|a, b| precedes(&self[a], &self[b])) {
            self.swap(a, b);
        }
    }
}

/// The swaps that sort so many items, given how to compare them by their first places.
fn swaps(len: usize, precedes: &dyn Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    let mut swaps = Vec::new();
    if (1..len).all(|at| !precedes(at, at - 1)) {
        return swaps;
    }
    let mut sources = (0..len).collect_vec();
    // Of two equal items, the earlier comes first. So one question settles each pair.
    sources.sort_unstable_by(|&a, &b| match a.cmp(&b) {
        places if a != b && precedes(a.max(b), a.min(b)) => places.reverse(),
        places => places,
    });
    for start in 0..len {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            swaps.push((at, source));
            at = source;
        }
        sources[at] = at;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordering_agrees_with_the_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut ours = (0..len).map(|place| (random.u8(..10), place)).collect_vec();
            let mut theirs = ours.clone();
            ours.order_by_key(|item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }
}
