//! The subset construction on rival readings: an automaton that looks at tokens until one arm is left.

use super::explorer::{Explorer, Meeting, Progress};
use super::soft::Shadows;
use crate::machine::{Glance, GlanceId, Verdict};
use crate::rewrite::contested;
use ll1_model::base::{CollectVec, Id, IdVec, Order, TokenId, TokenSet, graph};
use std::collections::HashMap;

/// Readings that are in one place, with more tokens than this to choose from, will stay together for long.
const MAX_COMMON_TOKENS: usize = 12;

/// The glances of all forks. Equal ones are shared, unless they lie on a cycle.
#[derive(Default)]
pub struct Glances {
    pub all: IdVec<GlanceId, Glance>,
    /// For each, the most tokens that it may look at, if there is a bound; and whether it can end in a pursuit.
    extents: IdVec<GlanceId, (Option<usize>, bool)>,
    ids: HashMap<Glance, GlanceId>,
}

/// The automaton of one fork. Its verdicts name its own states, until it is finished.
pub struct Automaton<'a, 'e> {
    explorer: &'a mut Explorer<'e>,
    shadows: &'a Shadows,
    /// The arm of each rival.
    arms: &'a [usize],
    /// The work of the explorer at which to give up.
    limit: usize,
    states: Vec<Vec<Progress>>,
    ids: HashMap<Vec<Progress>, GlanceId>,
}

impl<'a, 'e> Automaton<'a, 'e> {
    pub fn new(explorer: &'a mut Explorer<'e>, shadows: &'a Shadows, arms: &'a [usize], allowance: usize) -> Self {
        let limit = explorer.work + allowance;
        Self { explorer, shadows, arms, limit, states: Vec::new(), ids: HashMap::new() }
    }

    /// What to do once some readings have met a token. Nothing, if none of them takes it.
    pub fn meet(&mut self, readings: &[Progress], token: TokenId) -> Option<Verdict> {
        if self.explorer.work > self.limit {
            return Some(Verdict::Pursue);
        }
        let after = self.explorer.advance(readings, token, Meeting::Judged(self.arms));
        self.judge(after, token)
    }

    /// The same, where the first rival reads one token and the second another.
    pub fn meet_either(&mut self, readings: [&[Progress]; 2], tokens: [TokenId; 2]) -> Option<Verdict> {
        if self.explorer.work > self.limit {
            return Some(Verdict::Pursue);
        }
        let after = [0, 1].map(|at| self.explorer.advance(readings[at], tokens[at], Meeting::Judged(self.arms)));
        self.judge(after.concat(), tokens[0])
    }

    fn judge(&mut self, mut readings: Vec<Progress>, after: TokenId) -> Option<Verdict> {
        let arm = self.arms[readings.first()?.rival as usize];
        if readings.iter().all(|reading| self.arms[reading.rival as usize] == arm) {
            return Some(Verdict::Take(arm));
        } else if after == TokenId::END {
            return Some(Verdict::Pursue);
        }
        readings.order();
        let next = GlanceId::new(self.states.len());
        Some(Verdict::Glance(*self.ids.entry(readings).or_insert_with_key(|readings| {
            self.states.push(readings.clone());
            next
        })))
    }

    /// Works out the states that the verdicts so far lead to, nearest first, and makes these verdicts name `glances`.
    pub fn finish(mut self, verdicts: &mut [(TokenId, Verdict)], glances: &mut Glances) {
        let mut rows = Vec::new();
        while let Some(readings) = self.states.get_mut(rows.len()).map(std::mem::take) {
            rows.push(self.row(&readings));
        }
        let onward =
            |row: &Glance| row.cases.iter().filter_map(|&(_, verdict)| glance_of(verdict)).map(Id::index).collect_vec();
        let graph = rows.iter().map(onward).collect_vec();
        let mut done = vec![Verdict::Pursue; rows.len()];
        for component in graph::components(&graph) {
            let is_cycle = graph::is_cycle(&component, &graph);
            for (at, &id) in component.iter().enumerate() {
                done[id] = Verdict::Glance(GlanceId::new(glances.all.len() + at));
            }
            for &id in &component {
                rename(&mut rows[id].cases, &done);
            }
            if is_cycle {
                glances.add_cycle(component.iter().map(|&id| rows[id].clone()).collect_vec());
            } else {
                done[component[0]] = glances.add(rows[component[0]].clone(), &self.shadows.soft);
            }
        }
        rename(verdicts, &done);
    }

