//! Which productions each thread has taken since it was last alone. Where two trails part is the cause of a conflict.

use crate::facts::Facts;
use ll1_model::analysis::ProductionId;
use ll1_model::base::{IdVec, id};

id! {
    /// The latest choice of a thread.
    TrailId
}

struct Choice {
    /// None at a root.
    after: Option<(TrailId, ProductionId)>,
    root: TrailId,
    depth: usize,
    /// An earlier choice, so placed that any is a logarithmic number of leaps away (Myers, 1983).
    leap: TrailId,
    /// Given up after a conflict, so that the same one is not met again and again.
    abandoned: bool,
    /// At a root, the work that its threads have needed.
    work: usize,
    /// At a root, that work when two of its threads first met a conflict.
    work_at_conflict: Option<usize>,
}

#[derive(Default)]
pub struct Trails {
    choices: IdVec<TrailId, Choice>,
    /// One for each conflict so far.
    abandoned: Vec<TrailId>,
}

impl Trails {
    pub fn root(&mut self) -> TrailId {
        let root = TrailId(self.choices.len() as u32);
        self.choices.push(Choice {
            after: None,
            root,
            depth: 0,
            leap: root,
            abandoned: false,
            work: 0,
            work_at_conflict: None,
        })
    }

    pub fn extend(&mut self, trail: TrailId, production: ProductionId) -> TrailId {
        let Choice { root, depth, leap, .. } = self.choices[trail];
        let further = self.choices[leap].leap;
        let is_even = depth + self.choices[further].depth == 2 * self.choices[leap].depth;
        self.choices.push(Choice {
            after: Some((trail, production)),
            root,
            depth: depth + 1,
            leap: if is_even { further } else { trail },
            abandoned: false,
            work: 0,
            work_at_conflict: None,
        })
    }

    pub fn latest(&self, trail: TrailId) -> Option<ProductionId> {
        self.choices[trail].after.map(|(_, production)| production)
    }

    /// Counts more work for the threads that share this one's root. Returns their total, and how much of that came
    /// after a conflict among them.
    pub fn count_work(&mut self, trail: TrailId, work: usize) -> (usize, usize) {
        let root = self.choices[trail].root;
        let root = &mut self.choices[root];
        root.work += work;
        (root.work, root.work_at_conflict.map_or(0, |before| root.work - before))
    }

    /// The first choice of each that the other did not make.
    pub fn parting(&self, mut trails: [TrailId; 2]) -> Option<[(TrailId, ProductionId); 2]> {
        loop {
            let [a, b] = trails.map(|trail| &self.choices[trail]);
            if let (Some((before, first)), Some((same, second))) = (a.after, b.after)
                && before == same
            {
                return Some([(trails[0], first), (trails[1], second)]);
            }
            if a.depth == b.depth {
                trails = if a.leap != b.leap && a.depth > 0 { [a.leap, b.leap] } else { [a.after?.0, b.after?.0] };
                continue;
            }
            let (side, deeper, depth) = if a.depth > b.depth { (0, a, b.depth) } else { (1, b, a.depth) };
            trails[side] = if self.choices[deeper.leap].depth >= depth { deeper.leap } else { deeper.after?.0 };
        }
    }

    /// Whether the order of the productions says which of two trails is preferred. Copies of one trail need no order.
    pub fn is_ordered(&self, facts: &Facts, trails: [TrailId; 2]) -> bool {
        let in_order =
            |[(_, a), (_, b)]: [(_, ProductionId); 2]| a == b || facts.is_ordered(facts.lowered.productions[a].lhs);
        facts.all_ordered || (facts.any_ordered && self.parting(trails).is_none_or(in_order))
    }

    /// The same for every two of some trails, given in order. Wherever two part, two neighbours do.
    pub fn are_ordered(&self, facts: &Facts, trails: &[TrailId]) -> bool {
        trails.windows(2).all(|pair| self.is_ordered(facts, [pair[0], pair[1]]))
    }

    /// Takes up the trails again that all but so many conflicts have given up.
    pub fn resume(&mut self, conflicts: usize) {
        for trail in self.abandoned.drain(conflicts..) {
            let root = self.choices[trail].root;
            self.choices[trail].abandoned = false;
            self.choices[root].work_at_conflict = None;
        }
    }

    pub fn abandon(&mut self, trail: TrailId) {
        self.abandoned.push(trail);
        self.choices[trail].abandoned = true;
        let root = self.choices[trail].root;
        let root = &mut self.choices[root];
        root.work_at_conflict.get_or_insert(root.work);
    }

    pub fn is_abandoned(&self, trail: TrailId) -> bool {
        let mut choices = std::iter::successors(Some(trail), |&at| self.choices[at].after.map(|(before, _)| before));
        self.choices[self.choices[trail].root].work_at_conflict.is_some()
            && choices.any(|at| self.choices[at].abandoned)
    }
}
