//! Refuses a grammar in which even the shortest input of a rule is huge.
//!
//! Recovery finishes each open rule by its shortest input, and a few lines that double it would make that endless.

use crate::conflict::codes;
use crate::factored::{Factored, StateId};
use ll1_model::base::Diagnostic;
use ll1_model::grammar::Grammar;

/// By how many tokens and steps the shortest input of a rule may outgrow the grammar.
const MAX_GROWTH: usize = 100_000;

pub fn check(grammar: &Grammar, factored: &Factored) -> Result<(), Box<Diagnostic>> {
    let limit = MAX_GROWTH + factored.cfg.productions.iter().map(|it| it.rhs.len() + 1).sum::<usize>();
    let Some(oversized) = factored.cfg.oversized(limit) else { return Ok(()) };
    let rule = &grammar.rules[factored.procedures[factored.states[StateId(oversized.0)].procedure].rule];
    let message = format!("even the shortest `{}` takes more than {MAX_GROWTH} tokens and steps", rule.name);
    let error = Diagnostic::new(codes::HUGE_TREE, rule.place, message);
    Err(Box::new(error.help("repeat with `+`, and check the count in an action")))
}
