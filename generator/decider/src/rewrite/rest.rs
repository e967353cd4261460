//! What is left to read of a procedure: lists of steps that share their tails, so that equal ones have equal ids.

use crate::lower::{Cue, Step};
use ll1_model::analysis::{Sets, Symbol};
use ll1_model::base::{IdVec, Interner, TokenSet, id};
use ll1_model::grammar::RuleId;
use std::collections::HashMap;
use std::rc::Rc;

id! {
    /// A list of steps.
    RestId
}
id! {
    /// A list of symbols: a rest without its cues.
    ShapeId
}

impl RestId {
    pub const EMPTY: Self = Self(0);
}

impl ShapeId {
    pub const EMPTY: Self = Self(0);
}

pub struct Rest {
    pub split: Option<(Step, RestId)>,
    pub first: Rc<TokenSet>,
    pub nullable: bool,
    pub shape: ShapeId,
    /// The rules that were put in place of calls, and have not ended yet.
    pub inlined: Rc<[RuleId]>,
}

pub struct Rests {
    all: IdVec<RestId, Rest>,
    ids: HashMap<(Step, RestId), RestId>,
    shapes: Interner<ShapeId, Option<(Symbol, ShapeId)>>,
}

impl Rests {
    pub fn new() -> Self {
        let mut shapes = Interner::default();
        let empty =
            Rest { split: None, first: Rc::default(), nullable: true, shape: shapes.intern(None), inlined: [].into() };
        Self { all: vec![empty].into(), ids: HashMap::new(), shapes }
    }

    /// `steps`, and then `rest`.
    pub fn prepend(&mut self, steps: &[Step], rest: RestId, sets: &Sets) -> RestId {
        steps.iter().rev().fold(rest, |rest, step| self.cons(step, rest, sets))
    }

    fn cons(&mut self, step: &Step, tail: RestId, sets: &Sets) -> RestId {
        *self.ids.entry((step.clone(), tail)).or_insert_with(|| {
            let Rest { first, nullable, shape, inlined, .. } = &self.all[tail];
            let (split, first, inlined) = (Some((step.clone(), tail)), first.clone(), inlined.clone());
            let mut rest = Rest { split, first, nullable: *nullable, shape: *shape, inlined };
            if let Some(symbol) = step.symbol() {
                let (mut first, nullable) = sets.first_of([symbol]);
                if nullable {
                    first.add(&rest.first);
                }
                rest.first = Rc::new(first);
                rest.nullable &= nullable;
                rest.shape = self.shapes.intern(Some((symbol, rest.shape)));
            } else if let Step::Cue(Cue::Inlined(rule)) = step {
                rest.inlined = rest.inlined.iter().chain([rule]).copied().collect();
            }
            self.all.push(rest)
        })
    }
}

impl std::ops::Index<RestId> for Rests {
    type Output = Rest;

    fn index(&self, id: RestId) -> &Rest {
        &self.all[id]
    }
}
