//! Cuts the code of a DFA into functions that fit on a screen.
//!
//! Each first byte gets a function, and so does each state at which several ways meet. The others are written where the
//! one edge to them is. A function ends by calling the next, and since no call may recur, a loop of states stays in one.
//!
//! ```text
//! scan_main:      `0` → scan_zero, `1`…`9` → scan_int
//! scan_zero:      `x` and hex digits, or `.` → scan_float
//! scan_int:       digits, and then `.` → scan_float
//! ```
//!
//! If all that can follow fits one function, it stays in one, even where ways meet.

use super::scan_states::{ByteSet, ScanStates};
use ll1_lexer::DfaStateId;
use ll1_model::base::{CollectVec, Id, IdVec, graph, id};

/// About so many lines make a function full.
const MAX_LINES: usize = 80;
/// How many blocks may stand around the code of a state.
const MAX_DEPTH: usize = 9;
/// The most lines that inlining a function at all of its calls may add.
const MAX_COPIED_LINES: usize = 150;

id! {
    /// A function of a scanner.
    ScanFunctionId
}

/// How a function finds its first state.
pub enum Entrance {
    State(DfaStateId),
    /// By the first byte of a direct token.
    FirstByte(Vec<(ByteSet, DfaStateId)>),
    /// By its number among these. The function is a loop, which comes back to that choice.
    Numbered(Vec<DfaStateId>),
}

impl Entrance {
    /// Those that it may lead to.
    pub fn states(&self) -> Vec<DfaStateId> {
        match self {
            Self::State(state) => vec![*state],
            Self::FirstByte(starts) => starts.iter().map(|&(_, state)| state).collect_vec(),
            Self::Numbered(states) => states.clone(),
        }
    }
}

/// Which calls of a function get a copy of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inline {
    All,
    /// Only those from the first start, which most tokens take.
    From(ScanFunctionId),
    None,
}

pub struct ScanFunction {
    pub entrance: Entrance,
    pub states: Vec<DfaStateId>,
    pub inline: Inline,
}

pub struct ScanFunctions {
    /// Each comes before those that it calls.
    pub all: IdVec<ScanFunctionId, ScanFunction>,
    /// Where each state is written, unless it is final or is not reached.
    pub owners: IdVec<DfaStateId, Option<ScanFunctionId>>,
}

/// Where a scanner begins.
pub enum ScanStart<'a> {
    /// In any of these states, each of which gets a function.
    States(&'a [DfaStateId]),
    /// After one of these bytes. Function 0 chooses among them.
    FirstByte(Vec<(ByteSet, DfaStateId)>),
}

/// What is known of a function while it is filled.
struct Filling {
    lines: usize,
    /// Whether all that it leads to would fit.
    is_small: bool,
    /// The depth of its deepest state, and how many blocks for ways that meet may add to that.
    depth: usize,
    blocks: usize,
}

/// The nodes are the states, and then one for what comes before the start.
struct Cutter<'a> {
    states: &'a ScanStates,
    edges: Vec<Vec<usize>>,
    sources: Vec<Vec<usize>>,
    owners: Vec<Option<ScanFunctionId>>,
    depths: Vec<usize>,
    /// Whether a node keeps what follows it out of its function, unless that is small: it is a start, or is on a loop.
    ends_function: Vec<bool>,
    functions: IdVec<ScanFunctionId, ScanFunction>,
    fillings: IdVec<ScanFunctionId, Filling>,
}

impl ScanFunctions {
    /// A state that `is_final` needs no code of its own: each edge to it just returns.
    pub fn new(states: &ScanStates, start: ScanStart, is_final: &dyn Fn(DfaStateId) -> bool) -> Self {
        let before = states.exits.len();
        let targets = |go: &[(ByteSet, DfaStateId)]| go.iter().map(|&(_, to)| to).collect_vec();
        let firsts = match &start {
            ScanStart::States(states) => states.iter().copied().collect_sorted(),
            ScanStart::FirstByte(starts) => targets(starts),
        };
        let (mut edges, mut work) = (vec![Vec::new(); before + 1], vec![(before, firsts)]);
        let mut is_reached = vec![false; before];
        while let Some((node, next)) = work.pop() {
            for to in next.into_iter().rev().filter(|&to| !is_final(to)) {
                edges[node].push(to.index());
                if !std::mem::replace(&mut is_reached[to.index()], true) {
                    work.push((to.index(), targets(&states.exits[to].go)));
                }
            }
        }
        let mut cutter = Cutter {
            states,
            sources: graph::reversed(&edges),
            edges,
            owners: vec![None; before + 1],
            depths: vec![0; before + 1],
            ends_function: vec![false; before + 1],
            functions: IdVec::new(),
            fillings: IdVec::new(),
        };
        match start {
            ScanStart::States(_) => cutter.edges[before].iter().for_each(|&node| cutter.ends_function[node] = true),
            ScanStart::FirstByte(starts) => {
                cutter.owners[before] = Some(cutter.open(Entrance::FirstByte(starts), before))
            }
        }
        for component in graph::components(&cutter.edges).into_iter().rev() {
            if is_reached.get(component[0]) == Some(&true) {
                cutter.place(&component);
            }
        }
        cutter.choose_inlined(cutter.edges[before].last().and_then(|&first| cutter.owners[first]));
        cutter.owners.pop();
        Self { all: cutter.functions, owners: cutter.owners.into() }
    }
}

