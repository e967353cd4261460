//! The ways into the generator, other than the macro.

mod builder;
mod parser;
mod size;
mod source;
