//! Slots as stacks: one for markers, and one for each type of value.
//!
//! Descent code keeps slots in local variables. A program that runs as data has none, so there a slot is a depth in the
//! stack of its kind, and a *move* changes those stacks between two tokens:
//!
//! ```text
//! pair = a:n "," b:n { (a, b) };      stack of n: [a, b]      take depth 1, take depth 0, push on the stack of pair
//! ```
//!
//! Slots of one kind keep their order from state to state, so a jump only has to drop some.

use ll1_decider::factored::{Marker, Slot, SlotId};
use ll1_decider::lower::Build;
use ll1_model::base::{CollectVec, Id, TokenId};
use ll1_model::grammar::TypeId;

/// What the table back end's generated code does to its stacks. Depths count from the top of the stack in question.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    /// Pushes the value of the token just read.
    Token(TokenId, TypeId),
    Here,
    Drop(Slot, usize),
    /// Goes one level deeper, or comes back. Only recovery needs these.
    Enter,
    Leave,
    /// Gets the operands in turn. Each marker is a depth, or none for the present position.
    Build {
        build: Build,
        gives: Option<TypeId>,
        operands: Vec<Operand>,
        markers: Vec<Option<usize>>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operand {
    pub ty: TypeId,
    pub depth: usize,
    /// Whether it is copied, and stays on its stack.
    pub stays: bool,
}

/// The slots along one edge, and which of them are still stacked.
pub struct SlotStacks {
    slots: Vec<(Slot, bool)>,
}

impl SlotStacks {
    pub fn new(slots: &[Slot]) -> Self {
        Self { slots: slots.iter().map(|&slot| (slot, true)).collect_vec() }
    }

    pub fn push(&mut self, slot: Slot) {
        self.slots.push((slot, true));
    }

    pub fn depth(&self, id: SlotId) -> usize {
        self.slots[id.index() + 1..].iter().filter(|&&other| other == (self.slots[id.index()].0, true)).count()
    }

    pub fn marker(&self, marker: Marker) -> Option<usize> {
        marker.slot.map(|slot| self.depth(slot))
    }

    /// Gets a value, which leaves its stack unless it `stays`.
    pub fn operand(&mut self, id: SlotId, stays: bool) -> Option<Operand> {
        let Slot::Value(ty) = self.slots[id.index()].0 else { return None };
        self.slots[id.index()].1 = stays;
        Some(Operand { ty, depth: self.depth(id), stays })
    }

    /// Removes every slot but those `kept`, newest first, and says where each was.
    pub fn drop_all_but(&mut self, kept: &[SlotId]) -> Vec<(Slot, usize)> {
        let mut dropped = Vec::new();
        for id in (0..self.slots.len()).rev().map(SlotId::new).filter(|id| !kept.contains(id)) {
            if std::mem::take(&mut self.slots[id.index()].1) {
                dropped.push((self.slots[id.index()].0, self.depth(id)));
            }
        }
        dropped
    }
}
