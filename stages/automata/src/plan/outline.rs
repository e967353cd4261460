//! Moves the alternatives that loop out of a rule that also has simple ones.
//!
//! In `value = Number | "[" value* "]"`, most values are numbers. Once the list is a procedure of its own, what is
//! left of `value` is small enough to inline, so that a number costs no call and does not count as nesting.

use crate::base::{Id, IdVec, PushAll, TokenSet, graph};
use crate::lower::Role;
use crate::rewrite::{Arm, Choice, Edge, Next, Op, Procedure, ProcedureId, SlotId, State, StateId};
use std::collections::HashMap;

/// A rule with more alternatives than this would not be inlined anyway.
const MAX_ARMS: usize = 16;

pub(super) fn outline_loops(procedures: &mut IdVec<ProcedureId, Procedure>, states: &mut IdVec<StateId, State>) {
    let graph = super::calls::successors(states);
    let mut is_in_loop = vec![false; states.len()];
    for component in graph::cycles(&graph) {
        for &state in component.iter() {
            is_in_loop[state] = true;
        }
    }
    for id in procedures.ids() {
        let Procedure { start, gives, .. } = procedures[id];
        let Some(regions) = separate_regions(states, start) else { continue };
        let loops = |region: &[StateId]| region.iter().any(|state| is_in_loop[state.index()]);
        let calls = |state: &StateId| {
            states[*state].edges().iter().flat_map(|edge| &edge.ops).any(|op| matches!(op, Op::Call { .. }))
        };
        if regions.iter().all(|region| loops(region) || region.is_empty() || region.iter().any(calls)) {
            continue;
        }
        for (at, region) in regions.iter().enumerate().filter(|(_, region)| loops(region)) {
            let procedure = ProcedureId::new(procedures.len());
            let Choice::Arms(arms) = &mut states[start].choice else { continue };
            let call = Edge {
                ops: vec![Op::Call { procedure, power: 0, gives }],
                next: Next::Return(gives.map(|_| SlotId(0))),
            };
            let edge = std::mem::replace(&mut arms[at].edge, call);
            let arm = Arm { tokens: TokenSet::new(), excluded: TokenSet::new(), default: true, power: None, edge };
            for &state in region.iter() {
                states[state].procedure = procedure;
            }
            let start = states.push(State { procedure, slots: Vec::new(), choice: Choice::Arms(vec![arm]) });
            procedures.push(Procedure { role: Role::Group, start, ..procedures[id] });
        }
    }
}

/// The states that each arm of `start` leads to, if it has several arms that never meet again or compare powers.
fn separate_regions(states: &IdVec<StateId, State>, start: StateId) -> Option<Vec<Vec<StateId>>> {
    let Choice::Arms(arms) = &states[start].choice else { return None };
    if !(2..=MAX_ARMS).contains(&arms.len()) {
        return None;
    }
    let mut owners = HashMap::from([(start, usize::MAX)]);
    let region = |(at, arm): (usize, &Arm)| {
        let mut region = Vec::new();
        let mut work = if let Next::Goto { state, .. } = arm.edge.next { vec![state] } else { Vec::new() };
        while let Some(id) = work.pop() {
            match owners.insert(id, at) {
                Some(owner) if owner == at => continue,
                None if !states[id].climbs() => region.push(id),
                _ => return None,
            }
            work.push_all(states[id].successors());
        }
        Some(region)
    };
    arms.iter().enumerate().map(region).collect()
}
