//! `rewrite`, `table --rewritten` and `parse --trace`.

use crate::support::{Scratch, files_in, ll1, ll1_with};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

fn sets(grammar: &str) -> Value {
    ll1_with(&["sets", "-", "--format", "json"], grammar).exits(0).json()
}

fn names(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect()
}

/// The sentences of up to five terminals, by a plain fixed point.
fn short_sentences(grammar: &Value) -> BTreeSet<Vec<&str>> {
    let nonterminals = names(&grammar["nonterminals"]);
    let mut known: BTreeMap<_, _> = nonterminals.iter().map(|&name| (name, BTreeSet::<Vec<&str>>::new())).collect();
    loop {
        let before = known.clone();
        for production in grammar["productions"].as_array().unwrap() {
            let mut heads = BTreeSet::from([Vec::new()]);
            for symbol in names(&production["rhs"]) {
                let tails = known.get(symbol).cloned().unwrap_or_else(|| [vec![symbol]].into());
                let joined = heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()));
                heads = joined.filter(|sentence| sentence.len() <= 5).collect();
            }
            known.get_mut(production["lhs"].as_str().unwrap()).unwrap().extend(heads);
        }
        if known == before {
            return known.remove(nonterminals[0]).unwrap();
        }
    }
}

/// Gives whether the grammar could be rewritten.
fn rewrites_faithfully(grammar: &str) -> bool {
    let (written, run) = (sets(grammar), ll1_with(&["rewrite", "-"], grammar));
    let is_ll1 = written["ll1"] == true
        && !short_sentences(&written).is_empty()
        && ll1_with(&["check", "-"], grammar).status == 0;
    if run.status != 0 {
        assert!(run.status == 1 && !is_ll1 && run.stdout.is_empty(), "{grammar}\n{run:?}");
        return false;
    }
    let (rewritten, context) = (sets(&run.stdout), format!("{grammar}\nbecame\n{}", run.stdout));
    let checked = ll1_with(&["check", "-"], &run.stdout);
    assert!(checked.status == 0 && !checked.stderr.contains("note["), "{context}{}", checked.stderr);
    assert_eq!(short_sentences(&rewritten), short_sentences(&written), "{context}");
    if is_ll1 {
        let productions = |grammar: &Value| {
            BTreeSet::from_iter(grammar["productions"].as_array().unwrap().iter().map(Value::to_string))
        };
        assert_eq!(productions(&rewritten), productions(&written), "{context}");
    }
    true
}

#[test]
fn the_usual_exercises_come_out_as_in_the_textbook() {
    for (grammar, expected) in [
        (
            "E -> E+T | T\nT -> T*F | F\nF -> (E) | id",
            "E  -> T E'\nE' -> + T E' | ε\nT  -> F T'\nT' -> * F T' | ε\nF  -> ( E ) | id\n",
        ),
        ("S -> a b c | a b d | e", "S  -> a b S' | e\nS' -> c | d\n"),
        ("S -> S a | S b | c | d", "S  -> c S' | d S'\nS' -> a S' | b S' | ε\n"),
        ("S -> S a | S'\nS' -> b", "S   -> S' S''\nS'' -> a S'' | ε\nS'  -> b\n"),
    ] {
        assert_eq!(ll1_with(&["rewrite", "-"], grammar).exits(0).stdout, expected);
    }
}

#[test]
fn textbook_grammars_keep_their_language() {
    let paths = files_in("cli/tests/textbook", "txt");
    let rewritten = paths.iter().filter(|path| rewrites_faithfully(&std::fs::read_to_string(path).unwrap()));
    let rewritten: Vec<_> = rewritten.map(|path| path.file_stem().unwrap().to_str().unwrap()).collect();
    assert!(rewritten.contains(&"left-recursive") && rewritten.contains(&"indirect-left-recursive"));
    assert!(!rewritten.contains(&"dangling-else-bnf"));
}

#[test]
fn awkward_symbols_read_back() {
    assert!(rewrites_faithfully(
        r##"<a b> ::= <a b> "|" | <a b> "\"" "\\" | "#" "eps" "->" "$" "ε" "a b" "<x>" "'" "Ab" / , < > "||""##
    ));
    assert!(rewrites_faithfully("Z -> S $\nS -> S a | b"));
}

#[test]
fn random_grammars_keep_their_language() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut rewritten = 0;
    for _ in 0..150 {
        let rules = ["S", "A", "B"].map(|name| {
            let count = random.usize(1..=3);
            let mut alternative = || {
                Vec::from_iter(
                    (0..random.usize(0..=3)).map(|_| random.choice(["S", "A", "B", "a", "b", "c", "d", "e"]).unwrap()),
                )
                .join(" ")
            };
            format!("{name} -> {}\n", Vec::from_iter((0..count).map(|_| alternative())).join(" | "))
        });
        rewritten += usize::from(rewrites_faithfully(&rules.concat()));
    }
    assert!(rewritten > 30, "only {rewritten}");
}

