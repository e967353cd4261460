//! Decides one state: opens the first symbols of its threads until the next token tells them apart.

use super::bundle::{Bundle, Strand};
use super::draft::{Obstacle, Reading, Style};
use super::proof::contested;
use super::rewriter::{Rewriter, Zeal};
use super::shape::{Head, ShapeId};
use super::thread::Thread;
use crate::factored::{Choice, StateId};
use crate::lower::{Role, Step};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Map, TokenSet, sort_by_key};

/// The most semantic operations that a thread may keep waiting.
const MAX_WAITING: usize = 64;
/// How often threads may come round to having the same left to read, each time with other semantic operations waiting.
const MAX_LAPS: usize = 2;
/// The most work that threads may share before they part, beyond the size of the grammar. A state costs one for each
/// thread, and one for each semantic operation that waits.
const MAX_SHARED_WORK: usize = 10_000;
/// After this much, those of them that order can judge are parted, so that the rest is left for the others.
const MAX_WORK_BESIDE_ORDER: usize = 500;
/// The work that goes into finding more conflicts among threads that have had one.
const MAX_WORK_AFTER_CONFLICT: usize = 300;

/// Threads that take one arm.
struct Group {
    members: Vec<usize>,
    tokens: TokenSet,
    nullable: bool,
    /// Whether they begin with the same token or call, and the arm reads it.
    reads: bool,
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
        self.draft.readings[id].obstacle = None;
        if let Some(groups) = self.hold_to_limits(id, &mut bundle) {
            return self.arms(id, &bundle, &groups, false);
        }
        loop {
            self.effort += bundle.strands.len();
            self.gave_up |= self.met_order && self.effort > self.patience;
            if self.gave_up || (self.effort >= self.budget && !self.met_order && !self.facts.all_ordered) {
                return Choice::Arms(Vec::new());
            }
            alone &= bundle.threads().all(|thread| thread.opening.is_none());
            if let Some(test) = self.open_all(&mut bundle) {
                return test;
            }
            self.prune(&mut bundle);
            let mut groups = self.group(&bundle);
            self.draft.readings[id].obstacle = None;
            if !self.separate(id, &mut bundle, &groups) && !self.clear_calls(id, &mut bundle, &mut groups) {
                return self.arms(id, &bundle, &groups, alone);
            }
        }
    }

    fn arms(&mut self, id: StateId, bundle: &Bundle, groups: &[Group], alone: bool) -> Choice {
        let (mut arms, mut way_out, mut leaving) = (Vec::new(), None, Vec::new());
        for Group { members, reads, .. } in groups {
            let strands = members.iter().map(|&at| bundle.strands[at].clone()).collect_vec();
            let speaker = strands.iter().find(|it| self.rests[it.thread.rest].nullable).unwrap_or(&strands[0]).trail;
            if self.draft.trails.latest(speaker).is_some_and(|latest| self.facts.lowered.productions[latest].stops) {
                way_out = Some(arms.len());
            }
            for (&at, Strand { thread, trail }) in members.iter().zip(&strands).filter(|_| groups.len() > 1) {
                let (shape, excluded) = (self.rests[thread.rest].shape, thread.excluded.clone());
                leaving.push((at, Reading { arm: arms.len(), shape, excluded, operator: thread.power, trail: *trail }));
            }
            arms.push(self.arm(bundle.fork(strands), alone || *reads));
        }
        sort_by_key(&mut leaving, |(at, _)| *at);
        self.draft.readings[id].leaving = leaving.into_iter().map(|(_, reading)| reading).collect_vec();
        // Leaving a loop on any other token keeps tables and code small. A wrong token then fails a little later.
        if let Some(at) = way_out.filter(|_| arms.iter().all(|arm| !arm.default)) {
            arms[at].default = true;
        }
        Choice::Arms(arms)
    }

    /// Notes that arms will overlap, for lookahead to settle.
    fn leave_to_lookahead(&mut self, id: StateId, obstacle: Obstacle, is_ordered: bool) {
        self.draft.readings[id].obstacle.get_or_insert(obstacle);
        self.met_order |= is_ordered;
        self.gave_up |= is_ordered && self.zeal == Zeal::Full;
    }

    /// Deals with threads that show no sign of parting. If order lets lookahead part them, gives their arms.
    fn hold_to_limits(&mut self, id: StateId, bundle: &mut Bundle) -> Option<Vec<Group>> {
        let [first, .., last] = &bundle.strands[..] else { return None };
        let waiting = || bundle.threads().map(|thread| thread.builds.len().max(thread.tree_ops.len()));
        let work = bundle.strands.len() + waiting().sum::<usize>();
        self.effort += work;
        let is_piling_up = |laps| waiting().max() > Some(MAX_WAITING) || self.laps(id) > laps;

        if self.are_ordered(&bundle.strands) {
            let is_stuck = self.zeal == Zeal::None || is_piling_up(if self.zeal == Zeal::Full { MAX_LAPS } else { 0 });
            self.met_order = true;
            if !is_stuck {
                return None;
            }
            self.leave_to_lookahead(id, Obstacle::Lookahead, true);
            // Threads that wait to do the same can do it at once, and go on together.
            let groups = self.classes(bundle, |at| {
                let thread = &bundle.strands[at].thread;
                (&thread.tree_ops, &thread.builds)
            });
            return Some(if groups.len() > 1 && self.zeal > Zeal::None {
                groups
            } else {
                self.classes(bundle, |at| at)
            });
        }
        let is_stuck = is_piling_up(MAX_LAPS);
        let (total, after_conflict) = self.draft.trails.count_work(first.trail, work);
        if after_conflict > MAX_WORK_AFTER_CONFLICT {
            bundle.strands.truncate(1);
        } else if is_stuck || total > MAX_WORK_BESIDE_ORDER {
            let is_cut = |pair: &&[Strand]| self.are_ordered(*pair);
            let cuts = |at: usize| bundle.strands[..=at].windows(2).filter(is_cut).count();
            if self.facts.any_ordered && cuts(bundle.strands.len() - 1) > 0 {
                let groups = self.classes(bundle, cuts);
                self.leave_to_lookahead(id, obstacle(bundle), false);
                return Some(groups);
            }
            if is_stuck || total > MAX_SHARED_WORK + self.size {
                self.conflict([first, last], obstacle(bundle));
            }
        }
        None
    }

    /// The threads by some key, as arms that read nothing.
    fn classes<K: Eq + std::hash::Hash>(&self, bundle: &Bundle, key: impl Fn(usize) -> K) -> Vec<Group> {
        let mut indexes = Map::new();
        let mut groups = self.gather(bundle, &mut |at, thread, new| {
            *indexes.entry((key(at), &thread.excluded, thread.power)).or_insert(new)
        });
        groups.iter_mut().for_each(|group| group.reads = false);
        groups
    }

    /// `place` gives the index of each thread's group, and is told what that of a new group would be.
    fn gather<'b>(&self, bundle: &'b Bundle, place: &mut dyn FnMut(usize, &'b Thread, usize) -> usize) -> Vec<Group> {
        let mut groups = Vec::<Group>::new();
        for (at, thread) in bundle.threads().enumerate() {
            let index = place(at, thread, groups.len());
            if index == groups.len() {
                groups.push(Group { members: Vec::new(), tokens: TokenSet::new(), nullable: false, reads: false });
            }
            let group = &mut groups[index];
            group.reads = !group.members.is_empty();
            group.members.push(at);
            group.tokens.add(&self.lookahead(thread));
            group.nullable |= self.rests[thread.rest].nullable;
        }
        groups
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

    /// Drops threads that can read nothing, and of two that have the same left to read, one.
    fn prune(&mut self, bundle: &mut Bundle) {
        let can_read = |thread: &Thread| self.rests[thread.rest].nullable || !self.lookahead(thread).is_empty();
        bundle.strands.retain(|strand| can_read(&strand.thread));
        let (mut seen, mut is_beaten) = (Map::new(), vec![false; bundle.strands.len()]);
        for (at, strand) in bundle.strands.iter().enumerate() {
            let Strand { thread, trail } = strand;
            let shape = self.rests[thread.rest].shape;
            if self.draft.trails.is_abandoned(*trail) {
                continue;
            }
            let twin = seen.entry((shape, (shape != ShapeId::EMPTY).then_some(&thread.excluded))).or_insert(strand);
            if std::ptr::eq(*twin, strand) || self.draft.trails.is_abandoned(twin.trail) {
                *twin = strand;
            } else if self.are_ordered([*twin, strand]) {
                is_beaten[at] =
                    twin.thread.power == thread.power && twin.thread.excluded.without(&thread.excluded).is_empty();
            } else {
                self.conflict([std::mem::replace(twin, strand), strand], Obstacle::Lookahead);
            }
        }
        let mut is_beaten = is_beaten.into_iter();
        bundle
            .strands
            .retain(|strand| is_beaten.next() == Some(false) && !self.draft.trails.is_abandoned(strand.trail));
    }

    /// The threads by the token or the call that they begin with.
    fn group(&self, bundle: &Bundle) -> Vec<Group> {
        let (sets, mut by_head) = (&self.facts.sets, Map::new());
        self.gather(bundle, &mut |_, thread, new| {
            let Some((head, _)) = self.rests.shapes[self.rests[thread.rest].shape].split else { return new };
            let excluded = match head {
                Head::Token(_) => TokenSet::new(),
                Head::Nonterminal(id) if self.facts.role(id) != Role::Rule => return new,
                Head::Nonterminal(id) if !sets.nullable[id] => thread.excluded.intersection(&sets.first[id]),
                Head::Nonterminal(_) | Head::Operand(..) => thread.excluded.clone(),
            };
            *by_head.entry((head, excluded)).or_insert(new)
        })
    }

    /// Where groups claim the same token, starts to open the highest of their first symbols. Returns whether any did.
    fn separate(&mut self, id: StateId, bundle: &mut Bundle, groups: &[Group]) -> bool {
        let contested = contested(groups.iter().map(|group| &group.tokens));
        let several_end = groups.iter().filter(|group| group.nullable).count() > 1;
        let rivals =
            groups.iter().filter(|it| it.tokens.meets(&contested) || (it.nullable && several_end)).collect_vec();
        if rivals.is_empty() {
            return false;
        }
        let members = rivals.iter().flat_map(|group| group.members.iter().copied()).collect_sorted();
        let is_ordered = self.are_ordered(members.iter().map(|&at| &bundle.strands[at]));
        self.met_order |= is_ordered;
        let zeal = if is_ordered { self.zeal } else { Zeal::Full };

        let callee = |group: &Group| self.callee(&bundle.strands[group.members[0]].thread);
        let is_worth = |group: &Group, rule: NonterminalId| match zeal {
            Zeal::Full => true,
            Zeal::Choosy => {
                let mut others = rivals.iter().filter(|it| callee(it) != Some(rule) && it.tokens.meets(&group.tokens));
                self.facts.sets.nullable[rule]
                    || others.any(|other| self.worth.opening(self.facts, rule, callee(other)))
            }
            Zeal::Shallow | Zeal::None => false,
        };
        // Helpers first, then rules that can be empty and so hide what follows, then the rule that ranks highest.
        let mut heights = Vec::new();
        for &group in rivals.iter().filter(|_| zeal > Zeal::None) {
            let may_open = callee(group).is_some_and(|rule| is_worth(group, rule));
            for &at in &group.members {
                let thread = &bundle.strands[at].thread;
                if self.helper_at(thread).is_some() {
                    heights.push(((2, 0), at));
                } else if let Some(rule) =
                    self.inlinable(thread, if zeal == Zeal::Full { 2 } else { 1 }).filter(|_| may_open)
                {
                    let rank = if zeal == Zeal::Full { self.facts.rank[rule] } else { self.worth.depth[rule] };
                    heights.push(((u8::from(self.facts.sets.nullable[rule]), rank), at));
                }
            }
        }
        let Some(&(highest, _)) = heights.iter().max() else {
            self.leave_to_lookahead(id, obstacle(bundle), is_ordered);
            return false;
        };
        sort_by_key(&mut heights, |&(_, at)| at);
        for &(_, at) in heights.iter().rev().filter(|(height, _)| *height == highest) {
            // The rule is still called on the tokens that nothing else claims.
            let free = self.lookahead(&bundle.strands[at].thread).without(&contested);
            if highest.0 == 0 && self.style == Style::Compact && !free.is_empty() {
                let mut call = bundle.strands[at].clone();
                call.thread.excluded.add(&contested);
                bundle.strands[at].thread.excluded.add(&free);
                bundle.strands.insert(at + 1, call);
            }
            self.start_opening(&mut bundle.strands[at].thread);
        }
        true
    }

    /// Deals with what stands in the way of reading each group's first symbol. Returns whether it opened any rule.
    fn clear_calls(&mut self, id: StateId, bundle: &mut Bundle, groups: &mut Vec<Group>) -> bool {
        let (mut changed, is_only, mut is_split) = (false, groups.len() == 1, vec![false; groups.len()]);
        for (index, Group { members, .. }) in groups.iter().enumerate() {
            let strands = || members.iter().map(|&at| &bundle.strands[at]);
            let is_ordered = self.are_ordered(strands());
            let zeal = if is_ordered { self.zeal } else { Zeal::Full };
            let has_levels = strands().any(|other| other.thread.power != bundle.strands[members[0]].thread.power);
            let out_of_order = members.len() > 1 && self.would_act_early(bundle, members);
            let copies = if out_of_order { 2 } else { 1 };
            let runs_on = (members.len() > 1 || is_only) && strands().any(|it| self.runs_on(&it.thread));
            let may_open =
                !has_levels && zeal == Zeal::Full && strands().all(|it| self.inlinable(&it.thread, copies).is_some());
            self.met_order |= is_ordered;
            if (out_of_order || runs_on) && may_open {
                for &at in members.iter() {
                    self.start_opening(&mut bundle.strands[at].thread);
                }
                changed = true;
            } else if has_levels || out_of_order || zeal == Zeal::None {
                self.leave_to_lookahead(
                    id,
                    if has_levels { Obstacle::Levels } else { Obstacle::ActionOrder },
                    is_ordered,
                );
                is_split[index] = true;
            }
        }
        if !changed && is_split.contains(&true) {
            let mut keys = vec![(0, 0); bundle.strands.len()];
            for (index, group) in groups.iter().enumerate() {
                group.members.iter().for_each(|&at| keys[at] = (index, if is_split[index] { at } else { 0 }));
            }
            let mut indexes = Map::new();
            *groups = self.gather(bundle, &mut |at, _, new| *indexes.entry(keys[at]).or_insert(new));
        }
        changed
    }

    /// The rule or the helper that a thread begins with.
    fn callee(&self, thread: &Thread) -> Option<NonterminalId> {
        self.rests[thread.rest].split.as_ref()?.0.nonterminal()
    }

    /// Whether calling the group's rule would run its actions before one that is still waiting.
    fn would_act_early(&self, bundle: &Bundle, members: &[usize]) -> bool {
        self.callee(&bundle.strands[members[0]].thread).is_some_and(|id| self.facts.runs_rust[id.0 as usize]) && {
            let mut trial = bundle.fork(members.iter().map(|&at| bundle.strands[at].clone()).collect_vec());
            trial.settle();
            trial.threads().any(Thread::waits_to_act)
        }
    }
}

fn obstacle(bundle: &Bundle) -> Obstacle {
    if bundle.threads().any(Thread::waits_to_act) { Obstacle::ActionOrder } else { Obstacle::Lookahead }
}
