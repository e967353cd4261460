//! `--format latex`, judged by pdflatex.

use crate::support::{Scratch, ll1, run};
use std::process::Command;

/// Compiles a fragment after a preamble. Nothing may run off the page, and no character may be lost.
fn compile(preamble: &str, fragment: &str, what: &str) -> String {
    let scratch = Scratch::new();
    scratch.file("fragment.tex", fragment);
    scratch.file("main.tex", format!(r"{preamble}\begin{{document}}\input{{fragment}}\end{{document}}"));
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-draftmode", "-interaction=batchmode", "-halt-on-error", "main"]).current_dir(scratch.path(""));
    let status = run(&mut pdflatex, b"").status;
    let log = String::from_utf8_lossy(&std::fs::read(scratch.path("main.log")).unwrap()).into_owned();
    let is_fault = |line: &&str| ["!", "l.", "Overfull", "Missing character"].iter().any(|it| line.starts_with(it));
    let faults: Vec<_> = log.lines().filter(is_fault).take(10).collect();
    assert!(status == 0 && faults.is_empty(), "{what} after {preamble}:\n{}", faults.join("\n"));
    log
}

fn assert_fits(args: &[&str]) {
    let fragment = ll1(&[args, &["--format", "latex"]].concat()).exits(0).stdout;
    for size in ["10pt", "11pt", "12pt"] {
        compile(&format!(r"\documentclass[{size}]{{article}}"), &fragment, &args.join(" "));
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn corpus_latex_tables_of_every_command_fit_the_page() {
    let scratch = Scratch::new();
    let (greek, input) = (scratch.file("greek.txt", "S -> α S | b"), scratch.file("input", "α ".repeat(80) + "b"));
    let lua = "examples/lua/lua.ll1";
    for args in [
        &["sets", &greek, "--trace", "--why", "S", "α"][..],
        &["table", &greek],
        &["parse", &greek, &input, &input, "--trace"],
        &["automaton", r"\w+"],
        &["automaton", "(a|b)*abb", "--test", "ababb", "--equals", "(b|a)*abb"],
        &["automaton", "--grammar", "examples/json/json.ll1"],
        &["sets", lua],
        &["table", lua],
        &["rewrite", lua],
    ] {
        assert_fits(args);
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn corpus_latex_takes_any_character_and_any_length() {
    let scratch = Scratch::new();
    let characters = ('!'..='\u{4ff}').chain('\u{2000}'..='\u{22ff}').chain(['名', '😀']);
    // A run of each, so that too low a guess at its width adds up.
    let runs = Vec::from_iter(characters.map(|c| format!("{:?}", c.to_string().repeat(if c < 'ƀ' { 90 } else { 30 }))));
    for some in runs.chunks(450) {
        assert_fits(&["sets", &scratch.file("some.ll1", format!("s = {};", some.join(" | ")))]);
    }
    // A conflict is bold.
    let bold = ('!'..='~').map(|c| format!("{:?}", c.to_string().repeat(10))).map(|run| format!("{run} | {run}"));
    for some in Vec::from_iter(bold).chunks(12) {
        assert_fits(&["table", &scratch.file("bold.ll1", format!("s = {};", some.join(" | ")))]);
    }
    let long = format!("{:?}", "W".repeat(3000));
    assert_fits(&["table", &scratch.file("long.ll1", format!("s = {long} | {long} s;"))]);
}

#[test]
#[ignore = "needs pdflatex"]
fn corpus_latex_leaves_a_character_to_a_document_that_has_it() {
    let scratch = Scratch::new();
    let fragment = ll1(&["sets", &scratch.file("g.txt", "S -> ж"), "--format", "latex"]).exits(0).stdout;
    let preamble = r"\documentclass{article}\usepackage[T1]{fontenc}\DeclareUnicodeCharacter{0436}{\typeout{ZHE}}";
    assert!(compile(preamble, &fragment, "a Cyrillic letter").contains("ZHE"));
}

#[test]
fn the_table_of_the_textbook_is_in_one_piece() {
    let fragment = ll1(&["table", "docs/grammars/expression-ll1.txt", "--format", "latex"]).exits(0).stdout;
    assert!(fragment.contains(r" & + & {*} & ( & ) & id & \$ \\"), "{fragment}");
}
