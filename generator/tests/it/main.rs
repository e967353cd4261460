//! The integration tests of the generator.

mod codes;
mod conflicts;
mod edges;
mod explosions;
mod front;
mod input;
mod lexer;
mod parsing;
mod sets;
mod traps;