    fn row(&mut self, readings: &[Progress]) -> Glance {
        let (arms, hopeless) = (self.arms, Glance { cases: Vec::new(), otherwise: Verdict::Pursue });
        if self.explorer.work > self.limit {
            return hopeless;
        }
        let prospects = self.explorer.prospects(readings, &|rival| arms[rival as usize]);
        let contested = contested(prospects.iter().map(|(_, tokens)| tokens));
        let mut owners = HashMap::new();
        let is_shared = |it: &Progress| {
            *owners.entry(it.whereabouts.point).or_insert(arms[it.rival as usize]) != arms[it.rival as usize]
        };
        let stays_together = contested.len() > MAX_COMMON_TOKENS && readings.iter().any(is_shared);

        let mut cases = Vec::new();
        for (arm, tokens) in &prospects {
            tokens.without(&contested).iter().for_each(|token| cases.push((token, Verdict::Take(*arm))));
        }
        for token in contested.iter() {
            let verdict = if stays_together { Some(Verdict::Pursue) } else { self.meet(readings, token) };
            cases.extend(verdict.map(|verdict| (token, verdict)));
        }
        cases.order();
        // The text of a soft token may be another token, which leads elsewhere.
        for at in 0..cases.len() {
            let (shadows, verdict) = (&self.shadows.any[cases[at].0], cases[at].1);
            if !shadows.is_empty()
                && cases.iter().any(|&(other, theirs)| {
                    shadows.contains(other) && (theirs != verdict || glance_of(theirs).is_some())
                })
            {
                cases[at].1 = Verdict::Pursue;
            }
        }
        let otherwise = commonest(&cases).unwrap_or(Verdict::Take(arms[readings[0].rival as usize]));
        cases.retain(|&(token, verdict)| verdict != otherwise || self.shadows.soft.contains(token));
        Glance { cases, otherwise }
    }
}

impl Glances {
    /// A verdict that does what a glance does. Those of its `soft` tokens that have no case are not read.
    pub fn add(&mut self, mut glance: Glance, soft: &TokenSet) -> Verdict {
        if glance.cases.iter().all(|&(_, verdict)| verdict == glance.otherwise) {
            return glance.otherwise;
        }
        glance.cases.retain(|&(token, verdict)| verdict != glance.otherwise || soft.contains(token));
        let extents = || glance.verdicts().map(|verdict| self.extent(verdict));
        let reach = extents().try_fold(0, |most, (reach, _)| Some(reach?.max(most))).map(|reach| reach + 1);
        let extent = (reach, extents().any(|(_, pursues)| pursues));
        Verdict::Glance(*self.ids.entry(glance).or_insert_with_key(|glance| {
            self.extents.push(extent);
            self.all.push(glance.clone())
        }))
    }

    fn add_cycle(&mut self, cycle: Vec<Glance>) {
        let is_known = |verdict: &Verdict| glance_of(*verdict).is_none_or(|id| id.index() < self.all.len());
        let pursues = cycle.iter().flat_map(Glance::verdicts).filter(is_known).any(|verdict| self.extent(verdict).1);
        for glance in cycle {
            self.all.push(glance);
            self.extents.push((None, pursues));
        }
    }

    /// The most tokens that a verdict may look at, if there is a bound; and whether it can end in a pursuit.
    pub fn extent(&self, verdict: Verdict) -> (Option<usize>, bool) {
        match verdict {
            Verdict::Take(_) => (Some(0), false),
            Verdict::Glance(id) => self.extents[id],
            Verdict::Pursue => (None, true),
        }
    }
}

fn glance_of(verdict: Verdict) -> Option<GlanceId> {
    if let Verdict::Glance(id) = verdict { Some(id) } else { None }
}

fn rename(cases: &mut [(TokenId, Verdict)], names: &[Verdict]) {
    for (_, verdict) in cases {
        *verdict = glance_of(*verdict).map_or(*verdict, |id| names[id.index()]);
    }
}

/// The final verdict that most cases have.
pub fn commonest(cases: &[(TokenId, Verdict)]) -> Option<Verdict> {
    let mut counts: Vec<(usize, Verdict)> = Vec::new();
    for &(_, verdict) in cases.iter().filter(|(_, verdict)| glance_of(*verdict).is_none()) {
        match counts.iter_mut().find(|(_, same)| *same == verdict) {
            Some((count, _)) => *count += 1,
            None => counts.push((1, verdict)),
        }
    }
    counts.into_iter().max().map(|(_, verdict)| verdict)
}
