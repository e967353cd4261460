//! `ll1 check --ambiguities` and `ll1 parse --ambiguities`.

use crate::support::{Scratch, ll1, ll1_with, root};
use serde_json::{Value, json};

const HEADER: &str = "#[ordered] grammar g; skip r\"\\s+\"; token Name = r\"[a-z]+\"; token Number = r\"[0-9]+\";\n";

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string"))
}

fn in_grammar(file: &str) -> Vec<String> {
    let answer = ll1(&["check", file, "--ambiguities", "--format", "json"]).exits(0).json();
    let lines = |report: &Value| {
        let notes = list(&report["notes"]).iter().map(|note| format!("    {}", text(note)));
        let more = list(&report["related"]).iter().filter(|it| it["label"] == "and so is this");
        let more = more.map(|it| format!("    and at column {}", it["column"]));
        Vec::from_iter([format!("  {}", report["example"])].into_iter().chain(notes).chain(more))
    };
    list(&answer["ambiguities"]).iter().flat_map(lines).collect()
}

fn in_input(file: &str, input: &str) -> Vec<String> {
    let answer = ll1_with(&["parse", file, "-", "--ambiguities", "--format", "json"], input).exits(0).json();
    let line = |place: &Value| {
        let [start, end] = ["start", "end"].map(|key| place[key].as_u64().unwrap() as usize);
        let [taken, other] = ["taken", "other"].map(|key| match &place[key] {
            side if side["stops"] == true => "stopping".into(),
            side => format!("{} of `{}`", text(&side["text"]), text(&side["rule"])),
        });
        format!("  {start} {:?}: {taken}, not {other}", &input[start..end])
    };
    list(&answer["ambiguities"]).iter().map(line).collect()
}

#[test]
fn the_cases_have_these_ambiguities() {
    let (scratch, path) = (Scratch::new(), root().join("cli/tests/ambiguities/cases.txt"));
    let (wanted, mut lines) = (std::fs::read_to_string(&path).unwrap(), Vec::new());
    for line in wanted.lines().filter(|line| !line.starts_with(' ')) {
        lines.push(line.to_owned());
        if let Some(input) = line.strip_prefix("> ") {
            lines.extend(in_input(&scratch.path("g.ll1"), &input.replace("\\n", "\n")));
        } else if line.starts_with("pub ") {
            lines.extend(in_grammar(&scratch.file("g.ll1", format!("{HEADER}{line}"))));
        }
    }
    let found = lines.join("\n") + "\n";
    if std::env::var_os("LL1_BLESS").is_some_and(|name| name == "ambiguities") {
        return std::fs::write(&path, &found).unwrap();
    }
    assert!(found == wanted, "the commands give\n{found}");
}

#[test]
fn one_input_has_every_place_listed_and_several_have_a_few() {
    let scratch = Scratch::new();
    let grammar = scratch.file("g.ll1", format!("{HEADER}pub s = (Number | sum)+ % \";\"; sum = Number+ % \"+\";"));
    let input = scratch.file("in", Vec::from_iter((1..=12).map(|it| it.to_string())).join(";\r\n"));
    let one = ll1(&["parse", &grammar, &input, "-q", "--ambiguities"]).exits(0).stdout;
    assert!((1..=12).all(|line| one.contains(&format!("in:{line}:1: • {line}"))), "{one}");
    let two = ll1(&["parse", &grammar, &input, &input, "-q", "--ambiguities"]).exits(0).stdout;
    assert!(two.contains("24 places in 2 inputs, such as:") && two.matches(":1: •").count() <= 5, "{two}");
    assert!(two.ends_with("order settles 1 choice at 24 places\n"), "{two}");
}

#[test]
fn what_cannot_be_searched_gives_null_and_says_why() {
    let scratch = Scratch::new();
    let grammar = scratch.file("g.ll1", format!("{HEADER}pub s = s s | Name;"));
    let parse = |input: &str| ll1_with(&["parse", &grammar, "-", "-q", "--ambiguities", "--format", "json"], input);
    for (input, status, why) in [("a 1", 1, "it has errors"), (&"a ".repeat(400)[..], 0, "too many readings")] {
        let run = parse(input).exits(status);
        assert_eq!(run.json().get("ambiguities"), Some(&Value::Null));
        assert!(run.stderr.contains(why), "{}", run.stderr);
    }
    let broken = scratch.file("broken.ll1", "s = t;");
    let answer = ll1(&["check", &broken, "--ambiguities", "--format", "json"]).exits(1).json();
    assert_eq!(answer.get("ambiguities"), Some(&Value::Null));
    ll1_with(&["parse", &grammar, "-", "--ambiguities", "--format", "dot"], "a").exits(2);
}

#[test]
fn a_grammar_without_order_has_none() {
    let grammar = "docs/grammars/settings.ll1";
    assert_eq!(in_grammar(grammar), [""; 0]);
    assert_eq!(in_input(grammar, "a = 1 + 2; b;"), [""; 0]);
}

#[test]
fn a_parse_can_start_at_any_rule() {
    let scratch = Scratch::new();
    let grammar = scratch.file("g.ll1", format!("{HEADER}pub s = \"(\" t \")\"; t = Name | Name+;"));
    let run = ll1_with(&["parse", &grammar, "-", "--rule", "t", "--ambiguities", "--format", "json"], " x").exits(0);
    let side = |text: &str, column: usize| {
        let start = HEADER.len() + column - 1;
        json!({"rule": "t", "text": text, "stops": false, "file": grammar, "line": 2, "column": column, "start": start, "end": start + text.len()})
    };
    let wanted = json!([{"start": 1, "end": 2, "taken": side("Name", 24), "other": side("Name+", 31)}]);
    assert_eq!(run.json()["ambiguities"], wanted);
}

#[test]
fn check_needs_no_rust() {
    let scratch = Scratch::new();
    let rules = "pub s = if { true } (A | A+) B | B;";
    let grammar = scratch.file("g.ll1", format!("#[ordered] grammar g; extern token Tok {{ A, B }} {rules}"));
    let found = in_grammar(&grammar);
    assert_eq!(
        found[..2],
        ["  \"A B\"", "    where the conditions hold, this input has two parses, which part at the •"]
    );
}
