//! Random patterns and texts, for lexers.

use fastrand::Rng;

const LETTERS: &[char] =
    &['a', 'a', 'b', 'b', 'c', 'A', '1', '\n', ' ', 'é', 'É', 'λ', '€', '😀', '\u{D7FF}', '\u{E000}', char::MAX];
const ATOMS: &[&str] = &[
    "a",
    "b",
    "c",
    "é",
    "€",
    "[ab]",
    "[a-cA]",
    "[^a]",
    ".",
    "(?s:.)",
    "[é-€]",
    r"\p{Greek}",
    "(?i:[aé])",
    r"(?-u:\w)",
    r"[^\x{E000}]",
    r"[\x{D7FF}-\x{E000}]",
    "[a-c&&[^b]]",
    "()",
    "[a&&b]",
];

/// A text of so many characters, which the expressions often match.
pub fn text(random: &mut Rng, lengths: std::ops::Range<usize>) -> String {
    let letters = if random.bool() { LETTERS } else { &LETTERS[..6] };
    (0..random.usize(lengths)).map(|_| letters[random.usize(..letters.len())]).collect()
}

/// A regular expression, nested at most so deep.
pub fn expression(random: &mut Rng, depth: usize) -> String {
    let parts =
        |random: &mut Rng, most| Vec::from_iter((0..random.usize(2..=most)).map(|_| expression(random, depth - 1)));
    match if depth == 0 { 0 } else { random.usize(..7) } {
        0 => random.choice(ATOMS).unwrap().to_string(),
        1 | 2 => parts(random, 3).concat(),
        3 => format!("({})", parts(random, if depth == 1 { 11 } else { 4 }).join("|")),
        _ => {
            let count = random.choice(["*", "+", "+", "?", "{2}", "{0}", "{1,3}", "{0,2}", "{2,}"]).unwrap();
            format!("({}){count}", expression(random, depth - 1))
        }
    }
}
