//! The JSON parser, judged by serde_json.

use example_json::{Json, parse};
use example_support::{Rng, assert_depth_is_limited, corpus, edit, printed, read};
use serde_json::Value;

const PIECES: &[&str] = &[
    "{", "}", "[", "]", ",", ":", "\"", "\\", "\\u", "0", "1", "-", "+", ".", "e", "E", "null", "true", " ", "\n",
    "\t", "\r", "\u{c}", "\0", "\u{7f}", "\u{a0}", "\u{feff}", "é", "/", "'",
];

/// Checks that both accept `text` with the same value, or both refuse it. Tells which.
fn assert_agrees(text: &str) -> bool {
    let bare = text.strip_prefix('\u{feff}').unwrap_or(text);
    // Ignoring the value, serde_json judges the syntax alone: not whether a number fits a float, or surrogates pair.
    let valid = serde_json::from_str::<serde::de::IgnoredAny>(bare).is_ok();
    let ours = parse(text);
    assert_eq!(ours.is_ok(), valid, "{text:?} gave {ours:?}");
    if let Ok(ours) = ours {
        assert_eq!(ours.to_string().parse::<Value>().ok(), bare.parse::<Value>().ok(), "{text:?}");
    }
    valid
}

fn assert_edits_agree(texts: &[String], count: usize) {
    let mut rng = Rng::with_seed(1);
    let edits = texts.iter().cycle().take(count).map(|text| edit(text, PIECES, &mut rng).0);
    let accepted = edits.filter(|text| assert_agrees(text)).count();
    assert!((count / 10..count * 9 / 10).contains(&accepted), "{accepted} of {count} edits were valid");
}

#[test]
fn builds_borrowed_values() {
    let items = vec![Json::Num("-1.5e3"), Json::Str(r#""\n""#), Json::Null, Json::Bool(true), Json::Object(vec![])];
    let expected = Json::Object(vec![("\"a\"", Json::Array(items))]);
    assert_eq!(parse(r#" {"a": [-1.5e3, "\n", null, true, {}]} "#), Ok(expected));
}

#[test]
fn a_leading_byte_order_mark_is_trivia() {
    assert_eq!(parse("\u{feff}1"), Ok(Json::Num("1")));
    assert!(parse(" \u{feff}1").is_err());
}

#[test]
fn reports_every_error() {
    let errors = parse("{\"a\": [1 2],\n \"b\": }").unwrap_err();
    assert_eq!(errors.to_string(), "1:10: expected `,` or `]`, found a number\n2:7: expected a value, found `}`");
}

#[test]
fn agrees_with_serde_json_on_edits() {
    assert_edits_agree(&[read("sample.json"), "[0,-1.0e+1]".into(), "\"\\u00e9\"".into()], 3000);
}

#[test]
fn limits_depth() {
    for parts in [["", "[", "1", "]", ""], ["", "{\"a\":", "1", "}", ""]] {
        assert_depth_is_limited(|text| parse(text).map(drop), 200, parts);
    }
}

#[test]
fn the_program_prints_the_sample() {
    let text = printed(env!("CARGO_BIN_EXE_example-json"), "sample.json");
    assert_eq!(text.lines().count(), 1);
    assert_eq!(text.parse::<Value>().unwrap(), read("sample.json").parse::<Value>().unwrap());
}

#[test]
#[ignore = "needs toml-test in $LL1_CORPORA/toml"]
fn agrees_with_serde_json_on_the_corpus_and_its_edits() {
    let texts = Vec::from_iter(corpus("toml", "", "json").iter().map(read));
    assert!(texts.iter().all(|text| assert_agrees(text)));
    assert_edits_agree(&texts, 20_000);
}

#[test]
fn passes_its_cases() {
    ll1_test::assert_grammar("json.ll1", "tests/json.cases");
}
