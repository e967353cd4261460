//! The `ll1` parser generator.
