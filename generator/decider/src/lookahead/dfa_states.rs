//! The states of all lookahead DFAs, once they are finished.

use crate::factored::{LookaheadState, LookaheadStateId, Prediction};
use ll1_model::base::{Id, IdVec, Map, TokenId, TokenSet};

/// The DFA states of all forks. Equal ones are shared, unless they lie on a cycle.
#[derive(Default)]
pub struct DfaStates {
    pub all: IdVec<LookaheadStateId, LookaheadState>,
    /// For each, the most tokens that it may look at, if there is a bound; and whether it can end in simulation.
    extents: IdVec<LookaheadStateId, (Option<usize>, bool)>,
    ids: Map<LookaheadState, LookaheadStateId>,
}

impl DfaStates {
    /// A prediction that does what a DFA state does. Those of its `soft` tokens that have no case are not read.
    pub fn add(&mut self, mut state: LookaheadState, soft: &TokenSet) -> Prediction {
        if state.in_line.is_empty() && state.cases.iter().all(|&(_, prediction)| prediction == state.otherwise) {
            return state.otherwise;
        }
        state.cases.retain(|&(token, prediction)| prediction != state.otherwise || soft.contains(token));
        let extents = || state.predictions().map(|prediction| self.extent(prediction));
        let reach = extents().try_fold(0, |most, (reach, _)| Some(reach?.max(most))).map(|reach| reach + 1);
        let extent = (reach, extents().any(|(_, simulates)| simulates));
        Prediction::State(*self.ids.entry(state).or_insert_with_key(|state| {
            self.extents.push(extent);
            self.all.push(state.clone())
        }))
    }

    pub fn add_cycle(&mut self, cycle: Vec<LookaheadState>) {
        let is_known = |prediction: &Prediction| state_of(*prediction).is_none_or(|id| id.index() < self.all.len());
        let simulates = cycle
            .iter()
            .flat_map(LookaheadState::predictions)
            .filter(is_known)
            .any(|prediction| self.extent(prediction).1);
        for state in cycle {
            self.all.push(state);
            self.extents.push((None, simulates));
        }
    }

    /// The most tokens that a prediction may look at, if there is a bound; and whether it can end in simulation.
    pub fn extent(&self, prediction: Prediction) -> (Option<usize>, bool) {
        match prediction {
            Prediction::Arm(_) => (Some(0), false),
            Prediction::State(id) => self.extents[id],
            Prediction::Simulate => (None, true),
        }
    }
}

pub fn state_of(prediction: Prediction) -> Option<LookaheadStateId> {
    if let Prediction::State(id) = prediction { Some(id) } else { None }
}

/// The final prediction that most cases have.
pub fn commonest(cases: &[(TokenId, Prediction)]) -> Option<Prediction> {
    let mut counts: Vec<(usize, Prediction)> = Vec::new();
    for &(_, prediction) in cases.iter().filter(|(_, prediction)| state_of(*prediction).is_none()) {
        match counts.iter_mut().find(|(_, same)| *same == prediction) {
            Some((count, _)) => *count += 1,
            None => counts.push((1, prediction)),
        }
    }
    counts.into_iter().max().map(|(_, prediction)| prediction)
}
