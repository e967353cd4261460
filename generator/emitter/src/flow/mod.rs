//! Turns a graph of jumps into Rust's loops, matches and labelled blocks. It serves the parser and the lexer alike.
//!
//! A node that one jump leads to is written at that jump. Any other follows a block, which jumps to it leave with its
//! parameters as their value. A cycle is a loop; one with several ways in gets a small enum that says which is meant.
//! See Norman Ramsey, "Beyond Relooper" (ICFP 2022).

mod arrange;
mod graph;
mod print;
mod shape;

pub use graph::{End, Graph, Path, Statement, Var, Vars};

use proc_macro2::TokenStream;

/// The body of a function.
pub fn body(graph: &impl Graph) -> TokenStream {
    let shape = shape::Shape::new(graph.successors());
    print::print(graph, &arrange::arrange(graph, &shape), &shape)
}
