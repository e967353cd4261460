//! "Did you mean".

use alloc::vec::Vec;

/// The candidate that `word` is most likely a slip for, if any is near enough. The first wins a tie.
pub fn closest<'c>(word: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    const LONGEST: usize = 64;
    if word.len() > LONGEST {
        return None;
    }
    let allowed = (word.chars().count() + 1) / 3;
    let mut best = None;
    for candidate in candidates.filter(|&other| other != word && other.len().abs_diff(word.len()) <= allowed) {
        let distance = distance(word.as_bytes(), candidate.as_bytes());
        if distance <= allowed && best.is_none_or(|(least, _)| distance < least) {
            best = Some((distance, candidate));
        }
    }
    best.map(|(_, candidate)| candidate)
}

/// Counts insertions, deletions, replacements and swaps of neighbours. ASCII case is free.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let width = b.len() + 1;
    let same = |i: usize, j: usize| a[i - 1].eq_ignore_ascii_case(&b[j - 1]);
    let mut cost = Vec::from_iter(0..width);
    for i in 1..=a.len() {
        cost.push(i);
        for j in 1..width {
            let at = i * width + j;
            let mut least =
                (cost[at - 1].min(cost[at - width]) + 1).min(cost[at - width - 1] + usize::from(!same(i, j)));
            if i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j) {
                least = least.min(cost[at - 2 * width - 2] + 1);
            }
            cost.push(least);
        }
    }
    cost[cost.len() - 1]
}
