//! The integration tests of the `ll1` crate.

mod ast;
