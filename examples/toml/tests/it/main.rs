//! The TOML parser, judged by the specification and by toml-test.

use example_support::{assert_depth_is_limited, assert_none, assert_verdicts, corpus, file_name, printed, read};
use example_toml::{Date, Invalid, Time, Value, parse};
use serde_json::Value as Json;

fn check(text: &str) -> Result<(), ll1::Errors> {
    parse(text).map(drop)
}

#[test]
fn builds_typed_values() {
    let date = Date { year: 2000, month: 2, day: 29 };
    let time = Time { hour: 7, minute: 32, second: 0, nanosecond: 250_000_000 };
    for (text, expected) in [
        (r#""a\t\u00e9\"""#, Value::String("a\té\"".into())),
        ("'''\r\n\\n''b'''''", Value::String("\\n''b''".into())),
        ("-9_223_372_036_854_775_808", Value::Integer(i64::MIN)),
        ("0o17", Value::Integer(15)),
        ("1_0.5e-1", Value::Float(1.05)),
        ("-inf", Value::Float(f64::NEG_INFINITY)),
        ("2000-02-29 07:32:00.25-01:30", Value::OffsetDateTime(date, time, -90)),
        ("2000-02-29T07:32:00.2500000009", Value::LocalDateTime(date, time)),
        ("[ # none\n [true],\n]", Value::Array(vec![Value::Array(vec![Value::Boolean(true)])])),
    ] {
        assert_eq!(parse(&format!("a = {text}")).unwrap().get("a"), Some(&expected), "{text}");
    }
}

#[test]
fn keys_may_look_like_values() {
    assert_eq!(parse("1.5 = 1.5\ntrue = true").unwrap(), parse("'1' = { '5' = 1.5 }\n'true' = true").unwrap());
}

#[test]
fn accepts_and_refuses_what_the_specification_does() {
    let valid = ["", "[a.b]\n[a]\nc = 1", "[[a]]\n[a.b]\n[[a]]\n[a.b]", "a.b = 1\na.c = 2\n[a.d]", "a = [[1]]\r\n"];
    let invalid = [
        "a = 1 b = 2",
        "a =\n1",
        "a = 01",
        "a = {b = 1,}",
        "[ [a]]",
        "[a]\n[a]",
        "a.b = 1\n[a]",
        "a = {}\n[a.b]",
        "a = []\n[[a]]",
        "[a.b]\n[a]\nb.c = 1",
        "a = 1900-02-29",
        "a = 9223372036854775808",
        r#"a = "\uD800""#,
    ];
    assert_verdicts(check, &valid, &invalid);
}

#[test]
fn an_error_of_meaning_has_a_place_and_a_type() {
    let errors = parse("a = 1\n'a' = 2").unwrap_err();
    assert_eq!(errors.to_string(), "2:1: `a` is already defined");
    assert_eq!(errors[0].downcast_ref(), Some(&Invalid::Duplicate("a".into())));
}

#[test]
fn limits_depth() {
    assert_depth_is_limited(check, 200, ["a = ", "[", "1", "]", ""]);
    assert_depth_is_limited(check, 200, ["a = ", "{b = ", "1", "}", ""]);
    let key = "a.".repeat(100);
    for text in [format!("[{}a]", key.repeat(1000)), format!("a = {{{key}a = {{{key}a = 1}}}}")] {
        assert_eq!(parse(&text).unwrap_err()[0].downcast_ref(), Some(&Invalid::TooDeep));
    }
}

#[test]
fn the_program_lists_the_values_of_the_sample() {
    let text = printed(env!("CARGO_BIN_EXE_example-toml"), "sample.toml");
    for line in ["dome.grid[1][0] = Integer(16)", "night[0].notes = String(\"Clear, then cloud.\")"] {
        assert!(text.lines().any(|printed| printed == line), "{text}");
    }
}

/// Whether `value` is what toml-test describes.
fn is(value: &Value, expected: &Json) -> bool {
    let scalar = |kind: &str| expected["value"].as_str().filter(|_| expected["type"] == kind);
    let day = |date: &Date| format!("{:04}-{:02}-{:02}", date.year, date.month, date.day);
    let clock = |time: &Time| {
        let fraction =
            if time.nanosecond == 0 { String::new() } else { format!(".{:03}", time.nanosecond / 1_000_000) };
        format!("{:02}:{:02}:{:02}{fraction}", time.hour, time.minute, time.second)
    };
    let (kind, text) = match value {
        Value::Table(table) => {
            return expected.as_object().is_some_and(|members| members.len() == table.into_iter().len())
                && table.into_iter().all(|(key, value)| is(value, &expected[key]));
        }
        Value::Array(items) => {
            return expected.as_array().is_some_and(|all| {
                all.len() == items.len() && items.iter().zip(all).all(|(item, expected)| is(item, expected))
            });
        }
        Value::Float(float) => {
            let expected = scalar("float").and_then(|text| text.parse::<f64>().ok());
            return expected.is_some_and(|it| it.to_bits() == float.to_bits() || it.is_nan() && float.is_nan());
        }
        Value::String(text) => ("string", text.clone()),
        Value::Integer(integer) => ("integer", integer.to_string()),
        Value::Boolean(boolean) => ("bool", boolean.to_string()),
        Value::OffsetDateTime(date, time, 0) => ("datetime", format!("{}T{}Z", day(date), clock(time))),
        Value::OffsetDateTime(date, time, offset) => {
            let (sign, hours, minutes) = (if *offset < 0 { '-' } else { '+' }, offset.abs() / 60, offset.abs() % 60);
            ("datetime", format!("{}T{}{sign}{hours:02}:{minutes:02}", day(date), clock(time)))
        }
        Value::LocalDateTime(date, time) => ("datetime-local", format!("{}T{}", day(date), clock(time))),
        Value::LocalDate(date) => ("date-local", day(date)),
        Value::LocalTime(time) => ("time-local", clock(time)),
    };
    scalar(kind) == Some(&text)
}

#[test]
#[ignore = "needs toml-test in $LL1_CORPORA/toml"]
fn gives_the_values_of_the_valid_corpus() {
    assert_none(corpus("toml", "valid__", "toml").iter().filter_map(|path| {
        let expected: Json = read(path.with_extension("json")).parse().unwrap();
        let result = parse(&read(path)).map(Value::Table);
        (!result.as_ref().is_ok_and(|value| is(value, &expected))).then(|| format!("{}: {result:?}", file_name(path)))
    }));
}

#[test]
#[ignore = "needs toml-test in $LL1_CORPORA/toml"]
fn refuses_the_invalid_corpus() {
    // A file that is not UTF-8 is no `str`, and so never reaches the parser.
    assert_none(corpus("toml", "invalid__", "toml").iter().filter_map(|path| {
        let table = parse(std::str::from_utf8(&std::fs::read(path).unwrap()).ok()?).ok()?;
        Some(format!("{}: {table:?}", file_name(path)))
    }));
}

#[test]
fn passes_its_cases() {
    ll1_test::assert_grammar("toml.ll1", "tests/toml.cases");
}
