//! How deep the text of a grammar may nest.

/// How deep groups, arguments and repetitions may nest in a rule.
pub const MAX_GROUP_DEPTH: usize = 64;

/// How deep brackets may nest in Rust code.
pub const MAX_RUST_DEPTH: usize = 128;
