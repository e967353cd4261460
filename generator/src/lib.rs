//! The `ll1` parser generator as a library, for build scripts and for grammars that are loaded at run time.
//!
//! The grammar language, and the code that is generated from it, are described with the
//! [`ll1`](https://docs.rs/ll1) crate.

#[cfg(feature = "build")]
mod build;
mod check;
mod errors;
mod fixes;
mod interpreter;
#[cfg(feature = "build")]
mod source;
mod traps;

#[cfg(feature = "build")]
pub use build::{Backend, Builder, build};
pub use errors::{Diagnostic, GrammarErrors};
pub use interpreter::Parser;
pub use ll1_runtime::{Edit, Element, Error, ErrorKind, Event, NodeRef, Repair, Span, TokenRef, Tree, Walk};

// These are public for the macro and the command alone. They are unstable: any release may change them.
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod expand;
