//! `check`, `generate`, `parse`, `tokens` and `complete`, and what all commands share.

use crate::support::{Scratch, ll1, ll1_with, root, run};
use serde_json::{Value, json};
use std::process::Command;

const SETTINGS: &str = "docs/grammars/settings.ll1";
const JSON: &str = "examples/json/json.ll1";
/// Symbols that mean something in DOT, Markdown or LaTeX.
const AWKWARD: &str = r#"S -> " S | \ S | < S | { S | "|" S | &amp; S | ε"#;

fn leaves(node: &Value) -> Vec<&Value> {
    node["children"].as_array().map_or(vec![node], |children| children.iter().flat_map(leaves).collect())
}

#[test]
fn bad_usage_and_unreadable_files_exit_with_2() {
    for args in [
        &["nonsense"][..],
        &["check", "absent.ll1"],
        &["check", "docs"],
        &["check", SETTINGS, "--symbols", "chars"],
        &["parse", SETTINGS, "absent.txt"],
        &["parse", SETTINGS, "-", "-"],
        &["parse", SETTINGS, "-", "--rule", "absent"],
        &["complete", SETTINGS, "-", "--at", "1"],
        &["generate", SETTINGS, "--check"],
        &["generate", SETTINGS, "-o", "absent/folder.rs"],
        &["table", SETTINGS, "--format", "dot"],
    ] {
        assert!(ll1(args).exits(2).stderr.starts_with("error"), "{args:?}");
    }
}

#[test]
fn check_gives_places_and_examples_as_data() {
    let check = |grammar| ll1_with(&["check", "-", "--notation", "ll1", "--format", "json"], grammar).exits(1).json();
    let unknown = &check("s = \"é\"\r\n  \"é\" t;")["diagnostics"][0];
    assert_eq!([&unknown["severity"], &unknown["line"], &unknown["column"]], [&json!("error"), &json!(2), &json!(7)]);
    let duplicate = check(r#"skip r" +"; token Id = r"[a-z]+"; s = "go" Id | "stop" | "go" Id;"#);
    assert_eq!(duplicate["diagnostics"][0]["example"], "go a");
    ll1(&["check", SETTINGS]).exits(0);
    ll1(&["check", SETTINGS, "--strict"]).exits(1);
}

#[test]
fn generate_replaces_a_file_whole_or_not_at_all() {
    let scratch = Scratch::new();
    let (target, broken) = (scratch.path("parser.rs"), scratch.file("broken.ll1", "s = t;"));
    ll1(&["generate", SETTINGS, "-o", &target, "--check"]).exits(1);
    ll1(&["generate", SETTINGS, "-o", &target]).exits(0);
    let source = ll1(&["generate", SETTINGS]).exits(0).stdout;
    assert!(source.contains("pub fn parse_settings"));
    ll1(&["generate", SETTINGS, "-o", &target, "--check"]).exits(0);
    ll1(&["generate", SETTINGS, "-o", &target, "--check", "--backend", "table"]).exits(1);
    ll1(&["generate", &broken, "-o", &target]).exits(1);
    assert_eq!(std::fs::read_to_string(&target).unwrap(), source);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);

    let own = scratch.file("own.txt", "E' -> id");
    ll1(&["generate", &own, "-o", &own]).exits(2);
    assert!(ll1(&["generate", &own]).exits(0).stdout.contains("pub fn tree_e_prime"));
}

#[test]
fn generate_replaces_the_source_of_an_earlier_release() {
    let (scratch, old) = (Scratch::new(), include_str!("../upgrade/external.rs.head"));
    let (grammar, target) = ("tests/upgrade/v1/external.ll1", scratch.file("external.rs", old));
    assert!(ll1(&["generate", grammar, "-o", &target, "--check"]).exits(1).stderr.contains("is out of date"));
    assert_eq!(std::fs::read_to_string(&target).unwrap(), old);
    ll1(&["generate", grammar, "-o", &target]).exits(0);
    let new = std::fs::read_to_string(&target).unwrap();
    assert!(old.contains("support::v1") && !new.contains("support::v1"));
    assert_eq!(new, ll1(&["generate", grammar]).exits(0).stdout);
    ll1(&["generate", grammar, "-o", &target, "--check"]).exits(0);
}

