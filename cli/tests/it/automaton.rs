//! `ll1 automaton`, against a textbook's answers.

use crate::support::{Scratch, ll1, ll1_with, run};
use serde_json::{Value, json};
use std::process::Command;

fn answer(args: &[&str]) -> Value {
    ll1(&[&["automaton", "--format", "json"], args].concat()).json()
}

fn file(name: &str) -> String {
    format!("--file=cli/tests/automata/{name}.txt")
}

/// One key of each state.
fn column(machine: &Value, key: &str) -> Value {
    machine["states"].as_array().unwrap().iter().map(|state| state[key].clone()).collect()
}

/// The edges, as in `0a1 1ε2`.
fn edges(machine: &Value) -> String {
    let mut all = Vec::new();
    for (from, edges) in column(machine, "edges").as_array().unwrap().iter().enumerate() {
        let edges = edges.as_array().unwrap().iter();
        all.extend(edges.map(|edge| format!("{from}{}{}", edge["on"].as_str().unwrap_or("ε"), edge["to"])));
    }
    all.join(" ")
}

#[test]
fn the_dragon_books_example() {
    let Value::Object(found) = answer(&["(a|b)*abb"]) else { panic!() };
    assert_eq!(edges(&found["nfa"]), "0ε1 0ε7 1ε2 1ε4 2a3 3ε6 4b5 5ε6 6ε1 6ε7 7a8 8b9 9b10");
    let sets = json!([
        [0, 1, 2, 4, 7],
        [1, 2, 3, 4, 6, 7, 8],
        [1, 2, 4, 5, 6, 7],
        [1, 2, 4, 5, 6, 7, 9],
        [1, 2, 4, 5, 6, 7, 10]
    ]);
    assert_eq!(column(&found["dfa"], "nfa_states"), sets);
    assert_eq!(edges(&found["dfa"]), "0a1 0b2 1a1 1b3 2a1 2b2 3a1 3b4 4a1 4b2");
    assert_eq!(edges(&found["minimal"]), "0a1 0b0 1a1 1b2 2a1 2b3 3a1 3b0");
    assert_eq!(column(&found["minimal"], "accepting"), json!([false, false, false, true]));
}

#[test]
fn three_alternatives_are_joined_two_at_a_time() {
    assert_eq!(edges(&answer(&["a|b|c"])["nfa"]), "0ε1 0ε7 1ε2 1ε4 2a3 3ε6 4b5 5ε6 6ε9 7c8 8ε9");
}

#[test]
fn minimal_sizes() {
    for (pattern, size) in [
        ("((a|b)*c)*", 2),
        ("a(b|c)*d", 3),
        ("(a∪b)*abc", 4),
        ("(ab∪bc(ab∪c)*)*", 5),
        ("ab(a|b)*", 3),
        ("(a|b)*ab(a|b)*", 3),
        ("ε", 1),
        ("∅", 1),
        ("[ε∪]", 2),
    ] {
        assert_eq!(answer(&[pattern])["minimal"]["states"].as_array().unwrap().len(), size, "{pattern}");
    }
}

#[test]
fn equality() {
    for (first, second, witness) in [
        ("(a|b)*", "(a*b*)*", None),
        ("(a|b)(a|b)", "aa|ab|ba|bb", None),
        ("a∪ε", "a?", None),
        (&file("ends-abb"), "(a|b)*abb", None),
        ("a|a*b", "a*b", Some("a")),
        ("a+", "a*", Some("")),
        ("aa|é", "∅", Some("é")),
    ] {
        assert_eq!(answer(&[first, "--equals", second])["equals"]["witness"], json!(witness), "{first} {second}");
        ll1(&["automaton", first, "--equals", second]).exits(witness.is_some().into());
    }
}

