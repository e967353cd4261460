//! The factored grammar, with only the operations and slots that one job needs.

use super::calls::{self, Function, FunctionId};
use super::extract::extract_loops;
use ll1_decider::factored::{Choice, Edge, Factored, Next, Op, Procedure, ProcedureId, Slot, SlotId, State, StateId};
use ll1_decider::lower::Build;
use ll1_model::base::{CollectVec, Id, IdVec, Map, Set, graph};
use ll1_model::grammar::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    Values,
    Tree,
    /// Both at once, for the machine to run on broken input.
    Recovery,
}

impl Job {
    pub fn builds_values(self) -> bool {
        self != Self::Tree
    }

    pub fn builds_tree(self) -> bool {
        self != Self::Values
    }
}

pub struct Program {
    pub job: Job,
    pub procedures: IdVec<ProcedureId, Procedure>,
    /// Under the factored grammar's ids, with the same arms, and then a few more. Some can no longer be reached.
    pub states: IdVec<StateId, State>,
    /// For each slot of each state, its index among those that the factored grammar has there.
    pub origins: IdVec<StateId, Vec<usize>>,
    pub functions: IdVec<FunctionId, Function>,
    pub function_of: IdVec<ProcedureId, FunctionId>,
    /// The calls that look at the stack, by their state and their callee. Every cycle has one.
    nesting: Map<(StateId, ProcedureId), Nesting>,
}

/// Why a call looks at the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Nesting {
    /// It counts toward the depth limit.
    Counted,
    /// It would be a jump, if there were no node to close after it.
    Tail,
}

impl Program {
    pub fn new(grammar: &Grammar, factored: &Factored, job: Job) -> Self {
        let (mut procedures, mut states) = (factored.procedures.clone(), factored.states.clone());
        let extracted = extract_loops(&mut procedures, &mut states);
        for edge in states.iter_mut().flat_map(State::edges_mut) {
            edge.ops.retain_mut(|op| job.builds_tree() || for_values(op, grammar));
        }
        if job == Job::Tree {
            for procedure in procedures.iter_mut() {
                procedure.gives = None;
            }
        }
        let origins = drop_dead_slots(&mut states, job);
        for one in extracted {
            one.hand_over_operand(&mut procedures, &mut states);
        }
        skip_empty_states(&mut states);
        let (mut functions, function_of) = calls::form_functions(&procedures, &mut states);
        let counted = calls::choose_nesting(&states, &mut functions, &function_of);
        let mut program = Self { job, procedures, states, origins, functions, function_of, nesting: Map::new() };
        let function = |id| program.function_of[id];
        let nests = |&(from, to): &_| counted.contains(&(function(program.states[from].procedure), function(to)));
        program.nesting = program.calls().into_iter().filter(nests).map(|call| (call, Nesting::Counted)).collect();
        program
    }

    /// Makes this program for trees do the job of that for `values` too, which must have none. It then counts depth as that does.
    pub(super) fn stand_in_for(&mut self, values: &Self) {
        let calls = Set::from_iter(values.calls());
        let nesting = |call @ (from, to)| match calls.contains(&call) {
            true => Some((call, values.nesting(from, to)?)),
            false => Some((call, Nesting::Tail)),
        };
        self.nesting = self.calls().into_iter().filter_map(nesting).collect();
    }

    /// The calls that can be reached, by their state and their callee.
    pub fn calls(&self) -> Vec<(StateId, ProcedureId)> {
        let callee =
            |(from, op): (_, &Op)| if let Op::Call { procedure, .. } = *op { Some((from, procedure)) } else { None };
        self.functions.iter().flat_map(|function| self.ops(function)).filter_map(callee).collect_vec()
    }

    /// Those of a function, each with its state.
    pub fn ops<'p>(&'p self, function: &'p Function) -> impl Iterator<Item = (StateId, &'p Op)> {
        let of = |&id| self.states[id].edges().into_iter().flat_map(|edge| &edge.ops).map(move |op| (id, op));
        function.states.iter().flat_map(of)
    }

    /// Whether it runs an action, or keeps any value.
    pub fn has_values(&self) -> bool {
        let has_value =
            |(_, op): (_, &Op)| matches!(op, Op::Build { .. }) || matches!(op.makes(), Some(Slot::Value(_)));
        self.functions.iter().flat_map(|function| self.ops(function)).any(has_value)
    }

    /// Whether any function can call itself.
    pub fn is_recursive(&self) -> bool {
        !self.nesting.is_empty()
    }

    /// The most calls that are open between two that look at the stack, and the most values that the code of such makes.
    pub fn largest_level(&self) -> [usize; 2] {
        let mut callees = vec![Vec::new(); self.functions.len()];
        for (from, to) in self.calls().into_iter().filter(|call| !self.nesting.contains_key(call)) {
            callees[self.function_of[self.states[from].procedure].index()].push(self.function_of[to].index());
        }
        let most = |[a, b]: [usize; 2], [c, d]: [usize; 2]| [a.max(c), b.max(d)];
        let mut levels = vec![[0; 2]; callees.len()];
        for id in graph::components(&callees).concat() {
            let [calls, values] = callees[id].iter().map(|&to| levels[to]).fold([0; 2], most);
            let made =
                self.ops(&self.functions[Id::new(id)]).filter(|(_, op)| matches!(op.makes(), Some(Slot::Value(_))));
            levels[id] = [calls + 1, values + made.count()];
        }
        levels.into_iter().fold([0; 2], most)
    }

    /// Whether it builds any value from a place in the input.
    pub fn needs_markers(&self) -> bool {
        let mut ops = self.states.iter().flat_map(State::edges).flat_map(|edge| &edge.ops);
        ops.any(|op| matches!(op, Op::Build { markers, .. } if !markers.is_empty()))
    }

    /// The types of the lists that a function adds to.
    pub fn lists_pushed_to(&self, function: &Function) -> Vec<Slot> {
        let mut lists = Vec::new();
        for state in function.states.iter().map(|&id| &self.states[id]) {
            for edge in state.edges() {
                for op in &edge.ops {
                    if let Op::Build { build: Build::Push, values, .. } = op {
                        lists.push(state.slots_along(edge)[values[0].index()]);
                    }
                }
            }
        }
        lists
    }

    /// Whether a call from this state looks at the stack, and why.
    pub fn nesting(&self, from: StateId, callee: ProcedureId) -> Option<Nesting> {
        self.nesting.get(&(from, callee)).copied()
    }
}

