//! The JavaScript parser, judged by the specification and by `acorn`.

mod cases;
mod corpus;

use example_javascript::javascript::{self, Node};
use example_support::{assert_depth_is_limited, assert_verdicts, printed};

#[test]
fn accepts_and_refuses_what_the_specification_does() {
    assert_verdicts(javascript::parse_script, cases::VALID_SCRIPTS, cases::INVALID_SCRIPTS);
    assert_verdicts(javascript::parse_module, cases::VALID_MODULES, cases::INVALID_MODULES);
}

/// The text of each node of this kind in a script, outer before inner.
fn texts(script: &str, kind: Node) -> Vec<String> {
    let tree = javascript::tree_script(script);
    assert_eq!(tree.errors(), []);
    tree.root().descendants().filter(|node| node.kind() == kind).map(|node| node.text().into()).collect()
}

#[test]
fn a_line_ends_a_statement_only_if_the_next_cannot_go_on_with_it() {
    for end in ["\n", "\r\n", "\r", "/*\n*/"] {
        let statements =
            |text: &str| texts(&text.replace('¶', end), Node::ExpressionStatement).join("|").replace(end, "¶");
        assert_eq!(statements("a¶b¶(c)¶[d]¶`e`¶-f¶;g"), "a|b¶(c)¶[d]¶`e`¶-f¶;|g");
        assert_eq!(statements("a¶++¶b¶c++¶(d)"), "a|++¶b|c++|(d)");
        assert_eq!(statements("a = () => {}¶[b] = c"), "a = () => {}|[b] = c");
        assert_eq!(statements("function f() { return¶a }"), "a");
    }
}

#[test]
fn tells_regular_expressions_from_division() {
    let script = "if (a) /b/g; (a) /c/g; {} /d/g; a = {} /e/g; a\n/f/g; var a\n/h/g; a = () => {}\n/i/g";
    assert_eq!(texts(script, Node::Literal), ["/b/g", "/d/g", "/h/g", "/i/g"]);
}

#[test]
fn templates_nest() {
    assert_eq!(
        texts("`a${{ b: `}${c}` }}d` + `e`", Node::TemplateLiteral),
        ["`a${{ b: `}${c}` }}d`", "`}${c}`", "`e`"]
    );
}

#[test]
fn tells_arrow_functions_from_brackets() {
    let script = "(a, b); (c, [d]) => e ? f : g; async (h); async (i) => j";
    assert_eq!(texts(script, Node::ArrowFunction), ["(c, [d]) => e ? f : g", "async (i) => j"]);
}

#[test]
fn a_contextual_keyword_is_a_name_only_where_it_must_be() {
    let script = "class A { get\na() {} get; static\nb\nasync\nc() {} }";
    assert_eq!(texts(script, Node::FieldDefinition), ["get;", "static\nb", "async"]);
}

#[test]
fn limits_depth() {
    for (open, close) in [("(", ")"), ("f(", ")"), ("[", "]"), ("`${", "}`"), ("function () { return ", " }")] {
        assert_depth_is_limited(javascript::parse_script, 120, ["a = ", open, "1", close, ""]);
    }
}

#[test]
fn the_program_lists_the_functions_of_the_sample() {
    assert_eq!(printed(env!("CARGO_BIN_EXE_example-javascript"), "sample.mjs"), "words\nreport\n");
}

#[test]
fn recovers_like_the_interpreter_far_into_a_file() {
    let sample = include_str!("../../sample.mjs");
    let functions = sample.split_once('\n').unwrap().1.replace("export default ", "");
    let text = format!("{}function outer() {{{}}}\n{sample}", sample.repeat(6), functions.repeat(18));
    example_support::assert_recovers_like_interpreter(
        include_str!("../../javascript.ll1"),
        "Module",
        javascript::tree_module,
        &text,
    );
}

#[test]
fn passes_its_cases() {
    ll1_test::assert_parser(javascript::tree_script, "tests/javascript.cases");
}
