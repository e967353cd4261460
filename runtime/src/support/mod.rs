//! What generated code calls. Not for use by hand.

pub mod unstable;
pub mod v1;
pub mod v2;
