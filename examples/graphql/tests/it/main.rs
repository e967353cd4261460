//! The GraphQL parser, judged by the specification and by other parsers' test documents.

use example_graphql::graphql::{parse_document, tree_document};
use example_support::{assert_depth_is_limited, assert_none, assert_verdicts, corpus, file_name, printed, read};

#[test]
fn keywords_are_names_elsewhere() {
    let valid = [
        "query query { query type: fragment(on: on, true: true) null FIELD }",
        "type type implements implements { input: enum }",
        "fragment true on on { ...null ... on on { on } }",
        "directive @repeatable repeatable on | FIELD | FIELD_DEFINITION",
    ];
    let invalid = ["fragment on on T { a }", "enum E { true }", "queryQ { a }", "directive @a on FIELDS"];
    assert_verdicts(parse_document, &valid, &invalid);
}

#[test]
fn accepts_and_refuses_what_the_specification_does() {
    let valid = [
        "{ a(b: [1, -0.5e3, $c, {d: E}]),,, }",
        r#"{ a(b: "\u00e9\uD83D\uDE00\u{1F600}", c: """ "" \""" \ """, d: "") }"#,
        r#""Finds it." query ("Where." $a: [T!]! = [1]) { b }"#,
        "extend type T implements A extend schema @a extend union U = | A",
    ];
    let invalid = [
        "",
        "{}",
        "{ a(b: [01]) }",
        "{ a(b: 1x: 2) }",
        r#"{ a(b: ["""c"]) }"#,
        r#"{ a(b: "\uD83D") }"#,
        r#"{ a(b: "\u{110000}") }"#,
        "query ($a: T = [$b]) { c }",
        "type T { a: B!! }",
        "type T { a }",
        "extend type T",
    ];
    assert_verdicts(parse_document, &valid, &invalid);
}

#[test]
fn a_broken_definition_leaves_the_others_whole() {
    let tree = tree_document("type A { a: } { b } scalar C");
    assert_eq!(tree.errors().len(), 1);
    assert_eq!(
        Vec::from_iter(example_graphql::definitions(tree.root())),
        [("ObjectDefinition", Some("A")), ("operation_definition", None), ("ScalarDefinition", Some("C"))]
    );
}

#[test]
fn limits_depth() {
    assert_depth_is_limited(parse_document, 200, ["", "{ a ", "", "}", ""]);
    assert_depth_is_limited(parse_document, 200, ["{ a(b: ", "[", "1", "]", ") }"]);
    assert_depth_is_limited(parse_document, 200, ["{ a(b: ", "{c: ", "1", "}", ") }"]);
    assert_depth_is_limited(parse_document, 200, ["type T { a: ", "[", "T", "]!", " }"]);
}

#[test]
fn the_program_lists_the_definitions_of_the_sample() {
    assert_eq!(
        printed(env!("CARGO_BIN_EXE_example-graphql"), "sample.graphql"),
        "ObjectDefinition Book\nEnumDefinition Binding\nObjectExtension Query\noperation_definition Search\n\
         fragment_definition details\n"
    );
}

#[test]
#[ignore = "needs the documents in $LL1_CORPORA/graphql"]
fn agrees_with_the_corpus() {
    assert_none(corpus("graphql", "", "graphql").iter().filter_map(|path| {
        let (name, result) = (file_name(path), parse_document(&read(path)));
        (result.is_ok() != name.starts_with("ok__")).then(|| format!("{name}: {result:?}"))
    }));
}

#[test]
fn passes_its_cases() {
    ll1_test::assert_parser(tree_document, "tests/graphql.cases");
}
