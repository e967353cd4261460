//! "Did you mean".

use alloc::vec::Vec;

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
    // The cost of each prefix of `a` against each of `b`, row by row.
    let (width, mut costs) = (b.len() + 1, Vec::<usize>::new());
    let letter = |word: &[u8], place: usize| word.get(place.wrapping_sub(1)).map(u8::to_ascii_lowercase);
    for cell in 0..(a.len() + 1) * width {
        let (i, j) = (cell / width, cell % width);
        let (ours, theirs) = (letter(a, i), letter(b, j));
        let earlier = |up: usize, left: usize| costs.get(cell - up * width - left).copied().unwrap_or(0);
        let mut cost = i + j;
        if i > 0 && j > 0 {
            cost = (earlier(0, 1).min(earlier(1, 0)) + 1).min(earlier(1, 1) + usize::from(ours != theirs));
        }
        if i > 1 && j > 1 && ours == letter(b, j - 1) && theirs == letter(a, i - 1) {
            cost = cost.min(earlier(2, 2) + 1);
        }
        costs.push(cost);
    }
    costs.pop().unwrap_or(0)
}
