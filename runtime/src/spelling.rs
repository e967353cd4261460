//! "Did you mean".

/// The longest word that gets advice.
const LONGEST: usize = 64;
/// More than any candidate that is near enough to such a word.
const ROOM: usize = 2 * LONGEST;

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
                (best, least) = (Some(candidate), distance);
            }
        }
    }
    best
}

/// Counts insertions, deletions, replacements and swaps of neighbours, in words of at most [`ROOM`] bytes. ASCII case
/// is free.
#[inline(never)]
fn distance(a: &[u8], b: &[u8]) -> usize {
    // The costs for the last four prefixes of `a`, against each prefix of `b`.
    let mut rows = [[0_u8; ROOM]; 4];
    let letter = |word: &[u8], back: usize, end: usize| word.get(end.wrapping_sub(back)).map(u8::to_ascii_lowercase);
    let mut cost = 0;
    // One loop over all cells, since two would be unrolled into a kilobyte.
    for cell in 0..(a.len() + 1) * (b.len() + 1) {
        let (i, j) = (cell / (b.len() + 1), cell % (b.len() + 1));
        let earlier = |up: usize, left: usize| rows[(i - up) % 4][(j - left) % ROOM];
        let (last_a, last_b) = (letter(a, 1, i), letter(b, 1, j));
        cost = (i + j) as u8;
        if i > 0 && j > 0 {
            cost = (earlier(0, 1).min(earlier(1, 0)) + 1).min(earlier(1, 1) + u8::from(last_a != last_b));
        }
        if i > 1 && j > 1 && last_a == letter(b, 2, j) && last_b == letter(a, 2, i) {
            cost = cost.min(earlier(2, 2) + 1);
        }
        rows[i % 4][j % ROOM] = cost;
    }
    cost.into()
}
