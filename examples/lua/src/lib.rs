//! A parser for Lua 5.4. `build.rs` generates it from `lua.ll1`.
//!
//! The grammar has no actions: [`lua::tree_chunk`] gives a lossless tree, and [`lua::parse_chunk`] only checks.

ll1::include_grammar!("lua");

use lua::{Field, Node, Syntax};

/// The names of the functions declared in `node`, at any depth.
pub fn functions(node: ll1::NodeRef<'_, Syntax>) -> impl Iterator<Item = &str> {
    node.descendants()
        .filter(|node| matches!(node.kind(), Node::Function | Node::LocalFunction))
        .filter_map(|function| Some(function.child(Field::Name)?.text()))
}
