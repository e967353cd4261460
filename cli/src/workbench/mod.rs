//! The subcommands that show and explain what the generator computes.

mod extras;
mod named;
pub mod rewrite;
mod rewritten;
mod rounds;
pub mod sets;
pub mod table;
pub mod trace;
mod why;
mod written;

pub use named::terminals_line;
