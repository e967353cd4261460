//! What the lexer generator hands to later stages.

use ll1_model::base::{IdVec, TokenId, id};
use ll1_model::grammar::{LexemeId, ModeId};

id! {
    /// A set of characters that no pattern tells apart.
    ClassId
}
id! {
    /// A state of a DFA.
    DfaStateId
}

#[derive(Clone, Debug)]
pub struct Lexicon {
    pub alphabet: Alphabet,
    /// The minimal DFA of all lexemes.
    pub full: Dfa,
    /// The minimal DFA of all lexemes but the `keywords`, which is the one to code directly.
    pub direct: Dfa,
    pub keywords: Vec<Keyword>,
    /// The closer of each `#[until]` lexeme.
    pub closers: IdVec<LexemeId, Option<Closer>>,
    /// A short, readable text that is read as each token, for examples. Empty for tokens that have no lexeme.
    pub samples: IdVec<TokenId, String>,
}

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub classes: usize,
    pub ascii: [ClassId; 128],
    /// Where each run of non-ASCII characters of one class starts, in rising order from U+0080.
    pub wide: Vec<(char, ClassId)>,
}

/// A DFA with no dead state: every state but perhaps a start can reach an accepting one.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub starts: IdVec<ModeId, DfaStateId>,
    pub states: IdVec<DfaStateId, DfaState>,
}

#[derive(Clone, Debug)]
pub struct DfaState {
    pub edges: IdVec<ClassId, Option<DfaStateId>>,
    /// The lexemes that match here, best first, up to the first that is not soft.
    pub accepts: Vec<LexemeId>,
}

/// A literal that is told from its `host` only after the host has matched.
///
/// On each spelling of `text`, the direct DFA ends in a state that accepts the host alone, and the full DFA in one
/// that accepts this lexeme and then, if it is soft, the host. The host is not soft or trivia, and has no extent.
#[derive(Clone, Debug)]
pub struct Keyword {
    pub lexeme: LexemeId,
    pub host: LexemeId,
    pub text: String,
    /// If so, `text` is ASCII, and its letters match in either ASCII case.
    pub ignore_case: bool,
}

/// The text that ends an `#[until]` token: `parts`, with the opener's group between each two.
#[derive(Clone, Debug)]
pub struct Closer {
    pub parts: Vec<String>,
    /// What to cut from the start and from the end of the opener to leave its group. Counts are cut first.
    pub trims: [Trim; 2],
}

#[derive(Clone, Debug)]
pub enum Trim {
    /// So many bytes.
    Count(usize),
    /// Any run of these characters.
    AnyOf(String),
}
