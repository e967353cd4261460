//! The grammar as lookahead reads it, like the ATN of ANTLR: a graph of what is left to read, with no semantic
//! operations and nothing factored.

use ll1_model::base::{IdVec, TokenId, TokenSet, id};
use ll1_model::grammar::{GapGuard, GuardId};

id! {
    /// A point in the network. Points from which the same is left to read are one.
    PointId
}

pub type Network = IdVec<PointId, Point>;

impl PointId {
    /// Nothing is left of the present call.
    pub const RETURN: Self = Self(0);
    /// No input goes on from here.
    pub const FAIL: Self = Self(1);
    /// What follows an entry point: the end of input.
    pub const END: Self = Self(2);
}

/// Precedence needs one more fact besides the power of the present call. When an operand has ended, the operators that
/// it could have taken may not be taken by those around it either. Its power is then the *ceiling*, until the next
/// token is read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Point {
    Return,
    Shift(TokenId, PointId),
    Call {
        start: PointId,
        power: u32,
        next: PointId,
    },
    /// Each of these ways that has the next token.
    Split(Vec<(TokenSet, PointId)>),
    /// `then` if all the checks hold.
    Guard {
        checks: Vec<Check>,
        then: PointId,
        otherwise: PointId,
    },
    /// `then` if the power is below the ceiling and, if the operator is the present call's `own`, at least the call's.
    Operator {
        power: u32,
        own: bool,
        then: PointId,
        otherwise: PointId,
    },
    /// No more operators. If they were the `own` of an operand, that lowers the ceiling. Otherwise it lifts it, and the
    /// next token must not be among those that the rule `yields` to them.
    NoOperator {
        own: bool,
        yields: TokenSet,
        next: PointId,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    /// The next tokens must, or must not, be one from each list in turn.
    Ahead {
        tokens: Vec<Vec<TokenId>>,
        wanted: bool,
    },
    Condition(GuardId),
    Gap(GapGuard),
}

impl Check {
    /// Whether it holds before the rest of an input, if the kinds of tokens are enough to tell.
    pub fn holds(&self, rest: &[TokenId]) -> Option<bool> {
        let Self::Ahead { tokens, wanted } = self else { return None };
        let fits = |(at, kinds): (usize, &Vec<TokenId>)| kinds.contains(rest.get(at).unwrap_or(&TokenId::END));
        Some(tokens.iter().enumerate().all(fits) == *wanted)
    }

    /// The same, if the next token is enough to tell.
    pub fn holds_on(&self, token: TokenId) -> Option<bool> {
        let Self::Ahead { tokens, .. } = self else { return None };
        self.holds(&[token]).filter(|_| tokens.len() <= 1 || !tokens[0].contains(&token))
    }
}
