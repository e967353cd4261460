//! Finds a graph's loops, and where each node has to stand.

use crate::dominators::Dominators;
use ll1_model::base::{CollectVec, graph, sort};

/// Each way out of a loop takes a block around it. Past so many, those with one jump are written at that jump.
const MAX_EXITS: usize = 2;

pub struct Shape {
    /// The graph's own nodes come first, and then the dispatchers.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Default)]
pub struct Node {
    /// Jumps to it go by way of this node, which heads a loop with several ways in.
    pub dispatcher: Option<usize>,
    /// For a dispatcher, where it leads.
    pub ways: Vec<usize>,
    pub heads_loop: bool,
    /// It follows a block, and is not written at a jump.
    pub follows: bool,
    /// The nodes that follow blocks around its code, and those that follow blocks around its loop, innermost first.
    pub inside: Vec<usize>,
    pub after_loop: Vec<usize>,
    /// The head of the innermost loop around it, not counting its own.
    outer_loop: Option<usize>,
}

impl Shape {
    pub fn new(mut successors: Vec<Vec<usize>>) -> Self {
        let reached = graph::reachable(&successors, [0]);
        for (edges, _) in successors.iter_mut().zip(&reached).filter(|(_, reached)| !**reached) {
            edges.clear();
        }
        let mut shape = Self { nodes: vec![Node::default(); successors.len()] };
        shape.find_loops(&successors);
        let edges = (0..shape.nodes.len()).map(|node| match successors.get(node) {
            Some(edges) => {
                edges.iter().map(|&to| shape.target(to)).filter(|&to| !shape.is_within(node, to)).collect_vec()
            }
            None => shape.nodes[node].ways.clone(),
        });
        shape.place(&edges.collect_vec());
        shape
    }

    /// Where a jump to a node really goes.
    pub fn target(&self, node: usize) -> usize {
        self.nodes[node].dispatcher.unwrap_or(node)
    }

    /// The heads of the loops that a node is in, innermost first.
    fn loops(&self, node: usize) -> impl Iterator<Item = usize> {
        let innermost = if self.nodes[node].heads_loop { Some(node) } else { self.nodes[node].outer_loop };
        std::iter::successors(innermost, |&head| self.nodes[head].outer_loop)
    }

    fn is_within(&self, node: usize, head: usize) -> bool {
        self.nodes[head].heads_loop && self.loops(node).any(|other| other == head)
    }

    /// Each cycle is a loop. Without the jumps to its ways in, the cycles that remain are the loops within it.
    fn find_loops(&mut self, successors: &[Vec<usize>]) {
        let predecessors = graph::reversed(successors);
        let mut is_way_in = vec![false; successors.len()];
        let mut regions = vec![(0..successors.len()).collect_vec()];
        while let Some(region) = regions.pop() {
            let local = |node: &usize| region.binary_search(node).ok().filter(|_| !is_way_in[*node]);
            let edges: Vec<Vec<_>> =
                region.iter().map(|&node| successors[node].iter().filter_map(local).collect_vec()).collect_vec();
            for component in graph::cycles(&edges) {
                let mut members = component.into_iter().map(|at| region[at]).collect_vec();
                sort(&mut members);
                let is_entered = |&node: &usize| {
                    node == 0 || predecessors[node].iter().any(|from| members.binary_search(from).is_err())
                };
                let ways = members.iter().copied().filter(is_entered).collect_vec();
                for &way in ways.iter() {
                    is_way_in[way] = true;
                }
                let head = if let [only] = ways[..] { only } else { self.nodes.len() };
                if ways.len() > 1 {
                    for &way in ways.iter() {
                        self.nodes[way].dispatcher = Some(head);
                    }
                    self.nodes.push(Node { outer_loop: self.nodes[ways[0]].outer_loop, ways, ..Node::default() });
                }
                self.nodes[head].heads_loop = true;
                members
                    .iter()
                    .filter(|&&member| member != head)
                    .for_each(|&member| self.nodes[member].outer_loop = Some(head));
                regions.push(members);
            }
        }
    }

    /// Hangs each node that must follow a block on its nearest dominator. `edges` has no cycle.
    fn place(&mut self, edges: &[Vec<usize>]) {
        let (Dominators { order, parent }, predecessors) = (Dominators::new(edges), graph::reversed(edges));
        for (node, nearest) in order.into_iter().skip(1).map(|node| (node, parent[node])) {
            match self.loops(nearest).take_while(|&head| !self.is_within(node, head)).last() {
                Some(left) if predecessors[node].len() > 1 || self.nodes[left].after_loop.len() < MAX_EXITS => {
                    self.nodes[left].after_loop.push(node);
                }
                None if predecessors[node].len() > 1 => self.nodes[nearest].inside.push(node),
                _ => continue,
            }
            self.nodes[node].follows = true;
        }
    }
}
