//! The integration tests of the generator.

mod front;
mod lexer;
mod sets;
