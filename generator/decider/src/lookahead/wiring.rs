//! Builds forks into the states of a draft.

use super::call_contexts::{call_in, points_after};
use super::network::NetworkBuilder;
use crate::factored::{Arm, Caller, CallerId, Choice, Edge, ForkId, Next, Op, ProcedureId, State, StateId};
use crate::rewrite::{Draft, Overlap};
use ll1_model::base::{CollectVec, Id, IdVec, Interner, TokenId, TokenSet, graph};

/// What a fork has to know of the calls that lead to it.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// The power of the latest.
    pub power: bool,
    /// What can come after each.
    pub stack: bool,
}

/// The arms that a fork chooses among, in rising order. Where an operator may be refused, the way out is one of them.
pub fn fork_arms(draft: &Draft, overlap: &Overlap) -> Vec<usize> {
    let Choice::Arms(arms) = &draft.states[overlap.state].choice else { return Vec::new() };
    let competes = |at: usize| overlap.arms[at].meets(&overlap.contested);
    let climbs = (0..arms.len()).any(|at| competes(at) && arms[at].power.is_some());
    (0..arms.len()).filter(|&at| competes(at) || (climbs && arms[at].default)).collect_vec()
}

/// Makes each call that can lead to a fork leave what that needs to know.
pub fn note_callers(
    draft: &mut Draft,
    network: &mut NetworkBuilder,
    in_states: &[(StateId, ForkId)],
    needs: &IdVec<ForkId, Needs>,
) -> IdVec<CallerId, Caller> {
    let mut forks = in_states.iter().map(|&(state, fork)| (draft.states[state].procedure, fork)).collect_vec();
    let mut callers_of = vec![Vec::new(); draft.procedures.len()];
    for state in draft.states.iter() {
        for op in state.edges().into_iter().flat_map(|edge| &edge.ops) {
            match *op {
                Op::Reread(fork) => forks.push((state.procedure, fork)),
                Op::Call { procedure, .. } => callers_of[procedure.index()].push(state.procedure.index()),
                _ => {}
            }
        }
    }
    let needs_stack = graph::reachable(&callers_of, forks.iter().filter(|it| needs[it.1].stack).map(|it| it.0.index()));
    let mut needs_power = vec![false; needs_stack.len()];
    forks.iter().for_each(|&(procedure, fork)| needs_power[procedure.index()] |= needs[fork].power);

    let mut callers = Interner::default();
    for id in draft.states.ids() {
        for index in 0..draft.states[id].edges().len() {
            let edge = draft.states[id].edges()[index];
            let Some((at, callee, power)) = call_in(edge) else { continue };
            let readings = match needs_stack[callee.index()] {
                // The callee's end is the caller's, and neither has a power.
                true if power == 0 && matches!(edge.next, Next::Return(_)) => continue,
                true => points_after(edge, draft, network),
                false if needs_power[callee.index()] => Vec::new(),
                false => continue,
            };
            let ops = &mut draft.states[id].edges_mut().swap_remove(index).ops;
            ops.insert(at + 1, Op::Exit);
            ops.insert(at, Op::Enter(callers.intern(Caller { power, readings })));
        }
    }
    callers.into_values()
}

