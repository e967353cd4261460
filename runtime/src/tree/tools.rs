//! What our own tools need of a tree beyond its public methods.

use super::{Kinds, TokenRef, Tree};
use crate::tables::RawTables;

/// The tables of a tree's grammar.
pub fn tables_of<'t, K: Kinds>(tree: &'t Tree<'_, K>) -> RawTables<'t> {
    tree.store.origin.tables()
}

/// The number of a token's kind in the tables.
pub fn number_of<K: Kinds>(token: TokenRef<'_, K>) -> u16 {
    token.store.token(token.index).kind
}
