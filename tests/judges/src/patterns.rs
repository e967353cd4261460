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

/// A token whose matches depend on the text around them.
#[derive(Debug)]
pub struct Surrounded {
    /// A literal has just one, with no assertions.
    pub alternatives: Vec<Alternative>,
    /// Whether it is written as a literal, and not as a pattern.
    pub is_literal: bool,
    /// Whether it has `#[soft]`.
    pub is_soft: bool,
    /// Whether it has `#[whole_word]`.
    pub whole_word: bool,
}

/// One way to match a [`Surrounded`].
#[derive(Debug)]
pub struct Alternative {
    /// Whether it starts with `^`.
    pub starts_line: bool,
    /// A regular expression with no assertions.
    pub body: String,
    /// The assertions at its end.
    pub ends: Vec<&'static str>,
}

const ENDS: &[&str] =
    &["$", "$", r"\b", r"\b", r"(?-u:\b)", "(?=[ab])", "(?![ab])", "(?![ 1])", "(?=[^a])", "(?![é€])", r"(?=[\s\S])"];

impl Surrounded {
    /// A few of them, to be named `T0`, `T1` and so on.
    pub fn random(random: &mut Rng) -> Vec<Self> {
        let mut tokens = Vec::from_iter((0..random.usize(2..6)).map(|_| Self::one(random)));
        // With a token for any character, every text has tokens.
        let any = Alternative { starts_line: false, body: "(?s:.)".into(), ends: Vec::new() };
        let any = Self { alternatives: vec![any], is_literal: false, is_soft: false, whole_word: false };
        tokens.extend(random.bool().then_some(any));
        tokens
    }

    fn one(random: &mut Rng) -> Self {
        let (is_literal, is_soft, whole_word) = (random.u8(..3) == 0, random.u8(..5) == 0, random.u8(..3) == 0);
        if is_literal {
            let only = Alternative { starts_line: false, body: text(random, 1..3), ends: Vec::new() };
            return Self { alternatives: vec![only], is_literal, is_soft, whole_word };
        }
        let alternatives = (0..random.usize(1..3)).map(|_| Alternative {
            starts_line: random.u8(..5) == 0,
            body: match random.choice(["[a-c]+", "[a-cA1]+", r"[^\n]+", r"[ \n]+", "1[^1]*1", "", "", ""]).unwrap() {
                "" => expression(random, 2),
                common => common.into(),
            },
            ends: Vec::from_iter((0..random.usize(1..6) / 2).map(|_| *random.choice(ENDS).unwrap())),
        });
        Self { alternatives: alternatives.collect(), is_literal, is_soft, whole_word: whole_word && random.bool() }
    }

    /// A grammar of any sequence of the tokens. Every other alternative is written as a fragment.
    pub fn grammar(tokens: &[Self]) -> String {
        let mut text = String::from("pub grammar g;\n");
        for (index, token) in tokens.iter().enumerate() {
            let mut patterns = Vec::new();
            for (place, Alternative { starts_line, body, ends }) in token.alternatives.iter().enumerate() {
                patterns.push(format!("{}(?:{body}){}", if *starts_line { "^" } else { "" }, ends.concat()));
                if !token.is_literal && (index + place) % 2 == 1 {
                    text += &format!("pattern F{index} = r\"{}\";\n", patterns[place]);
                    patterns[place] = format!("{{F{index}}}");
                }
            }
            text += if token.is_soft { "#[soft] " } else { "" };
            text += if token.whole_word { "#[whole_word] " } else { "#[whole_word(false)] " };
            text += &match token.is_literal {
                true => format!("token T{index} = {:?};\n", token.alternatives[0].body),
                false => format!("token T{index} = r\"{}\";\n", patterns.join("|")),
            };
        }
        let names = Vec::from_iter((0..tokens.len()).map(|index| format!("T{index}")));
        text + &format!("pub all -> Vec<&'src str> = ({})*;\n", names.join(" | "))
    }
}

/// Texts with line ends of every kind between them, and now and then a byte-order mark before them.
pub fn lines(random: &mut Rng) -> String {
    let mark = if random.u8(..8) == 0 { "\u{feff}" } else { "" };
    let line = |_| {
        text(random, 0..4).repeat(random.choice([1, 1, 1, 1, 1, 14]).unwrap())
            + random.choice(["", " ", "\n", "\r", "\r\n"]).unwrap()
    };
    mark.to_owned() + &String::from_iter((0..3).map(line))
}
