//! Decides one state: opens the first symbols of its threads until the next token tells them apart.

use super::bundle::{Bundle, Strand};
use super::machine::{Choice, Hint, StateId};
use super::rest::{RestId, ShapeId};
use super::rewriter::Rewriter;
use super::thread::Thread;
use super::{Obstacle, Style};
use crate::lower::{Cue, Role, Step};
use ll1_model::analysis::{NonterminalId, ProductionId, Symbol};
use ll1_model::base::{CollectVec, PushAll, TokenSet};
use std::collections::HashMap;

/// The most cues that a thread may keep waiting.
const MAX_WAITING: usize = 64;
/// How often threads may come round to having the same left to read, each time with other cues waiting.
const MAX_LAPS: usize = 2;
/// The most work that threads may share before they part, beyond the size of the grammar. A state costs one for each
/// thread, and one for each cue that waits.
const MAX_SHARED_WORK: usize = 10_000;
/// The work that goes into finding more conflicts among threads that have had one.
const MAX_WORK_AFTER_CONFLICT: usize = 300;
/// The most rules that may be put in place of calls, one within the other.
const MAX_INLINED: usize = 48;

/// Threads that begin with the same token or call.
struct Group {
    members: Vec<usize>,
    tokens: TokenSet,
    nullable: bool,
}

