//! A parser for ECMAScript 2022. `build.rs` generates it from `javascript.ll1`.
//!
//! The grammar has no actions: [`javascript::tree_script`] and [`javascript::tree_module`] give lossless trees, and
//! [`javascript::parse_script`] and [`javascript::parse_module`] only check.

ll1::include_grammar!("javascript");

use javascript::{Field, Node, Syntax};

/// The names of the functions declared in `node`, at any depth.
pub fn functions(node: ll1::NodeRef<'_, Syntax>) -> impl Iterator<Item = &str> {
    node.descendants()
        .filter(|node| node.kind() == Node::FunctionDeclaration)
        .filter_map(|function| Some(function.child(Field::Name)?.text()))
}
