//! `sets` and `table`, against the textbook's answers.

use crate::support::{files_in, ll1, ll1_with};
use serde_json::{Value, json};

const LAMBDA: &str = "cli/tests/textbook/lambda.txt";
const EXPRESSION: &str = "cli/tests/textbook/expression.txt";

fn answer(args: &[&str]) -> Value {
    ll1(&[args, &["--format", "json"]].concat()).exits(0).json()
}

#[test]
fn textbook_grammars_give_their_listed_answers() {
    for path in files_in("cli/tests/textbook", "txt") {
        let expected: Value = serde_json::from_slice(&std::fs::read(path.with_extension("json")).unwrap()).unwrap();
        let path = path.to_str().unwrap();
        let (sets, table) = (answer(&["sets", path, "--trace"]), answer(&["table", path]));
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!((&sets[key], &table[key]), (value, value), "{key} of {path}");
        }
        for (rounds, key) in [("first", "first"), ("first", "nullable"), ("follow", "follow")] {
            let last = sets["rounds"][rounds].as_array().unwrap().last().unwrap();
            assert_eq!(last[key], expected[key], "the last round of {key} of {path}");
        }
    }
}

#[test]
fn first_of_a_string_looks_past_what_is_nullable() {
    let of = |string| answer(&["sets", EXPRESSION, "--of", string])["of"].take();
    assert_eq!(of("T' E'"), json!({"symbols": ["T'", "E'"], "first": ["*", "+"], "nullable": true}));
    assert_eq!(of("T'E')id"), json!({"symbols": ["T'", "E'", ")", "id"], "first": [")", "*", "+"], "nullable": false}));
    assert_eq!(of(""), json!({"symbols": [], "first": [], "nullable": true}));
    assert!(ll1(&["sets", EXPRESSION, "--of", "E Q"]).exits(2).stderr.contains("no symbol `Q`"));
}

#[test]
fn why_gives_the_shortest_chain() {
    let why = |rule, token| answer(&["sets", LAMBDA, "--why", rule, token])["why"].take();
    let chain = json!([
        {"set": "FIRST(Y)", "from": null, "production": 5},
        {"set": "FOLLOW(X)", "from": "FIRST(Y)", "production": 0},
        {"set": "FOLLOW(Y)", "from": "FOLLOW(X)", "production": 3},
    ]);
    assert_eq!(why("Y", "d")["follow"], chain);
    assert_eq!(why("Y", "b"), json!({"nonterminal": "Y", "terminal": "b", "first": null, "follow": null}));
    let emptying = why("X", "ε");
    assert_eq!((&emptying["first"][0]["production"], &emptying["first"][1]["production"]), (&json!(4), &json!(3)));
}

#[test]
fn conflicts_are_named() {
    for (grammar, kind) in [
        ("S -> a b | a c", "FIRST/FIRST"),
        ("S -> A | B\nA -> ε\nB -> ε", "FIRST/FIRST"),
        ("S -> A a\nA -> a | ε", "FIRST/FOLLOW"),
        ("S -> S a | b", "left recursion"),
        ("S -> N A a | b\nA -> S c\nN -> ε", "left recursion"),
    ] {
        let table = ll1_with(&["table", "-", "--format", "json"], grammar).exits(0).json();
        let kinds: Vec<_> = table["conflicts"].as_array().unwrap().iter().map(|conflict| &conflict["kind"]).collect();
        assert_eq!(kinds, [kind], "{grammar}");
    }
}

#[test]
fn a_wide_table_fits_the_page() {
    let alternatives: Vec<_> = (0..80).map(|number| format!("word{number} S")).collect();
    for command in ["sets", "table"] {
        let text = ll1_with(&[command, "-"], format!("S -> {} | ε", alternatives.join(" | "))).exits(0).stdout;
        assert!(text.contains("word79") && text.lines().all(|line| line.chars().count() <= 120), "{text}");
    }
}

#[test]
fn the_grammar_language_is_shown_in_its_own_names() {
    let grammar = r#"s = l "z" ("a" | "b")? "z" ("a" | "b")?; l = l "n" | ();"#;
    let sets = ll1_with(&["sets", "-", "--notation", "ll1", "--format", "json"], grammar).exits(0).json();
    assert_eq!(sets["first"]["s"], json!(["\"n\"", "\"z\""]));
    assert_eq!(sets["follow"]["l"], json!(["\"n\"", "\"z\""]));
    assert_eq!(sets["follow"][r#"‹("a" | "b")?›"#], json!(["\"z\""]));
    assert_eq!(sets["follow"][r#"‹("a" | "b")?›2"#], json!(["$"]));
}
