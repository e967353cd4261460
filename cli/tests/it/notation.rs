//! How classroom notation is read.

use crate::support::{Run, ll1_with};

fn read(options: &[&str], grammar: impl AsRef<[u8]>) -> Run {
    ll1_with(&[&["sets", "-", "--format", "json"], options].concat(), grammar)
}

/// Each production as `left: symbol·symbol`, with `; ` between them.
fn productions(run: &Run) -> String {
    let answer = run.json();
    let spelled = answer["productions"].as_array().unwrap().iter().map(|production| {
        let right: Vec<_> = production["rhs"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect();
        format!("{}: {}", production["lhs"].as_str().unwrap(), right.join("·"))
    });
    spelled.collect::<Vec<_>>().join("; ")
}

#[test]
fn what_is_clear_is_read_in_silence() {
    for (grammar, expected) in [
        ("S -> a S |", "S: a·S; S: "),
        ("S->aS|eps", "S: a·S; S: "),
        ("S ::= a\n  | b\nS → λ", "S: a; S: b; S: "),
        ("S -> A\nA -> a\nS -> b", "S: A; A: a; S: b"),
        ("S -> (L) | a, L -> L,S | S", "S: (·L·); S: a; L: L·,·S; L: S"),
        ("S -> IF E THEN S | x\nE -> y", "S: IF·E·THEN·S; S: x; E: y"),
        ("E -> E+id | num | if", "E: E·+·id; E: num; E: i·f"),
        ("S -> 0S1 | A1A′\nA1 -> a\nA’ -> b", "S: 0·S·1; S: A1·A'; A1: a; A': b"),
        ("S -> a S / b | ε", "S: a·S·/·b; S: "),
        ("S -> aS / b / ε", "S: a·S; S: b; S: "),
        ("S -> a < b | a > b", "S: a·<·b; S: a·>·b"),
        (
            r#"S -> " a " | \ | { | "|" | "\"" | "\" | """ | '|'"#,
            r#"S: "·a·"; S: \; S: {; S: |; S: "; S: \; S: "; S: |"#,
        ),
        (r#"S -> "S" "$" "->" ", A ->" "end if" $"#, r#"S: "S"·"$"·->·, A ->·end if·$"#),
        ("<a list> ::= <item><a list> | \"\"\n<item> ::= “x”", "a list: item·a list; a list: ; item: x"),
        ("Homework 2\n\n2\n(1) S --> A\n2) A ⟶ a", "S: A; A: a"),
        ("S -> a\rS -> b\r\nS\u{a0}->\tc", "S: a; S: b; S: c"),
    ] {
        let run = read(&[], grammar).exits(0);
        assert_eq!((productions(&run).as_str(), run.stderr.as_str()), (expected, ""), "{grammar}");
    }
}

#[test]
fn a_guess_or_a_doubt_is_named() {
    for (grammar, expected, code) in [
        ("S -> a\nb c", "S: a", "N0401"),
        ("S = A b\nA -> a", "A: a", "N0401"),
        ("start : item\nitem -> a", "item: a", "N0401"),
        ("S -> a\n// T -> b", "S: a", "N0401"),
        ("S -> a #", "S: a·#", "N0402"),
        ("S -> a B", "S: a·B", "N0402"),
        ("S -> a T -> b", "S: a·T·->·b", "N0402"),
        ("S -> a || b", "S: a·||·b", "N0402"),
        ("<if> ::= if <id>", "if: \"if\"·id", "N0402"),
        ("expr -> (expr) | x", "expr: (expr); expr: x", "N0402"),
        ("S -> a\nT -> b", "S: a; T: b", "W0401"),
        ("S -> a | T\nT -> b T", "S: a; S: T; T: b·T", "W0402"),
    ] {
        let run = read(&[], grammar).exits(0);
        assert_eq!(productions(&run), expected, "{grammar}");
        assert!(run.stderr.contains(code), "{grammar}\n{}", run.stderr);
    }
}

#[test]
fn what_cannot_be_read_is_an_error() {
    for (grammar, code) in
        [("", "E0401"), ("Title", "E0401"), ("a B -> c", "E0402"), ("ε -> a", "E0402"), ("| a\nS -> b", "E0403")]
    {
        let run = read(&[], grammar).exits(1);
        assert!(run.stderr.contains(code) && run.stdout.is_empty(), "{grammar}\n{run:?}");
    }
}

#[test]
fn the_guess_about_symbols_can_be_overridden() {
    assert_eq!(productions(&read(&["--symbols", "chars"], "S -> ab | c")), "S: a·b; S: c");
    assert_eq!(productions(&read(&["--symbols", "chars"], "list -> xlist | y")), "list: x·list; list: y");
    assert_eq!(productions(&read(&["--symbols", "words"], "S -> aS S | c")), "S: aS·S; S: c");
}
