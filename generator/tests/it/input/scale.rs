//! Large and deep inputs: the steps grow in proportion to the size, and nothing takes stack.

use ll1_runtime::ErrorKind;
use ll1_runtime::support::Input;

use super::Language;

const WORDS: &str = r#"skip r"\s+"; token Id = r"[a-z]+"; token Num = r"[0-9]+";"#;

fn language(rules: &str) -> Language {
    Language::new(&format!("{WORDS} {rules}"))
}

fn error_count(language: &Language, text: &str) -> usize {
    language.checked(text).errors().len()
}

/// The steps for a text that has so many errors. A limit would end the parse early, so none may be met but that of errors.
#[track_caller]
fn steps(language: &Language, text: &str, errors: usize) -> u64 {
    let parsed = language.parse(Input::new(text, None));
    let limit = parsed.errors.iter().find(|error| error.kind() == ErrorKind::Limit);
    assert!(limit.is_none_or(|error| error.message().starts_with("too many errors")), "{limit:?} on {text:.40}…");
    assert_eq!(parsed.errors.len(), errors, "on {text:.40}…");
    parsed.steps
}

/// Checks that four times the size takes at most five times the steps. Quadratic work would take sixteen.
#[track_caller]
fn assert_linear(language: &Language, size: usize, errors: usize, text: impl Fn(usize) -> String) {
    let [small, large] = [size, 4 * size].map(|size| steps(language, &text(size), errors));
    assert!(small < large && large <= 5 * small, "{small} steps, then {large}, on the like of {:?}", text(3));
}

