//! Decides one state: expands the first symbols of its configurations until the next token tells them apart.

use super::config::Config;
use super::config_set::{ConfigSet, TracedConfig};
use super::draft::{Obstacle, Reading, Style};
use super::rewriter::{Rewriter, Strategy};
use super::suffix::{Head, SuffixId};
use super::verify::contested;
use crate::factored::{Choice, StateId};
use crate::lower::{Role, Step};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Map, TokenSet, sort_by_key};

/// The most semantic operations that a configuration may keep waiting.
const MAX_WAITING: usize = 64;
/// How often configurations may come round to having the same left to read, each time with other semantic operations
/// waiting.
const MAX_REPEATS: usize = 2;
/// The most work that configurations may share before they part, beyond the size of the grammar. A state costs one for
/// each configuration, and one for each semantic operation that waits.
const MAX_SHARED_WORK: usize = 10_000;
/// After this much, those of them that order can judge are parted, so that the rest is left for the others.
const MAX_WORK_BESIDE_ORDER: usize = 500;
/// The work that goes into finding more conflicts among configurations that have had one.
const MAX_WORK_AFTER_CONFLICT: usize = 300;

/// Configurations that take one arm.
struct Group {
    positions: Vec<usize>,
    tokens: TokenSet,
    nullable: bool,
    /// Whether they begin with the same token or call, and the arm reads it.
    reads: bool,
}

