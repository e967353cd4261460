//! The grammar language, from text to a syntax tree.
//!
//! A macro's input is printed to text and read by this same parser, so nothing here depends on line breaks or on
//! whether two tokens touch. Rust code is only checked for balance, and stays a [`Place`](ll1_model::base::Place).

mod ast;
pub mod codes;
mod cursor;
mod declarations;
mod rules;
mod strings;
mod tokenizer;

pub use ast::*;
pub use declarations::parse;
pub use strings::value as string_value;
pub use tokenizer::{Token, TokenKind, tokenize};

/// How deep groups, arguments and repetitions may nest in a rule.
pub const MAX_GROUP_DEPTH: usize = 64;

/// How deep brackets may nest in Rust code.
pub const MAX_RUST_DEPTH: usize = 128;
