//! Sets of positions in the input, as the chart keeps them.
//!
//! An expression that begins at the first of `n` terms can end after any of them, and one that begins at the second after
//! all but the first. Written out, those sets would take quadratic room. So a set is a Patricia tree, and each subtree is made
//! only once. Sets that are nearly equal then share all but one path, and a union looks only at where they differ.

use alloc::vec::Vec;

use crate::store::Map;
use crate::tables::NONE;

/// A place before a token. The chart numbers those that have one offset.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub(super) offset: u32,
    pub(super) number: u32,
}

/// Equal sets have the same number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Positions(pub(super) u32);

impl Positions {
    pub(super) const EMPTY: Self = Self(NONE);
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Parts {
    One(Position),
    Halves([Positions; 2]),
}

#[derive(Clone, Copy, Debug)]
struct Node {
    /// The bits of some member.
    bits: u64,
    /// How many of them, from the highest, all members share.
    shared: u32,
    parts: Parts,
}

/// A union is remembered if it took so many steps.
const WORTH_REMEMBERING: u64 = 8;

#[derive(Debug, Default)]
pub(super) struct PositionSets {
    nodes: Vec<Node>,
    by_halves: Map,
    unions: Map,
    /// The work done so far.
    pub(super) steps: u64,
}

impl PositionSets {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Nothing for the empty set.
    pub(super) fn parts(&self, set: Positions) -> Option<Parts> {
        self.nodes.get(set.0 as usize).map(|node| node.parts)
    }

    /// The set of a position that is new.
    pub(super) fn add(&mut self, position: Position) -> Positions {
        let bits = u64::from(position.offset) << 32 | u64::from(position.number);
        self.nodes.push(Node { bits, shared: u64::BITS, parts: Parts::One(position) });
        Positions(self.nodes.len() as u32 - 1)
    }

    /// This recurses at most once for each bit.
    pub(super) fn union(&mut self, a: Positions, b: Positions) -> Positions {
        let (Some(&first), Some(&second)) = (self.nodes.get(a.0 as usize), self.nodes.get(b.0 as usize)) else {
            return if a == Positions::EMPTY { b } else { a };
        };
        if a == b {
            return a;
        } else if first.shared > second.shared {
            return self.union(b, a);
        }
        let (key, before) = ([a.0, b.0, 0], self.steps);
        self.steps += 1;
        let shared = (first.bits ^ second.bits).leading_zeros().min(first.shared);
        let side = (second.bits << shared >> 63) as usize;
        let halves = match (first.parts, second.parts) {
            (Parts::Halves(mut halves), _) if first.shared == shared && second.shared > shared => {
                halves[side] = self.union(halves[side], b);
                halves
            }
            (Parts::Halves([low, high]), Parts::Halves([other_low, other_high])) if first.shared == shared => {
                if let Some(known) = self.unions.get(key) {
                    return Positions(known);
                }
                [self.union(low, other_low), self.union(high, other_high)]
            }
            _ if side == 0 => [b, a],
            _ => [a, b],
        };
        let (&mut id, is_new) = self.by_halves.entry([halves[0].0, halves[1].0, 0], self.nodes.len() as u32);
        if is_new {
            self.nodes.push(Node { bits: first.bits, shared, parts: Parts::Halves(halves) });
        }
        if second.shared == shared && self.steps - before > WORTH_REMEMBERING {
            self.unions.insert(key, id);
        }
        Positions(id)
    }
}
