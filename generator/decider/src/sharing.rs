//! Shares what factoring has made more than once in a procedure.
//!
//! It keeps two states apart if their configurations came through different rules, though all that is left to do may be the same.
//! Or two differ only in the node that they close first, as after each kind of operand in a copy of a ladder of rules:
//!
//! ```text
//! 1: "*" {call} → 3 | "+" {call} → 4 | …             1: {call} → 5
//! 2: "*" {index} → 3 | "+" {index} → 4 | …     ⇒     2: {index} → 5       5: "*" → 3 | "+" → 4 | …
//! ```

use crate::factored::{Arm, Choice, Edge, Next, Op, Procedure, ProcedureId, State, StateId};
use ll1_model::base::{CollectVec, Id, IdVec, Map, TokenSet, graph};

/// Fewer arms are not worth one more choice at run time.
const MIN_SHARED_ARMS: usize = 8;
/// These bound the work for one state: its arms, and the families that it is compared with.
const MAX_ARMS: usize = 128;
const MAX_FAMILIES: usize = 8;
/// States that differ only further on than this stay apart, with all the others. Each round takes linear time.
const MAX_ROUNDS: usize = 64;

/// Gives for each state whether a procedure still leads to it.
pub fn share(states: &mut IdVec<StateId, State>, procedures: &IdVec<ProcedureId, Procedure>) -> Vec<bool> {
    let live = |states: &[State]| graph::reachable(&State::graph(states), procedures.iter().map(|it| it.start.index()));
    merge_states(states);
    let is_live = live(states);
    share_arms(states, &is_live);
    live(states)
}

/// Makes every jump lead to the first state of its kind. The others are left for dead.
fn merge_states(all: &mut IdVec<StateId, State>) {
    let without_targets = all.iter().map(|state| {
        let mut state = state.clone();
        for edge in state.edges_mut() {
            if let Next::Goto { state, .. } = &mut edge.next {
                *state = StateId(0);
            }
        }
        state
    });
    let (mut first, successors) =
        (firsts(without_targets), all.iter().map(|it| it.successors().collect_vec()).collect_vec());
    for _ in 0..MAX_ROUNDS {
        let key = |(own, next): (&StateId, &Vec<StateId>)| (*own, next.iter().map(|&to| first[to]).collect_vec());
        let finer = firsts(first.iter().zip(&successors).map(key));
        if finer.iter().eq(first.iter()) {
            for edge in all.iter_mut().flat_map(|state| state.edges_mut()) {
                if let Next::Goto { state, .. } = &mut edge.next {
                    *state = first[*state];
                }
            }
            return;
        }
        first = finer;
    }
}

/// For each state, the first that has the same key.
fn firsts<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> IdVec<StateId, StateId> {
    let mut firsts = Map::new();
    (0..).zip(keys).map(|(id, key)| *firsts.entry(key).or_insert(StateId(id))).collect()
}

/// Moves the arms that several states have in common to a state of their own.
fn share_arms(all: &mut IdVec<StateId, State>, is_live: &[bool]) {
    let mut families = Map::<_, Vec<Family>>::new();
    for (id, state) in all.entries().filter(|(id, _)| is_live[id.index()]) {
        let Some((first, arms)) = common_start(state) else { continue };
        let families = families.entry((state.procedure, state.slots.clone())).or_default();
        // It may cost a family a few of its arms to take in one more state.
        let fits = |family: &&mut Family| {
            let kept = family.arms.iter().filter(|arm| arms.contains(arm)).count();
            kept >= MIN_SHARED_ARMS && kept * (family.states.len() + 1) > family.arms.len() * family.states.len()
        };
        match families.iter_mut().rev().take(MAX_FAMILIES).find(fits) {
            Some(family) => {
                family.arms.retain(|arm| arms.contains(arm));
                family.states.push((id, first));
            }
            None => families.push(Family { arms, states: vec![(id, first)] }),
        }
    }
    for ((procedure, slots), families) in families.into_entries() {
        for Family { arms: moved, states } in families.into_iter().filter(|family| family.states.len() > 1) {
            let tokens: TokenSet = moved.iter().flat_map(|arm| arm.tokens.iter()).collect();
            let default = moved.iter().find(|arm| arm.default);
            let (excluded, default) =
                (default.map(|arm| arm.excluded.without(&tokens)).unwrap_or_default(), default.is_some());
            let state = all.push(State { procedure, slots: slots.clone(), choice: Choice::Arms(moved) });
            for (id, ops) in states {
                let Choice::Arms(arms) = &mut all[id].choice else { continue };
                let edge = Edge::passing(ops, state, slots.len());
                arms.retain(|arm| if arm.default { !default } else { !arm.tokens.meets(&tokens) });
                arms.push(Arm { tokens: tokens.clone(), excluded: excluded.clone(), default, power: None, edge });
            }
        }
    }
}

/// Some arms, and the states that have them, each with what it does to the tree first.
struct Family {
    arms: Vec<Arm>,
    states: Vec<(StateId, Vec<Op>)>,
}

/// What most of a state's arms do to the tree first, and the rest of those arms.
fn common_start(state: &State) -> Option<(Vec<Op>, Vec<Arm>)> {
    let Choice::Arms(arms) = &state.choice else { return None };
    let mut groups = Map::<_, Vec<_>>::new();
    for arm in arms.iter().filter(|_| (MIN_SHARED_ARMS..=MAX_ARMS).contains(&arms.len()) && !state.climbs()) {
        let (first, edge) = split(&arm.edge);
        groups.entry(first).or_default().push(Arm { edge, ..arm.clone() });
    }
    groups
        .into_entries()
        .into_iter()
        .max_by_key(|(_, arms)| arms.len())
        .filter(|(_, arms)| arms.len() >= MIN_SHARED_ARMS)
}

/// The operations on the tree that an edge begins with, and the rest of it.
fn split(edge: &Edge) -> (Vec<Op>, Edge) {
    let count = edge.ops.iter().take_while(|op| matches!(op, Op::Tree(_) | Op::Hint(_))).count();
    let (first, mut ops): (Vec<_>, Vec<_>) =
        edge.ops[..count].iter().cloned().partition(|op| matches!(op, Op::Tree(_)));
    ops.extend_from_slice(&edge.ops[count..]);
    (first, Edge { ops, next: edge.next.clone() })
}
