//! Replaces the first symbols of threads by their productions.

use super::bundle::{Bundle, Strand};
use super::rest::RestId;
use super::rewriter::Rewriter;
use super::shape::ShapeId;
use super::thread::Thread;
use crate::factored::{Check, Choice, Hint};
use crate::lower::{Role, SemanticOp, Step};
use ll1_model::analysis::{NonterminalId, ProductionId};

/// The most rules that may be put in place of calls, one within the other.
const MAX_INLINED: usize = 48;

/// A production with tests, which a thread is about to try.
#[derive(Clone, Copy)]
struct Tested {
    production: ProductionId,
    /// What the thread has left to read after it.
    tail: RestId,
    /// How many productions were tried before it.
    failed: usize,
    /// The production that reads no more, if there is one.
    stop: Option<ProductionId>,
    /// Whether the thread dies if the tests fail.
    is_last: bool,
}

impl Rewriter<'_> {
    /// Replaces each opening thread by one for each production. A production with tests decides the state.
    pub fn open_all(&mut self, bundle: &mut Bundle) -> Option<Choice> {
        let lowered = self.facts.lowered;
        let mut waiting = std::mem::take(&mut bundle.strands).into_iter();
        while let Some(strand) = waiting.next() {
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

            let at = bundle.strands.len();
            bundle.strands.push(strand);
            bundle.strands.extend(waiting);
            let stop = plain.iter().copied().find(|&id| lowered.productions[id].stops);
            let is_last = failed + 1 == tested.len() && plain.is_empty();
            return Some(self.test(bundle, at, Tested { production, tail, failed, stop, is_last }));
        }
        None
    }

    /// Decides a state by the tests of a production that the thread `at` opens.
    fn test(&mut self, bundle: &mut Bundle, at: usize, tested: Tested) -> Choice {
        let Tested { production, tail, failed, stop, is_last } = tested;
        let (strands, checks) = (std::mem::take(&mut bundle.strands), self.facts.checks(production));
        let taken = self.take(&strands[at], production, tail);
        let (tokens, is_climbing) = (self.prospects(&taken.thread), taken.thread.power.is_some());
        // Threads that are about to make the very same test share it. Each on its own would double the states.
        let is_shared = !is_climbing && checks.iter().all(|check| !matches!(check, Check::Condition(_)));
        let mut takers = Vec::new();
        for strand in &strands {
            let twin = self.tail_if_alike(&strand.thread, &strands[at].thread).filter(|_| is_shared);
            let twin = twin.map(|tail| self.take(strand, production, tail));
            takers.push(twin.filter(|it| it.thread.power.is_none() && self.prospects(&it.thread) == tokens));
        }
        takers[at] = Some(taken);

        let competes = |this: &Self, other: &Thread| {
            (this.rests[other.rest].nullable || this.lookahead(other).meets(&tokens))
                && !this.wants_other_gap(other, &checks)
        };
        let alive = strands.iter().zip(&takers).filter(|(it, taker)| taker.is_some() || competes(self, &it.thread));
        let (has_rivals, mut then) = (alive.count() > 1, Vec::new());
        for (mut strand, taker) in strands.into_iter().zip(takers) {
            let Some(mut taken) = taker else {
                then.extend(competes(self, &strand.thread).then(|| strand.clone()));
                bundle.strands.push(strand);
                continue;
            };
            if has_rivals {
                for check in &checks {
                    if let Check::Ahead { tokens, wanted } = check {
                        taken.thread.known.push((tokens.clone(), *wanted));
                    }
                }
                taken.thread.heed_guards(&tokens);
            }
            then.push(taken);
            if let Some(stop) = stop.filter(|_| is_climbing) {
                let mut stop = self.take(&strand, stop, tail);
                stop.thread.excluded.add(&tokens);
                then.push(stop);
            }
            strand.thread.opening = Some(failed + 1);
            bundle.strands.extend((!is_last).then_some(strand));
        }

        let otherwise = (!bundle.strands.is_empty()).then(|| self.edge(bundle.clone()));
        let always =
            otherwise.is_none() && self.facts.role(self.facts.lowered.productions[production].lhs) == Role::Check;
        Choice::Test { tokens: (!always).then_some(tokens), checks, then: self.edge(bundle.fork(then)), otherwise }
    }

    /// What a thread has after its first symbol, if it must open that just as `model` is doing.
    fn tail_if_alike(&self, thread: &Thread, model: &Thread) -> Option<RestId> {
        let [own, wanted] = [thread, model].map(|it| self.rests[it.rest].split.as_ref());
        let ((step, tail), (wanted, _)) = own.zip(wanted)?;
        let opening = thread.opening.or(self.helper_at(thread).map(|_| 0));
        let is_alike = step.nonterminal() == wanted.nonterminal() && thread.excluded == model.excluded;
        (is_alike && opening == model.opening).then_some(*tail)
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
            thread.rest = self.rests.prepend(&[step, Step::Semantic(SemanticOp::Inlined(rule))], tail, self.facts);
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
