//! The codes of grammars that cannot be run without compiling.

use ll1_model::base::Code;

/// The grammar has `if { … }`, `#[scan]` or `extern token`, which only generated code can run.
pub const NEEDS_RUST: Code = Code("E0060");