impl Cutter<'_> {
    fn lines(&self, nodes: impl Iterator<Item = usize>) -> usize {
        nodes.filter_map(|node| self.states.lines.get(node)).sum()
    }

    /// The depth of what is written at an edge from a node. If that is its only way on, it comes after the `match`.
    fn depth_after(&self, node: usize) -> usize {
        self.depths[node] + if self.edges[node].len() > 1 { 2 } else { 0 }
    }

    fn open(&mut self, entrance: Entrance, first: usize) -> ScanFunctionId {
        let is_reached = graph::reachable(&self.edges, [first]);
        let is_small = self.lines((0..self.edges.len()).filter(|&node| is_reached[node])) <= MAX_LINES
            && !matches!(entrance, Entrance::Numbered(_));
        self.fillings.push(Filling { lines: 0, is_small, depth: 0, blocks: 0 });
        self.functions.push(ScanFunction { entrance, states: Vec::new(), inline: Inline::All })
    }

    /// Gives a function to one state, or to all those of a loop. Whatever leads to them has one already.
    fn place(&mut self, members: &[usize]) {
        let (heads, is_loop) = (self.heads(members), members.len() > 1);
        let (owner, base) = match heads[..] {
            [head] => self.join(head, members).unwrap_or_else(|| (self.open(Entrance::State(Id::new(head)), head), 0)),
            _ => (self.open(Entrance::Numbered(heads.iter().map(|&head| Id::new(head)).collect_vec()), heads[0]), 0),
        };
        self.fillings[owner].lines += self.lines(members.iter().copied());
        for &node in members {
            self.owners[node] = Some(owner);
            self.depths[node] += base;
            self.ends_function[node] |= is_loop;
            self.fillings[owner].depth = self.fillings[owner].depth.max(self.depths[node]);
            self.functions[owner].states.push(Id::new(node));
        }
    }

    /// The members that cannot be written at an edge from another: those that are entered from outside, or in several
    /// ways, or that would lie too deep. This also finds the depth of each, within a loop of its own.
    fn heads(&mut self, members: &[usize]) -> Vec<usize> {
        let is_head = |node: &usize| !matches!(self.sources[*node][..], [only] if members.contains(&only));
        let mut heads = members.iter().copied().filter(is_head).collect_sorted();
        // A numbered loop takes a `loop`, a `match` and an arm.
        let mut work = heads.iter().map(|&head| (head, if members.len() > 1 { 3 } else { 0 })).collect_vec();
        while let Some((node, depth)) = work.pop() {
            self.depths[node] = depth;
            for &next in self.edges[node].iter().filter(|next| members.contains(next)) {
                match self.depth_after(node) {
                    _ if heads.contains(&next) => {}
                    depth if depth <= MAX_DEPTH => work.push((next, depth)),
                    _ => {
                        heads.push(next);
                        work.push((next, 3));
                    }
                }
            }
        }
        heads
    }

    /// The function of the edges that lead to some states, if those fit into it, and their depth there.
    fn join(&mut self, head: usize, members: &[usize]) -> Option<(ScanFunctionId, usize)> {
        let sources = self.sources[head].iter().copied().filter(|node| !members.contains(node)).collect_vec();
        let owner = self.owners[sources[0]].filter(|&it| sources.iter().all(|&node| self.owners[node] == Some(it)))?;
        let needs_block = sources.len() > 1 || self.ends_function[sources[0]];
        let base = sources.iter().map(|&node| self.depth_after(node)).min()?;
        let depth = base + members.iter().map(|&node| self.depths[node]).max()?;
        let (lines, filling) = (self.lines(members.iter().copied()), &mut self.fillings[owner]);
        let fits = (filling.is_small || !needs_block)
            && (filling.lines == 0 || filling.lines + lines <= MAX_LINES)
            && depth.max(filling.depth) + filling.blocks + usize::from(needs_block) <= MAX_DEPTH;
        filling.blocks += usize::from(fits && needs_block);
        fits.then_some((owner, base))
    }

    /// Copies of copies would multiply, so a function counts with all that is inlined into it.
    fn choose_inlined(&mut self, start: Option<ScanFunctionId>) {
        for id in self.functions.ids().rev() {
            let nodes = self.functions[id].states.iter().map(|state| state.index());
            let sources = nodes.flat_map(|node| &self.sources[node]).map(|&node| self.owners[node]);
            let callers = sources.filter(|&owner| owner != Some(id)).collect_vec();
            let lines = self.fillings[id].lines;
            let is_short = callers.len().saturating_sub(1) * lines <= MAX_COPIED_LINES;
            let is_shared = callers.iter().any(|&caller| caller != start);
            self.functions[id].inline = match start.filter(|_| callers.contains(&start)) {
                _ if is_short || !is_shared => Inline::All,
                Some(start) => Inline::From(start),
                None => Inline::None,
            };
            for caller in callers.into_iter().flatten().filter(|_| is_short) {
                self.fillings[caller].lines += lines;
            }
        }
    }
}
