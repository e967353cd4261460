//! The integration tests of the generator.

mod edges;
mod front;
mod lexer;
mod sets;
