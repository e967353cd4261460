//! Makes a lowered grammar LL(1), keeping its actions, their order, its spans and its trees.
//!
//! The method is the subset construction, on the steps of a rule. A *thread* is one reading of the input so far, and
//! a *state* is a set of threads. Where the next token could belong to several, their first symbols are replaced by
//! their productions until all begin with the same token or call. That is read once, for all of them:
//!
//! ```text
//! field = Name "=" exp {pair} | exp {item}     state 0: Name → state 1 | exp {item}, on any other token
//! exp   = Name {variable} | Number             state 1: "=" exp {pair} | {variable} {item}
//! ```
//!
//! A cue that only some threads have passed waits, with the values and places that it needs, until the others have
//! died. If threads end together, or their waiting cues keep growing, the conflict is real.

mod bundle;
mod decide;
mod facts;
mod machine;
mod proof;
mod rest;
mod rewriter;
mod thread;
mod trail;

pub use facts::Facts;
pub use machine::*;

use ll1_model::analysis::{ProductionId, Sets};
use ll1_model::base::{IdVec, Order, TokenSet};
use ll1_model::grammar::RuleId;

/// How often to start again with more rules put in place of their calls.
const MAX_ROUNDS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A rule is copied just for the tokens that need it, and called on the others. This is smaller, and settles more.
    Compact,
    /// A rule is copied whole, so that the result is LL(1) with no [`Arm::excluded`] but those of greedy marks.
    Plain,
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
    fn new(mut productions: [ProductionId; 2], tokens: TokenSet, obstacle: Obstacle) -> Self {
        productions.order();
        Self { productions, tokens, obstacle }
    }
}

/// The lowered grammar must have no left recursion.
pub fn factor(facts: &Facts, style: Style) -> Result<Machine, Refusal> {
    if facts.grammar.header.strict {
        let causes = proof::conflicts_as_written(facts);
        if !causes.is_empty() {
            return Err(Refusal::Conflicts(causes));
        }
    }
    let mut tails = IdVec::filled(TokenSet::new(), facts.lowered.nonterminals.len());
    let mut causes = Vec::new();
    for _ in 0..MAX_ROUNDS {
        let draft = match rewriter::build(facts, style, &tails) {
            Ok(draft) => draft,
            Err(refusal) if causes.is_empty() => return Err(refusal),
            Err(_) => break,
        };
        let cfg = proof::cfg(&draft, facts);
        let sets = Sets::new(&cfg);
        let found: Result<Vec<_>, _> = proof::conflicts(&draft, &cfg, &sets).into_iter().collect();
        let found = found.map_err(|origin| Refusal::TooLarge(facts.lowered.nonterminals[origin].rule))?;
        if found.is_empty() && draft.causes.is_empty() {
            let rewriter::Draft { procedures, states, entries, .. } = draft;
            return Ok(Machine { procedures, states, entries, cfg, sets });
        }
        let is_hopeful = !found.is_empty() && proof::grow_tails(&draft, &sets, &mut tails);
        causes = [draft.causes, found].concat();
        if !is_hopeful {
            break;
        }
    }
    Err(Refusal::Conflicts(causes))
}
