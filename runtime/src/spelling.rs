//! "Did you mean".

use alloc::vec;

/// The longest word that gets advice.
const LONGEST: usize = 64;

/// The candidate that `word` is most likely a slip for, if any is near enough. The first wins a tie.
///
/// ```
/// # use ll1_runtime as ll1;
/// assert_eq!(ll1::closest("cuont", ["total", "count"]), Some("count"));
/// ```
pub fn closest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    // A third of the word may be wrong.
    let allowed = (word.chars().count() + 1) / 3;
    let (mut best, mut least) = (None, allowed + 1);
    for candidate in candidates {
        if word.len() <= LONGEST && candidate != word && candidate.len().abs_diff(word.len()) <= allowed {
            let distance = distance(word.as_bytes(), candidate.as_bytes());
            if distance < least {
                best = Some(candidate);
                least = distance;
            }
        }
    }
    best
}

/// Counts insertions, deletions, replacements and swaps of neighbours. ASCII case is free.
fn distance(a: &[u8], b: &[u8]) -> usize {
    // The cost of each prefix of `a` against each of `b`.
    let width = b.len() + 1;
    let mut costs = vec![0; (a.len() + 1) * width];
    let same = |i: usize, j: usize| a[i - 1].eq_ignore_ascii_case(&b[j - 1]);
    for cell in 0..costs.len() {
        let (i, j) = (cell / width, cell % width);
        let earlier = |up: usize, left: usize| costs[cell - up * width - left];
        let mut cost = i + j;
        if i > 0 && j > 0 {
            cost = (earlier(0, 1).min(earlier(1, 0)) + 1).min(earlier(1, 1) + usize::from(!same(i, j)));
        }
        if i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j) {
            cost = cost.min(earlier(2, 2) + 1);
        }
        costs[cell] = cost;
    }
    costs[costs.len() - 1]
}
