//! Every reading of a sentence at once, as in Earley's parser.
//!
//! An *item* is a place in the grammar at a token, within one *call*: a nonterminal begun at one token. A nonterminal
//! that comes last in a production stays in the same call, so a list is one call however long it is. Each item knows
//! those that lead to it within its call. A step over an inner call is one edge for each end of that call.

use super::rules::{Powers, Rules, Sentence};
use ll1_decider::lower::Step;
use ll1_model::analysis::{NonterminalId, ProductionId};
use ll1_model::base::{Id, IdVec, id};
use std::collections::{HashMap, HashSet};

/// The most edges for each token, and for a sentence of any length. Our examples need under a tenth of the first.
const EDGES_PER_TOKEN: usize = 1_000;
const SPARE_EDGES: usize = 2_000_000;
/// Ids must fit their type.
const MAX_EDGES: usize = 1 << 30;

id! {
    /// An item. A call goes by the id of its first.
    ItemId
}

id! {
    /// An edge.
    EdgeId
}

pub struct Chart {
    items: IdVec<ItemId, Item>,
    edges: IdVec<EdgeId, Edge>,
    /// The ends of the outermost call at the end of input.
    pub accepted: Vec<ItemId>,
}

struct Item {
    call: ItemId,
    last_edge: Option<EdgeId>,
}

struct Edge {
    from: ItemId,
    by: By,
    /// The edge to the same item that was added before.
    earlier: Option<EdgeId>,
}

/// What an edge does. Those of one item sort in the order of preference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum By {
    Taking(ProductionId),
    Reading,
    /// A call that has come to this end.
    Calling(ItemId),
}

/// An edge on a way to the end of input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub from: ItemId,
    pub by: By,
    pub to: ItemId,
}

/// The readings are past the budget.
pub struct TooMany;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Choice(NonterminalId),
    /// Before the symbol with this index.
    Symbol(ProductionId, usize),
    End,
}

/// What tells the items at one token apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    call: ItemId,
    position: Position,
    powers: Powers,
}

struct Builder<'a> {
    rules: &'a Rules,
    chart: Chart,
    /// The items that wait for each call.
    callers: HashMap<ItemId, Vec<(ItemId, State)>>,
    column: Column,
}

/// What is known only of the present token.
#[derive(Default)]
struct Column {
    /// The index of its first item.
    first: usize,
    items: HashMap<State, ItemId>,
    calls: HashMap<(NonterminalId, Powers), ItemId>,
    /// The ends of those calls that have read nothing.
    empty_ends: Vec<(ItemId, State)>,
    work: Vec<(ItemId, State)>,
    /// The items that read the token.
    readers: Vec<(ItemId, State)>,
}

impl Chart {
    pub fn new(rules: &Rules, sentence: &Sentence) -> Result<Self, TooMany> {
        let chart = Self { items: IdVec::new(), edges: IdVec::new(), accepted: Vec::new() };
        let mut builder = Builder { rules, chart, callers: HashMap::new(), column: Column::default() };
        let root = builder.call(sentence.entry, Powers::ALL);
        for at in 0..=sentence.tokens.len() {
            let budget = MAX_EDGES.min(SPARE_EDGES + EDGES_PER_TOKEN.saturating_mul(at));
            while let Some((item, state)) = builder.column.work.pop() {
                builder.follow(item, state, (sentence, at));
                if at == sentence.tokens.len() && (state.call, state.position) == (root, Position::End) {
                    builder.chart.accepted.push(item);
                }
                if builder.chart.edges.len() > budget {
                    return Err(TooMany);
                }
            }
            builder.read_token();
        }
        Ok(builder.chart)
    }

    #[cfg(test)]
    pub fn size(&self) -> usize {
        self.edges.len()
    }

    /// The first item of an item's call.
    pub fn start(&self, item: ItemId) -> ItemId {
        self.items[item].call
    }

