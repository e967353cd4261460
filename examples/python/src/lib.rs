//! A parser for Python 3.8. `build.rs` generates it from `python.ll1`.
//!
//! [`python::tree_file`] gives a lossless tree, and [`python::parse_file`] only checks.

ll1::include_grammar!("python");

use ll1::NodeRef;
use python::{Field, Node, Syntax};

/// The full name, such as `Stack.push`, of each class and function in `node`.
pub fn outline(node: NodeRef<'_, Syntax>) -> impl Iterator<Item = String> {
    node.descendants().filter(|&node| defined_name(node).is_some()).map(|definition| {
        let mut names = Vec::from_iter(definition.ancestors().filter_map(defined_name));
        names.reverse();
        names.join(".")
    })
}

fn defined_name(node: NodeRef<'_, Syntax>) -> Option<&str> {
    match node.kind() {
        Node::Class | Node::Function => Some(node.child(Field::Name)?.text()),
        _ => None,
    }
}
