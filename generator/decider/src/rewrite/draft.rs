//! What rewriting hands on: procedures in which some arms may still overlap, or else why there are none.

use super::derivation::{DerivationId, Derivations};
use super::suffix::{SuffixId, Suffixes};
use crate::factored::{Procedure, ProcedureId, State, StateId};
use ll1_model::analysis::ProductionId;
use ll1_model::base::{IdVec, TokenSet, sort};
use ll1_model::grammar::RuleId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A rule is copied just for the tokens that need it, and called on the others. This is smaller, and settles more.
    Compact,
    /// A rule is copied whole, so that no arm excludes any token but for greedy marks.
    Plain,
}

#[derive(Default)]
pub struct Draft {
    pub procedures: IdVec<ProcedureId, Procedure>,
    pub states: IdVec<StateId, State>,
    pub entries: Vec<(RuleId, ProcedureId)>,
    pub readings: IdVec<StateId, Readings>,
    pub suffixes: Suffixes,
    pub derivations: Derivations,
    /// The conflicts that no lookahead can settle.
    pub causes: Vec<Cause>,
    /// About how many steps have been copied into each ordered rule.
    pub copied: IdVec<RuleId, usize>,
}

/// The configurations of a state, the preferred first.
#[derive(Default)]
pub struct Readings {
    /// What each has left to read on coming there.
    pub arriving: Vec<SuffixId>,
    /// What they have become by the time that an arm is chosen.
    pub leaving: Vec<Reading>,
    /// Why arms overlap, if it is not just that one may end the procedure.
    pub obstacle: Option<Obstacle>,
}

pub struct Reading {
    pub arm: usize,
    pub suffix: SuffixId,
    pub excluded: TokenSet,
    /// The power of the operator that it has begun, if a call may ask for more.
    pub operator: Option<u32>,
    pub derivation: DerivationId,
}

pub enum Refusal {
    Conflicts(Vec<Cause>),
    /// The budget ran out while this rule was being rewritten.
    TooLarge(RuleId),
}

/// Two productions of one lowered nonterminal, between which the parser could not choose.
#[derive(Clone, Debug)]
pub struct Cause {
    pub productions: [ProductionId; 2],
    /// Where known, the tokens on which the trouble showed. That may be some way past the choice.
    pub tokens: TokenSet,
    pub obstacle: Obstacle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// No bounded amount of reading on tells the two apart.
    Lookahead,
    /// Reading on would run later actions before one that depends on the choice.
    ActionOrder,
    /// Operators of different levels begin alike.
    Levels,
    /// Rewriting is off.
    Strict,
}

impl Cause {
    pub fn new(mut productions: [ProductionId; 2], tokens: TokenSet, obstacle: Obstacle) -> Self {
        sort(&mut productions);
        Self { productions, tokens, obstacle }
    }
}
