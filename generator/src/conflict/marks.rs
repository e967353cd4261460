//! Warns of marks that settle nothing.

use super::codes;
use crate::analysis::Table;
use crate::base::{Diagnostic, Diagnostics, Id, Place};
use crate::grammar::GuardKind;
use crate::lower::Test;
use crate::rewrite::{Check, Choice, Facts, Machine};
use std::collections::BTreeMap;

pub fn warn_of_idle(facts: &Facts, machine: &Machine, diagnostics: &mut Diagnostics) {
    let (grammar, lowered) = (facts.grammar, facts.lowered);
    if lowered.productions.iter().all(|production| production.greedy.is_none() && production.tests.is_empty()) {
        return;
    }
    let table = Table::new(&lowered.cfg, &facts.sets);
    let reachable = lowered.reachable(grammar);
    let (mut greedy, mut guards) = (BTreeMap::<Place, bool>::new(), BTreeMap::<Place, bool>::new());
    for (id, nonterminal) in lowered.nonterminals.entries().filter(|(id, _)| reachable[id.index()]) {
        let siblings = || nonterminal.productions.iter().copied();
        for rival in facts.greedy_rivals(id) {
            let first = facts.first(rival).0;
            let wins = siblings().any(|other| facts.can_yield(other) && table.lookahead[other].meets(&first));
            lowered.productions[rival].greedy.into_iter().for_each(|place| *greedy.entry(place).or_default() |= wins);
        }
        for production in siblings() {
            for test in &lowered.productions[production].tests {
                let Test::Guard(guard) = *test else { continue };
                let GuardKind::Lookahead { tokens, .. } = &grammar.guards[guard].kind else { continue };
                let overlaps =
                    |other| other != production && table.lookahead[other].meets(&table.lookahead[production]);
                // In a copy of its rule, it may settle a conflict with another rule.
                let is_copied = || {
                    machine.states.iter().any(|state| {
                        machine.procedures[state.procedure].rule != nonterminal.rule
                            && matches!(&state.choice, Choice::Test { checks, .. }
                                if checks.iter().any(|check| matches!(check, Check::Ahead { tokens: same, .. } if same == tokens)))
                    })
                };
                *guards.entry(grammar.guards[guard].place).or_default() |= siblings().any(overlaps) || is_copied();
            }
        }
    }
    let kinds = [
        (greedy, "`#[greedy]`", "nothing that can follow this begins as it does"),
        (guards, "this lookahead", "no other alternative can begin as this one does"),
    ];
    for (marks, what, why) in kinds {
        for (place, _) in marks.into_iter().filter(|(_, is_useful)| !is_useful) {
            diagnostics.push(
                Diagnostic::new(codes::IDLE_MARK, place, format!("{what} settles nothing"))
                    .label(why)
                    .help("remove it"),
            );
        }
    }
}
