//! Which productions each thread has taken since it was last alone. Where two trails part is the cause of a conflict.

use crate::analysis::ProductionId;
use crate::base::{IdVec, id};

id! {
    /// The latest choice of a thread.
    TrailId
}

struct Choice {
    /// None at a root.
    after: Option<(TrailId, ProductionId)>,
    root: TrailId,
    depth: usize,
    /// Given up after a conflict, so that the same one is not met again and again.
    abandoned: bool,
    /// At a root, the number of states that its threads have needed.
    states: usize,
}

#[derive(Default)]
pub struct Trails {
    choices: IdVec<TrailId, Choice>,
    any_abandoned: bool,
}

impl Trails {
    pub fn root(&mut self) -> TrailId {
        let root = TrailId(self.choices.len() as u32);
        self.choices.push(Choice { after: None, root, depth: 0, abandoned: false, states: 0 })
    }

    pub fn extend(&mut self, trail: TrailId, production: ProductionId) -> TrailId {
        let Choice { root, depth, .. } = self.choices[trail];
        self.choices.push(Choice {
            after: Some((trail, production)),
            root,
            depth: depth + 1,
            abandoned: false,
            states: 0,
        })
    }

    pub fn latest(&self, trail: TrailId) -> Option<ProductionId> {
        self.choices[trail].after.map(|(_, production)| production)
    }

    /// Counts one more state for the threads that share this one's root, and returns their total.
    pub fn count_state(&mut self, trail: TrailId) -> usize {
        let root = self.choices[trail].root;
        self.choices[root].states += 1;
        self.choices[root].states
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
            let deeper = usize::from(b.depth > a.depth);
            trails[deeper] = self.choices[trails[deeper]].after?.0;
        }
    }

    pub fn abandon(&mut self, trail: TrailId) {
        self.choices[trail].abandoned = true;
        self.any_abandoned = true;
    }

    pub fn is_abandoned(&self, trail: TrailId) -> bool {
        let mut choices = std::iter::successors(Some(trail), |&at| self.choices[at].after.map(|(before, _)| before));
        self.any_abandoned && choices.any(|at| self.choices[at].abandoned)
    }
}
