//! Directed graphs, given as each node's successors. Nothing here recurses.

use super::{CollectVec, Id, IdSet};

/// The strongly connected components, each after all those that it reaches (Tarjan's algorithm).
pub fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // Zero until a node is met; then the least depth of `open` that it reaches.
    let mut low = vec![0; successors.len()];
    let (mut found, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..successors.len() {
        if low[root] != 0 {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        path.push((root, open.len(), 0));
        while let Some(&mut (node, depth, ref mut edge)) = path.last_mut() {
            match successors[node].get(*edge) {
                Some(&next) if low[next] == 0 => {
                    open.push(next);
                    low[next] = open.len();
                    path.push((next, open.len(), 0));
                }
                Some(&next) => {
                    low[node] = low[node].min(low[next]);
                    *edge += 1;
                }
                None => {
                    path.pop();
                    if low[node] == depth {
                        let members = open.split_off(depth - 1);
                        for &member in members.iter() {
                            low[member] = DONE;
                        }
                        found.push(members);
                    }
                }
            }
        }
    }
    found
}

/// The components that hold a cycle.
pub fn cycles(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut found = components(successors);
    found.retain(|component| is_cycle(component, successors));
    found
}

/// Whether a component holds a cycle, and is not just one node with no edge to itself.
pub fn is_cycle(component: &[usize], successors: &[Vec<usize>]) -> bool {
    component.len() > 1 || component.iter().any(|node| successors[*node].contains(node))
}

/// Grows each set to the least solution of `sets[node] ⊇ sets[successor]`, with one union for each edge.
pub fn solve_inclusions<I: Id>(sets: &mut [IdSet<I>], successors: &[Vec<usize>]) {
    for component in components(successors) {
        let mut all = IdSet::new();
        for &node in &component {
            all.add(&sets[node]);
            for &next in &successors[node] {
                all.add(&sets[next]);
            }
        }
        for &node in &component {
            sets[node].clone_from(&all);
        }
    }
}

/// For each node, whether it is one of `roots` or can be reached from one.
pub fn reachable(successors: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut seen = vec![false; successors.len()];
    let mut work = roots.collect_vec();
    while let Some(node) = work.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            work.extend(&successors[node]);
        }
    }
    seen
}

/// The graph with every edge turned around.
pub fn reversed(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, edges) in successors.iter().enumerate() {
        for &next in edges.iter() {
            predecessors[next].push(node);
        }
    }
    predecessors
}
