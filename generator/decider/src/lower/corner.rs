//! The left corner of a production: its first symbol, which is called its leader if it is a nonterminal.

use super::lowered::{Lowered, Production, Role};
use super::step::{Build, Cue, Step};
use ll1_model::analysis::NonterminalId;

/// The most productions that removing one cycle, or fencing one rule, may make.
pub(super) const BUDGET: usize = 50_000;

fn first_symbol(steps: &[Step]) -> usize {
    steps.iter().take_while(|step| step.symbol().is_none()).count()
}

pub(super) fn leader(production: &Production) -> Option<NonterminalId> {
    production.symbols().next()?.nonterminal()
}

/// Puts the productions of its leader in that one's place, again and again, while `opens` holds of the leader. Keeps
/// their order. Fails once that has made more productions than `allowance`, which it counts down.
pub(super) fn open_leaders(
    lowered: &Lowered,
    production: Production,
    opens: impl Fn(NonterminalId) -> bool,
    allowance: &mut usize,
) -> Option<Vec<Production>> {
    let (mut opened, mut work) = (Vec::new(), vec![production]);
    while let Some(outer) = work.pop() {
        let Some(id) = leader(&outer).filter(|&id| opens(id)) else {
            *allowance = allowance.checked_sub(1)?;
            opened.push(outer);
            continue;
        };
        let (at, nonterminal) = (first_symbol(&outer.steps), &lowered.nonterminals[id]);
        let is_rule = matches!(nonterminal.role, Role::Rule | Role::Seeds);
        // A chain of rules makes productions ever longer, but no more of them.
        *allowance = allowance.checked_sub(if is_rule { 1 + outer.steps.len() / 64 } else { 0 })?;
        work.extend(nonterminal.productions.iter().rev().map(|&id| &lowered.productions[id]).map(|inner| Production {
            steps: [&outer.steps[..at], &inner.steps, &outer.steps[at + 1..]].concat(),
            tests: [&outer.tests[..], &inner.tests].concat(),
            greedy: outer.greedy.or(inner.greedy),
            fence: outer.fence.clone(),
            place: if is_rule { inner.place } else { outer.place },
            ..outer
        }));
        if work.len() > *allowance {
            return None;
        }
    }
    Some(opened)
}

/// The steps that remain of a left-recursive alternative whose first symbol has been read.
pub(super) fn after_corner(steps: &[Step]) -> Vec<Step> {
    let at = first_symbol(steps);
    let value = matches!(steps[at], Step::Nonterminal { gives: Some(_), .. } | Step::Operand { gives: Some(_), .. });
    let (rewind, resume) = ([Step::Cue(Cue::Rewind { value })], [Step::Cue(Cue::Resume)]);
    let mut rest = [&rewind, &steps[..at], &resume, &steps[at + 1..]].concat();
    let reads_more = rest.iter().any(|step| step.symbol().is_some());
    for step in &mut rest {
        if let Step::Cue(Cue::Build(Build::Action { link, .. }, Some(_))) = step {
            *link = reads_more;
        }
    }
    rest
}