    /// The edges of a call that lead to one of these ends, sorted.
    pub fn links(&self, mut ends: Vec<ItemId>) -> Vec<Link> {
        let (mut links, mut seen) = (Vec::new(), HashSet::new());
        while let Some(to) = ends.pop() {
            let edges = std::iter::successors(self.items[to].last_edge, |&edge| self.edges[edge].earlier);
            for &Edge { from, by, .. } in edges.map(|edge| &self.edges[edge]) {
                links.push(Link { from, by, to });
                ends.extend(seen.insert(from).then_some(from));
            }
        }
        links.sort_unstable();
        links
    }
}

impl Builder<'_> {
    fn follow(&mut self, item: ItemId, state: State, place: (&Sentence, usize)) {
        let rules = self.rules;
        match state.position {
            Position::Choice(id) => rules.choose(id, state.powers, place, |production, powers| {
                self.link(item, By::Taking(production), State { powers, ..state }, production, 0);
            }),
            Position::Symbol(production, index) => match rules.symbols(production)[index] {
                Step::Token { token, .. } if token == place.0.token(place.1) => self.column.readers.push((item, state)),
                ref step @ (Step::Nonterminal { id, .. } | Step::Operand { id, .. }) => {
                    let call = self.call(id, rules.enter(step, state.powers, false));
                    self.callers.entry(call).or_default().push((item, state));
                    let ends = Vec::from_iter(self.column.empty_ends.iter().copied().filter(|it| it.1.call == call));
                    for (end, ended) in ends {
                        self.pass(item, state, By::Calling(end), ended.powers.ceiling);
                    }
                }
                _ => {}
            },
            Position::End => {
                if state.call.index() >= self.column.first {
                    self.column.empty_ends.push((item, state));
                }
                let callers = self.callers.remove(&state.call).unwrap_or_default();
                for &(caller, waiting) in &callers {
                    self.pass(caller, waiting, By::Calling(item), state.powers.ceiling);
                }
                self.callers.insert(state.call, callers);
            }
        }
    }

    /// Begins the next column.
    fn read_token(&mut self) {
        let column = Column { first: self.chart.items.len(), ..Column::default() };
        for (item, state) in std::mem::replace(&mut self.column, column).readers {
            self.pass(item, state, By::Reading, Powers::ALL.ceiling);
        }
    }

    fn call(&mut self, id: NonterminalId, powers: Powers) -> ItemId {
        *self.column.calls.entry((id, powers)).or_insert_with(|| {
            let call = ItemId::new(self.chart.items.len());
            self.chart.items.push(Item { call, last_edge: None });
            self.column.work.push((call, State { call, position: Position::Choice(id), powers }));
            call
        })
    }

    /// Takes an item past the symbol that it stands before.
    fn pass(&mut self, item: ItemId, state: State, by: By, ceiling: u32) {
        if let Position::Symbol(production, index) = state.position {
            self.link(item, by, State { powers: Powers { ceiling, ..state.powers }, ..state }, production, index + 1);
        }
    }

    /// Adds an edge to what stands at `index` of a production.
    fn link(
        &mut self,
        from: ItemId,
        by: By,
        State { call, powers, .. }: State,
        production: ProductionId,
        index: usize,
    ) {
        let (position, powers) = match self.rules.symbols(production)[index..] {
            [] => (Position::End, Powers { least: 0, ..powers }),
            [ref step @ (Step::Nonterminal { id, .. } | Step::Operand { id, .. })] => {
                (Position::Choice(id), self.rules.enter(step, powers, true))
            }
            _ => (Position::Symbol(production, index), powers),
        };
        let state = State { call, position, powers };
        let to = *self.column.items.entry(state).or_insert_with(|| {
            let item = self.chart.items.push(Item { call, last_edge: None });
            self.column.work.push((item, state));
            item
        });
        let edge = self.chart.edges.push(Edge { from, by, earlier: self.chart.items[to].last_edge });
        self.chart.items[to].last_edge = Some(edge);
    }
}