impl Rewriter<'_> {
    pub fn decide(&mut self, id: StateId, mut set: ConfigSet) -> Choice {
        let mut alone = set.members.len() == 1;
        if let [TracedConfig { config, .. }] = &mut set.members[..]
            && let Some(helper) = self.helper_at(config)
            && config.expanding.is_none()
        {
            if self.calls_group(config, helper) {
                return Choice::Arms(vec![self.arm(set, true)]);
            }
            config.expanding = Some(0);
        }
        self.draft.readings[id].obstacle = None;
        if let Some(groups) = self.hold_to_limits(id, &mut set) {
            return self.arms(id, &set, &groups, false);
        }
        loop {
            self.effort += set.members.len();
            self.gave_up |= self.met_order && self.effort > self.effort_limit;
            if self.gave_up || (self.effort >= self.budget && !self.met_order && !self.facts.all_ordered) {
                return Choice::Arms(Vec::new());
            }
            alone &= set.configs().all(|config| config.expanding.is_none());
            if let Some(test) = self.expand_all(&mut set) {
                return test;
            }
            self.prune(&mut set);
            let mut groups = self.group(&set);
            self.draft.readings[id].obstacle = None;
            if !self.separate(id, &mut set, &groups) && !self.clear_calls(id, &mut set, &mut groups) {
                return self.arms(id, &set, &groups, alone);
            }
        }
    }

    fn arms(&mut self, id: StateId, set: &ConfigSet, groups: &[Group], alone: bool) -> Choice {
        let (mut arms, mut way_out, mut leaving) = (Vec::new(), None, Vec::new());
        for Group { positions, reads, .. } in groups {
            let members = positions.iter().map(|&at| set.members[at].clone()).collect_vec();
            let representative =
                members.iter().find(|it| self.rests[it.config.rest].nullable).unwrap_or(&members[0]).derivation;
            if self
                .draft
                .derivations
                .latest(representative)
                .is_some_and(|latest| self.facts.lowered.productions[latest].stops)
            {
                way_out = Some(arms.len());
            }
            for (&at, TracedConfig { config, derivation }) in
                positions.iter().zip(&members).filter(|_| groups.len() > 1)
            {
                let (suffix, excluded) = (self.rests[config.rest].suffix, config.excluded.clone());
                leaving.push((
                    at,
                    Reading { arm: arms.len(), suffix, excluded, operator: config.power, derivation: *derivation },
                ));
            }
            arms.push(self.arm(set.subset(members), alone || *reads));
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
        self.gave_up |= is_ordered && self.strategy == Strategy::Full;
    }

    /// Deals with configurations that show no sign of parting. If order lets lookahead part them, gives their arms.
    fn hold_to_limits(&mut self, id: StateId, set: &mut ConfigSet) -> Option<Vec<Group>> {
        let [first, .., last] = &set.members[..] else { return None };
        let waiting = || set.configs().map(|config| config.builds.len().max(config.tree_ops.len()));
        let work = set.members.len() + waiting().sum::<usize>();
        self.effort += work;
        let is_piling_up = |repeats| waiting().max() > Some(MAX_WAITING) || self.repeats(id) > repeats;

        if self.are_ordered(&set.members) {
            let is_stuck = self.strategy == Strategy::None
                || is_piling_up(if self.strategy == Strategy::Full { MAX_REPEATS } else { 0 });
            self.met_order = true;
            if !is_stuck {
                return None;
            }
            self.leave_to_lookahead(id, Obstacle::Lookahead, true);
            // Configurations that wait to do the same can do it at once, and go on together.
            let groups = self.classes(set, |at| {
                let config = &set.members[at].config;
                (&config.tree_ops, &config.builds)
            });
            return Some(if groups.len() > 1 && self.strategy > Strategy::None {
                groups
            } else {
                self.classes(set, |at| at)
            });
        }
        let is_stuck = is_piling_up(MAX_REPEATS);
        let (total, after_conflict) = self.draft.derivations.count_work(first.derivation, work);
        if after_conflict > MAX_WORK_AFTER_CONFLICT {
            set.members.truncate(1);
        } else if is_stuck || total > MAX_WORK_BESIDE_ORDER {
            let is_cut = |pair: &&[TracedConfig]| self.are_ordered(*pair);
            let cuts = |at: usize| set.members[..=at].windows(2).filter(is_cut).count();
            if self.facts.any_ordered && cuts(set.members.len() - 1) > 0 {
                let groups = self.classes(set, cuts);
                self.leave_to_lookahead(id, obstacle(set), false);
                return Some(groups);
            }
            if is_stuck || total > MAX_SHARED_WORK + self.size {
                self.conflict([first, last], obstacle(set));
            }
        }
        None
    }

    /// The configurations by some key, as arms that read nothing.
    fn classes<K: Eq + std::hash::Hash>(&self, set: &ConfigSet, key: impl Fn(usize) -> K) -> Vec<Group> {
        let mut indexes = Map::new();
        let mut groups = self.gather(set, &mut |at, config, new| {
            *indexes.entry((key(at), &config.excluded, config.power)).or_insert(new)
        });
        groups.iter_mut().for_each(|group| group.reads = false);
        groups
    }

    /// `place` gives the index of each configuration's group, and is told what that of a new group would be.
    fn gather<'b>(&self, set: &'b ConfigSet, place: &mut dyn FnMut(usize, &'b Config, usize) -> usize) -> Vec<Group> {
        let mut groups = Vec::<Group>::new();
        for (at, config) in set.configs().enumerate() {
            let index = place(at, config, groups.len());
            if index == groups.len() {
                groups.push(Group { positions: Vec::new(), tokens: TokenSet::new(), nullable: false, reads: false });
            }
            let group = &mut groups[index];
            group.reads = !group.positions.is_empty();
            group.positions.push(at);
            group.tokens.add(&self.lookahead(config));
            group.nullable |= self.rests[config.rest].nullable;
        }
        groups
    }

    /// Inside a copy of its own rule a group is called, since expanding it could ask for another copy, and so on.
    fn calls_group(&self, config: &Config, helper: NonterminalId) -> bool {
        let rule = self.facts.lowered.nonterminals[helper].rule;
        self.facts.role(helper) == Role::Group
            && self.rests[config.rest].inlined.contains(&rule)
            && !self.runs_on(config)
    }

    /// Whether the configuration's first symbol could go on with a token that also begins what follows it.
    fn runs_on(&self, config: &Config) -> bool {
        matches!(self.rests[config.rest].split,
            Some((Step::Nonterminal { id, .. }, tail)) if self.tails[id].meets(&self.rests[tail].first))
    }

    /// Drops configurations that can read nothing, and of two that have the same left to read, one.
    fn prune(&mut self, set: &mut ConfigSet) {
        let can_read = |config: &Config| self.rests[config.rest].nullable || !self.lookahead(config).is_empty();
        set.members.retain(|member| can_read(&member.config));
        let (mut seen, mut is_beaten) = (Map::new(), vec![false; set.members.len()]);
        for (at, member) in set.members.iter().enumerate() {
            let TracedConfig { config, derivation } = member;
            let suffix = self.rests[config.rest].suffix;
            if self.draft.derivations.is_abandoned(*derivation) {
                continue;
            }
            let twin = seen.entry((suffix, (suffix != SuffixId::EMPTY).then_some(&config.excluded))).or_insert(member);
            if std::ptr::eq(*twin, member) || self.draft.derivations.is_abandoned(twin.derivation) {
                *twin = member;
            } else if self.are_ordered([*twin, member]) {
                is_beaten[at] =
                    twin.config.power == config.power && twin.config.excluded.without(&config.excluded).is_empty();
            } else {
                self.conflict([std::mem::replace(twin, member), member], Obstacle::Lookahead);
            }
        }
        let mut is_beaten = is_beaten.into_iter();
        set.members.retain(|member| {
            is_beaten.next() == Some(false) && !self.draft.derivations.is_abandoned(member.derivation)
        });
    }

    /// The configurations by the token or the call that they begin with.
    fn group(&self, set: &ConfigSet) -> Vec<Group> {
        let (sets, mut by_head) = (&self.facts.sets, Map::new());
        self.gather(set, &mut |_, config, new| {
            let Some((head, _)) = self.rests.suffixes[self.rests[config.rest].suffix].split else { return new };
            let excluded = match head {
                Head::Token(_) => TokenSet::new(),
                Head::Nonterminal(id) if self.facts.role(id) != Role::Rule => return new,
                Head::Nonterminal(id) if !sets.nullable[id] => config.excluded.intersection(&sets.first[id]),
                Head::Nonterminal(_) | Head::Operand(..) => config.excluded.clone(),
            };
            *by_head.entry((head, excluded)).or_insert(new)
        })
    }

    /// Where groups claim the same token, starts to expand the highest of their first symbols. Returns whether any did.
    fn separate(&mut self, id: StateId, set: &mut ConfigSet, groups: &[Group]) -> bool {
        let contested = contested(groups.iter().map(|group| &group.tokens));
        let several_end = groups.iter().filter(|group| group.nullable).count() > 1;
        let competing =
            groups.iter().filter(|it| it.tokens.meets(&contested) || (it.nullable && several_end)).collect_vec();
        if competing.is_empty() {
            return false;
        }
        let positions = competing.iter().flat_map(|group| group.positions.iter().copied()).collect_sorted();
        let is_ordered = self.are_ordered(positions.iter().map(|&at| &set.members[at]));
        self.met_order |= is_ordered;
        let strategy = if is_ordered { self.strategy } else { Strategy::Full };

        let callee = |group: &Group| self.callee(&set.members[group.positions[0]].config);
        let is_worth = |group: &Group, rule: NonterminalId| match strategy {
            Strategy::Full => true,
            Strategy::Selective => {
                let mut others =
                    competing.iter().filter(|it| callee(it) != Some(rule) && it.tokens.meets(&group.tokens));
                self.facts.sets.nullable[rule]
                    || others.any(|other| self.heuristic.should_expand(self.facts, rule, callee(other)))
            }
            Strategy::Shallow | Strategy::None => false,
        };
        // Helpers first, then rules that can be empty and so hide what follows, then the rule that ranks highest.
        let mut heights = Vec::new();
        for &group in competing.iter().filter(|_| strategy > Strategy::None) {
            let may_expand = callee(group).is_some_and(|rule| is_worth(group, rule));
            for &at in &group.positions {
                let config = &set.members[at].config;
                if self.helper_at(config).is_some() {
                    heights.push(((2, 0), at));
                } else if let Some(rule) =
                    self.inlinable(config, if strategy == Strategy::Full { 2 } else { 1 }).filter(|_| may_expand)
                {
                    let rank =
                        if strategy == Strategy::Full { self.facts.rank[rule] } else { self.heuristic.depth[rule] };
                    heights.push(((u8::from(self.facts.sets.nullable[rule]), rank), at));
                }
            }
        }
        let Some(&(highest, _)) = heights.iter().max() else {
            self.leave_to_lookahead(id, obstacle(set), is_ordered);
            return false;
        };
        sort_by_key(&mut heights, |&(_, at)| at);
        for &(_, at) in heights.iter().rev().filter(|(height, _)| *height == highest) {
            // The rule is still called on the tokens that nothing else claims.
            let free = self.lookahead(&set.members[at].config).without(&contested);
            if highest.0 == 0 && self.style == Style::Compact && !free.is_empty() {
                let mut call = set.members[at].clone();
                call.config.excluded.add(&contested);
                set.members[at].config.excluded.add(&free);
                set.members.insert(at + 1, call);
            }
            self.start_expanding(&mut set.members[at].config);
        }
        true
    }

    /// Deals with what stands in the way of reading each group's first symbol. Returns whether it expanded any rule.
    fn clear_calls(&mut self, id: StateId, set: &mut ConfigSet, groups: &mut Vec<Group>) -> bool {
        let (mut changed, is_only, mut is_split) = (false, groups.len() == 1, vec![false; groups.len()]);
        for (index, Group { positions, .. }) in groups.iter().enumerate() {
            let members = || positions.iter().map(|&at| &set.members[at]);
            let is_ordered = self.are_ordered(members());
            let strategy = if is_ordered { self.strategy } else { Strategy::Full };
            let has_levels = members().any(|other| other.config.power != set.members[positions[0]].config.power);
            let out_of_order = positions.len() > 1 && self.would_act_early(set, positions);
            let copies = if out_of_order { 2 } else { 1 };
            let runs_on = (positions.len() > 1 || is_only) && members().any(|it| self.runs_on(&it.config));
            let may_expand = !has_levels
                && strategy == Strategy::Full
                && members().all(|it| self.inlinable(&it.config, copies).is_some());
            self.met_order |= is_ordered;
            if (out_of_order || runs_on) && may_expand {
                for &at in positions.iter() {
                    self.start_expanding(&mut set.members[at].config);
                }
                changed = true;
            } else if has_levels || out_of_order || strategy == Strategy::None {
                self.leave_to_lookahead(
                    id,
                    if has_levels { Obstacle::Levels } else { Obstacle::ActionOrder },
                    is_ordered,
                );
                is_split[index] = true;
            }
        }
        if !changed && is_split.contains(&true) {
            let mut keys = vec![(0, 0); set.members.len()];
            for (index, group) in groups.iter().enumerate() {
                group.positions.iter().for_each(|&at| keys[at] = (index, if is_split[index] { at } else { 0 }));
            }
            let mut indexes = Map::new();
            *groups = self.gather(set, &mut |at, _, new| *indexes.entry(keys[at]).or_insert(new));
        }
        changed
    }

    /// The rule or the helper that a configuration begins with.
    fn callee(&self, config: &Config) -> Option<NonterminalId> {
        self.rests[config.rest].split.as_ref()?.0.nonterminal()
    }

    /// Whether calling the group's rule would run its actions before one that is still waiting.
    fn would_act_early(&self, set: &ConfigSet, positions: &[usize]) -> bool {
        self.callee(&set.members[positions[0]].config).is_some_and(|id| self.facts.runs_rust[id.0 as usize]) && {
            let mut trial = set.subset(positions.iter().map(|&at| set.members[at].clone()).collect_vec());
            trial.settle();
            trial.configs().any(Config::waits_to_act)
        }
    }
}

fn obstacle(set: &ConfigSet) -> Obstacle {
    if set.configs().any(Config::waits_to_act) { Obstacle::ActionOrder } else { Obstacle::Lookahead }
}
