//! Collecting that is cheap to compile.
//!
//! Every user builds the generator, unoptimised, and much of that time goes to instances of generic code. `collect`
//! makes some fifteen for each call, for fast paths that only an optimiser brings out. This makes two or three.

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
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl<I: IntoIterator> CollectVec for I {}