#[test]
fn longest_match_is_linear() {
    let digits = Language::new(r##"token D = r"[0-9]"; token Long = r"[0-9-]*#"; s = (D | "-" | Long)*;"##);
    assert_linear(&digits, 250, 0, |size| "1-2".repeat(size));
    let soft = Language::new(r##"token D = "1"; #[soft] token Long = r"1*#"; s = (D D | Long)*;"##);
    assert_linear(&soft, 250, 0, |size| "11".repeat(size));
    let comments = language(r#"skip r"/\*([^*]|\*+[^*/])*\*+/"; s = ("/" | "*")*;"#);
    assert_linear(&comments, 250, 0, |size| "/* ".repeat(size));
}

const PATTERNS: &str = r#"
    #[ordered] s = stmt*;
    #[ordered] stmt = pattern "=" e ";" | e ";";
    pattern = Id | "[" pattern* "]";
    #[ordered] e = Id | "[" e* "]" | "[" pattern "=>" e "]";"#;

fn nest(depth: usize) -> String {
    format!("{}a{}", "[".repeat(depth), "]".repeat(depth))
}

/// The choice at each opener turns on what follows a closer. Lookahead must remember its calls.
#[test]
fn lookahead_through_nested_brackets_is_linear() {
    let patterns = language(PATTERNS);
    assert_linear(&patterns, 100, 0, |depth| format!("{} = b;", nest(depth)));
    assert_linear(&patterns, 100, 0, |depth| format!("{};", nest(depth)));
    assert_linear(&patterns, 100, 1, |depth| format!("{}; ;", nest(depth)));
    let arrows = language(r#"#[ordered] e = "[" p* "]" "=>" e | "[" e* "]" | Id; p = Id | "[" p* "]";"#);
    assert_linear(&arrows, 100, 0, nest);
}

/// Each operator may yet get its second part, so each choice turns on all the rest of the chain.
#[test]
fn chains_of_operators_that_begin_alike_are_linear() {
    let chain = |term: &'static str, last: &'static str| move |size: usize| term.repeat(size) + last;
    let sql = Language::example("sql");
    assert_linear(sql, 500, 0, |size| format!("SELECT * FROM t WHERE {}b", "a LIKE '1' OR ".repeat(size)));
    for likes in [r#"e "like" e | e "like" e "escape" e"#, r#"e "like" e "escape" e | e "like" e"#] {
        let likes = language(&format!(r#"#[ordered] e = Id > #[left] {likes} > #[left] e "or" e;"#));
        assert_linear(&likes, 500, 0, chain("a like b or ", "c"));
        assert_linear(&likes, 500, 1, chain("a like b or ", "c d"));
        assert_linear(&likes, 1_000, 0, chain("a like b or ", "a like b escape c"));
    }
    let between = language(
        r#"#[ordered] e = Id > #[left] e "like" e ("escape" e)? > #[left] e "between" e "and" e > #[left] e "and" e;"#,
    );
    assert_linear(&between, 500, 0, chain("a between b and c and ", "d"));
}

#[test]
fn a_choice_does_not_go_through_a_deep_stack_again() {
    let sums = language(r#"#[ordered] e = Id ("+" e)*;"#);
    assert_linear(&sums, 500, 0, |size| "a + ".repeat(size) + "a");
    assert_linear(&sums, 500, 1, |size| "a + ".repeat(size) + "a a");
    let tags = language(r#"#[ordered] s = "<" (s* ">")?;"#);
    assert_linear(&tags, 1_000, 0, |size| "< ".repeat(size) + &"> ".repeat(size));
}

/// The choice at each name is made by a DFA with a cycle.
#[test]
fn a_dfa_does_not_run_to_the_end_again() {
    let lists = language(r#"#[ordered] s = x s | y+ "!" | "?"; x = Id {}; y = Id {};"#);
    assert_linear(&lists, 500, 0, |size| "b ".repeat(size) + "?");
}

/// The choice before the error stays open to the end of the list, and so does the window around the error.
#[test]
fn a_window_that_cannot_close_is_linear() {
    let lists = language(r#"#[ordered] s = p* "=" | e* ";"; p = Id | "[" p* "]"; e = Id | "[" e* "]" | "!";"#);
    assert_linear(&lists, 500, 1, |size| format!("a 1 {};", "[a] ".repeat(size)));
}

#[test]
fn an_error_costs_the_same_however_much_comes_before_it() {
    for language in [language(r#"s = (Id "=" Id ";")*;"#), language(PATTERNS)] {
        let [near, far] = [500, 2_000].map(|size| {
            let before = "a = b; ".repeat(size);
            steps(&language, &format!("{before} a = = b;"), 1) - steps(&language, &format!("{before} a = b;"), 0)
        });
        assert!(far <= near + near / 2, "{near} steps, then {far}");
    }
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
    assert_linear(&lists, 500, 1, |depth| "[".repeat(depth));
    assert_linear(&lists, 500, 0, |size| format!("[{}]", "1 ".repeat(size)));
}

#[test]
fn errors_on_a_deep_stack_stay_cheap() {
    let chain = language(r#"#[soft] token By = "by"; s = e By; e = Id ("=" e)? | "(" e ")";"#);
    let text = |depth| format!("{}{} a by", "a = ".repeat(depth), "a = a = a ) = ".repeat(2));
    assert_eq!(error_count(&chain, &text(50_000)), 2);
    assert_linear(&chain, 2_000, 2, text);
}

/// What may come next is found by a walk down the stack, which tries the tokens only once for frames that are alike.
#[test]
fn the_cost_of_a_deep_stack_does_not_multiply_with_the_kinds_of_token() {
    let [few, many] = [1, 40].map(|count| {
        let others = String::from_iter((0..count).map(|number| format!(r#" | "@{number}""#)));
        let chain = language(&format!(r#"s = e ";"{others}; e = Id ("=" e)? | "(" e ")";"#));
        steps(&chain, &("a = ".repeat(1_000) + "a"), 1)
    });
    assert!(many <= few + few / 4, "{few} steps, then {many}");
}

#[test]
fn input_of_nothing_but_errors_stays_in_the_tree() {
    let json = Language::example("json");
    assert_eq!(error_count(json, &"§".repeat(100_000)), 1);
    assert_eq!(error_count(json, &"§ ".repeat(1_000)), 100);
    assert_eq!(error_count(json, &format!("[{}1]", "1, 2, 3 4, ".repeat(1_000))), 100);
    for piece in ["]", ": ", "{", "\"\n", "[:"] {
        let [small, large] = [2_000, 8_000].map(|size| {
            let text = piece.repeat(size);
            let errors = error_count(json, &text);
            assert!((1..=100).contains(&errors), "{piece}");
            steps(json, &text, errors)
        });
        assert!(large <= 5 * small, "{small} steps, then {large}, on {piece:?}");
    }
    let comments = language(r#"#[nested("*/")] skip "/*"; s = Id*;"#);
    assert_eq!(error_count(&comments, &"/*".repeat(1_000_000)), 1);
}

/// Recovery skips a bracket with all that it holds, so it looks for the closer, but in vain only once.
#[test]
fn skipping_brackets_that_never_close_is_linear() {
    let calls = language(r#"s = (Id "=" Num ";" | "!" "(" ")")*;"#);
    let [small, large] = [20, 80].map(|size| {
        let line = format!("a = ( ( ( ( ( ( ; {}", "a = 1; ".repeat(100));
        steps(&calls, &line.repeat(size), size)
    });
    assert!(large <= 5 * small, "{small} steps, then {large}");
}
