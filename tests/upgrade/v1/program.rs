//! A user's program for `ll1` 0.1, whose committed source named `support::v1`.

include!("values.rs");
include!("blocks.rs");
include!("direct.rs");
include!("external.rs");

use ll1::ErrorKind;

const INPUT: &str = "a: 1, of of 700 + (2) /* /* */ */, [=[]]]=],";

#[test]
fn values_and_spans() {
    let items = values::parse_list(INPUT, 500).unwrap();
    let items = Vec::from_iter(items.iter().map(|(text, span)| (text.as_str(), span.range())));
    assert_eq!(items, [("a", 0..1), ("((of of 500) + 2)", 6..21), ("[=[]]]=]", 35..43)]);
}

#[test]
fn errors() {
    let errors = values::parse_list("(1 + 2, a, b, c,\n3 4", 9).unwrap_err();
    let places = Vec::from_iter(errors.iter().map(|error| (error.kind(), error.line(), error.column())));
    assert_eq!(places, [(ErrorKind::Syntax, 1, 7), (ErrorKind::Syntax, 2, 3)]);
    assert!(errors[0].expected().iter().any(|token| token == "\")\""));
    assert!(errors.render("input", "(1 + 2, a, b, c,\n3 4").contains("input:1:7"));
    assert!(values::parse_list("1 +", 9).unwrap_err().is_incomplete());
    assert_eq!(values::parse_list(&"(".repeat(9_999), 9).unwrap_err()[0].kind(), ErrorKind::Limit);
}

#[test]
fn trees_tokens_and_completion() {
    use values::{Field, Node, Token};
    for input in [INPUT, "a: + 1"] {
        let tree = values::tree_list(input, 0);
        assert_eq!((tree.root().kind(), tree.root().text()), (Node::List, input));
        let item = tree.root().child_nodes().next().unwrap();
        assert_eq!(item.child(Field::Name).unwrap().text(), "a");
    }
    let tokens = Vec::from_iter(values::tokens("a + 1").map(|token| token.unwrap().0));
    assert_eq!(tokens, [Token::Name, Token::Plus, Token::Number]);
    assert!(values::complete_list("(a ", 3, 0).contains(&Token::Of));
}

#[test]
fn derived_types() {
    let block = blocks::parse_block("a 'the top'\n  b\n  c").unwrap();
    assert_eq!((block.name, block.title, block.children.unwrap().len()), ("a", Some("the top"), 2));
    assert_eq!(blocks::tree_block("a\n  b c\n").errors().len(), 1);
}

fn counted(_opener: &str, rest: &str) -> Option<usize> {
    rest.get(..1)?.parse().ok()
}

#[test]
fn a_scanner() {
    assert_eq!(values::parse_list("#3,,", 0).unwrap()[0].0, "#3,,");
}

#[test]
fn direct_tokens_and_late_nodes() {
    let input = "\u{feff}(1.5, no)";
    assert!(matches!(direct::parse_item(input), Ok(direct::ast::Item::Nested { .. })));
    let tree = direct::tree_item(input);
    let inner = tree.root().child_nodes().next().unwrap();
    assert_eq!(inner.child_nodes().next().unwrap().kind(), direct::Node::Right);
    assert_eq!(direct::parse_item("1., no").unwrap_err()[0].span().range(), 1..2);
}

pub enum Word {
    Plus,
    Number(u32),
}

#[test]
fn external_tokens() {
    let words = || [(Word::Number(1), 0..1), (Word::Plus, 1..2), (Word::Number(2), 2..3)];
    assert_eq!(external::parse_sum("1+2", words()), Ok(3));
    assert!(external::parse_sum("1+", words().into_iter().take(2)).unwrap_err().is_incomplete());
}
