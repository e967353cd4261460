//! What a rewritten grammar says beside its productions.

use ll1_model::analysis::ProductionId;
use ll1_model::base::{IdVec, TokenId, TokenSet};
use ll1_model::grammar::GuardId;

/// What decides for a production, beside the table.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Conditions {
    /// The power of the operator that it begins with, if an operand may have to leave that to its caller.
    pub power: Option<u32>,
    /// The tokens that it leaves to another production.
    pub excluded: TokenSet,
    /// If it has guards, it is tried first, on these tokens or on all.
    pub tried_on: Option<TokenSet>,
    pub guards: Vec<Guard>,
    /// Whether the parser looks further than the next token before it takes this.
    pub looks_ahead: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Guard {
    Ahead { tokens: Vec<Vec<TokenId>>, wanted: bool },
    Rust(GuardId),
    Gap(ll1_model::grammar::GapGuard),
}

/// What plain productions cannot say. It is empty for a grammar as written.
#[derive(Default)]
pub struct Extras {
    pub conditions: IdVec<ProductionId, Conditions>,
    /// For each symbol of each right side that is a rule, the least power of the operators that it takes.
    pub powers: IdVec<ProductionId, Vec<Option<u32>>>,
}
