//! Lossless syntax trees.
//!
//! A [`TreeBuilder`] fills the two flat arrays of a [`Store`](store::Store), and a [`Tree`] hands out typed views
//! of them. Nothing here recurses, so a tree may be of any depth.

mod builder;
mod display;
mod element;
mod finish;
mod kinds;
mod labels;
mod node;
#[cfg(target_has_atomic = "ptr")]
mod once;
mod store;
#[cfg(test)]
mod tests;
mod token;
mod views;
mod walk;
mod whole;

pub use builder::{Spot, TreeBuilder};
pub use kinds::{Kinds, Numbered};
pub use views::{Element, Event, NodeRef, TokenRef, Walk};
pub use whole::Tree;
