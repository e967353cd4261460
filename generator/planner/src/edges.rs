//! The edges of a program's states.

use ll1_decider::rewrite::{Choice, Edge, State, StateId};
use ll1_model::base::{CollectVec, Id, IdVec};

pub(super) fn edges_mut(state: &mut State) -> Vec<&mut Edge> {
    match &mut state.choice {
        Choice::Arms(arms) => arms.iter_mut().map(|arm| &mut arm.edge).collect_vec(),
        Choice::Test { then, otherwise, .. } => std::iter::once(then).chain(otherwise).collect_vec(),
    }
}

pub(super) fn successors(states: &IdVec<StateId, State>) -> Vec<Vec<usize>> {
    states.iter().map(|state| state.successors().map(Id::index).collect_vec()).collect_vec()
}
