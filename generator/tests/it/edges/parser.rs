//! Grammars loaded at run time.

use ll1_generator::Parser;

const GRAMMAR: &str = r#"
    skip r"\s+";
    token Number = r"[0-9]+";
    pub list -> Vec<u8> = "[" all:sum* % "," "]" { not even Rust };
    pub sum = Number > #[left] sum "+" sum;
    spare = "?";
"#;

#[test]
fn parses_and_completes_from_each_entry_point() {
    let parser = Parser::new(GRAMMAR).unwrap();
    assert_eq!(Vec::from_iter(parser.entry_points()), ["list", "sum"]);
    let tree = parser.parse("[1 + 2, 3]");
    assert!(tree.errors().is_empty());
    assert_eq!(Vec::from_iter(tree.root().child_nodes().map(|node| node.text())), ["1 + 2", "3"]);
    assert_eq!(parser.parse_rule("sum", "1 + +").unwrap().errors()[0].expected(), ["Number"]);
    assert!(parser.parse_rule("spare", "?").is_none());
    assert_eq!(parser.complete("[", 1), ["Number", "\"]\""]);
    assert_eq!(parser.complete_rule("sum", "1 + ", 4).unwrap(), ["Number"]);
    assert_eq!(parser.warnings()[0].line_column(), Some((6, 5)));
}

#[test]
fn tokens_go_on_after_an_error() {
    let parser = Parser::new(GRAMMAR).unwrap();
    let tokens = parser.tokens(" 12 § +").into_iter();
    let found = Vec::from_iter(tokens.map(|it| it.map(|(name, span)| (name, span.range())).map_err(|e| e.column())));
    assert_eq!(found, [Ok(("Number", 1..3)), Err(5), Ok(("\"+\"", 7..8))]);
}

#[test]
fn a_cursor_may_be_anywhere() {
    let parser = Parser::new(GRAMMAR).unwrap();
    assert_eq!(parser.complete("[", usize::MAX), parser.complete("[", 1));
    assert_eq!(parser.complete("[é", 2), parser.complete("[é", 1));
}

#[test]
fn can_be_shared_between_threads() {
    let parser = Parser::new(GRAMMAR).unwrap();
    assert!(std::thread::scope(|scope| scope.spawn(|| parser.parse("[]").errors().is_empty()).join().unwrap()));
}

#[test]
fn errors_in_names_and_in_patterns_come_together() {
    let errors = Parser::new("token A = r\"[z-a]\";\na = A b;").unwrap_err();
    let lines = Vec::from_iter(errors.diagnostics().iter().map(|error| error.line_column().unwrap().0));
    assert_eq!(lines, [1, 2]);
    assert!(errors.to_string().contains("2 │ a = A b;\n  │       ^"), "{errors}");
}

#[test]
fn a_string_reads_no_file() {
    let errors = Parser::new("include \"Cargo.toml\"; a = \"a\";").unwrap_err();
    assert!(errors.to_string().contains("cannot include files"), "{errors}");
    assert!(Parser::from_file("no/such.ll1").unwrap_err().to_string().contains("cannot read no/such.ll1"));
}

#[test]
fn grammars_that_need_rust_are_refused() {
    for (grammar, column) in [
        (r#"a = if { true } "a" | "a" "b"?;"#, 5),
        (r#"#[scan(f)] token A = "a"; a = A;"#, 8),
        (r#"extern token T { A } a = A;"#, 14),
    ] {
        let errors = Parser::new(grammar).unwrap_err();
        let [error] = errors.diagnostics() else { panic!("{errors}") };
        assert_eq!((error.code(), error.line_column()), (Some("E0060"), Some((1, column))), "{errors}");
    }
}

#[test]
fn an_unused_rule_changes_no_message() {
    let rules = r#"pub file = header ";"; header = "a" | "b" | "c" | "d" | "e" | "f" | "g";"#;
    for spare in ["", r#"spare = ";" header;"#] {
        let parser = Parser::new(&format!("{rules} {spare}")).unwrap();
        assert!(parser.parse("").errors()[0].message().starts_with("expected `a`, `b`"), "{spare}");
    }
}
