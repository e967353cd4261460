//! `ll1 test`.

use crate::support::{Run, Scratch, ll1, root};

const GRAMMAR: &str = r#"skip r"\s+"; token Name = r"[a-z]+";
pub list = "[" items:item* % ("," | ";") "]";
#[hidden]
pub item = Name
    | list
    | "---"
    | "===";
"#;

fn test(scratch: &Scratch, more: &[&str]) -> Run {
    ll1(&[&["test", &scratch.file("g.ll1", GRAMMAR), &scratch.path("")], more].concat())
}

const UNFINISHED: &str = "// A note.\n\n=== new\n[a]\n\n\n=== wrong\n[\n  a b]\n---\nlist\n\n==== fenced #[rule(item)]\n---\n----\n\n=== right\n[]\n--- \nlist  \n  \"[\"\n  \"]\"";
const FINISHED: &str = "// A note.\n\n=== new\n[a]\n---\nlist\n  \"[\"\n  items: Name \"a\"\n  \"]\"\n\n\n=== wrong\n[\n  a b]\n---\n\
    error: expected `,`, `;` or `]`, found `b`\n  at: a •b]\n  help: insert `,`\n\n\
    ==== fenced #[rule(item)]\n---\n----\nitem\n  \"---\"\n\n=== right\n[]\n--- \nlist  \n  \"[\"\n  \"]\"";

#[test]
fn update_rewrites_only_the_expectations_however_the_file_is_saved() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        let scratch = Scratch::new();
        let file = scratch.file("a.cases", encode(UNFINISHED));
        assert!(test(&scratch, &[]).exits(1).stdout.contains("1 passed, 3 failed"));
        assert_eq!(std::fs::read(&file).unwrap(), encode(UNFINISHED));
        assert!(test(&scratch, &["--update"]).exits(0).stdout.ends_with("1 passed, 3 updated\n"));
        assert_eq!(String::from_utf8_lossy(&std::fs::read(&file).unwrap()), String::from_utf8_lossy(&encode(FINISHED)));
        assert!(test(&scratch, &[]).exits(0).stdout.ends_with("4 passed, 0 failed\n"));
    }
}

#[test]
fn a_failure_shows_a_diff() {
    let scratch = Scratch::new();
    scratch.file("a.cases", "=== one\n[a]\n---\nlist\n  \"[\"\n  items: Name \"b\"\n  \"]\"\n");
    let printed = test(&scratch, &[]).exits(1).stdout;
    let diff = "a.cases:1: one\n  list\n    \"[\"\n-   items: Name \"b\"\n+   items: Name \"a\"\n    \"]\"\n";
    assert!(printed.contains(diff), "{printed}");
}

#[test]
fn hidden_rules_and_groups_are_reached_only_by_valid_cases() {
    let scratch = Scratch::new();
    scratch.file("a.cases", "=== valid\n[a; ===]\n=== broken\n[[], a\n");
    let printed = test(&scratch, &["--update"]).exits(0).stdout.replace(&scratch.path(""), "");
    let unreached =
        "4 of 7 alternatives. No case reaches:\n  g.ll1:2:31: \",\"\n  g.ll1:5:7: list\n  g.ll1:6:7: \"---\"\n";
    assert!(printed.contains(unreached), "{printed}");
}

#[test]
fn a_classroom_grammar_has_cases_too() {
    let scratch = Scratch::new();
    let grammar = scratch.file("g.txt", "S -> E $\nE -> id R\nR -> == id | ε");
    let cases = scratch.file("a.cases", "=== equal\nid == id\n");
    ll1(&["test", &grammar, &cases, "--update"]).exits(0);
    let printed = ll1(&["test", &grammar, &cases]).exits(0).stdout;
    assert!(printed.contains("3 of 4 alternatives") && printed.ends_with("1 passed, 0 failed\n"), "{printed}");
}

#[test]
fn a_malformed_file_is_named_and_no_file_is_changed() {
    for (text, message) in [
        ("", "b.cases:1: the file has no cases"),
        ("\n[a]\n---\n", "b.cases:2: expected a case"),
        ("=== a\n[]\n=== a\n[]", "b.cases:3: an earlier case is also named `a`"),
        ("=== a #[skip]\n[]", "only `#[rule(name)]`"),
        ("=== a #[rule(other)]\n[]", "`other` is not a `pub` rule"),
        ("=== a\n[\n---\n]\n---\n", "two dividers"),
        ("=== a\n[]\n---\nlist\n===b\n[]\n---\nlist", "two dividers"),
        ("=== a\n[]\n---\nlist\n== b\n[]\n", "b.cases:1: line 5 looks like the start of a case"),
    ] {
        let scratch = Scratch::new();
        let (first, _) = (scratch.file("a.cases", UNFINISHED), scratch.file("b.cases", text));
        let refused = test(&scratch, &["--update"]).exits(2).stderr;
        assert!(refused.contains(message), "{refused}");
        assert_eq!(std::fs::read_to_string(first).unwrap(), UNFINISHED);
    }
    assert!(test(&Scratch::new(), &[]).exits(2).stderr.contains("holds no `.cases` file"));
}

#[test]
fn the_same_cases_run_from_cargo_test() {
    let scratch = Scratch::new();
    let (grammar, cases) = (scratch.file("g.ll1", GRAMMAR), scratch.file("a.cases", FINISHED));
    ll1_test::assert_grammar(&grammar, &cases);
    scratch.file("a.cases", FINISHED.replace("[a]", "[c]"));
    let panic = std::panic::catch_unwind(|| ll1_test::assert_grammar(&grammar, &cases)).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("+   items: Name \"c\""));
}

/// Most examples run these on their generated parsers too.
#[test]
fn the_cases_of_the_examples_pass() {
    let examples = std::fs::read_dir(root().join("examples"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let tested =
        Vec::from_iter(examples.filter(|name| root().join(format!("examples/{name}/tests/{name}.cases")).exists()));
    assert!(tested.len() >= 9, "{tested:?}");
    for name in tested {
        ll1(&["test", &format!("examples/{name}/{name}.ll1"), &format!("examples/{name}/tests")]).exits(0);
    }
}
