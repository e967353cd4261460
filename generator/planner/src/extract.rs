//! Moves the alternatives that loop out of a rule that also has simple ones.
//!
//! In `value = Number | "[" value* "]"`, most values are numbers. Once the list is a procedure of its own, what is
//! left of `value` is small enough to inline, so that a number costs no call and does not count as nesting.

use ll1_decider::factored::{Arm, Choice, Edge, Next, Op, Procedure, ProcedureId, Slot, SlotId, State, StateId};
use ll1_decider::lower::{Build, Role};
use ll1_model::base::{Id, IdVec, Map, graph};
use ll1_model::grammar::TypeId;

/// A rule with more alternatives than this would not be inlined anyway.
const MAX_ARMS: usize = 16;

/// A procedure that was an alternative, and the arm that now calls it.
pub(super) struct Extracted {
    procedure: ProcedureId,
    caller: StateId,
    arm: usize,
    states: Vec<StateId>,
}

pub(super) fn extract_loops(
    procedures: &mut IdVec<ProcedureId, Procedure>,
    states: &mut IdVec<StateId, State>,
) -> Vec<Extracted> {
    let mut extracted = Vec::new();
    let graph = State::graph(states);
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
            let arm = Arm::lone(edge);
            for &state in region.iter() {
                states[state].procedure = procedure;
            }
            extracted.push(Extracted { procedure, caller: start, arm: at, states: region.clone() });
            let start = states.push(State { procedure, slots: Vec::new(), choice: Choice::Arms(vec![arm]) });
            procedures.push(Procedure { role: Role::Group, start, ..procedures[id] });
        }
    }
    extracted
}

impl Extracted {
    /// If the procedure always ends by making its value from just one other, such as its list, leaves that to the
    /// caller. The value is then made where those of the simple alternatives are, and need not be copied piece by
    /// piece.
    pub(super) fn hand_over_operand(
        &self,
        procedures: &mut IdVec<ProcedureId, Procedure>,
        states: &mut IdVec<StateId, State>,
    ) {
        let mut endings = Vec::new();
        for state in self.states.iter().map(|&id| &states[id]) {
            for edge in state.edges().into_iter().filter(|edge| matches!(edge.next, Next::Return(_))) {
                endings.push(last_build(state, edge));
            }
        }
        let Some(&Some((build, operand, gives))) =
            endings.first().filter(|&first| endings.iter().all(|it| it == first))
        else {
            return;
        };
        for &id in &self.states {
            for edge in states[id].edges_mut().into_iter().filter(|edge| matches!(edge.next, Next::Return(_))) {
                if let Some(Op::Build { values, .. }) = edge.ops.pop() {
                    edge.next = Next::Return(values.first().copied());
                }
            }
        }
        procedures[self.procedure].gives = Some(operand);
        let ops = vec![
            Op::Call { procedure: self.procedure, power: 0, gives: Some(operand) },
            Op::Build { build, gives: Some(gives), values: vec![SlotId(0)], markers: Vec::new() },
        ];
        *states[self.caller].edges_mut().swap_remove(self.arm) = Edge { ops, next: Next::Return(Some(SlotId(1))) };
    }
}

/// How an edge makes what it returns, and from which type to which, if that is its last act and needs one value only.
fn last_build(state: &State, edge: &Edge) -> Option<(Build, TypeId, TypeId)> {
    let slots = state.slots_along(edge);
    let &Op::Build { build, gives: Some(gives), ref values, ref markers } = edge.ops.last()? else { return None };
    let is_returned = matches!(edge.next, Next::Return(Some(slot)) if slot.index() + 1 == slots.len());
    match (&values[..], slots[values.first()?.index()]) {
        ([_], Slot::Value(operand)) if is_returned && markers.is_empty() => Some((build, operand, gives)),
        _ => None,
    }
}

/// The states that each arm of `start` leads to, if it has several arms that never meet again or compare powers.
fn separate_regions(states: &IdVec<StateId, State>, start: StateId) -> Option<Vec<Vec<StateId>>> {
    let Choice::Arms(arms) = &states[start].choice else { return None };
    if !(2..=MAX_ARMS).contains(&arms.len()) {
        return None;
    }
    let mut owners = Map::from_iter([(start, usize::MAX)]);
    let region = |(at, arm): (usize, &Arm)| {
        let mut region = Vec::new();
        let mut work = if let Next::Goto { state, .. } = arm.edge.next { vec![state] } else { Vec::new() };
        while let Some(id) = work.pop() {
            match owners.insert(id, at) {
                Some(owner) if owner == at => continue,
                None if !states[id].climbs() => region.push(id),
                _ => return None,
            }
            work.extend(states[id].successors());
        }
        Some(region)
    };
    arms.iter().enumerate().map(region).collect()
}
