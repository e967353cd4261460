//! Who runs against whom, on what, and how to tell that both did the same work.

use crate::stopwatch::{Timer, time};
use common::Json;
use logos::Logos;
use std::cell::RefCell;
use std::hint::black_box;

ll1::include_grammar!("json");
ll1::include_grammar!("lua");
ll1::include_grammar!("graphql");
ll1::include_grammar!("java");

use json as table;
use json_ll1::json as descent;

pub struct Runner {
    pub name: &'static str,
    pub time: Timer,
}

pub struct Contest {
    pub ours: Runner,
    pub theirs: Runner,
    pub inputs: &'static [&'static str],
    pub agree: fn(&str) -> bool,
}

macro_rules! runner {
    ($name:literal, $parse:expr) => {
        Runner { name: $name, time: |texts| time(texts, $parse) }
    };
}

macro_rules! same_values {
    ($our_name:literal, $ours:expr, $their_name:literal, $theirs:expr, $inputs:expr) => {
        Contest {
            ours: runner!($our_name, $ours),
            theirs: runner!($their_name, $theirs),
            inputs: $inputs,
            agree: |text| $ours(text).is_some_and(|value| Some(value) == $theirs(text)),
        }
    };
}

const JSON: &[&str] = &["strings.json", "objects.json", "numbers.json"];

pub fn all() -> Vec<Contest> {
    vec![
        same_values!("descent, values", json_ll1::parse, "hand-written", json_hand_bytes::parse, JSON),
        same_values!("descent, values", json_ll1::parse, "winnow", json_winnow::parse, JSON),
        same_values!("descent, values", json_ll1::parse, "winnow", json_winnow::parse, &["tiny.json"]),
        same_values!("descent, values", json_ll1::parse, "peg", json_peg::parse, JSON),
        same_values!("table, values", by_table, "LALRPOP table over logos", json_lalrpop_logos::parse, JSON),
        Contest {
            ours: runner!("JSON tree", descent::tree_value),
            theirs: runner!("lelwel, tree only", json_lelwel::cst),
            inputs: JSON,
            agree: |text| descent::tree_value(text).errors().is_empty() && json_lelwel::cst(text).is_some(),
        },
        Contest {
            ours: runner!("tokens", our_tokens),
            theirs: runner!("logos", their_tokens),
            inputs: JSON,
            agree: |text| our_tokens(text).is_some() && our_tokens(text) == their_tokens(text),
        },
        Contest {
            ours: runner!("Lua tree", lua::tree_chunk),
            theirs: runner!("full_moon", full_moon::parse),
            inputs: &["lua"],
            agree: |text| lua::tree_chunk(text).errors().is_empty() && full_moon::parse(text).is_ok(),
        },
        Contest {
            ours: runner!("GraphQL tree", graphql::tree_document),
            theirs: runner!("apollo-parser", |text| apollo_parser::Parser::new(text).parse()),
            inputs: &["mixed.graphql"],
            agree: |text| {
                graphql::tree_document(text).errors().is_empty()
                    && apollo_parser::Parser::new(text).parse().errors().len() == 0
            },
        },
        Contest {
            ours: runner!("Java tree", java::tree_compilation_unit),
            theirs: runner!("tree-sitter-java", by_tree_sitter),
            inputs: &["java"],
            agree: |text| {
                java::tree_compilation_unit(text).errors().is_empty()
                    && by_tree_sitter(text).is_some_and(|tree| !tree.root_node().has_error())
            },
        },
    ]
}

/// One parser serves every file, as tree-sitter intends.
fn by_tree_sitter(text: &str) -> Option<tree_sitter::Tree> {
    thread_local! {
        static PARSER: RefCell<tree_sitter::Parser> = {
            let mut parser = tree_sitter::Parser::new();
            parser.set_language(&tree_sitter_java::LANGUAGE.into()).expect("versions that fit");
            RefCell::new(parser)
        };
    }
    PARSER.with_borrow_mut(|parser| parser.parse(text, None))
}

fn by_table(text: &str) -> Option<Json<'_>> {
    table::parse_value(text).ok()
}

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
}

fn their_tokens(text: &str) -> Option<usize> {
    Token::lexer(text).try_fold(0, |count, token| black_box(token.ok()).map(|_| count + 1))
}

fn our_tokens(text: &str) -> Option<usize> {
    descent::tokens(text).try_fold(0, |count, token| black_box(token.ok().map(|(kind, _)| kind)).map(|_| count + 1))
}
