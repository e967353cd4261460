//! The Java parser, judged by the specification and by `javac`.

mod corpus;

use example_java::java::{self, Node};
use example_support::{Verdict, assert_depth_is_limited, assert_verdicts, printed, verdicts};

const VALID: &[&str] = &[
    "",
    "@A package a.b; import a.*; import static a.B.c; import static a.B.*; ;",
    "import a.B; @A open module a.b { requires transitive; requires static transitive c; exports to to to; }",
    "module m { opens a to b, c; uses a.B; provides a.B with with.C, D; }",
    "sealed interface A<T extends B & C<T>> permits D {} non-sealed class D implements A<E> {}",
    "record R<T>(@A int a, T... b) implements I { R {} static int record, sealed, permits; }",
    "enum E { @A B(1) { }, C, ; E() {} } enum F { , }",
    "@interface A { int a()[] default {1, 2,}; B b() default @B(c = 1); int C = 1; }",
    "class A { <T> A(B B.this, int a) { b.<T>super(); } void f(@B A this) {} int g(int @B ... a)[] { } }",
    "class A { a.@B C<? extends @D int @E [], F<G<H>>>.I j; }",
    "class A { Object a = (B<C<D>>) e, f = (B<C<D<E>>>) g, h = i < j >> k, l = B<C<D>>::new; }",
    "class A { Object a = int[]::new, b = int[].class, c = A.super::f, d = A.this.new B<>() {}; }",
    "class A { Object a = (I & J) () -> {}; }",
    "class A { { var var = 1; int yield, record; yield = record; non = non-sealed; record R() {} } }",
    "class A { { try (a; b.c; var d = e;) {} catch (final F | G h) {} finally {} l: for (;;) continue l; } }",
    "class A { { switch (a) { case 1: case 2, 3: b(); default: } switch (a) { case B -> throw c; } } }",
    "class A { double a = 0x1.8p1 + 1_0.e-1f + .5 + 1d + 0b1_0L + 0_7 + '\\177' + '\\u0041', é$; }",
    "class A { String a = \"\"\"\n \"\" \\\n \\\"\"\" \"\"\"; }",
];

const INVALID: &[&str] = &[
    "class A {} import b.C;",
    "class A { int goto; }",
    "class A { int _; }",
    "class A { int a = 09; }",
    "class A { int a = 1_; }",
    "class A { char a = ''; }",
    "class A { String a = \"\\q\"; }",
    "class A { String a = \"\"\"b\"\"\"; }",
    "class A { int a = b > > c; }",
    "class A { int[] a = new int[1] {2}; }",
    "class A { { a + b; } }",
    "class A { { if (a) int b; } }",
    "class A { { if (a) b(); else c(); else d(); } }",
    "class A { { try {} } }",
    "class A { Object a = (b, int c) -> d; }",
    "class A {} /* open",
];

#[test]
fn accepts_and_refuses_what_the_specification_does() {
    assert_verdicts(java::parse_compilation_unit, VALID, INVALID);
}

#[test]
#[ignore = "needs Debian's openjdk-17-jdk-headless"]
fn the_judge_of_the_corpus_gives_the_same_verdicts() {
    for (text, verdict) in VALID.iter().zip(verdicts(&mut corpus::javac(), VALID.iter().copied())) {
        assert!(matches!(verdict, Verdict::Accepted(_)), "{text}: {verdict:?}");
    }
    for (text, verdict) in INVALID.iter().zip(verdicts(&mut corpus::javac(), INVALID.iter().copied())) {
        assert!(matches!(verdict, Verdict::Refused(_)), "{text}: {verdict:?}");
    }
}

/// The text of each node of these kinds in some statements, outer before inner.
fn texts(statements: &str, kinds: &[Node]) -> Vec<String> {
    let source = format!("class A {{ {{ {statements} }} }}");
    let tree = java::tree_compilation_unit(&source);
    assert_eq!(tree.errors(), []);
    tree.root().descendants().filter(|node| kinds.contains(&node.kind())).map(|node| node.text().into()).collect()
}

