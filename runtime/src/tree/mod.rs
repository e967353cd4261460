//! Lossless syntax trees.
//!
//! A [`TreeBuilder`] fills the two flat arrays of a [`Store`](store::Store), and a [`Tree`] hands out typed views
//! of them. Nothing here recurses, so a tree may be of any depth.

mod builder;
mod children;
mod comments;
mod display;
mod element;
mod finish;
mod kinds;
mod labels;
mod mend;
mod node;
#[cfg(target_has_atomic = "ptr")]
mod once;
mod origin;
mod rewind;
mod store;
#[cfg(test)]
mod tests;
mod token;
mod tools;
mod views;
mod walk;
mod whole;

#[cfg(not(target_has_atomic = "ptr"))]
use core::cell::OnceCell as Once;
#[cfg(target_has_atomic = "ptr")]
use once::OnceBox as Once;

pub use builder::{Marker, TreeBuilder};
pub use kinds::{Kinds, Numbered};
pub use node::labelled;
pub(crate) use rewind::{Leaf, Savepoint};
pub use tools::{number_of, tables_of};
pub use views::{Element, Event, NodeRef, TokenRef, Walk};
pub use whole::Tree;
