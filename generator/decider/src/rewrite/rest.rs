//! What is left to read of a procedure: lists of steps that share their tails, so that equal ones have equal ids.

use super::suffix::{Head, Suffix, SuffixId, Suffixes};
use crate::facts::Facts;
use crate::lower::{SemanticOp, Step};
use ll1_model::base::{IdVec, Map, TokenSet, id};
use ll1_model::grammar::RuleId;
use std::rc::Rc;

id! {
    /// A list of steps.
    RestId
}

impl RestId {
    pub const EMPTY: Self = Self(0);
}

pub struct Rest {
    pub split: Option<(Step, RestId)>,
    pub first: Rc<TokenSet>,
    pub nullable: bool,
    pub suffix: SuffixId,
    /// The rules that were put in place of calls, and have not ended yet.
    pub inlined: Rc<[RuleId]>,
}

pub struct Rests {
    all: IdVec<RestId, Rest>,
    ids: Map<(Step, RestId), RestId>,
    pub suffixes: Suffixes,
}

impl Rests {
    pub fn new() -> Self {
        let empty =
            Rest { split: None, first: Rc::default(), nullable: true, suffix: SuffixId::EMPTY, inlined: [].into() };
        Self { all: vec![empty].into(), ids: Map::new(), suffixes: Suffixes::default() }
    }

    /// `steps`, and then `rest`.
    pub fn prepend(&mut self, steps: &[Step], rest: RestId, facts: &Facts) -> RestId {
        steps.iter().rev().fold(rest, |rest, step| self.cons(step, rest, facts))
    }

    fn cons(&mut self, step: &Step, tail: RestId, facts: &Facts) -> RestId {
        *self.ids.entry((step.clone(), tail)).or_insert_with(|| {
            let Rest { suffix, inlined, .. } = &self.all[tail];
            let suffix = Head::of(step, facts).map_or(*suffix, |head| self.suffixes.cons(head, *suffix, facts));
            let inlined = match step {
                Step::Semantic(SemanticOp::Inlined(rule)) => inlined.iter().chain([rule]).copied().collect(),
                _ => inlined.clone(),
            };
            let Suffix { first, nullable, .. } = self.suffixes[suffix].clone();
            self.all.push(Rest { split: Some((step.clone(), tail)), first, nullable, suffix, inlined })
        })
    }
}

impl std::ops::Index<RestId> for Rests {
    type Output = Rest;

    fn index(&self, id: RestId) -> &Rest {
        &self.all[id]
    }
}
