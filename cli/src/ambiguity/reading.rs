//! Follows one reading through a chart, and notes where others leave it.
//!
//! On entering a call, it works out which edges of that call lead to an end from which its caller can finish. So each
//! way that is open at a choice is part of a parse of the whole input, and the first of them is the parser's.

use super::chart::{By, Chart, ItemId, Link};
use super::rules::Rules;
use ll1_decider::lower::{Role, SemanticOp, Step};
use ll1_model::analysis::{NonterminalId, ProductionId};
use ll1_model::grammar::NodeId;
use std::ops::Range;

/// One parse. Positions count tokens.
#[derive(Default)]
pub struct Reading {
    /// Inner ones first.
    pub nodes: Vec<Node>,
    /// In the order in which the parser meets them.
    pub partings: Vec<Parting>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    pub kind: NodeId,
    pub start: usize,
    pub end: usize,
}

/// A choice at which another production would have parsed too.
#[derive(Clone)]
pub struct Parting {
    /// How many choices come before it.
    turn: usize,
    pub taken: ProductionId,
    pub other: ProductionId,
    /// The next token at the choice.
    pub at: usize,
    /// What the taken alternative, option or round of a loop reads, with its left operand if it has one.
    pub span: Range<usize>,
}

/// A production that is being read.
struct Open {
    production: ProductionId,
    step: usize,
    symbols_left: usize,
    /// Whether it is the first of its call.
    ends_call: bool,
    /// Its partings, while their end is not known.
    partings: Range<usize>,
}

struct Call {
    links: Vec<Link>,
    item: ItemId,
}

struct Walk<'a> {
    rules: &'a Rules,
    chart: &'a Chart,
    detour: Option<&'a Parting>,
    reading: Reading,
    open: Vec<Open>,
    calls: Vec<Call>,
    markers: Vec<usize>,
    is_rewound: bool,
    at: usize,
    turns: usize,
}

impl Reading {
    /// The parse that order prefers, if there is any.
    pub fn first(rules: &Rules, chart: &Chart) -> Option<Self> {
        Self::walk(rules, chart, None)
    }

    /// The first parse that takes the other way at a parting of the first.
    pub fn other(rules: &Rules, chart: &Chart, parting: &Parting) -> Option<Self> {
        Self::walk(rules, chart, Some(parting))
    }

    fn walk(rules: &Rules, chart: &Chart, detour: Option<&Parting>) -> Option<Self> {
        let (reading, open, calls, markers) = Default::default();
        let mut walk = Walk { rules, chart, detour, reading, open, calls, markers, is_rewound: false, at: 0, turns: 0 };
        walk.call(chart.accepted.clone())?;
        while !walk.open.is_empty() {
            walk.step()?;
        }
        Some(walk.reading)
    }
}

impl Call {
    fn onward(&self) -> &[Link] {
        let rest = &self.links[self.links.partition_point(|link| link.from < self.item)..];
        &rest[..rest.partition_point(|link| link.from == self.item)]
    }

    fn go(&mut self, by: By) -> Option<()> {
        self.item = self.onward().iter().find(|link| link.by == by)?.to;
        Some(())
    }
}

impl Walk<'_> {
    fn step(&mut self) -> Option<()> {
        let open = self.open.last_mut()?;
        let Some(step) = self.rules.lowered.productions[open.production].steps.get(open.step) else {
            return self.finish();
        };
        open.step += 1;
        open.symbols_left -= usize::from(step.symbol().is_some());
        match *step {
            Step::Semantic(ref op) => self.run(op),
            Step::Token { .. } => {
                self.at += 1;
                self.calls.last_mut()?.go(By::Reading)
            }
            Step::Nonterminal { id, .. } | Step::Operand { id, .. } if open.symbols_left == 0 => {
                if is_next_round(self.rules, open.production, id) {
                    self.close_partings()?;
                }
                self.choose(false)
            }
            Step::Nonterminal { .. } | Step::Operand { .. } => {
                let end = |link: &Link| if let By::Calling(end) = link.by { Some(end) } else { None };
                self.call(self.calls.last()?.onward().iter().filter_map(end).collect())
            }
        }
    }

    /// Enters the call that has these ends, and must come to one of them.
    fn call(&mut self, ends: Vec<ItemId>) -> Option<()> {
        self.calls.push(Call { item: self.chart.start(*ends.first()?), links: self.chart.links(ends) });
        self.choose(true)
    }

    fn choose(&mut self, ends_call: bool) -> Option<()> {
        let (call, turn, at) = (self.calls.last_mut()?, self.turns, self.at);
        let mut ways = call.onward().iter().filter_map(|it| if let By::Taking(id) = it.by { Some(id) } else { None });
        let taken = self.detour.filter(|it| it.turn == turn).map(|it| it.other).or_else(|| ways.next())?;
        let has_left_operand =
            matches!(self.rules.role(self.rules.lowered.productions[taken].lhs), Role::Corner(_) | Role::Operators);
        let start = if has_left_operand { *self.markers.last()? } else { at };
        let partings = &mut self.reading.partings;
        let first = partings.len();
        if self.detour.is_none() {
            partings.extend(ways.map(|other| Parting { turn, taken, other, at, span: start..at }));
        }
        let symbols_left = self.rules.symbols(taken).len();
        self.open.push(Open { production: taken, step: 0, symbols_left, ends_call, partings: first..partings.len() });
        self.turns += 1;
        call.go(By::Taking(taken))
    }

    fn close_partings(&mut self) -> Option<()> {
        let partings = std::mem::take(&mut self.open.last_mut()?.partings);
        self.reading.partings[partings].iter_mut().for_each(|parting| parting.span.end = self.at);
        Some(())
    }

    fn finish(&mut self) -> Option<()> {
        self.close_partings()?;
        if self.open.pop()?.ends_call {
            let end = self.calls.pop()?.item;
            return self.calls.last_mut().map_or(Some(()), |caller| caller.go(By::Calling(end)));
        }
        Some(())
    }

    fn run(&mut self, op: &SemanticOp) -> Option<()> {
        let here = if self.is_rewound { *self.markers.last()? } else { self.at };
        match *op {
            SemanticOp::Open => self.markers.push(here),
            SemanticOp::Leave => _ = self.markers.pop(),
            SemanticOp::Close(kind) => self.reading.nodes.push(Node { kind, start: *self.markers.last()?, end: here }),
            SemanticOp::Rewind { .. } => self.is_rewound = true,
            SemanticOp::Resume => self.is_rewound = false,
            _ => {}
        }
        Some(())
    }
}

/// Whether the last symbol of a production is the choice to go on with the same loop, or the same chain of operators.
fn is_next_round(rules: &Rules, production: ProductionId, last: NonterminalId) -> bool {
    let [own, last] = [rules.lowered.productions[production].lhs, last].map(|id| &rules.lowered.nonterminals[id]);
    match last.role {
        Role::Corner(_) | Role::Operators => true,
        Role::Loop | Role::AfterSeparator => own.place == last.place,
        _ => false,
    }
}