/// Takes from an operation what only trees and recovery need, and returns whether anything is left.
fn for_values(op: &mut Op, grammar: &Grammar) -> bool {
    match op {
        Op::Tree(_) | Op::Hint(_) | Op::Build { build: Build::Catch { .. }, gives: None, .. } => return false,
        Op::Build { build: Build::Catch { .. }, markers, .. } => markers.clear(),
        Op::Build { build: Build::Action { action, link: false }, markers, .. }
            if !grammar.actions[*action].uses_span =>
        {
            markers.truncate(2 * grammar.actions[*action].spanned.len());
        }
        _ => {}
    }
    true
}

/// For each slot of an edge, whether the job needs it.
fn needed(edge: &Edge, held: usize, live: &IdVec<StateId, Vec<bool>>, job: Job) -> Vec<bool> {
    let mut needed = vec![false; held + edge.ops.iter().filter_map(Op::makes).count()];
    for op in edge.ops.iter().filter(|op| job.builds_values() || !matches!(op, Op::Build { .. })) {
        for slot in op.reads() {
            needed[slot.index()] = true;
        }
    }
    match &edge.next {
        Next::Goto { state, slots } => {
            slots.iter().zip(&live[*state]).for_each(|(slot, live)| needed[slot.index()] |= live)
        }
        Next::Return(slot) => slot.iter().filter(|_| job.builds_values()).for_each(|slot| needed[slot.index()] = true),
    }
    needed
}

/// Gives the slots that are left of each state.
fn drop_dead_slots(states: &mut IdVec<StateId, State>, job: Job) -> IdVec<StateId, Vec<usize>> {
    let mut live: IdVec<StateId, _> = states.iter().map(|state| vec![false; state.slots.len()]).collect();
    let mut sources: IdVec<StateId, _> = IdVec::filled(Vec::new(), states.len());
    for (id, state) in states.entries() {
        for next in state.successors() {
            sources[next].push(id);
        }
    }
    let mut work = states.ids().collect_vec();
    while let Some(id) = work.pop() {
        let mut grew = false;
        for edge in states[id].edges() {
            let needed = needed(edge, live[id].len(), &live, job);
            for (live, needed) in live[id].iter_mut().zip(needed) {
                grew |= needed && !std::mem::replace(live, true);
            }
        }
        work.extend(sources[id].iter().filter(|_| grew));
    }

    for id in states.ids() {
        for edge in states[id].edges_mut() {
            let mut kept = needed(edge, live[id].len(), &live, job);
            kept[..live[id].len()].copy_from_slice(&live[id]);
            let mut results = kept[live[id].len()..].iter();
            edge.ops.retain_mut(|op| {
                let is_needed = op.makes().is_some() && results.next() == Some(&true);
                match op {
                    Op::Here { .. } => return is_needed,
                    Op::Build { .. } if job == Job::Tree => return false,
                    Op::Shift { keep: ty, .. } | Op::Call { gives: ty, .. } | Op::Build { gives: ty, .. } => {
                        *ty = ty.filter(|_| is_needed);
                    }
                    Op::Tree(_) | Op::Hint(_) | Op::Enter(_) | Op::Exit | Op::Reread(_) => {}
                }
                true
            });
            let renumber =
                |slot: &mut SlotId| *slot = SlotId::new(kept[..slot.index()].iter().filter(|&&kept| kept).count());
            edge.ops.iter_mut().flat_map(Op::reads_mut).for_each(renumber);
            match &mut edge.next {
                Next::Goto { state, slots } => {
                    retain_live(slots, &live[*state]);
                    slots.iter_mut().for_each(renumber);
                }
                Next::Return(slot) => {
                    *slot = slot.filter(|_| job.builds_values());
                    slot.iter_mut().for_each(renumber);
                }
            }
        }
        retain_live(&mut states[id].slots, &live[id]);
    }
    live.iter().map(|live| (0..live.len()).filter(|&at| live[at]).collect_vec()).collect()
}

fn retain_live<T>(items: &mut Vec<T>, live: &[bool]) {
    let mut live = live.iter();
    items.retain(|_| live.next() == Some(&true));
}

/// Makes edges go straight past the states that do nothing.
fn skip_empty_states(states: &mut IdVec<StateId, State>) {
    let onward = |state: &State| match &state.choice {
        Choice::Arms(arms) if arms.len() == 1 && arms[0].edge.ops.is_empty() => Some(arms[0].edge.next.clone()),
        _ => None,
    };
    let onward: IdVec<StateId, _> = states.iter().map(onward).collect();
    for edge in states.iter_mut().flat_map(State::edges_mut) {
        while let Next::Goto { state, slots: held } = &edge.next
            && let Some(next) = &onward[*state]
        {
            edge.next = match next {
                Next::Goto { state, slots } => {
                    Next::Goto { state: *state, slots: slots.iter().map(|it| held[it.index()]).collect_vec() }
                }
                Next::Return(slot) => Next::Return(slot.map(|slot| held[slot.index()])),
            };
        }
    }
}
