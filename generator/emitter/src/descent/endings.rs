//! Writes once what several ways out of a procedure do last.
//!
//! ```text
//! if self.look == Token::Semi { self.expect(Token::Semi)?; }      and not a `close` and a `return` in each arm
//! self.close(Node::Return, start);
//! ```

use ll1_decider::factored::{Arm, Choice, Edge, Next, Op, SlotId, State, StateId};
use ll1_decider::lower::Build;
use ll1_model::base::{CollectVec, Id, IdVec, Map};
use ll1_planner::Program;

/// Gives each ending that several edges have a state of its own.
pub fn share(states: &mut IdVec<StateId, State>, program: &Program) {
    let mut users = Map::<_, Vec<_>>::new();
    for &id in program.functions.iter().flat_map(|function| &function.states) {
        for (at, edge) in states[id].edges().into_iter().enumerate() {
            if let Some((state, slots)) = ending(&states[id], edge) {
                users.entry(state).or_default().push((id, at, slots));
            }
        }
    }
    for (ending, users) in users.into_entries().into_iter().filter(|(_, users)| users.len() > 1) {
        let (count, state) = (ending.edges()[0].ops.len(), states.push(ending));
        for (id, at, slots) in users {
            let edge = states[id].edges_mut().swap_remove(at);
            edge.ops.truncate(edge.ops.len() - count);
            edge.next = Next::Goto { state, slots };
        }
    }
}

/// If an edge returns, a state for its last action or its last operations on the tree, and the slots that this needs.
fn ending(state: &State, edge: &Edge) -> Option<(State, Vec<SlotId>)> {
    let (types, last) = (state.slots_along(edge), edge.ops.last()?);
    let result = last.makes().map(|_| SlotId::new(types.len() - 1));
    let count = match last {
        Op::Build { build: Build::Action { .. }, .. } => 1,
        _ => edge.ops.iter().rev().take_while(|op| matches!(op, Op::Tree(_))).count(),
    };
    let (mut ops, mut slots) = (edge.ops[edge.ops.len() - count..].to_vec(), Vec::new());
    for slot in ops.iter_mut().flat_map(Op::reads_mut) {
        slots.extend((!slots.contains(slot)).then_some(*slot));
        *slot = SlotId::new(slots.iter().position(|kept| kept == slot)?);
    }
    let next = Next::Return(result.map(|_| SlotId::new(slots.len())));
    let (choice, types) =
        (Choice::Arms(vec![Arm::lone(Edge { ops, next })]), slots.iter().map(|slot| types[slot.index()]));
    let ending = State { procedure: state.procedure, slots: types.collect_vec(), choice };
    (count > 0 && edge.next == Next::Return(result)).then_some((ending, slots))
}
