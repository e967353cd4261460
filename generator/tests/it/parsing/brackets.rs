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

#[test]
fn passing_over_brackets_changes_no_tree_and_no_place_of_an_error() {
    let disguised = |text: &str| text.replace('(', "<").replace(')', ">");
    for seed in ll1_judges::seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let rule = |at| Vec::from_iter((0..3).map(|_| items(rng, at + 1..RULES, 0)).chain([vec![Item::Letter('a')]]));
        let rules = Vec::from_iter((0..RULES).map(rule));
        let mut text = String::from("#[ordered] grammar g;\n");
        for (at, rule) in rules.iter().enumerate() {
            let alternatives = rule.iter().enumerate().map(|(way, items)| format!("{} as R{at}w{way}", print(items)));
            text += &format!("pub r{at} = {};\n", Vec::from_iter(alternatives).join(" | "));
        }
        let (parser, judge) = (Parser::new(&text).unwrap(), Parser::new(&disguised(&text)).unwrap());
        for round in 0..40 {
            let mut input = sentence(&rules, &[Item::Rule(0)], 0, rng);
            if round % 4 == 0 {
                input.remove(rng.usize(..input.len()));
            }
            let other = disguised(&input);
            let [found, wanted] = [parser.parse(&input), judge.parse(&other)].map(|tree| match tree.errors() {
                [] => Ok(disguised(&tree.to_string())),
                [first, ..] => Err(first.span()),
            });
            assert_eq!(found, wanted, "{text}on {input:?}");
        }
    }
}
