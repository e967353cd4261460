//! What every stage uses: ids, sets, graphs, source files and diagnostics.

mod diagnostic;
pub mod graph;
mod id;
pub mod render;
mod set;
mod source;

pub use diagnostic::{Code, Diagnostic, Diagnostics, Severity};
pub(crate) use id::id;
pub use id::{Id, IdVec, Interner};
pub use set::{IdSet, TokenSet};
pub use source::{FileId, Place, SourceFile, Sources};

id! {
    /// A terminal: a kind of token.
    TokenId
}

impl TokenId {
    /// The end of input, which every grammar has as its first token.
    pub const END: Self = Self(0);
}