/// Leaves each token of an overlap to one arm: the one that `direct` names, or else a new one that leads to the fork.
pub fn place_fork(draft: &mut Draft, overlap: &Overlap, fork: Option<ForkId>, direct: &[(TokenId, usize)]) {
    let (in_fork, id) = (fork_arms(draft, overlap), overlap.state);
    let Choice::Arms(mut arms) = std::mem::replace(&mut draft.states[id].choice, Choice::Arms(Vec::new())) else {
        return;
    };
    let forked = overlap.contested.without(&direct.iter().map(|&(token, _)| token).collect());
    let (mut ways, mut has_default) = (Vec::new(), false);
    for (at, arm) in arms.iter_mut().enumerate() {
        let own: TokenSet = direct.iter().filter(|&&(_, arm)| arm == at).map(|&(token, _)| token).collect();
        if arm.default && std::mem::replace(&mut has_default, true) {
            (arm.default, arm.tokens) = (false, overlap.arms[at].clone());
        }
        arm.tokens = arm.tokens.without(&overlap.contested);
        arm.tokens.add(&own);
        arm.excluded.add(&overlap.contested.without(&own));
        if fork.is_some() && in_fork.contains(&at) {
            if is_taken(arm) {
                arm.edge = jump_to_new(draft, id, Choice::Arms(vec![Arm::lone(arm.edge.clone())]));
            }
            let tokens = if arm.default {
                forked.without(&arm.excluded.without(&overlap.contested))
            } else {
                overlap.arms[at].intersection(&forked)
            };
            ways.push(Arm {
                tokens,
                excluded: TokenSet::new(),
                default: false,
                power: arm.power,
                edge: arm.edge.clone(),
            });
        }
    }
    arms.retain(is_taken);
    if let Some(fork) = fork {
        let edge = jump_to_new(draft, id, Choice::Fork(fork, ways));
        arms.push(Arm { tokens: forked, default: false, ..Arm::lone(edge) });
    }
    draft.states[id].choice = Choice::Arms(arms);
}

/// Makes a procedure begin with an operation.
pub fn begin_with(draft: &mut Draft, procedure: ProcedureId, op: Op) {
    let edge = Edge { ops: vec![op], next: Next::Goto { state: draft.procedures[procedure].start, slots: Vec::new() } };
    draft.procedures[procedure].start =
        draft.states.push(State { procedure, slots: Vec::new(), choice: Choice::Arms(vec![Arm::lone(edge)]) });
}

fn is_taken(arm: &Arm) -> bool {
    arm.default || !arm.tokens.is_empty()
}

/// An edge that takes all the slots of a state to a new one.
fn jump_to_new(draft: &mut Draft, from: StateId, choice: Choice) -> Edge {
    let State { procedure, ref slots, .. } = draft.states[from];
    let (count, state) = (slots.len(), State { procedure, slots: slots.clone(), choice });
    Edge::passing(Vec::new(), draft.states.push(state), count)
}

/// Drops what only an arm that never wins led to.
pub fn drop_unreachable(draft: &mut Draft) {
    let onward = |state: &State| {
        let callees =
            state.edges().into_iter().filter_map(call_in).map(|(_, callee, _)| draft.procedures[callee].start);
        state.successors().chain(callees).map(Id::index).collect_vec()
    };
    let starts = draft.entries.iter().map(|&(_, entry)| draft.procedures[entry].start.index());
    let is_reached = graph::reachable(&draft.states.iter().map(onward).collect_vec(), starts);
    let is_called = draft.procedures.iter().map(|procedure| is_reached[procedure.start.index()]).collect_vec();
    let (states, procedures) = (keep(&mut draft.states, &is_reached), keep(&mut draft.procedures, &is_called));
    draft.procedures.iter_mut().for_each(|procedure| procedure.start = states[procedure.start]);
    draft.entries.iter_mut().for_each(|(_, entry)| *entry = procedures[*entry]);
    for state in draft.states.iter_mut() {
        state.procedure = procedures[state.procedure];
        for edge in state.edges_mut() {
            if let Next::Goto { state, .. } = &mut edge.next {
                *state = states[*state];
            }
            for op in &mut edge.ops {
                if let Op::Call { procedure, .. } = op {
                    *procedure = procedures[*procedure];
                }
            }
        }
    }
}

/// Keeps some items, and gives the new id of each of those.
fn keep<I: Id, T>(items: &mut IdVec<I, T>, is_kept: &[bool]) -> IdVec<I, I> {
    let all = std::mem::take(items).into_vec().into_iter().zip(is_kept);
    all.map(|(item, &is_kept)| if is_kept { items.push(item) } else { I::new(0) }).collect()
}
