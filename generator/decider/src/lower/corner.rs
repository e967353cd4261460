//! The left corner of a production: its first symbol.

use super::lowered::{Lowered, Production, Role};
use super::step::{Build, SemanticOp, Step};
use ll1_model::analysis::NonterminalId;

/// The most productions that removing one cycle, or ending the operands of one rule, may make.
pub(super) const BUDGET: usize = 50_000;

fn first_symbol(steps: &[Step]) -> usize {
    steps.iter().take_while(|step| step.symbol().is_none()).count()
}

/// Its left corner, if that is a nonterminal.
pub(super) fn left_corner(production: &Production) -> Option<NonterminalId> {
    production.symbols().next()?.nonterminal()
}

/// Puts the productions of its left corner in that one's place, again and again, while `expands` holds of the left
/// corner. Keeps their order. Fails once that has made more productions than `allowance`, which it counts down.
pub(super) fn expand_left_corners(
    lowered: &Lowered,
    production: Production,
    expands: impl Fn(NonterminalId) -> bool,
    allowance: &mut usize,
) -> Option<Vec<Production>> {
    let (mut expanded, mut work) = (Vec::new(), vec![production]);
    while let Some(outer) = work.pop() {
        let Some(id) = left_corner(&outer).filter(|&id| expands(id)) else {
            *allowance = allowance.checked_sub(1)?;
            expanded.push(outer);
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
            terminators: outer.terminators.clone(),
            place: if is_rule { inner.place } else { outer.place },
            ..outer
        }));
        if work.len() > *allowance {
            return None;
        }
    }
    Some(expanded)
}

/// The steps that remain of a left-recursive alternative whose first symbol has been read.
pub(super) fn after_corner(steps: &[Step]) -> Vec<Step> {
    let at = first_symbol(steps);
    let value = matches!(steps[at], Step::Nonterminal { gives: Some(_), .. } | Step::Operand { gives: Some(_), .. });
    let (rewind, resume) = ([Step::Semantic(SemanticOp::Rewind { value })], [Step::Semantic(SemanticOp::Resume)]);
    let mut rest = [&rewind, &steps[..at], &resume, &steps[at + 1..]].concat();
    let reads_more = rest.iter().any(|step| step.symbol().is_some());
    for step in &mut rest {
        if let Step::Semantic(SemanticOp::Build(Build::Action { link, .. }, Some(_))) = step {
            *link = reads_more;
        }
    }
    rest
}
