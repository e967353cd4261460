//! A grammar with its names resolved, its rules with parameters instantiated and its types worked out.
//!
//! Both front ends make one. Rust code stays text here: a [`Place`] in the sources.

mod brackets;
mod children;
mod header;
mod highlight;
mod ids;
mod names;
mod rules;
mod tokens;
mod values;

pub use brackets::*;
pub use children::*;
pub use header::*;
pub use highlight::*;
pub use ids::*;
pub use names::*;
pub use rules::*;
pub use tokens::*;
pub use values::*;

use crate::base::{Diagnostic, IdSet, IdVec, Place, TokenId};

#[derive(Clone, Debug)]
pub struct Grammar {
    pub header: Header,
    /// The first is [`TokenId::END`].
    pub tokens: IdVec<TokenId, Token>,
    pub lexemes: IdVec<LexemeId, Lexeme>,
    /// The first is `main`.
    pub modes: IdVec<ModeId, String>,
    pub fragments: Vec<Fragment>,
    pub layout: Option<Layout>,
    /// The type of the tokens of the author's own lexer. A grammar that has one has no lexemes.
    pub external: Option<Place>,
    pub rules: IdVec<RuleId, Rule>,
    pub nodes: IdVec<NodeId, Kind>,
    pub fields: IdVec<FieldId, Kind>,
    /// Each type once. The first two are [`TypeId::UNIT`] and [`TypeId::TEXT`].
    pub types: IdVec<TypeId, Type>,
    pub actions: IdVec<ActionId, Action>,
    pub guards: IdVec<GuardId, Guard>,
    /// The conditions on a parameter that an action may change.
    pub changing: Vec<GuardId>,
    /// The errors for actions that are plainly another tool's notation. They do not concern the interpreter.
    pub not_rust: Vec<Diagnostic>,
    pub derived: IdVec<DerivedId, Derived>,
    pub unreached: Unreached,
}

/// What no entry point leads to. It is checked and keeps its names, but has no say in how input is parsed.
#[derive(Clone, Debug, Default)]
pub struct Unreached {
    pub rules: IdSet<RuleId>,
    pub guards: IdSet<GuardId>,
    /// The literals that declare themselves only there. They have no lexemes.
    pub literals: IdSet<TokenId>,
}

impl Grammar {
    pub fn reached_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.entries().filter(|&(id, _)| !self.unreached.rules.contains(id)).map(|(_, rule)| rule)
    }

    pub fn reached_guards(&self) -> impl Iterator<Item = &Guard> {
        self.guards.entries().filter(|&(id, _)| !self.unreached.guards.contains(id)).map(|(_, guard)| guard)
    }

    /// Whether some guard asks about the trivia before a token.
    pub fn has_gap_guards(&self) -> bool {
        self.reached_guards().any(|guard| matches!(guard.kind, GuardKind::Gap(_)))
    }
}
