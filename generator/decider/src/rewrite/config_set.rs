//! The configurations that are alive together, and the operations that they can agree on.

use super::config::{Config, Pending, Value};
use super::derivation::DerivationId;
use crate::factored::{Marker, Op, Slot, SlotId, TreeEffect};
use ll1_model::base::{CollectVec, Id, sort_by_key};
use ll1_model::grammar::TypeId;

/// A configuration and how it came about, which has no bearing on what state it is in.
#[derive(Clone, Debug)]
pub struct TracedConfig {
    pub config: Config,
    pub derivation: DerivationId,
}

/// Configurations, part of the way along an edge.
#[derive(Clone, Debug)]
pub struct ConfigSet {
    pub slots: Vec<Slot>,
    pub members: Vec<TracedConfig>,
    pub ops: Vec<Op>,
}

impl ConfigSet {
    /// The start of an edge that just these members take.
    pub fn subset(&self, members: Vec<TracedConfig>) -> Self {
        Self { slots: self.slots.clone(), members, ops: Vec::new() }
    }

    pub fn configs(&self) -> impl Iterator<Item = &Config> + Clone {
        self.members.iter().map(|member| &member.config)
    }

    pub fn configs_mut(&mut self) -> impl Iterator<Item = &mut Config> {
        self.members.iter_mut().map(|member| &mut member.config)
    }

    /// Appends an operation, and returns the slot that its result has if it makes one.
    pub fn emit(&mut self, op: Op) -> SlotId {
        let slot = SlotId::new(self.slots.len());
        self.slots.extend(op.makes());
        self.ops.push(op);
        slot
    }

    /// Runs the semantic operations that every configuration is waiting to run.
    pub fn settle(&mut self) {
        while self.run_common_tree_op() {}
        while let Some(pending) = self.find_build(1, |pending, other| other.find_ready(pending).is_some()) {
            self.run_build(pending);
        }
        if self.members.len() == 1 {
            self.pin(0, |_| true);
        }
    }

    /// Gets ready to read on: the semantic operations that still wait are delayed past the next symbol.
    ///
    /// A value that takes nothing from the other configurations is built now, in case it is needed. So a loop that
    /// collects a list can run beside one that does not.
    pub fn prepare_to_read(&mut self) {
        self.settle();
        let is_owned =
            |slots: &[Slot], value| !matches!(value, Value::Slot(id) if slots[id.index()] == Slot::Value(TypeId::TEXT));
        while let Some(pending) = self.find_build(self.members.len(), |pending, other| {
            let harms = |&value: &Value| is_owned(&self.slots, value) && other.holds(value);
            other.find_ready(pending).is_some() || !(pending.has_effects || pending.values.iter().any(harms))
        }) {
            self.run_build(pending);
        }
        self.pin(self.configs().map(Config::closing_now).max().unwrap_or(0), |_| true);
    }

    /// Drops the slots that no configuration needs, and returns the old numbers of the others.
    pub fn compact(&mut self) -> Vec<SlotId> {
        let mut kept = Vec::new();
        for config in self.configs_mut() {
            config.for_each_slot(|slot| kept.push(*slot));
        }
        let key = |slot: &SlotId| (self.slots[slot.index()], *slot);
        sort_by_key(&mut kept, key);
        kept.dedup();
        let renumber = |slot: &mut SlotId| *slot = SlotId::new(kept.iter().take_while(|other| *other != slot).count());
        for config in self.configs_mut() {
            config.for_each_slot(renumber);
        }
        self.slots = kept.iter().map(|slot| self.slots[slot.index()]).collect_vec();
        kept
    }

    fn run_common_tree_op(&mut self) -> bool {
        let Some(op) = self.configs().next().and_then(|config| config.tree_ops.first()).cloned() else { return false };
        if !self.configs().all(|config| config.tree_ops.first() == Some(&op)) {
            return false;
        }
        for config in self.configs_mut() {
            config.tree_ops.remove(0);
        }
        if matches!(op.effect, TreeEffect::Close(_)) && op.to.slot.is_none() {
            // Closing a node moves the present position on, past that node.
            self.pin(0, |marker| marker.skip == 0);
            let markers = self.configs_mut().flat_map(Config::markers_mut);
            for marker in markers.filter(|marker| marker.slot.is_none()) {
                marker.skip -= 1;
            }
        }
        self.emit(Op::Tree(op));
        true
    }

    /// Moves the chosen references to the present position into a slot.
    fn pin(&mut self, reserve: u32, chosen: impl Fn(&Marker) -> bool) {
        let (slot, mut any) = (SlotId::new(self.slots.len()), false);
        for marker in
            self.configs_mut().flat_map(Config::markers_mut).filter(|marker| marker.slot.is_none() && chosen(marker))
        {
            marker.slot = Some(slot);
            any = true;
        }
        if any {
            self.emit(Op::Here { reserve });
        }
    }

    /// A ready build of one of the first `among` configurations, which every configuration `allows`.
    fn find_build(&self, among: usize, allows: impl Fn(&Pending, &Config) -> bool) -> Option<Pending> {
        let mut ready = self.configs().take(among).flat_map(|config| {
            config.builds.iter().enumerate().filter(|(index, _)| config.is_ready(*index)).map(|(_, pending)| pending)
        });
        ready.find(|pending| self.configs().all(|other| allows(pending, other))).cloned()
    }

    fn run_build(&mut self, pending: Pending) {
        let slots = pending.values.iter().filter_map(|value| match value {
            Value::Slot(slot) => Some(*slot),
            Value::Pending(_) => None,
        });
        let Pending { build, gives, .. } = pending;
        let slot = self.emit(Op::Build { build, gives, values: slots.collect_vec(), markers: pending.markers.clone() });
        for config in self.configs_mut() {
            if let Some(index) = config.find_ready(&pending) {
                config.finish_build(index, slot);
            }
        }
    }
}
