//! The shortest way to the end, for a set of readings.

use super::step::{Driver, run_to_shift};
use crate::readings::{Graph, Reading};
use crate::span::Span;
use crate::tables::{CallInfo, END, RawTables};

/// How many readings, calls and tokens are looked at, to guess which reading ends soonest.
const HORIZON: usize = 64;

/// Takes the reading that seems nearest to its end one token on the shortest way there.
pub(super) fn advance(tables: &RawTables, graph: &mut Graph, readings: &[Reading]) -> Option<(u16, Reading)> {
    let reading = nearest(tables, graph, readings)?;
    let mut way = ShortestWay { tables, graph, reading };
    let (kind, address) = run_to_shift(tables, reading.address, &mut way)?;
    Some((kind, Reading { address, ..way.reading }))
}

struct ShortestWay<'w> {
    tables: &'w RawTables<'w>,
    graph: &'w mut Graph,
    reading: Reading,
}

impl Driver for ShortestWay<'_> {
    fn next(&self) -> Option<u16> {
        None
    }

    fn power(&self) -> u32 {
        self.graph.get(self.reading.call).power
    }

    fn call(&mut self, call: CallInfo, after: u32) -> Option<u32> {
        let id = self.graph.of_lookahead(&[Reading { address: after, ..self.reading }], call.power);
        self.reading = Reading { address: call.target, call: id, opener: Span::default() };
        Some(call.target)
    }

    fn leave(&mut self) -> Option<u32> {
        self.reading = nearest(self.tables, self.graph, self.graph.callers(self.reading.call))?;
        Some(self.reading.address)
    }

    fn visit(&mut self, _: u32) {
        self.graph.steps += 1;
    }
}

/// The reading that needs the fewest tokens and calls to end, as far as a short look tells.
fn nearest(tables: &RawTables, graph: &Graph, readings: &[Reading]) -> Option<Reading> {
    let own_cost = |reading: &Reading| Items::left_at(tables, reading.address);
    let caller = |reading: &Reading| graph.callers(reading.call).iter().take(HORIZON).copied().min_by_key(own_cost);
    let cost = |reading: &Reading| {
        core::iter::successors(Some(*reading), caller).take(HORIZON).map(|it| own_cost(&it)).sum::<usize>()
    };
    if let [only] = readings { Some(*only) } else { readings.iter().take(HORIZON).copied().min_by_key(cost) }
}

/// Counts the tokens and the calls on the shortest way through one procedure.
struct Items(usize);

impl Items {
    fn left_at(tables: &RawTables, mut address: u32) -> usize {
        let mut items = Self(0);
        while let Some((kind, after)) = run_to_shift(tables, address, &mut items)
            && kind != END
            && items.0 < HORIZON
        {
            items.0 += 1;
            address = after;
        }
        items.0
    }
}

impl Driver for Items {
    fn next(&self) -> Option<u16> {
        None
    }

    fn power(&self) -> u32 {
        0
    }

    fn call(&mut self, _: CallInfo, after: u32) -> Option<u32> {
        self.0 += 1;
        (self.0 < HORIZON).then_some(after)
    }

    fn leave(&mut self) -> Option<u32> {
        None
    }
}
