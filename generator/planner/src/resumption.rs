//! Where descent code and the machine can take over from one another: see the runtime's
//! `parse/loops`.
//!
//! Descent code stops at an error, and the machine cannot see its stack. So that the machine need not read a long input
//! again, the code notes a checkpoint now and then at the head of a loop:
//!
//! ```text
//! list = "[" • list* "]";
//! ```
//!
//! At `•` that has the machine's address for the same state, and the one marker that the machine would hold there: the
//! start of the node. `list` is called in a loop, so it is also a target, which the machine hands back to the code for
//! trees once the error is repaired.

use super::Program;
use ll1_decider::factored::{Choice, Edge, Next, Op, ProcedureId, Slot, StateId, TreeEffect, TreeOp};
use ll1_model::base::{CollectVec, Id, IdSet, IdVec, Map, graph};
use ll1_model::grammar::{Grammar, GuardKind};

#[derive(Default)]
pub struct Resumption {
    /// The heads of the loops at which a long call notes its state, in the code for values and in that for trees.
    pub value_loops: Map<StateId, Loop>,
    pub tree_loops: Map<StateId, Loop>,
    /// The procedures that loops call, by their rising addresses. The machine leaves those to the code for trees, if it
    /// can hand back to that at all.
    pub targets: Option<Vec<(u32, ProcedureId)>>,
}

pub struct Loop {
    pub address: u32,
    /// Where it leads, if only one way goes round again and the next token alone chooses that. Only that way then notes
    /// checkpoints, so a list of one item pays for none.
    pub onward: Option<StateId>,
    /// Whether it may read the first token of a procedure that ends with a keyword. A message names that token.
    pub needs_opener: bool,
    /// For each marker that the machine holds here, the slot that has it, unless no tree depends on it.
    pub markers: Vec<Option<usize>>,
}

/// Where the parts of a program lie in the machine's code.
pub struct Addresses {
    pub states: IdVec<StateId, u32>,
    pub procedures: IdVec<ProcedureId, u32>,
}

impl Resumption {
    /// `machine` is the program that the machine runs, which may do more than build the `tree`.
    pub(super) fn new(grammar: &Grammar, [values, tree, machine]: [&Program; 3], addresses: &Addresses) -> Self {
        if grammar.header.outputs.first_error {
            return Self::default();
        }
        let (heads, called) = loop_heads(tree);
        let loops = |program: &Program| {
            let mut surveyed = IdVec::filled(None, program.functions.len());
            let noted = heads.iter().filter_map(|&(head, ref members)| {
                let function = program.function_of[program.states[head].procedure];
                let states = &program.functions[function].states;
                // A call that is a jump in only one of the programs would leave their stacks unlike.
                let calls = |program: &Program, id| ops_of(program, id).filter_map(callee).count();
                let (is_alike, needs_opener) = *surveyed[function].get_or_insert_with(|| {
                    let is_alike = states.iter().all(|&id| calls(program, id) == calls(machine, id));
                    (is_alike, needs_opener(grammar, program, states))
                });
                let markers = if program.job.builds_tree() { markers(tree, machine, head) } else { Vec::new() };
                let onward = only_way_round(program, head, members);
                (is_alike && states.binary_search(&head).is_ok())
                    .then(|| (head, Loop { address: addresses.states[head], onward, needs_opener, markers }))
            });
            noted.collect()
        };
        // A condition needs the grammar's parameters, which the machine and generated code cannot both hold.
        if grammar.reached_guards().any(|guard| matches!(guard.kind, GuardKind::Condition(_))) {
            return Self { value_loops: loops(values), ..Self::default() };
        }
        let targets = called.iter().map(|id| (addresses.procedures[id], id)).collect_sorted();
        Self { value_loops: loops(values), tree_loops: loops(tree), targets: Some(targets) }
    }
}

/// A state at which cycles are broken, and all the states of those.
type Head = (StateId, IdSet<StateId>);

