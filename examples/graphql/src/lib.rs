//! A parser for GraphQL queries and schemas. `build.rs` generates it from `graphql.ll1`.
//!
//! [`graphql::tree_document`] gives a lossless tree, and [`graphql::parse_document`] only checks.

ll1::include_grammar!("graphql");

use graphql::{Field, Syntax};

/// The kind of each definition in `document`, and its name if it has one.
pub fn definitions(document: ll1::NodeRef<'_, Syntax>) -> impl Iterator<Item = (&str, Option<&str>)> {
    document.child_nodes().map(|definition| (definition.name(), definition.child(Field::Name).map(ll1::Element::text)))
}
