//! Keeps the operators of a `#[nonassoc]` level from chaining.
//!
//! Mostly a check after the right operand does that: it fails if an operator of the level comes next. But its
//! token may have another use there, as the last `>` has in `List<a > b>`. Then the parser must go on, and only not take it as
//! that operator. So it goes on in a copy of the loop that lacks the level and all tighter ones:
//!
//! ```text
//! e = Id > #[nonassoc] e ">" e > #[left] e "|" e        operators → ">" e looser | "|" e looser | ε
//!                                                       looser    →                "|" e looser | ε
//! ```
//!
//! A looser operator leads there too, since its operand has taken any `>` that it may.

use super::lowered::{Lowered, Production, Role, Test};
use super::openings::Openings;
use super::step::Step;
use ll1_model::analysis::{NonterminalId, Sets};
use ll1_model::base::{CollectVec, Map};
use ll1_model::grammar::Grammar;

/// Makes the copies, and drops the checks that are left with nothing to look for. Says whether anything has changed.
pub(super) fn copy_loops(lowered: &mut Lowered, grammar: &Grammar) -> bool {
    let checked = lowered.productions.iter().flat_map(|it| &it.tests).filter_map(|&test| match test {
        Test::NoOperator(operators, power) => Some((operators, power)),
        Test::Guard(_) | Test::AtEnd => None,
    });
    let (checked, mut levels, mut needless) = (checked.collect_sorted(), Vec::new(), Vec::new());
    if !checked.is_empty() {
        let sets = Sets::new(&lowered.cfg);
        for (operators, power) in checked {
            let openings = Openings::of_level(grammar, lowered, &sets, operators, power);
            levels.extend((!openings.is_complete).then_some((operators, power)));
            needless.extend(openings.sure.is_empty().then_some(Test::NoOperator(operators, power)));
        }
    }
    if levels.is_empty() && needless.is_empty() {
        return false;
    }
    let mut copier = Copier { lowered, levels, copies: Map::new() };
    for id in copier.lowered.nonterminals.ids() {
        copier.append_loop_to_seeds(id);
    }
    for id in copier.lowered.productions.ids() {
        copier.lowered.productions[id].steps = copier.redirect(copier.lowered.productions[id].steps.clone());
    }
    for &(operators, ceiling) in &copier.levels {
        let Some(&copy) = copier.copies.get(&(operators, ceiling)) else { continue };
        let kept = copier.lowered.productions_of(operators).into_iter().filter(|it| it.power < Some(ceiling));
        copier.lowered.replace(copy, kept.collect_vec());
    }
    lowered.productions.iter_mut().for_each(|production| production.tests.retain(|test| !needless.contains(test)));
    true
}

struct Copier<'a> {
    lowered: &'a mut Lowered,
    /// Each loop and power whose tokens have another use, in rising order.
    levels: Vec<(NonterminalId, u32)>,
    /// For each of those that is needed, a copy that still has no productions.
    copies: Map<(NonterminalId, u32), NonterminalId>,
}

impl Copier<'_> {
    /// Moves the loop of a rule behind each of its seeds, so that a prefix operator can lead to a copy.
    fn append_loop_to_seeds(&mut self, rule: NonterminalId) {
        let lowered = &mut *self.lowered;
        let Ok([mut chain]) = <[_; 1]>::try_from(lowered.productions_of(rule)) else { return };
        let [Some(seeds), Some(operators)] = [1, 2].map(|at| chain.steps.get(at).and_then(Step::nonterminal)) else {
            return;
        };
        if lowered.nonterminals[seeds].role != Role::Seeds || !self.levels.iter().any(|level| level.0 == operators) {
            return;
        }
        let mut productions = lowered.productions_of(seeds);
        if productions.iter().any(|seed| ceiling(lowered, &seed.steps).is_some()) {
            productions.iter_mut().for_each(|seed| seed.steps.push(Step::helper(operators)));
            chain.steps.splice(1..3, [Step::helper(lowered.variant(seeds, productions))]);
            lowered.replace(rule, vec![chain]);
        }
    }

    /// Points a loop that follows an operand at a copy, if it has a level that the operand must have taken.
    fn redirect(&mut self, mut steps: Vec<Step>) -> Vec<Step> {
        for at in 0..steps.len() {
            let Some(operators) = steps[at].nonterminal() else { continue };
            let mut levels = self.levels.iter().filter(|level| level.0 == operators);
            let Some(&level) = levels.find(|level| ceiling(self.lowered, &steps[..at]).is_some_and(|it| level.1 >= it))
            else {
                continue;
            };
            let (rule, place) = (self.lowered.nonterminals[operators].rule, self.lowered.nonterminals[operators].place);
            let copy =
                self.copies.entry(level).or_insert_with(|| self.lowered.add_nonterminal(rule, Role::Operators, place));
            steps[at] = Step::helper(*copy);
        }
        steps
    }
}

/// If some steps always end with an operand, the least power that no operator right after them can have.
fn ceiling(lowered: &Lowered, steps: &[Step]) -> Option<u32> {
    match *steps.iter().rfind(|step| step.symbol().is_some())? {
        Step::Operand { power, .. } => Some(power),
        Step::Nonterminal { id, .. } if matches!(lowered.nonterminals[id].role, Role::Group | Role::Check) => {
            let of_one = |it: &Production| match it.tests[..] {
                [Test::NoOperator(_, power)] => Some(power),
                _ => ceiling(lowered, &it.steps),
            };
            lowered.productions_of(id).iter().try_fold(0, |most, it| Some(of_one(it)?.max(most)))
        }
        _ => None,
    }
}
