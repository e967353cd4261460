//! The `ll1` parser generator as a library, for build scripts and for grammars that are loaded at run time.
//!
//! The grammar language, and the code that is generated from it, are described with the
//! [`ll1`](https://docs.rs/ll1) crate.

#[cfg(feature = "format")]
mod build;
mod errors;
mod interpreter;

#[cfg(feature = "format")]
pub use build::{Builder, build};
pub use errors::{Diagnostic, GrammarErrors};
pub use grammar::Backend;
pub use interpreter::Parser;
pub use ll1_runtime::{Edit, Element, Error, ErrorKind, Event, NodeRef, Repair, Span, TokenRef, Tree, Walk};

// The stages are public for the macro and the command alone. They are unstable: any release may change them.
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod base;
#[doc(hidden)]
pub mod classroom;
#[doc(hidden)]
pub mod conflict;
#[doc(hidden)]
pub mod driver;
mod emit;
#[doc(hidden)]
pub mod expand;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod rewrite;
#[doc(hidden)]
pub mod rust;
#[doc(hidden)]
pub mod syntax;
