//! Thompson's construction, with states numbered as in the Dragon Book.
//!
//! Each part starts in the state where the one before it ended, and numbers its own states from left to right.

use super::expr::{Expr, ExprId, Exprs, Look, SetId};
use ll1_model::base::{Id, IdVec, id};
use ll1_model::grammar::{LexemeId, ModeId};

id! {
    /// A state of an NFA.
    NfaStateId
}

/// The most states that callers let an NFA have, judging by the sizes of its expressions.
pub const MAX_NFA_STATES: usize = 500_000;

/// Up to this many alternatives are joined two at a time, as in class. More share one end, to keep closures small.
const MAX_PAIRED: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Nfa {
    /// One for each mode. If some pattern has a `^`, as many again follow, for the start of a line.
    pub starts: IdVec<ModeId, NfaStateId>,
    pub states: IdVec<NfaStateId, NfaState>,
    /// The states after a `^` that nothing leads to yet.
    pub anchored: Vec<NfaStateId>,
}

#[derive(Clone, Debug, Default)]
pub struct NfaState {
    /// The ε-edges, the preferred first.
    pub empty: Vec<NfaStateId>,
    pub edges: Vec<(SetId, NfaStateId)>,
    /// The edges that read nothing, and can be taken only before some characters.
    pub looks: Vec<(Look, NfaStateId)>,
    pub accepts: Option<LexemeId>,
    /// Whether a lazy repetition chooses here between stopping and going on.
    pub is_lazy: bool,
    /// Its lexeme, if that has a lazy repetition, so that the order of the edges counts.
    pub ranked_in: Option<LexemeId>,
}

impl Nfa {
    pub fn add_state(&mut self) -> NfaStateId {
        self.states.push(NfaState::default())
    }

    /// Adds a state with an ε-edge into it.
    pub fn branch(&mut self, from: NfaStateId) -> NfaStateId {
        self.join(&[from])
    }

    /// Adds the states that match a whole lexeme from `start`.
    pub fn add_lexeme(&mut self, exprs: &Exprs, expr: ExprId, start: NfaStateId, lexeme: LexemeId) {
        let (known, last) = (self.states.len(), self.add(exprs, expr, start));
        self.states[last].accepts = Some(lexeme);
        if exprs.measures[expr].is_lazy {
            for state in (known..self.states.len()).map(NfaStateId::new).chain([start]) {
                self.states[state].ranked_in = Some(lexeme);
            }
        }
    }

    /// Adds the states that match `expr` from `start`, and returns the last.
    fn add(&mut self, exprs: &Exprs, expr: ExprId, start: NfaStateId) -> NfaStateId {
        match exprs.nodes[expr] {
            Expr::Empty => self.branch(start),
            Expr::Set(set) => {
                let end = self.add_state();
                self.states[start].edges.push((set, end));
                end
            }
            Expr::Sequence(ref parts) => {
                let mut end = start;
                for &part in parts {
                    end = self.add(exprs, part, end);
                }
                end
            }
            Expr::Choice(ref parts) => self.choice(exprs, parts, start),
            Expr::Repeat { item, min, max, is_lazy: false } => self.repeat(exprs, item, min, max, start),
            Expr::Repeat { item, min, max, is_lazy: true } => self.lazy(exprs, item, min, max, start),
            Expr::Group(inner) => self.add(exprs, inner, start),
            Expr::LineStart => {
                let end = self.add_state();
                self.anchored.push(end);
                end
            }
            Expr::Look(look) => {
                let end = self.add_state();
                self.states[start].looks.push((look, end));
                end
            }
        }
    }

    fn join(&mut self, ends: &[NfaStateId]) -> NfaStateId {
        let joint = self.add_state();
        for &end in ends {
            self.states[end].empty.push(joint);
        }
        joint
    }

    fn choice(&mut self, exprs: &Exprs, parts: &[ExprId], start: NfaStateId) -> NfaStateId {
        // `a|b|c` is `(a|b)|c`: the forks open from the outside in, and close from the inside out.
        let (mut fork, mut outer_forks) = (start, Vec::new());
        if parts.len() <= MAX_PAIRED {
            for _ in 2..parts.len() {
                outer_forks.push(fork);
                fork = self.branch(fork);
            }
        }
        let mut ends = Vec::new();
        for &part in parts {
            if let Some(outer) = outer_forks.pop_if(|_| ends.len() == 2) {
                (fork, ends) = (outer, vec![self.join(&ends)]);
            }
            let first = self.branch(fork);
            ends.push(self.add(exprs, part, first));
        }
        self.join(&ends)
    }

    fn lazy(&mut self, exprs: &Exprs, item: ExprId, min: u32, max: Option<u32>, mut at: NfaStateId) -> NfaStateId {
        for _ in 0..min {
            at = self.add(exprs, item, at);
        }
        let mut forks = Vec::new();
        for _ in 0..max.map_or(1, |max| max - min) {
            let fork = self.branch(at);
            let first = self.branch(fork);
            at = self.add(exprs, item, first);
            forks.push(fork);
        }
        let end = self.add_state();
        self.states[at].empty.push(if max.is_none() { forks[0] } else { end });
        for fork in forks {
            self.states[fork].is_lazy = true;
            self.states[fork].empty.insert(0, end);
        }
        end
    }

    fn repeat(&mut self, exprs: &Exprs, item: ExprId, min: u32, max: Option<u32>, mut at: NfaStateId) -> NfaStateId {
        let mut exits = Vec::new();
        for copy in 0..max.unwrap_or(min.saturating_sub(1)) {
            if copy >= min {
                exits.push(at);
            }
            at = self.add(exprs, item, at);
        }
        if max.is_none() {
            if min == 0 {
                exits.push(at);
            }
            let first = self.branch(at);
            at = self.add(exprs, item, first);
            self.states[at].empty.push(first);
        } else if exits.is_empty() && min > 0 {
            return at;
        }
        exits.push(at);
        self.join(&exits)
    }
}
