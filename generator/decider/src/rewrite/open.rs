//! Replaces the first symbols of threads by their productions.

use super::bundle::{Bundle, Strand};
use super::rest::RestId;
use super::rewriter::Rewriter;
use super::shape::ShapeId;
use super::thread::Thread;
use crate::lower::{Cue, Role, Step};
use crate::machine::{Check, Choice, Hint};
use ll1_model::analysis::{NonterminalId, ProductionId};
use ll1_model::base::CollectVec;

/// The most rules that may be put in place of calls, one within the other.
const MAX_INLINED: usize = 48;

impl Rewriter<'_> {
    /// Replaces each opening thread by one for each production. A production with tests decides the state.
    pub fn open_all(&mut self, bundle: &mut Bundle) -> Option<Choice> {
        let lowered = self.facts.lowered;
        let mut waiting = std::mem::take(&mut bundle.strands).into_iter();
        while let Some(mut strand) = waiting.next() {
            let head = self.rests[strand.thread.rest]
                .split
                .as_ref()
                .and_then(|(step, tail)| Some((step.nonterminal()?, *tail)));
            let (Some(failed), Some((id, tail))) = (strand.thread.opening, head) else {
                bundle.strands.push(strand);
                continue;
            };
            let fitting =
                lowered.nonterminals[id].productions.iter().copied().filter(|&it| self.fits(&strand.thread, it));
            let (tested, plain): (Vec<_>, Vec<_>) = fitting.partition(|&id| !lowered.productions[id].tests.is_empty());
            let Some(&production) = tested.get(failed) else {
                bundle.strands.extend(plain.into_iter().map(|production| self.take(&strand, production, tail)));
                continue;
            };

            let mut taken = self.take(&strand, production, tail);
            let tokens = self.prospects(&taken.thread);
            let checks = self.facts.checks(production);
            let competes = |other: &&Strand| {
                (self.rests[other.thread.rest].nullable || self.lookahead(&other.thread).meets(&tokens))
                    && !self.wants_other_gap(&other.thread, &checks)
            };
            let mut then = bundle.strands.iter().filter(competes).cloned().collect_vec();
            let later = waiting.as_slice().iter().filter(competes).cloned().collect_vec();
            if then.len() + later.len() > 0 {
                for check in &checks {
                    if let Check::Ahead { tokens, wanted } = check {
                        taken.thread.known.push((tokens.clone(), *wanted));
                    }
                }
                taken.thread.heed_guards(&tokens);
            }
            let is_climbing = taken.thread.power.is_some();
            then.push(taken);
            if let Some(&stop) = plain.iter().find(|&&id| is_climbing && lowered.productions[id].stops) {
                let mut stop = self.take(&strand, stop, tail);
                stop.thread.excluded.add(&tokens);
                then.push(stop);
            }
            then.extend(later);

            strand.thread.opening = Some(failed + 1);
            if failed + 1 < tested.len() || !plain.is_empty() {
                bundle.strands.push(strand);
            }
            bundle.strands.extend(waiting);
            let otherwise = (!bundle.strands.is_empty()).then(|| self.edge(bundle.clone()));
            let always = otherwise.is_none() && self.facts.role(id) == Role::Check;
            return Some(Choice::Test {
                tokens: (!always).then_some(tokens),
                checks,
                then: self.edge(bundle.fork(then)),
                otherwise,
            });
        }
        None
    }

    /// Whether a thread begins with a guard on trivia that cannot hold together with these checks.
    fn wants_other_gap(&self, thread: &Thread, checks: &[Check]) -> bool {
        let head = self.rests[thread.rest].split.as_ref().and_then(|(step, _)| step.nonterminal());
        head.and_then(|id| self.facts.lowered.leading_gap(self.facts.grammar, id)).is_some_and(|own| {
            checks.iter().any(|check| matches!(check, Check::Gap(other) if other.bits() & own.bits() == 0))
        })
    }

    /// Whether a production can be empty, or begin with a token that the thread has not left to others.
    fn fits(&self, thread: &Thread, production: ProductionId) -> bool {
        thread.excluded.is_empty() || {
            let (first, nullable) = self.facts.first(production);
            nullable || !first.without(&thread.excluded).is_empty()
        }
    }

    /// The thread, with its first symbol replaced by one production.
    fn take(&mut self, strand: &Strand, id: ProductionId, tail: RestId) -> Strand {
        let production = &self.facts.lowered.productions[id];
        let mut thread = Thread { opening: None, ..strand.thread.clone() };
        thread.excluded.add(&self.facts.yields[id]);
        if let Some(power) = production.power {
            // A copy of the rule takes every operator, as a plain call does.
            let rule = self.facts.lowered.nonterminals[production.lhs].rule;
            let current = &self.draft.procedures[self.current];
            let is_own = (current.role, current.rule) == (Role::Rule, rule) && self.rests[tail].shape == ShapeId::EMPTY;
            thread.power = (is_own && power < self.facts.top_power[rule]).then_some(power);
            thread.hint = Some(Hint::Operator);
        }
        let rest = self.rests.prepend(&production.steps, tail, self.facts);
        thread.resume(rest, &self.rests, self.facts.grammar);
        self.effort += 1;
        Strand { thread, trail: self.draft.trails.extend(strand.trail, id) }
    }

    /// The rule that the thread would call, if it has fewer than so many copies of it open.
    pub fn inlinable(&self, thread: &Thread, copies: usize) -> Option<NonterminalId> {
        let rest = &self.rests[thread.rest];
        let Some((Step::Nonterminal { id, .. }, _)) = rest.split else { return None };
        let open = rest.inlined.iter().filter(|&&rule| rule == self.facts.lowered.nonterminals[id].rule).count();
        (self.facts.role(id) == Role::Rule && open < copies && rest.inlined.len() < MAX_INLINED).then_some(id)
    }

    pub fn start_opening(&mut self, thread: &mut Thread) {
        thread.opening = Some(0);
        if let Some((step @ Step::Nonterminal { id, .. }, tail)) = self.rests[thread.rest].split.clone()
            && self.facts.role(id) == Role::Rule
        {
            let (rule, rules) = (self.facts.lowered.nonterminals[id].rule, &self.facts.grammar.rules);
            thread.rest = self.rests.prepend(&[step, Step::Cue(Cue::Inlined(rule))], tail, self.facts);
            let is_better = match thread.hint {
                Some(Hint::Rule(outer)) => rules[outer].label.is_none() && rules[rule].label.is_some(),
                other => other.is_none(),
            };
            if is_better && !self.facts.sets.nullable[id] {
                thread.hint = Some(Hint::Rule(rule));
            }
        }
    }
}
