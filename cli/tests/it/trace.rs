//! `ll1 parse --trace` by the author's rules, and `ll1 tokens --parsed`.

use crate::support::{Scratch, ll1, ll1_with};
use serde_json::Value;

/// Each step of some kinds, as "line kind text on lookahead; remark".
fn steps(grammar: &str, input: &str, kinds: &[&str], more: &[&str]) -> Vec<String> {
    let scratch = Scratch::new();
    let file = scratch.file("g.ll1", format!(r#"skip r"\s+"; token Name = r"[a-z]+"; {grammar}"#));
    let answer = ll1_with(&[&["parse", &file, "-", "--trace", "--format", "json"], more].concat(), input).json();
    let text = |value: &Value| value.as_str().map_or_else(String::new, |text| format!(" {text}"));
    let line = |step: &Value| {
        let lookahead = String::from_iter(step["lookahead"].as_array().unwrap().iter().map(text));
        format!("{}{}{} :{lookahead}{}", step["line"], text(&step["kind"]), text(&step["text"]), text(&step["remark"]))
    };
    answer["steps"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|step| kinds.iter().any(|kind| step["kind"] == *kind))
        .map(line)
        .collect()
}

#[test]
fn the_lookahead_runs_to_the_token_that_decides() {
    let grammar = "#[ordered] s = type Name \";\"\n| sum \";\";\n#[hidden] type = Name (\"<\" Name \">\")?;\nsum = Name (\"<\" Name)*;";
    assert_eq!(steps(grammar, "a < b;", &["take"], &[])[0], "2 take sum \";\" : `a` `<` `b` `;`");
    let declared =
        ["1 take type Name \";\" : `a` `b`", "3 take Name (\"<\" Name \">\")? :", "3 omit (\"<\" Name \">\")? : `b`"];
    assert_eq!(steps(grammar, "a b;", &["take", "omit"], &[]), declared);
}

#[test]
fn an_operator_is_taken_after_its_left_operand() {
    let grammar = "e = Name\n> #[left] e \"not\" \"in\" e\n| e \"not\" \"like\" e;";
    let taken = ["1 take Name : `a`", "3 take e \"not\" \"like\" e : `not` `like`", "1 take Name : `b`"];
    assert_eq!(steps(grammar, "a not like b", &["take"], &[]), taken);
}

#[test]
fn it_says_when_no_token_decides() {
    let dangling = r#"s = "if" s #[greedy] ("else" s)? | Name;"#;
    assert!(
        steps(dangling, "if if a else b", &["take"], &[])
            .contains(&"1 take (\"else\" s)? : `else` stopping fits too".into())
    );
    let guarded = r#"s = &(Name "=") Name "=" | Name "="?;"#;
    assert_eq!(steps(guarded, "a =", &["take"], &[]), ["1 take &(Name \"=\") Name \"=\" : `a` by a guard"]);
}

#[test]
fn it_can_be_cut_to_the_steps_near_each_error() {
    let (grammar, all) = (r#"s = ("(" Name ")")*;"#, ["take", "repeat", "end", "read", "skip", "insert", "error"]);
    let input = format!("{0} (b {0} (c ! ) {0}", "(a) ".repeat(20));
    let near = [
        "1 read `b` :",
        "1 error expected `)`, found `(` :",
        "1 insert \")\" :",
        "1 read `c` :",
        "1 error unexpected character `!` :",
        "1 skip `!` :",
    ];
    assert_eq!(steps(grammar, &input, &all, &["--near-error=1"]), near);
    assert_eq!(steps(grammar, "(a)", &all, &["--near-error"]), [""; 0]);
    ll1(&["parse", "docs/grammars/expression-ll1.txt", "-", "--trace", "--near-error"]).exits(2);
}

/// The judge is the tree, which comes from a parser of its own.
#[test]
fn it_reads_each_token_of_the_examples_once_and_in_order() {
    for (name, sample) in
        [("python", "sample.py"), ("java", "Sample.java"), ("sql", "sample.sql"), ("template", "sample.txt")]
    {
        let [grammar, input] = [&format!("{name}.ll1"), sample].map(|file| format!("examples/{name}/{file}"));
        let trace = ll1(&["parse", &grammar, &input, "--trace=rules", "-q", "--format", "json"]).exits(0).json();
        let tokens = ll1(&["tokens", &grammar, &input, "--parsed", "--format", "json"]).exits(0).json();
        let read = trace["steps"].as_array().unwrap().iter().filter(|step| step["kind"] == "read");
        assert!(
            read.map(|step| &step["start"]).eq(tokens["tokens"]
                .as_array()
                .unwrap()
                .iter()
                .map(|token| &token["start"])),
            "{name}"
        );
    }
}

#[test]
fn parsed_tokens_are_soft_only_where_the_parser_took_them_so() {
    let scratch = Scratch::new();
    let grammar =
        scratch.file("g.ll1", r#"skip " "; token Name = r"[a-z]+"; #[soft] token Let = "let"; s = Let Name;"#);
    let printed = |more: &[&str]| ll1_with(&[&["tokens", &grammar, "-"], more].concat(), "let let").exits(0).stdout;
    assert_eq!(printed(&[]), "Let 0..3 \"let\"\nLet 4..7 \"let\"\n");
    assert_eq!(printed(&["--parsed"]), "Let 0..3 \"let\" in main, soft\nName 4..7 \"let\" in main\n");
}

#[test]
fn modes_follow_the_repairs() {
    let modes = |input: &str| {
        let printed = ll1_with(&["tokens", "examples/template/template.ll1", "-", "--parsed"], input).stdout;
        Vec::from_iter(printed.lines().map(|line| line.rsplit_once(" in ").unwrap().1.to_owned())).join("; ")
    };
    assert_eq!(modes(r#"a${"b"}c"#), "main; main; Code; Quoted; Quoted; Code; main");
    assert_eq!(modes("${a | | b}c"), "main; Code; Code; Code, skipped; Code; Code; main");
    assert_eq!(modes("${a"), "main; Code; Code, missing");
}
