//! Turns a graph of jumps into Rust's loops, matches and labelled blocks. It serves the parser and the lexer alike.
//!
//! A node that one jump leads to is written at that jump. Any other follows a block, which jumps to it leave with its
//! parameters as their value. A cycle is a loop; one with several ways in gets a small enum that says which is meant.
//! See Norman Ramsey, "Beyond Relooper" (ICFP 2022).

mod arrange;
mod graph;
mod names;
mod print;
mod shape;

pub use graph::{End, Graph, Path, Statement, Var, Vars, tuple, variant};
pub use print::negated;

use proc_macro2::TokenStream;

/// The body of a function whose node 0 has no parameters.
pub fn body(graph: &impl Graph) -> TokenStream {
    function(graph).1
}

/// The patterns of a function's parameters, and its body.
pub fn function(graph: &impl Graph) -> (Vec<TokenStream>, TokenStream) {
    let shape = shape::Shape::new(graph.successors());
    let names = names::Names::new(graph, &shape);
    print::print(&arrange::arrange(graph, &shape, &names), &names)
}
