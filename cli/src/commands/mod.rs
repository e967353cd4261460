//! The subcommands that check, generate and run a grammar.

pub mod check;
pub mod complete;
pub mod generate;
pub mod parse;
mod start;
mod syntax;
