//! Left factoring: makes a lowered grammar LL(1), keeping its actions, their order, its spans and its trees.
//!
//! Alternatives may begin alike through any number of rules, and each has actions that must run only if it wins. The
//! method is the subset construction, on the steps of a rule. A *configuration* is one reading of the input so far, and
//! a *state* is a set of them. Where the next token could belong to several, their first symbols are *expanded*,
//! replaced by their productions, until all begin with the same token or call. That is read once, for all of them:
//!
//! ```text
//! field = Name "=" exp {pair} | exp {item}     state 0: Name → state 1 | exp {item}, on any other token
//! exp   = Name {variable} | Number             state 1: "=" exp {pair} | {variable} {item}
//! ```
//!
//! A semantic operation that only some configurations have passed waits, with the values and markers that it needs,
//! until the others have died. Configurations stay in the order of their productions. Of two that have the same left to
//! read, an ordered rule keeps the first, and in any other that is a conflict. Those that cannot be read together get
//! arms that overlap, which lookahead has to settle.

mod budget;
mod config;
mod config_set;
mod copies;
mod decide;
mod derivation;
mod draft;
mod expand;
mod heuristic;
mod rest;
mod rewriter;
mod run;
mod suffix;
mod verify;

pub use draft::{Cause, Obstacle, Refusal, Style};
pub(crate) use draft::{Draft, Reading};
pub(crate) use suffix::{Head, SuffixId, Suffixes};
pub(crate) use verify::{Ll1Check, Overlap, contested, productions};

use crate::facts::Facts;
use ll1_model::base::{IdVec, TokenSet};

/// How often to start again with more rules put in place of their calls.
const MAX_ROUNDS: usize = 6;
/// Such a draft may have four times the states of the first, and this many more.
const MAX_MORE_STATES: usize = 10_000;

/// One draft in which only ordered rules need lookahead, or else all that were made, the smallest first.
///
/// The lowered grammar must have no left recursion.
pub fn factor(facts: &Facts, style: Style) -> Result<Vec<(Draft, Ll1Check)>, Refusal> {
    if facts.grammar.header.strict {
        let causes = verify::conflicts_as_written(facts);
        if !causes.is_empty() {
            return Err(Refusal::Conflicts(causes));
        }
    }
    let mut tails = IdVec::filled(TokenSet::new(), facts.lowered.nonterminals.len());
    let mut drafts = Vec::<(Draft, Ll1Check)>::new();
    for _ in 0..MAX_ROUNDS {
        let max_states = drafts.first().map_or(usize::MAX, |(first, _)| MAX_MORE_STATES + 4 * first.states.len());
        let draft = match run::build_within(facts, style, &tails, max_states) {
            Ok(draft) => draft,
            Err(refusal) if drafts.is_empty() => return Err(refusal),
            Err(_) => break,
        };
        let check = Ll1Check::new(&draft, facts);
        let is_open = check.overlaps.iter().any(|overlap| !overlap.is_ordered);
        if !is_open && draft.causes.is_empty() {
            return Ok(vec![(draft, check)]);
        }
        let is_hopeful = is_open && verify::grow_tails(&draft, &check.sets, &mut tails);
        drafts.push((draft, check));
        if !is_hopeful {
            break;
        }
    }
    Ok(drafts)
}
