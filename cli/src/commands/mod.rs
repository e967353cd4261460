//! The subcommands that check, generate and run a grammar.

pub mod check;
pub mod complete;
pub mod generate;
pub mod parse;
pub mod start;
mod syntax;
pub mod test;
pub mod tokens;
