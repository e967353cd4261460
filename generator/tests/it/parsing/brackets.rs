//! Lookahead may pass over what brackets hold. The judge is the same grammar with signs that it does not take for brackets.

use fastrand::Rng;
use ll1_generator::Parser;

const RULES: usize = 3;

enum Item {
    Letter(char),
    Rule(usize),
    Brackets(Vec<Item>),
}

/// A rule is named only inside brackets or by an earlier one, so none is left-recursive.
fn items(rng: &mut Rng, later: std::ops::Range<usize>, depth: usize) -> Vec<Item> {
    let item = |_| match rng.u8(..4) {
        0 | 1 if depth < 2 => Item::Brackets(items(rng, 0..RULES, depth + 1)),
        1 | 2 if !later.is_empty() => Item::Rule(rng.usize(later.clone())),
        _ => Item::Letter(rng.char('a'..='c')),
    };
    (0..1 + depth % 2 + usize::from(depth == 0)).map(item).collect()
}

fn print(items: &[Item]) -> String {
    let one = |item: &Item| match item {
        Item::Letter(letter) => format!("\"{letter}\" "),
        Item::Rule(rule) => format!("r{rule} "),
        Item::Brackets(inner) => format!("\"(\" {} \")\" ", print(inner)),
    };
    items.iter().map(one).collect()
}

fn sentence(rules: &[Vec<Vec<Item>>], items: &[Item], depth: usize, rng: &mut Rng) -> String {
    let one = |item: &Item| match *item {
        Item::Letter(letter) => letter.to_string(),
        Item::Rule(_) if depth > 4 => "a".to_owned(),
        Item::Rule(rule) => sentence(rules, &rules[rule][rng.usize(..rules[rule].len())], depth + 1, rng),
        Item::Brackets(ref inner) => format!("({})", sentence(rules, inner, depth, rng)),
    };
    items.iter().map(one).collect()
}

fn disguised(text: &str) -> String {
    text.replace('(', "<").replace(')', ">")
}

/// Compares the trees of some inputs, or else the places of their first errors, with the judge's.
fn check(grammar: &str, inputs: impl Iterator<Item = String>) {
    let (parser, judge) = (Parser::new(grammar).unwrap(), Parser::new(&disguised(grammar)).unwrap());
    for input in inputs {
        let other = disguised(&input);
        let [found, wanted] = [parser.parse(&input), judge.parse(&other)].map(|tree| match tree.errors() {
            [] => Ok(disguised(&tree.to_string())),
            [first, ..] => Err(first.span()),
        });
        assert_eq!(found, wanted, "{grammar}on {input:?}");
    }
}

/// The text, or now and then the same with a character less.
fn worn(mut text: String, rng: &mut Rng) -> String {
    if rng.u8(..4) == 0 {
        text.remove(rng.usize(..text.len()));
    }
    text
}

#[test]
fn passing_over_brackets_changes_no_tree_and_no_place_of_an_error() {
    for seed in ll1_judges::seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let rule = |at| Vec::from_iter((0..3).map(|_| items(rng, at + 1..RULES, 0)).chain([vec![Item::Letter('a')]]));
        let rules = Vec::from_iter((0..RULES).map(rule));
        let mut text = String::from("#[ordered] grammar g;\n");
        for (at, rule) in rules.iter().enumerate() {
            let alternatives = rule.iter().enumerate().map(|(way, items)| format!("{} as R{at}w{way}", print(items)));
            text += &format!("pub r{at} = {};\n", Vec::from_iter(alternatives).join(" | "));
        }
        check(&text, (0..40).map(|_| worn(sentence(&rules, &[Item::Rule(0)], 0, rng), rng)));
    }
}

/// Two soft tokens can hold brackets. One begins like a sign, and the other like a closer.
const SOFT: &str = r#"
    #[ordered] grammar g;
    skip r"\n";
    #[soft] token Pattern = r"/[abc()]+/";
    #[soft] token Tail = r"[)][abc(]*'";
    pub group = "(" item* ")" "b" as First | "(" twin* ")" "c" as Second;
    #[hidden] end = ";" | @new_line;
"#;

/// What brackets may hold, and some texts for each.
const PHRASES: [(&str, &[&str]); 7] = [
    (r#""a" "/" "b""#, &["a/b"]),
    (r#""a" "/" group "/" "b""#, &["a/()b/b", "a/()c/b"]),
    (r#""=" Pattern"#, &["=/a/", "=/)b/", "=/)c/", "=/(/"]),
    ("Pattern", &["/)b/", "/)c/", "/(/"]),
    (r#""`" "a" Tail"#, &["`a)'", "`a)b'", "`a)c('"]),
    (r#""=" "a" end"#, &["=a;", "=a\n"]),
    (r#""d""#, &["d", "LONG"]),
];

fn group(phrases: &[usize], depth: usize, rng: &mut Rng) -> String {
    let mut text = String::from("(");
    for _ in 0..rng.usize(..6) {
        text += &match phrases.get(rng.usize(..=phrases.len())) {
            Some(&phrase) => rng.choice(PHRASES[phrase].1).unwrap().replace("LONG", &"d".repeat(130)),
            None if depth < 2 => group(phrases, depth + 1, rng),
            None => String::new(),
        };
    }
    text + if rng.bool() { ")b" } else { ")c" }
}

#[test]
fn a_bracket_in_a_soft_token_is_never_taken_for_one() {
    for set in 1..1 << PHRASES.len() {
        let (rng, phrases) =
            (&mut Rng::with_seed(set), Vec::from_iter((0..PHRASES.len()).filter(|at| set >> at & 1 == 1)));
        let ways = String::from_iter(phrases.iter().map(|&phrase| format!(" | {}", PHRASES[phrase].0)));
        check(
            &format!("{SOFT}item = group{ways};\ntwin = group{ways};\n"),
            (0..20).map(|_| worn(group(&phrases, 0, rng), rng)),
        );
    }
}
