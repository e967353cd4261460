//! Rules to plain productions, in which "run this action" and "close this node" are semantic operations among the
//! symbols.
//!
//! Any change to the productions that keeps the order of the semantic operations keeps values and trees too, for every
//! back end at once. This stage makes the changes that depend on the shape of the rules alone: it turns precedence
//! levels and left recursion into loops, and says where an operand ends.

mod corner;
mod flatten;
mod gaps;
mod levels;
mod lowered;
mod nonassoc;
mod openings;
mod operands;
mod recursion;
mod step;
mod terminators;

pub use lowered::{Lowered, Nonterminal, Production, Role, Test, nonterminal_of};
pub(crate) use openings::Openings;
pub use step::{Build, Labelled, SemanticOp, Step};

use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Id, IdVec, graph};
use ll1_model::grammar::{Grammar, RuleId};

impl Lowered {
    /// The grammar as its author sees it: only groups, options and loops are taken apart.
    pub fn as_written(grammar: &Grammar) -> Self {
        flatten::flatten(grammar, flatten::Purpose::Display).with_cfg(grammar, |_| true)
    }

    /// The grammar to parse by. Left recursion stays where the grammar is strict or it cannot be removed.
    /// Fails with a rule that is past the budget.
    pub fn new(grammar: &Grammar) -> Result<Self, RuleId> {
        let mut lowered = flatten::flatten(grammar, flatten::Purpose::Parsing);
        let operator_rules = levels::climb(&mut lowered, grammar);
        if !grammar.header.strict {
            lowered = lowered.with_cfg(grammar, |_| true);
            recursion::remove(&mut lowered, grammar, &operator_rules)?;
        }
        gaps::hoist(&mut lowered, grammar);
        if !grammar.header.strict {
            lowered = levels::adopt_prefixes(lowered, grammar, &operator_rules);
            for operator_rule in &operator_rules {
                terminators::terminate_operands(&mut lowered, grammar, operator_rule)?;
            }
        }
        lowered = lowered.with_reachable_cfg(grammar);
        if levels::follow_operands(&mut lowered, &operator_rules) {
            lowered = lowered.with_reachable_cfg(grammar);
        }
        Ok(if nonassoc::copy_loops(&mut lowered, grammar) { lowered.with_reachable_cfg(grammar) } else { lowered })
    }

    /// Whether any left recursion stays, or has an operator that nothing says how to group.
    pub fn has_unresolved_recursion(&self) -> bool {
        !self.unassociated.is_empty() || !self.left_cycles().is_empty()
    }

    /// The groups of nonterminals that can begin with one another.
    pub(crate) fn left_cycles(&self) -> Vec<Vec<NonterminalId>> {
        let cycles = graph::cycles(&self.cfg.left_corners(&self.cfg.nullable()));
        cycles.into_iter().map(|cycle| cycle.into_iter().map(Id::new).collect_vec()).collect_vec()
    }

    /// Fills in `cfg`, where only what an entry point leads to adds to FOLLOW.
    fn with_reachable_cfg(self, grammar: &Grammar) -> Self {
        let used = self.reachable(grammar);
        let counts = |(id, it): (NonterminalId, &Nonterminal)| match it.role {
            Role::FollowWitness => used[it.rule.index()],
            _ => used[id.index()],
        };
        let counts: IdVec<NonterminalId, bool> = self.nonterminals.entries().map(counts).collect();
        self.with_cfg(grammar, |production| counts[production.lhs])
    }
}
