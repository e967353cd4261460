//! The dominator tree of a graph that starts at node 0, by the iteration of Cooper, Harvey and Kennedy.

use ll1_model::base::graph;

pub struct Dominators {
    /// The nodes that can be reached, in reverse postorder. Each comes after its dominators.
    pub order: Vec<usize>,
    /// The nearest dominator of each, which for node 0 is itself.
    pub parent: Vec<usize>,
}

impl Dominators {
    pub fn new(successors: &[Vec<usize>]) -> Self {
        let (order, predecessors) = (reverse_postorder(successors), graph::reversed(successors));
        let (mut rank, mut parent) = (vec![0; successors.len()], vec![None; successors.len()]);
        order.iter().enumerate().for_each(|(at, &node)| rank[node] = at);
        parent[0] = Some(0);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &node in &order[1..] {
                let meet = |mut a: usize, mut b: usize| {
                    while a != b {
                        let lower = if rank[a] > rank[b] { &mut a } else { &mut b };
                        *lower = parent[*lower].unwrap_or(0);
                    }
                    a
                };
                let nearest = predecessors[node].iter().copied().filter(|&from| parent[from].is_some()).reduce(meet);
                has_changed |= std::mem::replace(&mut parent[node], nearest) != nearest;
            }
        }
        Self { order, parent: parent.into_iter().map(|node| node.unwrap_or(0)).collect() }
    }

    pub fn dominates(&self, above: usize, node: usize) -> bool {
        std::iter::successors(Some(node), |&node| (node != 0).then(|| self.parent[node])).any(|node| node == above)
    }

    /// The nodes that each is the nearest dominator of, in order.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.parent.len()];
        self.order[1..].iter().for_each(|&node| children[self.parent[node]].push(node));
        children
    }
}

fn reverse_postorder(successors: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut path, mut is_seen) =
        (Vec::new(), vec![(0, successors[0].len())], vec![false; successors.len()]);
    is_seen[0] = true;
    // From the last edge, so that the nodes come in the order of the edges.
    while let Some((node, edges)) = path.pop() {
        let Some(edge) = edges.checked_sub(1) else {
            order.push(node);
            continue;
        };
        let next = successors[node][edge];
        path.push((node, edge));
        path.extend((!std::mem::replace(&mut is_seen[next], true)).then(|| (next, successors[next].len())));
    }
    order.reverse();
    order
}
