//! A parser for Java 17. `build.rs` generates it from `java.ll1`.
//!
//! The grammar has no actions: [`java::tree_compilation_unit`] gives a lossless tree, and
//! [`java::parse_compilation_unit`] only checks.

ll1::include_grammar!("java");

use java::{Field, Node, Syntax};

/// The names of the methods declared in `node`, at any depth.
pub fn methods(node: ll1::NodeRef<'_, Syntax>) -> impl Iterator<Item = &str> {
    node.descendants()
        .filter(|node| node.kind() == Node::MethodDeclarator)
        .filter_map(|method| Some(method.child(Field::Name)?.text()))
}
