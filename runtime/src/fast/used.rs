//! Keeps rustc from calling generated items unused.

/// Generated code mentions all its public items in an `impl` of this, so that rustc calls none of them unused.
pub trait Used<Generics> {
    /// Never called.
    fn mention();
}
