//! Chooses where to cut a dominator tree, so that the code of each piece is short and shallow.

use crate::dominators::Dominators;
use ll1_decider::factored::{Edge, Next, Op, State};
use ll1_model::base::{CollectVec, Set, sort_by_key};

/// Parts are cut from a method that would be longer, if they have at least the lines after that.
const LINES: (usize, usize) = (200, 4);
/// The same for parts that only one place will call. The compiler inlines those again.
const LINES_AT_NO_COST: (usize, usize) = (56, 12);
/// The same for the levels of indentation.
const MAX_DEPTH: usize = 7;
/// How many states that several jumps lead to may follow one choice. Each takes a block.
const MAX_BLOCKS: usize = 3;

/// How much room some code takes, roughly.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub lines: usize,
    pub depth: usize,
}

impl Extent {
    const CALL: Self = Self { lines: 2, depth: 0 };

    /// That of a state's own code.
    pub fn of(state: &State) -> Self {
        let edges = state.edges();
        match state.only_edge() {
            Some(edge) => Self { lines: edge.ops.iter().filter(|op| takes_line(op)).count(), depth: 0 },
            None => Self {
                lines: edges.iter().map(|edge| arm_lines(edge)).sum(),
                depth: if edges.len() > 2 { 2 } else { 1 },
            },
        }
    }
}

/// About how many an arm takes. A jump that hands on many slots gives each a line.
pub fn arm_lines(edge: &Edge) -> usize {
    let slots = if let Next::Goto { slots, .. } = &edge.next { slots.len() } else { 0 };
    3 + edge.ops.iter().filter(|op| takes_line(op)).count() + if slots > 3 { slots } else { 0 }
}

fn takes_line(op: &Op) -> bool {
    !matches!(op, Op::Hint(_) | Op::Enter(_) | Op::Exit)
}

pub struct Tree {
    pub order: Vec<usize>,
    children: Vec<Vec<usize>>,
    /// Whether several jumps lead forward to a node, and whether any leads back to it.
    is_join: Vec<bool>,
    heads_loop: Vec<bool>,
    /// At most how many loops have several ways in.
    pub tangles: usize,
}

impl Tree {
    pub fn new(edges: &[Vec<usize>]) -> Self {
        let (dominators, mut jumps, mut tangled) = (Dominators::new(edges), vec![0_usize; edges.len()], Set::new());
        let (mut is_passed, mut heads_loop) = (vec![false; edges.len()], vec![false; edges.len()]);
        for &node in &dominators.order {
            is_passed[node] = true;
            for &to in &edges[node] {
                jumps[to] += usize::from(!is_passed[to]);
                heads_loop[to] |= is_passed[to];
                tangled.extend((is_passed[to] && !dominators.dominates(to, node)).then_some(to));
            }
        }
        let is_join = jumps.into_iter().map(|count| count > 1).collect_vec();
        Self { children: dominators.children(), order: dominators.order, is_join, heads_loop, tangles: tangled.len() }
    }

    pub fn subtree(&self, head: usize) -> Vec<usize> {
        let (mut nodes, mut at) = (vec![head], 0);
        while let Some(&node) = nodes.get(at) {
            nodes.extend(&self.children[node]);
            at += 1;
        }
        nodes
    }

    /// Marks the heads of parts, from the leaves up, and gives the extent of the largest that is left. Those that have to be tails
    /// get a second mark, if there can be any. `can_cut` is told whether the cut is worth a cost.
    pub fn cut(
        &self,
        own: &[Extent],
        is_head: &mut [bool],
        mut is_tail: Option<&mut [bool]>,
        can_cut: &dyn Fn(usize, bool) -> bool,
    ) -> Extent {
        let (mut extents, mut most) = (own.to_vec(), Extent::default());
        for &node in self.order.iter().rev() {
            let children = &self.children[node];
            let stays = |child: usize| is_tail.as_ref().is_none_or(|is_tail| !is_tail[child]);
            let mut joins = children.iter().copied().filter(|&child| self.is_join[child] && stays(child)).collect_vec();
            if let Some(is_tail) = &mut is_tail {
                joins
                    .split_off(MAX_BLOCKS.min(joins.len()))
                    .into_iter()
                    .for_each(|join| (is_head[join], is_tail[join]) = (true, true));
            }
            children.iter().filter(|&&child| is_head[child]).for_each(|&child| extents[child] = Extent::CALL);
            // A join lies in the blocks of the later ones, and any other child in the choice too.
            let around = 2 * usize::from(self.heads_loop[node]);
            let indent = |child| {
                around + joins.iter().rev().position(|&join| join == child).unwrap_or(joins.len() + own[node].depth)
            };
            let mut lines = own[node].lines + children.iter().map(|&child| extents[child].lines).sum::<usize>();
            let mut largest_first = children.clone();
            sort_by_key(&mut largest_first, |&child| std::cmp::Reverse(extents[child].lines));
            for child in largest_first.into_iter().filter(|_| node > 0 || children.len() > 1) {
                let Extent { lines: size, depth } = extents[child];
                let is_over = |(most, least)| lines > most && size >= least;
                let must = is_over(LINES) || (depth > 0 && indent(child) + depth > MAX_DEPTH);
                if (must || is_over(LINES_AT_NO_COST)) && can_cut(child, must) {
                    (is_head[child], extents[child], lines) = (true, Extent::CALL, lines + Extent::CALL.lines - size);
                }
            }
            let depth = children.iter().map(|&child| indent(child) + extents[child].depth).max();
            extents[node] = Extent { lines, depth: depth.unwrap_or(0).max(around + own[node].depth) };
            most = Extent { lines: most.lines.max(lines), depth: most.depth.max(extents[node].depth) };
        }
        most
    }
}
