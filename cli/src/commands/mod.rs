//! The subcommands that check, generate and run a grammar.

pub mod check;
