//! What the rewriter accepts, and what it says of the rest.

use ll1_generator::driver::{Options, compile_text};
use ll1_model::base::Diagnostic;

fn diagnostics(rules: &str) -> Vec<Diagnostic> {
    let text = format!("skip \" \"; token Id = r\"[a-z]+\"; token Num = r\"[0-9]+\";\n{rules}");
    let mut all = compile_text("test.ll1", &text, &Options::default()).diagnostics;
    all.retain(|diagnostic| diagnostic.code.0 != "W0102");
    all
}

fn only(rules: &str, code: &str) -> Diagnostic {
    let all = diagnostics(rules);
    assert_eq!(Vec::from_iter(all.iter().map(|it| it.code.0)), [code], "{rules}: {all:#?}");
    all[0].clone()
}

fn says(diagnostic: &Diagnostic, words: &str) -> bool {
    [&diagnostic.message].into_iter().chain(&diagnostic.notes).chain(&diagnostic.help).any(|text| text.contains(words))
}

#[test]
fn duplicates_are_both_marked() {
    let report = only(r#"s = "go" Id | "stop" | "go" Id;"#, "E0203");
    assert!(says(&report, "duplicate") && report.related.len() == 1);
    assert_eq!(report.example.as_deref(), Some("go a"));
}

#[test]
fn one_cause_is_one_report() {
    let users = String::from_iter((0..30).map(|n| format!("pub user{n} = \"k{n}\" line \";\";")));
    let report = only(&format!("{users} line = label? op; label = Id; op = Id Id?;"), "E0201");
    assert_eq!(report.example.as_deref(), Some("k0 a a ;"));
    assert!(says(&report, "ambiguous") && report.help.is_some());
}

#[test]
fn a_dangling_clause_asks_for_greedy() {
    let report = only(r#"s = "when" Id s ("other" s)? | Num;"#, "E0201");
    assert!(says(&report, r#"#[greedy] ("other" s)?"#) && says(&report, "`other` can follow `s`"));
    assert_eq!(diagnostics(r#"s = "when" Id s #[greedy] ("other" s)? | Num;"#), []);
    only(r#"e = Num > "if" e "then" e ("else" e)?;"#, "E0201");
}

#[test]
fn hidden_left_recursion_shows_its_cycle() {
    let report = only(r#"a = m b "x" | "y"; m = "m" | (); b = a;"#, "E0204");
    assert!(says(&report, "a → b → a") && says(&report, "`m` can be empty"));
    assert!(says(&only(r#"a = a "x"? | "y";"#, "E0204"), "itself alone"));
}

#[test]
fn only_two_parses_are_called_ambiguous() {
    let report = only(r#"s = a "!" | b "?"; a = "(" a ")" | Id; b = "(" b ")" | Id;"#, "E0202");
    assert!(!says(&report, "ambiguous") && report.example.is_some());
    assert!(says(&only(r#"e = e "+" e | Num;"#, "E0201"), "precedence levels"));
    assert!(says(&only(r#"s = e*; e = Num > "-" e > #[left] e "-" e;"#, "E0201"), "ambiguous"));
}

#[test]
fn idle_marks_get_a_warning() {
    only(r#"s = Id #[greedy] Num?;"#, "W0201");
    only(r#"s = &(Id Id) Id Id | Num;"#, "W0201");
}

#[test]
fn strict_grammars_are_not_rewritten() {
    only(r#"#[strict] grammar g; s = Id "a" | Id "b";"#, "E0202");
    only(r#"#[strict] grammar g; s = s Id | Num;"#, "E0204");
}

#[test]
fn grammars_as_people_write_them_pass() {
    for rules in [
        r#"s = Id ("," Id)* ","?;"#,
        r#"s = list ","? ";"; list = Id ("," Id)*;"#,
        r#"s = Id* "a" | Id* "b";"#,
        r#"s -> u8 = all:x* "!" { 1 } | x* "?" { 2 }; x -> u8 = Id { 0 };"#,
        r#"e = Id | "(" e ")" | "(" Id ":" e ")";"#,
        r#"e = Id | Num > e "(" (Id "=" e | e)* % "," ")" > #[left] e "+" e;"#,
        r#"e = Id | Num > e "(" ((Id "=")? e)* % "," ")" > #[left] e "+" e;"#,
        r#"e = Id > #[left] e "is" e | e "is" "not" e;"#,
        r#"e = "1" | "{" (kv | "**" e)+ "}" | "{" e "}"; kv = e ":" e;"#,
        r#"s = ty args "=" | f args ";"; ty = Id; f = Id; args = "(" args* ")";"#,
        r#"list = (list ",")? Id;"#,
        r#"s = (&("," Id) "," Id)* tail; tail = "," Num;"#,
    ] {
        assert_eq!(diagnostics(rules), [], "{rules}");
    }
}

#[test]
fn output_grows_linearly_with_levels() {
    let size = |levels: usize| {
        let level =
            |n| format!("> #[left] {}", Vec::from_iter((0..6).map(|op| format!("e \"o{n}_{op}\" e"))).join(" | "));
        let text = format!(
            r#"pub e = "1" | "(" e ")" {}; pub a = "a" e; pub b = e "b";"#,
            String::from_iter((0..levels).map(level))
        );
        let compilation = compile_text("test.ll1", &text, &Options::default());
        compilation.module(None).unwrap().to_string().len()
    };
    let [small, middle, large] = [5, 10, 15].map(size);
    assert!((large - middle) * 10 <= (middle - small) * 12, "{small} {middle} {large}");
}
