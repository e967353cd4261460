//! The symbols that are left to read: lists that share their tails, so that equal ones have equal ids.

use crate::facts::Facts;
use crate::lower::Step;
use ll1_model::analysis::{NonterminalId, Symbol};
use ll1_model::base::{IdVec, Map, TokenId, TokenSet, id};
use std::rc::Rc;

id! {
    /// A list of heads.
    SuffixId
}

impl SuffixId {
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
pub struct Suffix {
    pub split: Option<(Head, SuffixId)>,
    pub first: Rc<TokenSet>,
    pub nullable: bool,
}

#[derive(Clone)]
pub struct Suffixes {
    all: IdVec<SuffixId, Suffix>,
    ids: Map<(Head, SuffixId), SuffixId>,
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

impl Default for Suffixes {
    fn default() -> Self {
        Self { all: vec![Suffix { split: None, first: Rc::default(), nullable: true }].into(), ids: Map::new() }
    }
}

impl Suffixes {
    /// `steps`, and then `tail`.
    pub fn prepend(&mut self, steps: &[Step], mut tail: SuffixId, facts: &Facts) -> SuffixId {
        for step in steps.iter().rev() {
            tail = Head::of(step, facts).map_or(tail, |head| self.cons(head, tail, facts));
        }
        tail
    }

    pub fn cons(&mut self, head: Head, tail: SuffixId, facts: &Facts) -> SuffixId {
        *self.ids.entry((head, tail)).or_insert_with(|| {
            let (mut first, nullable) = facts.sets.first_of([match head {
                Head::Token(token) => Symbol::Terminal(token),
                Head::Nonterminal(id) | Head::Operand(id, _) => Symbol::Nonterminal(id),
            }]);
            if nullable {
                first.add(&self.all[tail].first);
            }
            let nullable = nullable && self.all[tail].nullable;
            self.all.push(Suffix { split: Some((head, tail)), first: Rc::new(first), nullable })
        })
    }
}

impl std::ops::Index<SuffixId> for Suffixes {
    type Output = Suffix;

    fn index(&self, id: SuffixId) -> &Suffix {
        &self.all[id]
    }
}