/// A head for each cycle, and the procedures that the cycles call.
fn loop_heads(tree: &Program) -> (Vec<Head>, IdSet<ProcedureId>) {
    // Chains of operators are short, and every operand would pay for their notes.
    let onward = |id| tree.states[id].edges().into_iter().filter(|edge| !is_link(edge)).filter_map(target);
    let mut unsearched = tree.states.ids().map(|id| onward(id).map(Id::index).collect_vec()).collect_vec();
    let (mut heads, mut called) = (Vec::new(), IdSet::new());
    while let cycles @ [_, ..] = &graph::cycles(&unsearched)[..] {
        for cycle in cycles {
            let members: IdSet<_> = cycle.iter().copied().map(StateId::new).collect();
            let Some(head) = members.iter().max_by_key(|&id| tree.states[id].edges().len()) else { continue };
            unsearched[head.index()].clear();
            called.extend(ops_within(tree, &members).filter_map(callee));
            heads.push((head, members));
        }
    }
    (heads, called)
}

/// See [`Loop::onward`].
fn only_way_round(program: &Program, head: StateId, members: &IdSet<StateId>) -> Option<StateId> {
    let Choice::Arms(arms) = &program.states[head].choice else { return None };
    let mut onward = arms.iter().filter_map(|arm| target(&arm.edge)).filter(|&to| members.contains(to));
    onward.next().filter(|_| onward.next().is_none())
}

fn target(edge: &Edge) -> Option<StateId> {
    if let Next::Goto { state, .. } = edge.next { Some(state) } else { None }
}

fn callee(op: &Op) -> Option<ProcedureId> {
    if let Op::Call { procedure, .. } = *op { Some(procedure) } else { None }
}

fn ops_of(program: &Program, state: StateId) -> impl Iterator<Item = &Op> {
    program.states[state].edges().into_iter().flat_map(|edge| &edge.ops)
}

/// The operations on the edges among some states.
fn ops_within<'p>(program: &'p Program, states: &'p IdSet<StateId>) -> impl Iterator<Item = &'p Op> {
    let edges = states.iter().flat_map(|id| program.states[id].edges());
    edges.filter(|edge| target(edge).is_some_and(|to| states.contains(to))).flat_map(|edge| &edge.ops)
}

/// Whether an edge closes a node, and goes on to make a larger one that starts at the same place.
fn is_link(edge: &Edge) -> bool {
    let Next::Goto { slots, .. } = &edge.next else { return false };
    edge.ops.iter().any(|op| {
        matches!(op, Op::Tree(TreeOp { effect: TreeEffect::Close(_), from, .. }) if from.slot.is_some_and(|it| slots.contains(&it)))
    })
}

/// Whether the function with these states reads a token in a loop, and may end with a keyword.
fn needs_opener(grammar: &Grammar, program: &Program, states: &[StateId]) -> bool {
    let is_keyword = |op: &Op| {
        matches!(op, Op::Shift { token, .. }
            if grammar.tokens[*token].literal.as_ref().is_some_and(|text| text.contains(char::is_alphanumeric)))
    };
    let may_end = |edge: &Edge| {
        target(edge).is_none_or(|to| matches!(&program.states[to].choice, Choice::Arms(arms) if arms.len() == 1))
    };
    let mut edges = states.iter().flat_map(|&id| program.states[id].edges());
    let local =
        |id: StateId| program.states[id].successors().filter_map(|to| states.binary_search(&to).ok()).collect_vec();
    edges.any(|edge| may_end(edge) && edge.ops.iter().any(is_keyword))
        && graph::cycles(&states.iter().copied().map(local).collect_vec()).iter().any(|cycle| {
            ops_within(program, &cycle.iter().map(|&at| states[at]).collect()).any(|op| matches!(op, Op::Shift { .. }))
        })
}

fn markers(tree: &Program, machine: &Program, state: StateId) -> Vec<Option<usize>> {
    let held =
        machine.origins[state].iter().zip(&machine.states[state].slots).filter(|(_, slot)| **slot == Slot::Marker);
    held.map(|(origin, _)| tree.origins[state].iter().position(|other| other == origin)).collect_vec()
}
