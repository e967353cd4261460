use crate::contest::{Contest, runner};
use crate::slips::{Language, language};
use common::Json;
use json_ll1::json as descent;
use logos::Logos;
use std::hint::black_box;

ll1::include_grammar!("json");

macro_rules! same_values {
    ($our_name:literal, $ours:expr, $their_name:literal, $theirs:expr, $inputs:expr) => {
        Contest::new(runner!($our_name, $ours), runner!($their_name, $theirs), $inputs, |text| {
            $ours(text).is_some_and(|value| Some(value) == $theirs(text))
        })
    };
}

const JSON: &[&str] = &["twitter", "citm_catalog", "canada"];

pub const SLIPS: Language = language!("JSON", "citm_catalog", descent::tree_value, str::to_owned);

pub fn all() -> Vec<Contest> {
    vec![
        same_values!("JSON values", json_ll1::parse, "hand-written", json_hand_bytes::parse, JSON),
        same_values!("JSON values", json_ll1::parse, "winnow", json_winnow::parse, JSON),
        same_values!("JSON values", json_ll1::parse, "winnow", json_winnow::parse, &["small"]),
        same_values!("JSON values", json_ll1::parse, "peg", json_peg::parse, JSON),
        same_values!("JSON values, by table", by_table, "LALRPOP over logos", json_lalrpop_logos::parse, JSON),
        Contest::new(runner!("JSON tree", descent::tree_value), runner!("lelwel", json_lelwel::cst), JSON, |text| {
            (SLIPS.is_valid)(text) && json_lelwel::cst(text).is_some()
        }),
        Contest::new(runner!("JSON tokens", our_tokens), runner!("logos", their_tokens), JSON, |text| {
            our_tokens(text).is_some() && our_tokens(text) == their_tokens(text)
        }),
    ]
}

fn by_table(text: &str) -> Option<Json<'_>> {
    json::parse_value(text).ok()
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
