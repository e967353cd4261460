//! Cuts a long or deeply nested function into methods.
//!
//! A *part* is a subtree of the function's dominator tree, so it has one way in. It is of one of these kinds:
//!
//! ```text
//! let left = self.parse_expr_l_bracket(left)?;    a region, which comes back with the slots of the one state that it leads to
//! return self.parse_stmt_else(start);             a tail, which runs to the end of the rule
//! loop { next = match next { … } }                a trampoline, which calls the steps of a cycle one after another
//! ```
//!
//! Any number of places can call a tail, and need no block to leave for that. But a tail in a cycle would take stack for each
//! round. So each cycle counts as one node. Only regions are cut from it, or else it gets a trampoline.

use super::cutting::{Extent, Tree};
use ll1_decider::factored::{Next, State, StateId};
use ll1_model::base::{CollectVec, IdVec, Map, graph};

/// What may be left of a cycle without a trampoline.
const MAX_CYCLE: Extent = Extent { lines: 300, depth: 12 };

#[derive(Clone)]
pub enum Part {
    /// The function's own method, which starts at one of these states.
    Whole(Vec<StateId>),
    Tail(StateId),
    Region {
        entry: StateId,
        exit: StateId,
    },
    /// It is a tail too. Each of these states begins a step, and those follow it in this order.
    Trampoline(Vec<StateId>),
    /// It gives the step to take next. The part so many before it is its trampoline.
    Step {
        entry: StateId,
        distance: usize,
    },
}

impl Part {
    pub fn entries(&self) -> &[StateId] {
        match self {
            Self::Whole(entries) | Self::Trampoline(entries) => entries,
            Self::Tail(entry) | Self::Region { entry, .. } | Self::Step { entry, .. } => std::slice::from_ref(entry),
        }
    }
}

/// The parts of the function that starts at these states, each before those that it calls.
pub fn parts(states: &IdVec<StateId, State>, starts: Vec<StateId>) -> Vec<Part> {
    let whole = Subgraph::new(states, &starts, |_| true);
    let components = graph::components(&whole.edges).into_iter().rev().collect_vec();
    let mut component_of = vec![0; whole.edges.len()];
    for (at, members) in components.iter().enumerate() {
        members.iter().for_each(|&node| component_of[node] = at);
    }
    let component = |state: StateId| component_of[whole.nodes[&state]];
    let (mut edges, mut entries) = (vec![Vec::new(); components.len()], vec![Vec::new(); components.len()]);
    for (from, targets) in whole.edges.iter().enumerate() {
        for &to in targets.iter().filter(|&&to| component_of[to] != component_of[from]) {
            edges[component_of[from]].push(component_of[to]);
            entries[component_of[to]].push(whole.state(to));
        }
    }
    let entries = entries.into_iter().map(|states| states.into_iter().collect_sorted()).collect_vec();
    let cycle = |at: usize| Subgraph::new(states, &entries[at], |state| component(state) == at);

    // The regions of each component, unless it needs a trampoline.
    let (mut extents, mut regions) = (vec![Extent::default()], vec![Some(Vec::new())]);
    for (at, members) in components.iter().enumerate().skip(1) {
        let (extent, cut) = match graph::is_cycle(members, &whole.edges) {
            true => cycle(at).cut_regions().unzip(),
            false => (Some(Extent::of(&states[whole.state(members[0])])), Some(Vec::new())),
        };
        extents.push(extent.unwrap_or_default());
        regions.push(cut);
    }
    let mut is_tail = regions.iter().map(Option::is_none).collect_vec();
    (0..edges.len()).filter(|&at| regions[at].is_none()).flat_map(|at| &edges[at]).for_each(|&to| is_tail[to] = true);
    let (tree, mut is_head) = (Tree::new(&edges), is_tail.clone());
    let exits_of =
        |head| whole.exits(&tree.subtree(head).into_iter().flat_map(|at| &components[at]).copied().collect_vec());
    let is_free = |head: usize| entries[head].len() == 1 && exits_of(head).len() == 1;
    tree.cut(&extents, &mut is_head, Some(&mut is_tail), &|head, must| must || is_free(head));

    // What is no region is a tail, and so is all that a tail leads to.
    let (mut exits, mut has_changed) = (Map::new(), true);
    while std::mem::take(&mut has_changed) {
        for head in 1..edges.len() {
            if !is_head[head] {
                continue;
            }
            let exits: &Vec<_> = exits.entry(head).or_insert_with(|| exits_of(head));
            regions[head].take_if(|_| entries[head].len() > 1);
            let onward = if regions[head].is_none() { &edges[head][..] } else { &[] };
            if is_tail[head] || !onward.is_empty() || !matches!(exits[..], [Some(only)] if !is_tail[component(only)]) {
                for at in
                    exits.iter().flatten().map(|&state| component(state)).chain(onward.iter().copied()).chain([head])
                {
                    has_changed |= !is_tail[at];
                    (is_head[at], is_tail[at]) = (true, true);
                }
            }
        }
    }

    let mut parts = vec![Part::Whole(starts)];
    for (at, regions) in regions.into_iter().enumerate().skip(1) {
        let (entry, exit) = (entries[at][0], exits.get(&at).and_then(|exits| *exits.first()?));
        parts.extend((is_head[at] && regions.is_some()).then(|| match exit.filter(|_| !is_tail[at]) {
            Some(exit) => Part::Region { entry, exit },
            None => Part::Tail(entry),
        }));
        parts.extend(regions.unwrap_or_else(|| cycle(at).trampoline()));
    }
    parts
}

