//! The subcommands that show and explain what the generator computes.

mod named;
mod rounds;
pub mod sets;
pub mod table;
mod why;
mod written;

pub use named::terminals_line;