impl Rewriter<'_> {
    pub fn decide(&mut self, id: StateId, mut bundle: Bundle) -> Choice {
        let mut alone = bundle.strands.len() == 1;
        if let [Strand { thread, .. }] = &mut bundle.strands[..]
            && let Some(helper) = self.helper_at(thread)
            && thread.opening.is_none()
        {
            if self.calls_group(thread, helper) {
                return Choice::Arms(vec![self.arm(bundle, true)]);
            }
            thread.opening = Some(0);
        }
        self.hold_to_limits(id, &mut bundle);

        let groups = loop {
            self.effort += bundle.strands.len();
            if self.effort >= self.budget {
                return Choice::Arms(Vec::new());
            }
            alone &= bundle.threads().all(|thread| thread.opening.is_none());
            if let Some(test) = self.open_all(&mut bundle) {
                return test;
            }
            self.prune(&mut bundle);
            let groups = self.group(&bundle);
            if !self.separate(&mut bundle, &groups) && !self.clear_calls(&mut bundle, &groups) {
                break groups;
            }
        };

        let (mut arms, mut way_out) = (Vec::new(), None);
        for Group { members, .. } in groups {
            let strands = members.iter().map(|&at| bundle.strands[at].clone()).collect_vec();
            let speaker = strands.iter().find(|it| self.rests[it.thread.rest].nullable).unwrap_or(&strands[0]).trail;
            self.draft.arm_trails[id].push(speaker);
            if self.draft.trails.latest(speaker).is_some_and(|latest| self.facts.lowered.productions[latest].stops) {
                way_out = Some(arms.len());
            }
            arms.push(self.arm(bundle.fork(strands), alone || members.len() > 1));
        }
        // Leaving a loop on any other token keeps tables and code small. A wrong token then fails a little later.
        if let Some(at) = way_out.filter(|_| arms.iter().all(|arm| !arm.default)) {
            arms[at].default = true;
        }
        Choice::Arms(arms)
    }

    /// Gives up on threads that show no sign of parting.
    fn hold_to_limits(&mut self, id: StateId, bundle: &mut Bundle) {
        let [first, .., last] = &bundle.strands[..] else { return };
        let waiting = || bundle.threads().map(|thread| thread.builds.len().max(thread.cues.len()));
        let work = bundle.strands.len() + waiting().sum::<usize>();
        let (total, after_conflict) = self.draft.trails.count_work(first.trail, work);
        self.effort += work;
        if after_conflict > MAX_WORK_AFTER_CONFLICT {
            bundle.strands.truncate(1);
        } else if waiting().max() > Some(MAX_WAITING) || total > MAX_SHARED_WORK + self.size || self.laps(id) > MAX_LAPS
        {
            self.conflict([first, last], obstacle(bundle));
        }
    }

    /// Inside a copy of its own rule a group is called, since opening it could ask for another copy, and so on.
    fn calls_group(&self, thread: &Thread, helper: NonterminalId) -> bool {
        let rule = self.facts.lowered.nonterminals[helper].rule;
        self.facts.role(helper) == Role::Group
            && self.rests[thread.rest].inlined.contains(&rule)
            && !self.runs_on(thread)
    }

    /// Whether the thread's first symbol could go on with a token that also begins what follows it.
    fn runs_on(&self, thread: &Thread) -> bool {
        matches!(self.rests[thread.rest].split,
            Some((Step::Nonterminal { id, .. }, tail)) if self.tails[id].meets(&self.rests[tail].first))
    }

    /// Replaces each opening thread by one for each production. A production with tests decides the state.
    fn open_all(&mut self, bundle: &mut Bundle) -> Option<Choice> {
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
            let (tested, plain): (Vec<_>, Vec<_>) =
                lowered.nonterminals[id].productions.iter().partition(|&&id| !lowered.productions[id].tests.is_empty());
            let Some(&production) = tested.get(failed) else {
                bundle.strands.push_all(plain.into_iter().map(|production| self.take(&strand, production, tail)));
                continue;
            };

            bundle.strands.push_all(waiting);
            let taken = self.take(&strand, production, tail);
            let tokens = self.prospects(&taken.thread);
            let mut then = bundle.strands.clone();
            then.retain(|other| self.rests[other.thread.rest].nullable || self.lookahead(&other.thread).meets(&tokens));
            if taken.thread.power.is_some() {
                let stops = plain.iter().filter(|&&id| lowered.productions[id].stops);
                then.push_all(stops.map(|&stop| self.take(&strand, stop, tail)));
                if let Some(stop) = then.last_mut() {
                    stop.thread.excluded.add(&tokens);
                }
            }
            then.push(taken);
            strand.thread.opening = Some(failed + 1);
            if failed + 1 < tested.len() || !plain.is_empty() {
                bundle.strands.push(strand);
            }
            let otherwise = (!bundle.strands.is_empty()).then(|| self.edge(bundle.clone()));
            let checks = lowered.productions[production].tests.iter().map(|&test| self.check(test)).collect_vec();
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
        let rest = self.rests.prepend(&production.steps, tail, &self.facts.sets);
        thread.resume(rest, &self.rests, self.facts.grammar);
        self.effort += 1;
        Strand { thread, trail: self.draft.trails.extend(strand.trail, id) }
    }

    /// Drops threads that can read nothing, and of two that have the same left to read, one.
    fn prune(&mut self, bundle: &mut Bundle) {
        let can_read = |thread: &Thread| self.rests[thread.rest].nullable || !self.lookahead(thread).is_empty();
        bundle.strands.retain(|strand| can_read(&strand.thread));
        let mut seen = HashMap::new();
        for strand in &bundle.strands {
            let shape = self.rests[strand.thread.rest].shape;
            if !self.draft.trails.is_abandoned(strand.trail)
                && let Some(twin) =
                    seen.insert((shape, (shape != ShapeId::EMPTY).then_some(&strand.thread.excluded)), strand)
                && !self.draft.trails.is_abandoned(twin.trail)
            {
                self.conflict([twin, strand], Obstacle::Lookahead);
            }
        }
        bundle.strands.retain(|strand| !self.draft.trails.is_abandoned(strand.trail));
    }

    fn group(&self, bundle: &Bundle) -> Vec<Group> {
        let (mut groups, mut by_head) = (Vec::<Group>::new(), HashMap::new());
        for (at, thread) in bundle.threads().enumerate() {
            let rest = &self.rests[thread.rest];
            let head = match rest.split {
                Some((Step::Token { token, .. }, _)) => Some((Symbol::Terminal(token), 0, TokenSet::new())),
                Some((Step::Operand { id, power, .. }, _)) => {
                    Some((Symbol::Operand(id), power, thread.excluded.clone()))
                }
                Some((Step::Nonterminal { id, .. }, _)) if self.facts.role(id) == Role::Rule => {
                    let sets = &self.facts.sets;
                    let excluded = if sets.nullable[id] {
                        thread.excluded.clone()
                    } else {
                        thread.excluded.intersection(&sets.first[id])
                    };
                    Some((Symbol::Nonterminal(id), 0, excluded))
                }
                _ => None,
            };
            let index = head.map_or(groups.len(), |head| *by_head.entry(head).or_insert(groups.len()));
            if index == groups.len() {
                groups.push(Group { members: Vec::new(), tokens: TokenSet::new(), nullable: false });
            }
            groups[index].members.push(at);
            groups[index].tokens.add(&self.lookahead(thread));
            groups[index].nullable |= rest.nullable;
        }
        groups
    }

    /// Where groups claim the same token, starts to open the highest of their first symbols. Returns whether any did.
    fn separate(&mut self, bundle: &mut Bundle, groups: &[Group]) -> bool {
        let (mut claimed, mut contested) = (TokenSet::new(), TokenSet::new());
        for group in groups {
            contested.add(&claimed.intersection(&group.tokens));
            claimed.add(&group.tokens);
        }
        let several_end = groups.iter().filter(|group| group.nullable).count() > 1;
        let clash = |a: &Group, tokens: &TokenSet, nullable| a.tokens.meets(tokens) || (a.nullable && nullable);
        let rivals = groups.iter().filter(|group| clash(group, &contested, several_end)).collect_vec();
        let Some((first, others)) = rivals.split_first() else { return false };

        // Helpers first, then rules that can be empty and so hide what follows, then the rule that ranks highest.
        let height = |thread: &Thread| match self.helper_at(thread) {
            Some(_) => Some((2, 0)),
            None => self.inlinable(thread, 2).map(|id| (u8::from(self.facts.sets.nullable[id]), self.facts.rank[id])),
        };
        let members = rivals.iter().flat_map(|group| &group.members);
        let heights = members.filter_map(|&at| Some((height(&bundle.strands[at].thread)?, at))).collect_vec();
        let Some(&(highest, _)) = heights.iter().max() else {
            let second = others.iter().find(|other| clash(other, &first.tokens, first.nullable)).unwrap_or(first);
            self.conflict([first, second].map(|group| &bundle.strands[group.members[0]]), obstacle(bundle));
            return true;
        };
        for &(_, at) in heights.iter().filter(|(height, _)| *height == highest) {
            // The rule is still called on the tokens that nothing else claims.
            let free = self.lookahead(&bundle.strands[at].thread).without(&contested);
            if highest.0 == 0 && self.style == Style::Compact && !free.is_empty() {
                let mut call = bundle.strands[at].clone();
                call.thread.excluded.add(&contested);
                bundle.strands[at].thread.excluded.add(&free);
                bundle.strands.push(call);
            }
            self.start_opening(&mut bundle.strands[at].thread);
        }
        true
    }

    /// Deals with what stands in the way of reading each group's first symbol. Returns whether anything did.
    fn clear_calls(&mut self, bundle: &mut Bundle, groups: &[Group]) -> bool {
        let mut changed = false;
        for Group { members, .. } in groups {
            let strands = || members.iter().map(|&at| &bundle.strands[at]);
            let first = &bundle.strands[members[0]];
            if let Some(other) = strands().find(|other| other.thread.power != first.thread.power) {
                self.conflict([first, other], Obstacle::Levels);
                return true;
            }
            let out_of_order = members.len() > 1 && self.would_act_early(bundle, members);
            let copies = if out_of_order { 2 } else { 1 };
            let runs_on = (members.len() > 1 || groups.len() == 1) && strands().any(|it| self.runs_on(&it.thread));
            if (out_of_order || runs_on) && strands().all(|it| self.inlinable(&it.thread, copies).is_some()) {
                for &at in members.iter() {
                    self.start_opening(&mut bundle.strands[at].thread);
                }
                changed = true;
            } else if out_of_order {
                self.conflict([first, &bundle.strands[members[members.len() - 1]]], Obstacle::ActionOrder);
                return true;
            }
        }
        changed
    }

    /// Whether calling the group's rule would run its actions before one that is still waiting.
    fn would_act_early(&self, bundle: &Bundle, members: &[usize]) -> bool {
        let callee =
            self.rests[bundle.strands[members[0]].thread.rest].split.as_ref().and_then(|(step, _)| step.nonterminal());
        callee.is_some_and(|id| self.facts.runs_rust[id.0 as usize]) && {
            let mut trial = bundle.fork(members.iter().map(|&at| bundle.strands[at].clone()).collect_vec());
            trial.settle();
            trial.threads().any(Thread::waits_to_act)
        }
    }

    /// The rule that the thread would call, if it has fewer than so many copies of it open.
    fn inlinable(&self, thread: &Thread, copies: usize) -> Option<NonterminalId> {
        let rest = &self.rests[thread.rest];
        let Some((Step::Nonterminal { id, .. }, _)) = rest.split else { return None };
        let open = rest.inlined.iter().filter(|&&rule| rule == self.facts.lowered.nonterminals[id].rule).count();
        (self.facts.role(id) == Role::Rule && open < copies && rest.inlined.len() < MAX_INLINED).then_some(id)
    }

    fn start_opening(&mut self, thread: &mut Thread) {
        thread.opening = Some(0);
        if let Some((step @ Step::Nonterminal { id, .. }, tail)) = self.rests[thread.rest].split.clone()
            && self.facts.role(id) == Role::Rule
        {
            let (rule, rules) = (self.facts.lowered.nonterminals[id].rule, &self.facts.grammar.rules);
            thread.rest = self.rests.prepend(&[step, Step::Cue(Cue::Inlined(rule))], tail, &self.facts.sets);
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

fn obstacle(bundle: &Bundle) -> Obstacle {
    if bundle.threads().any(Thread::waits_to_act) { Obstacle::ActionOrder } else { Obstacle::Lookahead }
}
