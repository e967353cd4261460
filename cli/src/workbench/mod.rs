//! The subcommands that show and explain what the generator computes.

pub mod derivation;
mod extras;
pub mod named;
mod prefix;
pub mod rewrite;
mod rewritten;
mod rounds;
pub mod sets;
pub mod steps;
pub mod table;
pub mod trace;
mod why;
pub mod written;

pub use named::terminals_line;
