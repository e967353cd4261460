//! The grammar language, from text to a syntax tree.
//!
//! A macro's input is printed to text and read by this same parser, so what is valid depends neither on line breaks
//! nor on whether two tokens touch. Rust code is only checked for balance, and stays a
//! [`Place`](ll1_model::base::Place).

mod ast;
pub mod codes;
mod cursor;
mod declarations;
mod habits;
mod limits;
mod rules;
mod strings;
mod tokenizer;

pub use ast::*;
pub use declarations::parse;
pub use limits::{MAX_GROUP_DEPTH, MAX_RUST_DEPTH};
pub use strings::value as string_value;
pub use tokenizer::{Token, TokenKind, tokenize};
