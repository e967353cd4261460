//! The author's Rust, as tokens, kept apart from the generated machinery.
//!
//! A grammar's module defines `Token`, `Node`, `tokens` and more, and the author may have things of those names too.
//! So all that the author wrote goes into a private child module, which sees the author's names and none of ours:
//!
//! ```text
//! pub mod calc {
//!     pub enum Token { … }
//!     pub fn parse_expr(input: &str) -> Result<__actions::__ExprValue, Errors> { … }
//!     mod __actions {
//!         use super::super::*;
//!         pub(super) type __ExprValue = Token;                   // the author's `Token`
//!         pub(super) fn __expr_alternative_1(a: Token, b: Token) -> Token { … }
//!     }
//! }
//! ```
//!
//! The names that we add there begin with two underscores, which also keeps rustc from calling them unused. Nothing
//! here allows one of rustc's lints, since that is an error where the author forbids it.
//!
//! Paths are as seen from the grammar's module, except where a method says otherwise.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

mod actions;
mod author;
mod decorations;
mod derived;
mod destination;
mod external;
mod frames;
mod generics;
mod header;
mod members;
pub mod names;
mod original;
mod serialize;
mod sizes;
mod text;
mod tokens;
mod types;
mod visitors;

pub use author::Rust;
pub use destination::Destination;
pub use original::Original;
pub use text::Text;
pub use tokens::{is_identifier, is_keyword, is_punct, is_word, own_identifier};
