//! A language server for any language that has an `ll1` grammar.
//!
//! From the grammar alone, a [`Server`] gives syntax errors with quick fixes, completion of keywords, colours, folding and
//! selection ranges. Hooks add what only you know. They see a [`Document`] and work in byte offsets; the server handles
//! the protocol, its positions and the open documents.
//!
//! ```no_run
//! ll1::ll1_grammar! {
//!     grammar list;
//!     skip r"\s+";
//!     token Name = r"[a-z]+";
//!     pub names = Name*;
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     ll1_lsp::Server::new(list::tree_names, list::complete_names)
//!         .diagnostics(|document| {
//!             let long = document.tree().root().leaves().filter(|name| !name.is_trivia() && name.text().len() > 8);
//!             long.map(|name| ll1::Error::warning(name.span(), "this name is long")).collect()
//!         })
//!         .run()
//! }
//! ```

mod colours;
mod document;
mod hooks;
mod parsers;
#[doc(hidden)]
mod protocol;
mod requests;
mod server;
mod structure;
mod syntax;

pub use document::Document;
pub use hooks::{Completion, Hover, Location, Symbol, SymbolKind};
pub use server::Server;

/// For the `ll1` command alone. Any release may change it.
#[doc(hidden)]
pub mod unstable {
    pub use crate::colours::{TokenFacts, colours, guess_by_text};
    pub use crate::protocol::*;
}