#[test]
fn a_tree_spells_its_input_and_marks_what_is_wrong() {
    let input = "a = 1 2;\nb \u{1b}\u{9b}; c";
    let run = ll1_with(&["parse", SETTINGS, "-", "--format", "json"], input).exits(1);
    let answer = run.json();
    let leaves = leaves(&answer["tree"]);
    assert_eq!(leaves.iter().map(|leaf| leaf["text"].as_str().unwrap()).collect::<String>(), input);
    assert!(leaves.iter().any(|leaf| leaf["missing"] == true) && leaves.iter().any(|leaf| leaf["trivia"] == true));
    assert!(run.stdout.contains(r#""kind":"ERROR""#));
    let first = &answer["errors"][0];
    assert_eq!(json!([first["start"], first["end"], first["line"], first["column"]]), json!([6, 7, 1, 7]));
    assert_eq!(first["expected"].as_array().unwrap().len(), 2);
    for options in [&[][..], &["--trace"], &["--format", "json"], &["--format", "dot"]] {
        let run = ll1_with(&[&["parse", SETTINGS, "-"], options].concat(), input).exits(1);
        assert!(!(run.stdout + &run.stderr).contains(['\u{1b}', '\u{9b}']), "{options:?}");
    }
}

#[test]
fn parse_goes_through_all_its_inputs() {
    let scratch = Scratch::new();
    let (good, bad) = (scratch.file("good", "a;"), scratch.file("bad", "a"));
    let run = ll1(&["parse", SETTINGS, &bad, "absent", &good, "--quiet", "--format", "json"]).exits(2);
    let lines: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(Vec::from_iter(lines.iter().map(|line| line["errors"].as_array().unwrap().len())), [1, 1, 0]);
    assert_eq!(lines[2], json!({"file": good, "errors": []}));
    assert_eq!(ll1(&["parse", SETTINGS, &bad, &good, "--quiet"]).exits(1).stdout, "");
}

#[test]
fn any_rule_can_be_the_start() {
    assert!(ll1_with(&["parse", SETTINGS, "-", "--rule", "sum"], "1 + 2").exits(0).stdout.starts_with("sum"));
    let traced = ll1_with(&["parse", "docs/grammars/expression-ll1.txt", "-", "--rule", "T", "--trace"], "id*id");
    assert!(traced.exits(0).stdout.contains("accept"));
}

#[test]
fn a_rule_that_derives_nothing_is_never_entered() {
    let scratch = Scratch::new();
    let grammar = scratch.file("dead.txt", "S -> a | b T\nT -> c T");
    ll1_with(&["parse", &grammar, "-"], "a").exits(0);
    ll1_with(&["parse", &grammar, "-"], "b c").exits(1);
    assert!(ll1_with(&["parse", &grammar, "-", "--rule", "T"], "c").exits(1).stderr.contains("E0404"));
}

#[test]
fn a_grammar_that_needs_rust_says_so() {
    let scratch = Scratch::new();
    let grammar = scratch.file("rust.ll1", r#"s = if { true } "a" | "a" "b";"#);
    assert!(ll1_with(&["parse", &grammar, "-"], "a").exits(1).stderr.contains("Rust"));
}

#[test]
fn deep_trees_print_in_linear_space() {
    let input = "[".repeat(100_000) + &"]".repeat(100_000);
    for options in [&[][..], &["--format", "json"], &["--format", "dot"], &["--trace"]] {
        let printed = ll1_with(&[&["parse", JSON, "-"], options].concat(), &input).exits(0).stdout.len();
        assert!((input.len()..300 * input.len()).contains(&printed), "{options:?}: {printed}");
    }
}

#[test]
fn tokens_go_on_after_an_error() {
    let answer = ll1_with(&["tokens", SETTINGS, "-", "--format", "json"], "ab € =").exits(1).json();
    let tokens = json!([{"kind": "Name", "start": 0, "end": 2, "text": "ab"}, {"kind": "\"=\"", "start": 7, "end": 8, "text": "="}]);
    assert_eq!((&answer["tokens"], &answer["errors"][0]["end"]), (&tokens, &json!(6)));
    ll1_with(&["tokens", "cli/tests/textbook/dangling-else-bnf.txt", "-"], "if b then other").exits(0);
}

#[test]
fn complete_lists_what_may_come_next() {
    let at =
        |offset| ll1_with(&["complete", SETTINGS, "-", "--at", offset, "--format", "json"], "a = 1; ").exits(0).json();
    assert_eq!(at("4"), json!({"expected": ["Number"]}));
    assert!(at("7")["expected"].as_array().unwrap().contains(&json!("$")));
}

#[test]
fn encodings_give_one_result_or_name_the_cause() {
    let utf16 = |text: &str| Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    let grammar = std::fs::read_to_string(root().join("cli/tests/textbook/expression-word-processor.txt")).unwrap();
    for (args, text) in
        [(&["table", "-"][..], grammar.as_str()), (&["parse", JSON, "-", "--format", "json"], "[\"é\"]")]
    {
        let clean = ll1_with(args, text).exits(0).stdout;
        assert_eq!(ll1_with(args, format!("\u{feff}{text}")).stdout, clean);
        assert_eq!(ll1_with(args, utf16(text)).stdout, clean);
        assert!(ll1_with(args, &utf16(text)[2..]).exits(2).stderr.contains("UTF-16 with no byte-order mark"));
        assert!(ll1_with(args, b"caf\xe9").exits(2).stderr.contains("UTF-8"));
    }
}

#[test]
fn shells_get_completions() {
    assert!(ll1(&["completions", "bash"]).exits(0).stdout.contains("--rewritten"));
}

#[test]
fn symbols_stay_text_in_markdown_and_latex() {
    let sets = |format| ll1_with(&["sets", "-", "--format", format], AWKWARD).exits(0).stdout;
    assert!(sets("markdown").contains(r#"| S | yes | " \\ \< { \| \&amp; ε | \$ |"#));
    assert!(sets("latex").contains(r"yes & \texttt{\char34} \textbackslash{} \textless{} \{ \textbar{} \&amp; "));
}

#[test]
#[ignore = "needs Graphviz"]
fn corpus_graphviz_shows_awkward_symbols_as_they_are() {
    let scratch = Scratch::new();
    let grammar = scratch.file("awkward.txt", AWKWARD);
    for args in [&["sets", &grammar][..], &["parse", &grammar, "-"]] {
        let graph = ll1_with(&[args, &["--format", "dot"]].concat(), r#""\<{|&amp;"#).exits(0).stdout;
        let picture = run(Command::new("dot").arg("-Tsvg"), graph.as_bytes()).exits(0);
        assert_eq!(picture.stderr, "");
        for symbol in ["&quot;", "\\", "&lt;", "{", "|", "&amp;amp;"] {
            assert!(picture.stdout.contains(&format!(">{symbol}</text>")), "{symbol} in {args:?}");
        }
    }
}

#[test]
fn an_unused_rule_has_its_literals_only_where_the_parse_starts_at_it() {
    let scratch = Scratch::new();
    let grammar = scratch.file("g.ll1", r#"skip " "; token Id = r"[a-z]+"; s = "k" Id | t; t = Id; u = "a" t;"#);
    ll1_with(&["parse", &grammar, "-"], "a").exits(0);
    ll1_with(&["parse", &grammar, "-", "--rule", "t"], "a").exits(0);
    ll1_with(&["parse", &grammar, "-", "--rule", "t"], "k").exits(1);
    ll1_with(&["parse", &grammar, "-", "--rule", "u"], "a b").exits(0);
    ll1_with(&["parse", &grammar, "-", "--rule", "u"], "a a").exits(1);
    for command in ["check", "doc", "sets", "table", "rewrite", "generate", "sample"] {
        ll1(&[command, &grammar]).exits(0);
    }
}

#[test]
fn every_command_reports_an_error_in_the_grammar_as_check_does() {
    let scratch = Scratch::new();
    let input = scratch.file("input", "uabcd");
    for (rule, is_notation) in [(r#""u" H{1,4}"#, true), (r#""u" H { H "," }"#, true), (r#""u" H { 1 + }"#, false)] {
        let grammar = scratch.file("g.ll1", format!("token H = r\"[0-9a-f]\";\npub u = {rule};\n"));
        let error = ll1(&["check", &grammar]).exits(1).stderr;
        for command in ["parse", "tokens", "complete", "test"] {
            assert_eq!(ll1(&[command, &grammar, &input]).exits(1).stderr, error, "{command}");
        }
        for command in ["generate", "sample", "doc", "sets", "table"].into_iter().chain(is_notation.then_some("fmt")) {
            assert_eq!(ll1(&[command, &grammar]).exits(1).stderr, error, "{command}");
        }
        assert_eq!(ll1_generator::Parser::from_file(&grammar).is_err(), rule.ends_with("{1,4}"));
    }
}
