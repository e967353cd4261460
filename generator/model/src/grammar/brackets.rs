//! Which tokens are brackets. Layout, lookahead and recovery all go by this.

use super::{Grammar, Switch};
use crate::base::{TokenId, TokenSet};

#[derive(Clone, Debug, Default)]
pub struct Brackets {
    /// A token that `layout` lists on both sides is in both.
    pub openers: TokenSet,
    pub closers: TokenSet,
    /// Those that `layout` lists after `outside`.
    pub hiding_lines: TokenSet,
}

impl Brackets {
    /// Those that `layout` lists, and the literals that begin or end as brackets do, such as `${`, `{%` and `]]`, but not `()`.
    pub fn of(grammar: &Grammar) -> Self {
        let mut brackets = Self::default();
        for &(opener, closer) in grammar.layout.iter().flat_map(|layout| &layout.brackets) {
            brackets.openers.insert(opener);
            brackets.closers.insert(closer);
            brackets.hiding_lines.extend([opener, closer]);
        }
        for (id, token) in grammar.tokens.entries().filter(|&(id, _)| !brackets.hiding_lines.contains(id)) {
            let has_end =
                |ends| token.literal.as_ref().is_some_and(|text| text.starts_with(ends) || text.ends_with(ends));
            match (has_end(['(', '[', '{']), has_end([')', ']', '}'])) {
                (true, false) => _ = brackets.openers.insert(id),
                (false, true) => _ = brackets.closers.insert(id),
                _ => {}
            }
        }
        brackets
    }

    /// How many are open after a token, unless it closes one too many.
    pub fn depth_after(&self, depth: u32, token: TokenId) -> Option<u32> {
        (depth + u32::from(self.openers.contains(token))).checked_sub(self.closers.contains(token).into())
    }
}

impl Grammar {
    /// The tokens that bear on how the text after them is lexed: they change the mode, or `layout` lists them.
    pub fn steering_tokens(&self) -> TokenSet {
        let mut tokens = Brackets::of(self).hiding_lines;
        tokens.extend(self.lexemes.iter().filter(|it| it.switch != Switch::STAY).map(|it| it.token));
        tokens.extend(self.layout.iter().flat_map(|layout| layout.after.iter().copied()));
        tokens
    }
}
