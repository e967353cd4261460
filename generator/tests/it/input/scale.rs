//! Inputs so large or deep that recursion would overflow the stack, and quadratic time would never end.

use super::Language;

const WORDS: &str = r#"skip r"\s+"; token Id = r"[a-z]+"; token Num = r"[0-9]+";"#;

fn language(rules: &str) -> Language {
    Language::new(&format!("{WORDS} {rules}"))
}

fn error_count(language: &Language, text: &str) -> usize {
    language.checked(text).errors().len()
}

#[test]
fn longest_match_is_linear() {
    let digits = Language::new(r##"token D = r"[0-9]"; token Long = r"[0-9-]*#"; s = (D | "-" | Long)*;"##);
    assert!(digits.is_valid(&"1-2".repeat(1 << 17)));
    let soft = Language::new(r##"token D = "1"; #[soft] token Long = r"1*#"; s = (D D | Long)*;"##);
    assert!(soft.is_valid(&"1".repeat(1 << 18)));
    let comments = language(r#"skip r"/\*([^*]|\*+[^*/])*\*+/"; s = ("/" | "*")*;"#);
    assert!(comments.is_valid(&"/* ".repeat(1 << 17)));
}

#[test]
fn notes_on_failed_scans_change_no_token() {
    let language =
        Language::new(r#"token D = r"[0-9é]"; token Long = r"(1é)*#"; token Odd = r"(é1)*!"; s = (D | Long | Odd)*;"#);
    let tree =
        |text: &str| language.checked(text).root().children().map(|token| token.span().len()).collect::<Vec<_>>();
    assert_eq!(tree(&format!("1{}!", "é1".repeat(100))), [1, 301]);
    assert_eq!(tree(&format!("{0}2{0}#", "1é".repeat(100)))[200..], [1, 301]);
}

#[test]
fn long_tokens_and_long_trivia_take_no_stack() {
    let json = Language::example("json");
    assert!(json.is_valid(&format!("\"{}\"", "a".repeat(10_000_000))));
    assert!(language(r#"skip r"//[^\n]*"; s = Id;"#).is_valid(&("//\n".repeat(1_000_000) + "a")));
    let lines = language("layout Newline Indent Dedent; s = (Id Newline)*;");
    assert!(lines.is_valid(&format!("a{0}b{0}", " \n".repeat(200_000))));
}

#[test]
fn any_depth_is_completed_by_one_error() {
    let lists = language(r#"v = "[" v* "]" | Num;"#);
    assert_eq!(error_count(&lists, &"[".repeat(100_000)), 1);
    assert!(lists.is_valid(&format!("[{}]", "1 ".repeat(1_000_000))));
}

#[test]
fn errors_on_a_deep_stack_stay_cheap() {
    let chain = language(r#"#[soft] token By = "by"; s = e By; e = Id ("=" e)? | "(" e ")";"#);
    assert_eq!(error_count(&chain, &format!("{}{} a by", "a = ".repeat(50_000), "a = a = a ) = ".repeat(20))), 20);
}

#[test]
fn input_of_nothing_but_errors_stays_in_the_tree() {
    let json = Language::example("json");
    assert_eq!(error_count(json, &"§".repeat(100_000)), 1);
    assert_eq!(error_count(json, &"§ ".repeat(100_000)), 100);
    assert_eq!(error_count(json, &format!("[{}1]", "1, 2, 3 4, ".repeat(20_000))), 100);
    for piece in ["]", ": ", "{", "\"\n", "[:"] {
        assert!((1..=100).contains(&error_count(json, &piece.repeat(50_000))), "{piece}");
    }
    let comments = language(r#"#[nested("*/")] skip "/*"; s = Id*;"#);
    assert_eq!(error_count(&comments, &"/*".repeat(1_000_000)), 1);
}
