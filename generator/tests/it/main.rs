//! The integration tests of the generator.

mod lexer;
