//! How ordinary an edit is. Costs only choose between edits that get equally far.

use crate::machine::{Expected, Machine};
use crate::tables::{Bracket, RawTables};
use crate::wording::is_word;

/// Going back one token.
pub(super) const BACK: u32 = 2;
/// Inserting a token that must come at some point, such as a closer.
const REQUIRED: u32 = 6;
pub(super) const SEPARATOR: u32 = 5;
/// Inserting a name or a number, which leaves the user to choose one.
pub(super) const OPERAND: u32 = 10;
/// The same where the user seems not to have typed it yet.
pub(super) const UNTYPED: u32 = 6;
const SIGN: u32 = 10;
/// A sign that lookahead may also read as others is a rare one. Being declared, it would come first among its equals.
const SOFT_SIGN: u32 = 11;
const KEYWORD: u32 = 12;
const DELETE_SIGN: u32 = 7;
const DELETE_OTHER: u32 = 11;
/// What a replacement saves on a deletion and an insertion.
pub(super) const REPLACE: u32 = 2;
/// The same where the new token begins with the old, as `==` does with `=`.
pub(super) const LENGTHEN: u32 = 5;

pub(super) fn insertion(machine: &Machine, wanted: &Expected, expected: &[Expected]) -> u32 {
    let tables = machine.tables();
    match tables.literal(wanted.kind) {
        "," => SEPARATOR,
        "" if !tables.is_layout(wanted.kind) => OPERAND,
        _ if tables.bracket(wanted.kind) == Bracket::Closes || wanted.is_required(expected) => REQUIRED,
        literal if is_word(literal) => KEYWORD,
        _ if machine.has_forks() && tables.is_soft(wanted.kind) => SOFT_SIGN,
        _ => SIGN,
    }
}

pub(super) fn deletion(tables: &RawTables, kind: u16) -> u32 {
    let literal = tables.literal(kind);
    let is_sign = kind == tables.invalid() || !(literal.is_empty() || is_word(literal));
    if is_sign { DELETE_SIGN } else { DELETE_OTHER }
}

/// Whether inserting a token may open something, and so cause an error of its own further on.
pub(super) fn may_open(tables: &RawTables, wanted: &Expected, expected: &[Expected]) -> bool {
    let begins = tables.bracket(wanted.kind) == Bracket::Opens || is_word(tables.literal(wanted.kind));
    begins && !wanted.is_required(expected)
}
