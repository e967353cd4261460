//! lelwel: logos fills a token vector, the parser builds a flat CST, a third pass makes the tree.

mod lexer;
mod parser;

use common::Json;
use lexer::Token;
use parser::{Cst, Node, NodeRef, Parser, Rule};

pub fn cst(src: &str) -> Option<Cst<'_>> {
    let mut diags = Vec::new();
    let cst = Parser::new(src, &mut diags).parse(&mut diags);
    diags.is_empty().then_some(cst)
}

/// `None` for punctuation.
#[inline(always)]
fn lower<'a>(cst: &Cst<'a>, node: NodeRef) -> Option<Json<'a>> {
    Some(match cst.get(node) {
        Node::Token(Token::Str, at) => Json::Str(cst.span_text(at)),
        Node::Token(Token::Num, at) => Json::Num(cst.span_text(at)),
        Node::Token(Token::Null, _) => Json::Null,
        Node::Token(Token::True, _) => Json::Bool(true),
        Node::Token(Token::False, _) => Json::Bool(false),
        Node::Rule(Rule::Array, _) => Json::Array(items(cst, node)),
        Node::Rule(Rule::Object, _) => Json::Object(members(cst, node)),
        _ => return None,
    })
}

fn items<'a>(cst: &Cst<'a>, node: NodeRef) -> Vec<Json<'a>> {
    let mut items = Vec::new();
    for child in cst.children(node) {
        if let Some(item) = lower(cst, child) {
            items.push(item);
        }
    }
    items
}

fn members<'a>(cst: &Cst<'a>, node: NodeRef) -> Vec<(&'a str, Json<'a>)> {
    let mut members = Vec::new();
    let mut children = cst.children(node);
    while let Some(child) = children.next() {
        if let Node::Token(Token::Str, key) = cst.get(child)
            && let Some(value) = children.nth(1).and_then(|value| lower(cst, value))
        {
            members.push((cst.span_text(key), value));
        }
    }
    members
}

pub fn parse(src: &str) -> Option<Json<'_>> {
    let cst = cst(src)?;
    lower(&cst, cst.children(NodeRef::ROOT).next()?)
}