#[test]
fn the_rewritten_table_of_a_real_grammar_has_no_conflicts() {
    let table = |options: &[&str]| {
        ll1(&[&["table", "examples/lua/lua.ll1", "--format", "json"], options].concat()).exits(0).json()
    };
    assert_eq!((&table(&[])["ll1"], &table(&["--rewritten"])["ll1"]), (&json!(false), &json!(true)));
}

fn trace(grammar: &str, input: &str, status: i32) -> (Vec<String>, Value) {
    let answer = ll1_with(&["parse", grammar, "-", "--trace", "--format", "json"], input).exits(status).json();
    let actions = answer["trace"].as_array().unwrap().iter().map(|step| step["action"].as_str().unwrap().to_owned());
    (actions.collect(), answer)
}

#[test]
fn a_trace_ends_in_acceptance_or_at_the_first_error() {
    let (actions, answer) = trace("cli/tests/textbook/explicit-end.txt", "c", 0);
    assert_eq!(actions, ["S' → S $", "S → c", "match c", "accept"]);
    assert_eq!(answer["derivation"], json!([["S'"], ["S", "$"], ["c", "$"]]));
    let (actions, _) = trace("cli/tests/textbook/expression.txt", "id + * id", 1);
    assert_eq!(actions[actions.len() - 2..], ["match +", "error: the table has only ( id"]);
}

#[test]
fn a_trace_follows_precedence_and_guards() {
    let scratch = Scratch::new();
    let grammar = r#"s = &("n" "=") "n" "=" e | e; e = "n" > #[left] e "*" e > #[left] e "+" e > #[nonassoc] e "<" e;"#;
    let grammar = scratch.file("levels.ll1", grammar);
    let ends_before_second_operator = |input, operator: &str| {
        let (actions, _) = trace(&grammar, input, 0);
        assert_eq!(actions.last().unwrap(), "accept");
        actions[actions.iter().position(|action| action == operator).unwrap() - 2].ends_with('ε')
    };
    assert!(ends_before_second_operator("n=n*n+n", r#"match "+""#));
    assert!(!ends_before_second_operator("n+n*n", r#"match "*""#));
    assert!(trace(&grammar, "n<n<n", 1).0.last().unwrap().starts_with("error"));
    let (actions, _) =
        trace("examples/lua/lua.ll1", "local t = {a = 1, b} t.x, y = -2 ^ 3 .. 'z', f(t)(1) or not y", 0);
    assert_eq!(actions.last().unwrap(), "accept");
}

const TAGS: &str = r#"el = "<" "a" ">" el* "<" "/" "a" ">";"#;
const PATTERNS: &str = r#"#[ordered] s = p "=" | e; p = "a" | "[" p* "]"; e = "a" | "1" | "[" e* "]";"#;

#[test]
fn a_form_that_needs_lookahead_is_not_called_ll1() {
    let run = |command: &[&str]| ll1_with(&[command, &["-", "--notation", "ll1"]].concat(), TAGS).exits(0).stdout;
    assert!(run(&["rewrite"]).contains("// chosen by looking further ahead"));
    let table = run(&["table", "--rewritten"]);
    assert!(table.contains("is not LL(1)") && table.contains("looking further ahead"), "{table}");
    let refused = ll1_with(&["rewrite", "-"], "S -> a S a b | ε\nS -> c").exits(1);
    assert!(refused.stderr.contains("no LL(1) form") && refused.stderr.contains("up to 2 tokens"), "{refused:?}");
}

#[test]
fn decisions_are_listed_with_their_reach() {
    let decisions = |grammar| {
        let command = ["check", "-", "--notation", "ll1", "--decisions", "--format", "json"];
        ll1_with(&command, grammar).json()["decisions"].take()
    };
    let place = json!({
        "file": "<stdin>", "line": 1, "column": 18, "start": 17, "end": 20,
        "kind": "choice", "rule": "el", "tokens": ["\"<\""], "reach": 2,
    });
    assert_eq!(decisions(TAGS)["places"], json!([place]));
    assert_eq!(decisions(PATTERNS)["places"][0]["reach"], Value::Null);
    assert_eq!(decisions(r#"s = "a" | "b";"#), json!({"all": 1, "one_token": 1, "places": []}));
    assert_eq!(decisions(r#"s = "a" | "a";"#), Value::Null);
}

#[test]
fn a_trace_takes_the_reading_that_lookahead_would() {
    let scratch = Scratch::new();
    let last = |grammar, input, status| trace(&scratch.file("g.ll1", grammar), input, status).0.pop().unwrap();
    assert_eq!(last(TAGS, "<a><a></a></a>", 0), "accept");
    assert_eq!([last(PATTERNS, "[[[a]]]=", 0), last(PATTERNS, "[[[a]][1]]", 0)], ["accept", "accept"]);
    assert!(last(PATTERNS, "[[1]]=", 1).starts_with("error"));
}
