//! The `ll1_grammar!` macro. Use it through the `ll1` crate.
