//! Brackets that every production keeps balanced. Lookahead can pass what they hold without reading it by any rule.

use crate::facts::Facts;
use crate::lower::Step;
use crate::machine::Brackets;
use ll1_model::base::TokenId;

impl Brackets {
    /// None at all, unless every production closes what it opens.
    pub(super) fn new(facts: &Facts) -> Self {
        let spelled = |texts: [&str; 3]| {
            let tokens = facts.grammar.tokens.entries().filter(|(_, token)| !token.soft && !token.trivia);
            tokens.filter(|(_, token)| texts.contains(&token.literal.as_deref().unwrap_or(""))).map(|it| it.0).collect()
        };
        let brackets = Self { openers: spelled(["(", "[", "{"]), closers: spelled([")", "]", "}"]) };
        let after = |depth, step: &Step| match *step {
            Step::Token { token, .. } => brackets.depth_after(depth, token),
            _ => Some(depth),
        };
        let is_balanced = facts.lowered.productions.iter().all(|it| it.steps.iter().try_fold(0, after) == Some(0));
        if is_balanced { brackets } else { Self::default() }
    }

    /// How many are open after a token, unless it closes one too many.
    pub(super) fn depth_after(&self, depth: u32, token: TokenId) -> Option<u32> {
        (depth + u32::from(self.openers.contains(token))).checked_sub(self.closers.contains(token).into())
    }
}