#[test]
fn automaton_files() {
    assert_eq!(column(&answer(&[&file("ends-abb")])["dfa"], "nfa_states"), json!([[0], [0, 1], [0, 2], [0, 3]]));
    let sets = json!([[0, 1, 3, 7], [2, 4, 7], [8], [7], [5, 8], [6, 8]]);
    assert_eq!(column(&answer(&[&file("three-tokens")])["dfa"], "nfa_states"), sets);
    assert!(ll1(&["automaton", &file("sum-of-three"), "--test", "01120101"]).exits(0).stdout.contains("Accepted"));
    assert!(ll1(&["automaton", &file("sum-of-three"), "--test", "0112"]).exits(1).stdout.contains("Rejected"));
}

#[test]
fn a_file_may_have_a_mark_crlf_comments_and_a_trap() {
    let text = "\u{feff}# a trap\r\nstart q1\r\naccept q10\r\nq1 a q10\r\nq1 b q2\r\nq2 [ab] q2\r\n";
    let found = ll1_with(&["automaton", "--file", "-", "--format", "json"], text).exits(0).json();
    assert_eq!(column(&found["nfa"], "name"), json!(["q1", "q2", "q10"]));
    assert_eq!([edges(&found["dfa"]), edges(&found["minimal"])], ["0a1", "0a1"]);
    assert_eq!(
        ll1_with(&["automaton", "--file", "-", "--format", "json"], text.replace('\n', "")).exits(0).json(),
        found
    );
}

#[test]
fn mistakes_are_named() {
    for (text, message) in
        [("start 0\n0 a", ":2: expected"), ("start 0\n0 ab 1", ":2: a symbol"), ("0 a 1", "no line `start")]
    {
        assert!(ll1_with(&["automaton", "--file", "-"], text).exits(1).stderr.contains(message), "{text}");
    }
    for (pattern, message) in
        [("(a", "unclosed group"), ("a{1000}{1000}", "too large"), ("[ab]*a[ab]{40}", "too large")]
    {
        assert!(ll1(&["automaton", pattern]).exits(1).stderr.contains(message), "{pattern}");
    }
    ll1(&["automaton"]).exits(2);
    ll1(&["automaton", "a", "b", "--equals", "a"]).exits(2);
}

#[test]
fn several_patterns_take_the_longest_match_and_then_the_earliest() {
    let found = answer(&["a", "abb", "a*b+", "--test", "abbaabac"]);
    let runs = found["tests"][0]["runs"].as_array().unwrap();
    let tokens: Value = runs.iter().map(|run| json!([run["text"], run["token"]])).collect();
    assert_eq!(tokens, json!([["abb", "abb"], ["aab", "a*b+"], ["a", "a"], ["c", null]]));
}

#[test]
fn a_grammars_own_lexer() {
    let scratch = Scratch::new();
    let grammar = scratch.file("g.ll1", r#"token Id = r"[a-z]+"; s = "if" Id | "if" Id;"#);
    let found = answer(&["--grammar", &grammar]);
    assert_eq!(column(&found["minimal"], "tokens"), json!([[], ["Id"], ["Id"], ["\"if\""]]));
    assert_eq!([answer(&[&grammar]), answer(&["--file", &grammar])], [found.clone(), found]);
}

const AWKWARD: &str = r#""\\<\{\|&\x1b"#;

#[test]
fn symbols_stay_text() {
    let printed = |format| ll1(&["automaton", AWKWARD, "--format", format]).exits(0).stdout;
    assert!(printed("markdown").contains(r#"| " | \& | \< | \\ | { | \| |"#));
    assert!(printed("latex").contains(r"\texttt{\char34} & \& & \textless{} & \textbackslash{} & \{ & \textbar{}"));
    assert!(["text", "json", "dot"].iter().all(|format| !printed(format).contains('\x1b')));
}

#[test]
#[ignore = "needs Graphviz"]
fn corpus_graphviz_shows_the_symbols() {
    let dot = ll1(&["automaton", AWKWARD, "a", "--format", "dot"]).exits(0).stdout;
    let picture = run(Command::new("dot").arg("-Tsvg"), dot.as_bytes()).exits(0);
    assert_eq!(picture.stderr, "");
    for label in ["&quot;", "\\", "&lt;", "{", "|", "&amp;"] {
        assert!(picture.stdout.contains(&format!(">{label}</text>")), "{label}");
    }
}
