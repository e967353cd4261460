//! The states of all automata, once they are finished.

use crate::factored::{Glance, GlanceId, Verdict};
use ll1_model::base::{Id, IdVec, Map, TokenId, TokenSet};

/// The glances of all forks. Equal ones are shared, unless they lie on a cycle.
#[derive(Default)]
pub struct Glances {
    pub all: IdVec<GlanceId, Glance>,
    /// For each, the most tokens that it may look at, if there is a bound; and whether it can end in a pursuit.
    extents: IdVec<GlanceId, (Option<usize>, bool)>,
    ids: Map<Glance, GlanceId>,
}

impl Glances {
    /// A verdict that does what a glance does. Those of its `soft` tokens that have no case are not read.
    pub fn add(&mut self, mut glance: Glance, soft: &TokenSet) -> Verdict {
        if glance.in_line.is_empty() && glance.cases.iter().all(|&(_, verdict)| verdict == glance.otherwise) {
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

    pub fn add_cycle(&mut self, cycle: Vec<Glance>) {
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

pub fn glance_of(verdict: Verdict) -> Option<GlanceId> {
    if let Verdict::Glance(id) = verdict { Some(id) } else { None }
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
