//! The choices that the next token cannot make, and how each is made.

use super::network::{Network, PointId};
use ll1_model::base::{IdVec, Place, TokenId, TokenSet, id};
use ll1_model::grammar::{Brackets, RuleId};

id! {
    /// A choice that needs lookahead.
    ForkId
}

id! {
    /// A state of a lookahead DFA.
    LookaheadStateId
}

id! {
    /// What a call leaves for lookahead to know.
    CallerId
}

#[derive(Clone, Debug)]
pub struct Lookahead {
    pub forks: IdVec<ForkId, Fork>,
    pub dfa_states: IdVec<LookaheadStateId, LookaheadState>,
    pub callers: IdVec<CallerId, Caller>,
    /// Missing if no prediction is [`Prediction::Simulate`].
    pub network: Option<Network>,
    /// The soft tokens whose text may be read as another token even where they can stand, and the hard ones that hide a soft one.
    pub yielding: TokenSet,
    /// Whether any rule is ordered. Only then is the work limited, and may that other token be a shorter one.
    pub is_ordered: bool,
    /// The brackets that can be skipped, since every production keeps them balanced.
    pub balanced: Brackets,
    /// If there are any: for each soft token that has no fixed text.
    pub left_contexts: Vec<LeftContext>,
}

/// Where a soft token can stand, as far as the tokens before it tell with no rule at hand.
#[derive(Clone, Debug)]
pub struct LeftContext {
    pub token: TokenId,
    /// Within brackets, it comes only later than one of these: the opener, or a token that they hold.
    pub leaders: TokenSet,
    /// It can stand next after these, on their line.
    pub after: TokenSet,
    /// A token that it shadows can stand next after these.
    pub shadowed_after: TokenSet,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fork {
    /// The rule in which its readings part, and the alternative or item at which they do.
    pub rule: RuleId,
    pub place: Place,
    /// The tokens on which it has to look further.
    pub tokens: TokenSet,
    /// Whether it chooses how to read a soft token, and not an arm.
    pub rereads: bool,
    /// The most tokens that it looks at, unless there is no bound.
    pub reach: Option<usize>,
    /// What to do, by the power of the present call, in rising order. The first whose power is not too low counts.
    pub starts: Vec<(u32, Prediction)>,
    /// Every reading, the preferred first. Empty if none is ever simulated.
    pub readings: Vec<ForkReading>,
    /// What to try before simulating. It looks at the first token, and next at the one after the
    /// bracket that is then open has closed.
    pub past_brackets: Prediction,
}

/// The arm that a reading takes, and where it begins in the network.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ForkReading {
    pub arm: usize,
    pub point: PointId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Prediction {
    /// Take this arm. For a fork that rereads, it is the kind of token to read, or zero to keep the one there is.
    Arm(usize),
    /// Look at one more token.
    State(LookaheadStateId),
    /// Follow the readings through the input, on the real stack.
    Simulate,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LookaheadState {
    /// By rising token. A soft token that has no case cannot stand here, and so is not read.
    pub cases: Vec<(TokenId, Prediction)>,
    /// Never another DFA state.
    pub otherwise: Prediction,
    /// Empty, or else all the cases for a token that has no line end before it, where guards make those simpler.
    pub in_line: Vec<(TokenId, Prediction)>,
}

impl LookaheadState {
    pub fn on(&self, token: TokenId) -> Prediction {
        self.cases.binary_search_by_key(&token, |case| case.0).map_or(self.otherwise, |at| self.cases[at].1)
    }

    pub fn predictions(&self) -> impl Iterator<Item = Prediction> {
        self.cases.iter().map(|&(_, prediction)| prediction).chain([self.otherwise])
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Caller {
    /// The power that it asks for.
    pub power: u32,
    /// Where each of its readings goes on after the call, the preferred first.
    pub readings: Vec<PointId>,
}
