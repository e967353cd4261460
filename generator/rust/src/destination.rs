//! The two ways in which generated code reaches rustc.

/// Where generated code goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// It may stand inside a function, and rustc spares it most lints.
    Macro,
    File,
}