#[test]
fn operators_group_by_precedence() {
    let groups = |text| texts(&format!("x = {text};"), &[Node::Binary, Node::Unary, Node::Conditional])[1..].to_vec();
    assert_eq!(groups("a - b - c * d"), ["a - b", "c * d"]);
    assert_eq!(groups("a < b >> c"), ["b >> c"]);
    assert_eq!(groups("a ? b : c ? d : e"), ["c ? d : e"]);
    assert_eq!(groups("!a == b || c & d ^ e"), ["!a == b", "!a", "c & d ^ e", "c & d"]);
}

#[test]
fn tells_casts_from_brackets() {
    let casts = texts("f((a) - b, (int) - b, (a) (b), (a < b), (a<b>) c);", &[Node::CastExpression]);
    assert_eq!(casts, ["(int) - b", "(a) (b)", "(a<b>) c"]);
}

#[test]
fn the_body_of_a_lambda_goes_as_far_as_it_can() {
    assert_eq!(texts("f = (F) a -> b + c ? d : e;", &[Node::LambdaExpression]), ["a -> b + c ? d : e"]);
}

#[test]
fn else_goes_with_the_nearest_if() {
    assert_eq!(texts("if (a) if (b) c(); else d();", &[Node::IfThenElseStatement]), ["if (b) c(); else d();"]);
}

#[test]
fn a_pattern_declares_one_name() {
    assert_eq!(texts("f(a instanceof B<C> d, e);", &[Node::TypePattern]), ["B<C> d"]);
}

#[test]
fn a_contextual_keyword_is_a_name_only_where_it_must_be() {
    assert_eq!(
        texts("yield (a); yield = b; yield ++c; yield++;", &[Node::YieldStatement]),
        ["yield (a);", "yield ++c;"]
    );
}

#[test]
fn tells_type_arguments_from_comparisons_and_shifts() {
    let statements = "f(a < b, c > d); e<f> g = (H<I<J>>) k >> 2; l = m < n >> o > p;";
    assert_eq!(texts(statements, &[Node::TypeArguments]), ["<f>", "<I<J>>", "<J>"]);
}

#[test]
fn says_in_a_few_words_what_was_expected() {
    for (statements, message) in [
        ("public", "expected a modifier, `record`, `class`, `enum` or `interface`, found `}`"),
        ("f(a.b() c);", "expected an operator, `,` or `)`, found `c`"),
        ("if (a == 1 { }", "expected an operator or `)`, found `{`"),
    ] {
        let errors = java::parse_compilation_unit(&format!("class A {{ {{ {statements} }} }}")).unwrap_err();
        assert_eq!(Vec::from_iter(errors.iter().map(|error| error.message())), [message]);
    }
}

#[test]
fn limits_depth() {
    for (open, close) in [("(", ")"), ("f(", ")"), ("a[", "]"), ("{", "}"), ("() -> { return ", "; }")] {
        assert_depth_is_limited(java::parse_compilation_unit, 120, ["class A { int a = ", open, "1", close, "; }"]);
    }
}

#[test]
fn the_program_lists_the_methods_of_the_sample() {
    assert_eq!(printed(env!("CARGO_BIN_EXE_example-java"), "Sample.java"), "area\narea\narea\ngroup\nsize\nmain\n");
}

#[test]
fn recovers_like_the_interpreter_far_into_a_file() {
    let lines =
        include_str!("../../Sample.java").lines().filter(|it| !it.starts_with("import") && !it.starts_with("package"));
    let members = Vec::from_iter(lines).join("\n");
    let text = format!("class Outer {{\n{}\nclass Inner {{\n{}\n}}\n}}", members.repeat(3), members.repeat(8));
    example_support::assert_recovers_like_interpreter(
        include_str!("../../java.ll1"),
        "CompilationUnit",
        java::tree_compilation_unit,
        &text,
    );
}

#[test]
fn passes_its_cases() {
    ll1_test::assert_parser(java::tree_compilation_unit, "tests/java.cases");
}
