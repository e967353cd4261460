//! What is left to read, without the semantic operations: lists that share their tails, so that equal ones have equal
//! ids.

use crate::facts::Facts;
use crate::lower::Step;
use ll1_model::analysis::{NonterminalId, Symbol};
use ll1_model::base::{IdVec, Map, TokenId, TokenSet, id};
use std::rc::Rc;

id! {
    /// A list of heads.
    ShapeId
}

impl ShapeId {
    pub const EMPTY: Self = Self(0);
}

/// A step that reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Token(TokenId),
    Nonterminal(NonterminalId),
    Operand(NonterminalId, u32),
}

#[derive(Clone)]
pub struct Shape {
    pub split: Option<(Head, ShapeId)>,
    pub first: Rc<TokenSet>,
    pub nullable: bool,
}

#[derive(Clone)]
pub struct Shapes {
    all: IdVec<ShapeId, Shape>,
    ids: Map<(Head, ShapeId), ShapeId>,
}

impl Head {
    pub fn of(step: &Step, facts: &Facts) -> Option<Self> {
        match *step {
            Step::Token { token, .. } => Some(Self::Token(token)),
            Step::Nonterminal { id, .. } => Some(Self::Nonterminal(facts.alike[id])),
            Step::Operand { id, power, .. } => Some(Self::Operand(id, power)),
            Step::Semantic(_) => None,
        }
    }
}

impl Default for Shapes {
    fn default() -> Self {
        Self { all: vec![Shape { split: None, first: Rc::default(), nullable: true }].into(), ids: Map::new() }
    }
}

impl Shapes {
    /// `steps`, and then `tail`.
    pub fn prepend(&mut self, steps: &[Step], mut tail: ShapeId, facts: &Facts) -> ShapeId {
        for step in steps.iter().rev() {
            tail = Head::of(step, facts).map_or(tail, |head| self.cons(head, tail, facts));
        }
        tail
    }

    pub fn cons(&mut self, head: Head, tail: ShapeId, facts: &Facts) -> ShapeId {
        *self.ids.entry((head, tail)).or_insert_with(|| {
            let (mut first, nullable) = facts.sets.first_of([match head {
                Head::Token(token) => Symbol::Terminal(token),
                Head::Nonterminal(id) | Head::Operand(id, _) => Symbol::Nonterminal(id),
            }]);
            if nullable {
                first.add(&self.all[tail].first);
            }
            let nullable = nullable && self.all[tail].nullable;
            self.all.push(Shape { split: Some((head, tail)), first: Rc::new(first), nullable })
        })
    }
}

impl std::ops::Index<ShapeId> for Shapes {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.all[id]
    }
}