/// Some states as a graph, whose node 0 leads to those at which it is entered.
struct Subgraph<'s> {
    states: &'s IdVec<StateId, State>,
    nodes: Map<StateId, usize>,
    edges: Vec<Vec<usize>>,
}

impl<'s> Subgraph<'s> {
    fn new(states: &'s IdVec<StateId, State>, entries: &[StateId], is_member: impl Fn(StateId) -> bool) -> Self {
        let (mut nodes, mut edges, mut targets) = (Map::new(), Vec::new(), entries.to_vec());
        loop {
            let node = |state| {
                let new = nodes.len() + 1;
                *nodes.entry(state).or_insert(new)
            };
            edges.push(targets.into_iter().filter(|&state| is_member(state)).map(node).collect_vec());
            let Some(&(next, _)) = nodes.entries().get(edges.len() - 1) else { return Self { states, nodes, edges } };
            targets = states[next].successors().collect_vec();
        }
    }

    fn state(&self, node: usize) -> StateId {
        self.nodes.entries()[node - 1].0
    }

    fn extents(&self) -> Vec<Extent> {
        std::iter::once(Extent::default())
            .chain(self.nodes.keys().map(|&id| Extent::of(&self.states[id])))
            .collect_vec()
    }

    /// The states that some nodes lead to, and none if they return.
    fn exits(&self, nodes: &[usize]) -> Vec<Option<StateId>> {
        let inside = nodes.iter().map(|&node| self.state(node)).collect_sorted();
        let exit = |next: &Next| match *next {
            Next::Goto { state, .. } => inside.binary_search(&state).is_err().then_some(Some(state)),
            Next::Return(_) => Some(None),
        };
        inside.iter().flat_map(|&id| self.states[id].edges()).filter_map(|edge| exit(&edge.next)).collect_sorted()
    }

    /// The extent of a cycle without some regions, and those. Gives nothing if too much is left.
    fn cut_regions(&self) -> Option<(Extent, Vec<Part>)> {
        let (tree, mut is_head) = (Tree::new(&self.edges), vec![false; self.edges.len()]);
        let exit = |head| if let [Some(exit)] = self.exits(&tree.subtree(head))[..] { Some(exit) } else { None };
        let Extent { lines, depth } = tree.cut(&self.extents(), &mut is_head, None, &|head, _| exit(head).is_some());
        let region = |&head: &usize| Some(Part::Region { entry: self.state(head), exit: exit(head)? });
        let regions = tree.order.iter().filter(|&&node| is_head[node]).filter_map(region).collect_vec();
        let depth = depth + 3 * tree.tangles;
        (lines <= MAX_CYCLE.lines && depth <= MAX_CYCLE.depth).then_some((Extent { lines, depth }, regions))
    }

    /// A trampoline, a step for each place at which ways meet, and more for those that would be too large.
    fn trampoline(&self) -> Vec<Part> {
        let sources = graph::reversed(&self.edges);
        let meets = |&node: &usize| {
            sources[node].contains(&0) || sources[node].iter().filter(|&&from| from != node).count() > 1
        };
        let heads = (1..self.edges.len()).filter(meets).collect_vec();
        let within = |(node, targets): (usize, &Vec<usize>)| match node {
            0 => heads.clone(),
            _ => targets.iter().copied().filter(|to| heads.binary_search(to).is_err()).collect_vec(),
        };
        let (tree, mut is_head) =
            (Tree::new(&self.edges.iter().enumerate().map(within).collect_vec()), vec![false; self.edges.len()]);
        tree.cut(&self.extents(), &mut is_head, None, &|node, _| heads.binary_search(&node).is_err());
        let steps = heads.iter().chain(tree.order.iter().filter(|&&node| is_head[node]));
        let steps = (1..).zip(steps).map(|(distance, &node)| Part::Step { entry: self.state(node), distance });
        std::iter::once(Part::Trampoline(heads.iter().map(|&node| self.state(node)).collect_vec()))
            .chain(steps)
            .collect_vec()
    }
}
