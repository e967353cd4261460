//! A parser for the SQL of SQLite 3.40. `build.rs` generates it from `sql.ll1`.
//!
//! The grammar has no actions: [`sql::tree_sql_stmt_list`] gives a lossless tree, and [`sql::parse_sql_stmt_list`]
//! only checks.

ll1::include_grammar!("sql");

use sql::{Field, Node, Syntax};

/// The names of the tables created in `node`, as they are written.
pub fn tables(node: ll1::NodeRef<'_, Syntax>) -> impl Iterator<Item = &str> {
    node.descendants()
        .filter(|node| matches!(node.kind(), Node::CreateTableStmt | Node::CreateVirtualTableStmt))
        .filter_map(|table| Some(table.child(Field::Name)?.text()))
}
