//! The integration tests of the generator.

mod conflicts;
mod edges;
mod front;
mod lexer;
mod sets;
