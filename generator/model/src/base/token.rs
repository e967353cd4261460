//! The id of a token, which grammars and their analysis share.

use super::id;

id! {
    /// A terminal: a kind of token.
    TokenId
}

impl TokenId {
    /// The end of input, which every grammar has as its first token.
    pub const END: Self = Self(0);
}
