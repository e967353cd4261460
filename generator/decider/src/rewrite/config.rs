//! One reading of the input so far, with the semantic operations that it has passed but could not run yet.

use super::rest::{RestId, Rests};
use crate::factored::{Hint, Marker, SlotId, TreeEffect, TreeOp};
use crate::facts::has_effects;
use crate::lower::{Build, Labelled, SemanticOp, Step};
use ll1_model::base::{TokenId, TokenSet};
use ll1_model::grammar::{Grammar, TypeId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Config {
    /// It never begins with a semantic operation.
    pub rest: RestId,
    pub values: Vec<Value>,
    pub markers: Vec<Marker>,
    pub builds: Vec<Pending>,
    pub tree_ops: Vec<TreeOp>,
    /// Set while its first symbol is being replaced by its productions: how many with tests have failed.
    pub expanding: Option<usize>,
    /// These three hold until the next token has chosen an arm.
    pub excluded: TokenSet,
    pub power: Option<u32>,
    pub hint: Option<Hint>,
    /// What its guards have found out about the coming tokens, while it is not alone: lists, and whether they fit.
    pub known: Vec<(Vec<Vec<TokenId>>, bool)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Slot(SlotId),
    /// The result of the configuration's build with this index.
    Pending(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pending {
    pub build: Build,
    pub gives: Option<TypeId>,
    pub values: Vec<Value>,
    pub markers: Vec<Marker>,
    pub has_effects: bool,
}

impl Config {
    pub fn new(rest: RestId) -> Self {
        let (values, markers, builds, tree_ops) = Default::default();
        Self {
            rest,
            values,
            markers,
            builds,
            tree_ops,
            expanding: Some(0),
            excluded: TokenSet::new(),
            power: None,
            hint: None,
            known: Vec::new(),
        }
    }

    /// Goes on with `rest`, passing the semantic operations at its start.
    pub fn resume(&mut self, rest: RestId, rests: &Rests, grammar: &Grammar) {
        self.rest = rest;
        let mut rewound: Option<(Marker, Option<Value>)> = None;
        while let Some((Step::Semantic(op), tail)) = &rests[self.rest].split {
            self.rest = *tail;
            let here = rewound.map_or_else(|| Marker { slot: None, skip: self.closing_now() }, |(marker, _)| marker);
            let top = self.markers.last().copied().unwrap_or(here);
            match op {
                SemanticOp::Open => self.markers.push(here),
                SemanticOp::Leave => _ = self.markers.pop(),
                &SemanticOp::Close(node) => {
                    self.tree_ops.push(TreeOp { effect: TreeEffect::Close(node), from: top, to: here })
                }
                SemanticOp::Label(field, labelled) => {
                    let from = matches!(labelled, Labelled::Children { .. }).then(|| self.markers.pop()).flatten();
                    let effect = TreeEffect::Label(*field, labelled.clone());
                    self.tree_ops.push(TreeOp { effect, from: from.unwrap_or(here), to: here });
                }
                &SemanticOp::Build(build, gives) => self.build(build, gives, here, grammar),
                SemanticOp::Discard => _ = self.values.pop(),
                SemanticOp::Rewind { value } => rewound = Some((top, value.then(|| self.values.pop()).flatten())),
                SemanticOp::Resume => self.values.extend(rewound.take().and_then(|(_, value)| value)),
                SemanticOp::Inlined(_) => {}
            }
        }
    }

    fn build(&mut self, build: Build, gives: Option<TypeId>, here: Marker, grammar: &Grammar) {
        let mut pending = Pending { build, gives, values: Vec::new(), markers: Vec::new(), has_effects: false };
        let whole = [self.markers.last().copied().unwrap_or(here), here].map(|marker| Marker { skip: 0, ..marker });
        let inputs = match build {
            Build::Unit | Build::None | Build::List => 0,
            Build::Some | Build::Cast | Build::Filled => 1,
            Build::Push => 2,
            Build::Catch { .. } => {
                pending.markers = whole.into();
                usize::from(gives.is_some())
            }
            Build::Tuple(count) => count,
            Build::Action { action: id, link } => {
                let action = &grammar.actions[id];
                pending.markers = self.markers.split_off(self.markers.len() - 2 * action.spanned.len());
                if link || action.uses_span || grammar.header.outputs.recovers {
                    pending.markers.extend([self.markers.last().copied().unwrap_or(here), here]);
                }
                for marker in pending.markers.iter_mut() {
                    marker.skip = 0;
                }
                pending.has_effects = has_effects(grammar, id);
                action.bindings.len()
            }
        };
        pending.values = self.values.split_off(self.values.len() - inputs);
        self.values.extend(gives.map(|_| Value::Pending(self.builds.len())));
        self.builds.push(pending);
    }

    /// Leaves out the next tokens that its guards have ruled out, of those that it could read.
    pub fn heed_guards(&mut self, readable: &TokenSet) {
        for (lists, wanted) in &self.known {
            let listed: TokenSet = lists[0].iter().copied().collect();
            if *wanted {
                self.excluded.add(&readable.without(&listed));
            } else if lists.len() == 1 {
                self.excluded.add(&listed);
            }
        }
    }

    /// Keeps what its guards say of the input after a token, or after a call.
    pub fn pass_guards(&mut self, token: Option<TokenId>) {
        self.known.retain(|(lists, _)| lists.len() > 1 && token.is_some_and(|token| lists[0].contains(&token)));
        for (lists, _) in &mut self.known {
            lists.remove(0);
        }
    }

    /// How many of its waiting nodes end at the present position.
    pub fn closing_now(&self) -> u32 {
        self.tree_ops.iter().filter(|op| matches!(op.effect, TreeEffect::Close(_)) && op.to.slot.is_none()).count()
            as u32
    }

    pub fn waits_to_act(&self) -> bool {
        self.builds.iter().any(|pending| pending.has_effects)
    }

    /// Whether a build has its inputs, and no action has to run before it.
    pub fn is_ready(&self, index: usize) -> bool {
        let pending = &self.builds[index];
        pending.values.iter().all(|value| matches!(value, Value::Slot(_)))
            && !(pending.has_effects && self.builds[..index].iter().any(|earlier| earlier.has_effects))
    }

    pub fn find_ready(&self, wanted: &Pending) -> Option<usize> {
        self.builds.iter().position(|pending| pending == wanted).filter(|&index| self.is_ready(index))
    }

    /// Notes that a build has run, and left its result in `slot`.
    pub fn finish_build(&mut self, index: usize, slot: SlotId) {
        self.builds.remove(index);
        for value in self.values_mut() {
            match *value {
                Value::Pending(other) if other == index => *value = Value::Slot(slot),
                Value::Pending(other) if other > index => *value = Value::Pending(other - 1),
                _ => {}
            }
        }
    }

    pub fn holds(&self, value: Value) -> bool {
        self.values.contains(&value) || self.builds.iter().any(|pending| pending.values.contains(&value))
    }

    fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.values.iter_mut().chain(self.builds.iter_mut().flat_map(|pending| &mut pending.values))
    }

    pub fn markers_mut(&mut self) -> impl Iterator<Item = &mut Marker> {
        let of_builds = self.builds.iter_mut().flat_map(|pending| &mut pending.markers);
        let of_tree_ops = self.tree_ops.iter_mut().flat_map(|op| [&mut op.from, &mut op.to]);
        self.markers.iter_mut().chain(of_builds).chain(of_tree_ops)
    }

    pub fn for_each_slot(&mut self, mut visit: impl FnMut(&mut SlotId)) {
        for value in self.values_mut() {
            if let Value::Slot(slot) = value {
                visit(slot);
            }
        }
        self.markers_mut().filter_map(|marker| marker.slot.as_mut()).for_each(visit);
    }
}
