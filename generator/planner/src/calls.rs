//! Decides which calls are jumps, which count toward the depth limit, and which functions to inline.

use ll1_decider::factored::{Edge, Next, Op, Procedure, ProcedureId, State, StateId};
use ll1_model::base::{CollectVec, Id, IdVec, Set, graph, id, sort};

id! {
    /// What takes one frame of the stack.
    FunctionId
}

/// How much code inlining one function may add, in operations.
const INLINE_BUDGET: usize = 80;

/// One procedure, or several that end by calling one another. Those calls are jumps, so they take no stack.
#[derive(Clone, Debug)]
pub struct Function {
    pub procedures: Vec<ProcedureId>,
    /// Those that can be reached.
    pub states: Vec<StateId>,
    /// It has no loop and is small, so a call would cost more than its work.
    pub inline: bool,
    /// Whether it needs to know the power that its caller asked for.
    pub climbs: bool,
}

pub(super) fn form_functions(
    procedures: &IdVec<ProcedureId, Procedure>,
    states: &mut IdVec<StateId, State>,
) -> (IdVec<FunctionId, Function>, IdVec<ProcedureId, FunctionId>) {
    let tail_call = |edge: &Edge| match (edge.ops.last(), &edge.next) {
        (Some(&Op::Call { procedure, power: 0, .. }), Next::Return(None)) if procedures[procedure].gives.is_none() => {
            Some(procedure)
        }
        _ => None,
    };
    let mut tail_calls = vec![Vec::new(); procedures.len()];
    for state in states.iter() {
        tail_calls[state.procedure.index()].extend(state.edges().into_iter().filter_map(tail_call).map(Id::index));
    }
    let mut groups = graph::components(&tail_calls);
    for group in groups.iter_mut() {
        sort(group);
    }
    sort(&mut groups);
    let (mut functions, mut function_of) = (IdVec::new(), IdVec::filled(FunctionId(0), procedures.len()));
    for group in groups {
        let procedures = group.into_iter().map(ProcedureId::new).collect_vec();
        for &id in procedures.iter() {
            function_of[id] = FunctionId::new(functions.len());
        }
        functions.push(Function { procedures, states: Vec::new(), inline: false, climbs: false });
    }
    for state in states.iter_mut() {
        let own = function_of[state.procedure];
        for edge in state.edges_mut() {
            if let Some(callee) = tail_call(edge).filter(|&callee| function_of[callee] == own) {
                edge.ops.pop();
                edge.next = Next::Goto { state: procedures[callee].start, slots: Vec::new() };
            }
        }
    }
    let reached = graph::reachable(&State::graph(states), procedures.iter().map(|procedure| procedure.start.index()));
    for (id, state) in states.entries().filter(|(id, _)| reached[id.index()]) {
        let function = &mut functions[function_of[state.procedure]];
        function.states.push(id);
        function.climbs |= state.climbs();
    }
    (functions, function_of)
}

/// Chooses the functions to inline, and returns the calls that count toward the depth limit.
///
/// A depth-first search meets every cycle along one edge back, and those edges count. It starts from the functions
/// with loops, which hold the brackets of most grammars, so that the small ones between them can be inlined.
pub(super) fn choose_nesting(
    states: &IdVec<StateId, State>,
    functions: &mut IdVec<FunctionId, Function>,
    function_of: &IdVec<ProcedureId, FunctionId>,
) -> Set<(FunctionId, FunctionId)> {
    let graph = State::graph(states);
    let mut has_loop = vec![false; functions.len()];
    for component in graph::cycles(&graph) {
        has_loop[function_of[states[StateId::new(component[0])].procedure].index()] = true;
    }
    let ops = |function: &Function| {
        let edges = function.states.iter().flat_map(|&id| states[id].edges());
        edges.flat_map(|edge| &edge.ops).filter(|op| !matches!(op, Op::Hint(_))).collect_vec()
    };
    let callee = |op: &Op| match *op {
        Op::Call { procedure, .. } => Some(function_of[procedure].index()),
        _ => None,
    };
    let calls: Vec<Vec<_>> =
        functions.iter().map(|it| ops(it).into_iter().filter_map(callee).collect_vec()).collect_vec();
    let mut size = functions.iter().map(|function| ops(function).len()).collect_vec();
    let callers = graph::reversed(&calls);

    // Callees first, among the functions with no loop. One in a cycle of those stays a function.
    let among_plain: Vec<Vec<_>> =
        calls.iter().map(|it| it.iter().copied().filter(|&to| !has_loop[to]).collect_vec()).collect_vec();
    let mut inline = vec![false; calls.len()];
    for component in graph::components(&among_plain).iter().filter(|it| !graph::is_cycle(it, &among_plain)) {
        let id = component[0];
        size[id] += calls[id].iter().filter(|&&to| inline[to]).map(|&to| size[to]).sum::<usize>();
        inline[id] = !has_loop[id] && size[id] * callers[id].len().max(1) <= INLINE_BUDGET;
    }

    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        New,
        Open,
        Done,
    }
    let mut nesting = Set::new();
    let mut visit = vec![Visit::New; calls.len()];
    for root in (0..calls.len()).filter(|&id| !inline[id]) {
        let mut path = (visit[root] == Visit::New).then_some((root, 0)).collect_vec();
        while let Some((id, edge)) = path.pop() {
            visit[id] = Visit::Open;
            let Some(&to) = calls[id].get(edge) else {
                visit[id] = Visit::Done;
                continue;
            };
            path.push((id, edge + 1));
            // Each cycle through an inlined function leaves it for one that is not, and counts there.
            if inline[to] {
                continue;
            }
            match visit[to] {
                Visit::New => path.push((to, 0)),
                Visit::Open => _ = nesting.insert((FunctionId::new(id), FunctionId::new(to))),
                Visit::Done => {}
            }
        }
    }
    for component in graph::components(&calls).iter().filter(|it| it.len() > 1) {
        let members: ll1_model::base::IdSet<FunctionId> = component.iter().map(|&id| Id::new(id)).collect();
        for &id in component.iter().filter(|&&id| inline[id]) {
            let callees = calls[id].iter().filter(|&&to| !inline[to]).map(|&to| FunctionId::new(to));
            nesting.extend(callees.filter(|&to| members.contains(to)).map(|to| (FunctionId::new(id), to)));
        }
    }
    for (function, inline) in functions.iter_mut().zip(inline) {
        function.inline = inline;
    }
    nesting
}
