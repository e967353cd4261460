//! The Python parser, judged by the language reference and by Python's `ast` module.

use example_python::python::{Node, parse_file, tree_file};
use example_support::{assert_depth_is_limited, assert_none, assert_verdicts, printed, read, run};
use std::process::Command;

#[test]
fn reads_indentation() {
    let valid = [
        "",
        "if a:\n  b\n\n      # a comment\n  if c:\n\t  d\nelse: e",
        "if a:\r\n\tb\r\n\tc\r\n",
        "a = (1,\n        2,\n  3) + \\\n    4\n",
        "\u{c}\ndef f():\n    '''a\nb'''\n",
    ];
    let invalid = ["  a\n", "if a:\nb\n", "if a:\n    b\n  c\n", "a\n  b\n", "a = 1 +\n2\n", "a = (1\n"];
    assert_verdicts(parse_file, &valid, &invalid);
}

#[test]
fn a_line_may_end_in_lf_crlf_or_cr() {
    let text =
        "if a: # b\n  c = (1,\n2) + \\\n 3\n\n # d\n  e = 'f\\\ng'\nh\n".to_owned() + include_str!("../../sample.py");
    let kinds = |end: &str| {
        let text = text.replace("\r\n", "\n").replace('\n', end);
        let tree = tree_file(&text);
        assert!(tree.errors().is_empty() && parse_file(&text).is_ok(), "{end:?}: {:?}", tree.errors());
        Vec::from_iter(tree.root().descendants().map(|node| node.kind()))
    };
    assert_eq!(kinds("\r"), kinds("\n"));
    assert_eq!(kinds("\r\n"), kinds("\n"));
    assert_verdicts(parse_file, &["a\rb\nc\r\n"], &["a = 1 +\r2\r", "a\r  b\r", "a = 'b\rc'"]);
}

#[test]
fn accepts_and_refuses_what_the_reference_does() {
    let valid = [
        "größe = 名前 = 0x_f + 1_0.e-1j + 00 + (1if a else 2)",
        r#"a = Rb'\'' b"" ; f'{a!r}' """ "" \""" """;"#,
        "def f(a, b: int = 1, /, c=2, *d, e, **g,) -> None: return a, *d",
        "f = lambda a, *, b=1: lambda: (yield)",
        "a[1:2, ::3, ...], *b = {**c, 1: 2}, {*d}, {k: v for k, v in e if k if v}",
        "f(a, b := 1, *c, d=2, **e)(x for x in y)",
        "a = not b < c is not d not in e and -await f ** -g",
        "from ...a.b import (c as d, e,)\nfrom . import *",
        "async def f():\n  async with a as b, c: pass\n  async for d in e: pass",
    ];
    let invalid = [
        "print 'a'",
        "a = 012",
        "a = 1__0",
        "a = '''b'",
        "a = 'b\nc'",
        "a := 1",
        "a + not b",
        "a if b",
        "€ = 1",
        "f(a.b=1)",
        "f(a for a in b, c)",
        "def f(**a, b): pass",
        "def f(/): pass",
        "try: a\nelse: b",
        "from a import b,",
        "{a: b, c}",
        "match a:\n  case 1: pass",
    ];
    assert_verdicts(parse_file, &valid, &invalid);
}

#[test]
fn operators_group_by_precedence() {
    let tree = tree_file("not a < b | c < d or -e ** f * g");
    let operations =
        tree.root().descendants().filter(|it| matches!(it.kind(), Node::Unary | Node::Binary | Node::Comparison));
    assert_eq!(
        Vec::from_iter(operations.skip(1).map(|node| node.text())),
        ["not a < b | c < d", "a < b | c < d", "b | c", "-e ** f * g", "-e ** f", "e ** f"]
    );
}

#[test]
fn limits_depth() {
    for (open, close) in [("(", ")"), ("[", "]"), ("{1: ", "}"), ("f(", ")"), ("a[", "]"), ("(1, 2 + ", ")")] {
        assert_depth_is_limited(parse_file, 200, ["x = ", open, "1", close, "\n"]);
    }
}

#[test]
fn the_program_outlines_the_sample() {
    assert_eq!(
        printed(env!("CARGO_BIN_EXE_example-python"), "sample.py"),
        "Circle\nCircle.área\nreport\nreport.line\n"
    );
}

#[test]
#[ignore = "needs python3, or another Python named by $PYTHON"]
fn accepts_the_standard_library_as_a_corpus() {
    let python = std::env::var_os("PYTHON").unwrap_or("python3".into());
    let listing = run(Command::new(python).arg("tests/it/valid_files.py"), "");
    assert!(listing.status.success(), "{}", String::from_utf8_lossy(&listing.stderr));
    let listing = String::from_utf8(listing.stdout).unwrap();
    let count = listing.lines().count();
    println!("{count} files");
    assert!(count > 300);
    assert_none(listing.lines().filter_map(|path| Some(format!("{path}:{}", parse_file(&read(path)).err()?[0]))));
}

#[test]
fn recovers_like_the_interpreter_far_into_a_file() {
    let sample = include_str!("../../sample.py");
    let text = format!("{}if a:\n {}\n{sample}", sample.repeat(4), sample.repeat(12).replace('\n', "\n "));
    example_support::assert_recovers_like_interpreter(
        include_str!("../../python.ll1"),
        "file",
        example_python::python::tree_file,
        &text,
    );
}

#[test]
fn passes_its_cases() {
    ll1_test::assert_parser(tree_file, "tests/python.cases");
}
