//! The productions that each configuration has taken since it was last alone. A conflict lies where two diverge.

use crate::facts::Facts;
use ll1_model::analysis::ProductionId;
use ll1_model::base::{IdVec, id};

id! {
    /// The latest choice of a configuration.
    DerivationId
}

struct Choice {
    /// None at a root.
    after: Option<(DerivationId, ProductionId)>,
    root: DerivationId,
    depth: usize,
    /// An earlier choice, so placed that any is a logarithmic number of jumps away (Myers, 1983).
    jump: DerivationId,
    /// Given up after a conflict, so that the same one is not met again and again.
    abandoned: bool,
    /// At a root, the work that its configurations have needed.
    work: usize,
    /// At a root, that work when two of its configurations first met a conflict.
    work_at_conflict: Option<usize>,
}

#[derive(Default)]
pub struct Derivations {
    choices: IdVec<DerivationId, Choice>,
    /// One for each conflict so far.
    abandoned: Vec<DerivationId>,
}

impl Derivations {
    pub fn root(&mut self) -> DerivationId {
        let root = DerivationId(self.choices.len() as u32);
        self.choices.push(Choice {
            after: None,
            root,
            depth: 0,
            jump: root,
            abandoned: false,
            work: 0,
            work_at_conflict: None,
        })
    }

    pub fn extend(&mut self, derivation: DerivationId, production: ProductionId) -> DerivationId {
        let Choice { root, depth, jump, .. } = self.choices[derivation];
        let further = self.choices[jump].jump;
        let is_even = depth + self.choices[further].depth == 2 * self.choices[jump].depth;
        self.choices.push(Choice {
            after: Some((derivation, production)),
            root,
            depth: depth + 1,
            jump: if is_even { further } else { derivation },
            abandoned: false,
            work: 0,
            work_at_conflict: None,
        })
    }

    pub fn latest(&self, derivation: DerivationId) -> Option<ProductionId> {
        self.choices[derivation].after.map(|(_, production)| production)
    }

    /// Counts more work for the configurations that share this one's root. Returns their total, and how much of that
    /// came after a conflict among them.
    pub fn count_work(&mut self, derivation: DerivationId, work: usize) -> (usize, usize) {
        let root = self.choices[derivation].root;
        let root = &mut self.choices[root];
        root.work += work;
        (root.work, root.work_at_conflict.map_or(0, |before| root.work - before))
    }

    /// The first choice of each that the other did not make.
    pub fn divergence(&self, mut derivations: [DerivationId; 2]) -> Option<[(DerivationId, ProductionId); 2]> {
        loop {
            let [a, b] = derivations.map(|derivation| &self.choices[derivation]);
            if let (Some((before, first)), Some((same, second))) = (a.after, b.after)
                && before == same
            {
                return Some([(derivations[0], first), (derivations[1], second)]);
            }
            if a.depth == b.depth {
                derivations = if a.jump != b.jump && a.depth > 0 { [a.jump, b.jump] } else { [a.after?.0, b.after?.0] };
                continue;
            }
            let (side, deeper, depth) = if a.depth > b.depth { (0, a, b.depth) } else { (1, b, a.depth) };
            derivations[side] = if self.choices[deeper.jump].depth >= depth { deeper.jump } else { deeper.after?.0 };
        }
    }

    /// Whether the order of the productions says which of two derivations is preferred. Copies of one derivation need
    /// no order.
    pub fn is_ordered(&self, facts: &Facts, derivations: [DerivationId; 2]) -> bool {
        let in_order =
            |[(_, a), (_, b)]: [(_, ProductionId); 2]| a == b || facts.is_ordered(facts.lowered.productions[a].lhs);
        facts.all_ordered || (facts.any_ordered && self.divergence(derivations).is_none_or(in_order))
    }

    /// The same for every two of some derivations, given in order. Wherever two part, two neighbours do.
    pub fn are_ordered(&self, facts: &Facts, derivations: &[DerivationId]) -> bool {
        derivations.windows(2).all(|pair| self.is_ordered(facts, [pair[0], pair[1]]))
    }

    /// Takes up the derivations again that all but so many conflicts have given up.
    pub fn resume(&mut self, conflicts: usize) {
        for derivation in self.abandoned.drain(conflicts..) {
            let root = self.choices[derivation].root;
            self.choices[derivation].abandoned = false;
            self.choices[root].work_at_conflict = None;
        }
    }

    pub fn abandon(&mut self, derivation: DerivationId) {
        self.abandoned.push(derivation);
        self.choices[derivation].abandoned = true;
        let root = self.choices[derivation].root;
        let root = &mut self.choices[root];
        root.work_at_conflict.get_or_insert(root.work);
    }

    pub fn is_abandoned(&self, derivation: DerivationId) -> bool {
        let mut choices =
            std::iter::successors(Some(derivation), |&at| self.choices[at].after.map(|(before, _)| before));
        self.choices[self.choices[derivation].root].work_at_conflict.is_some()
            && choices.any(|at| self.choices[at].abandoned)
    }
}
