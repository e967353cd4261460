//! What the lexer generator hands to later stages.

use ll1_model::base::{IdSet, IdVec, TokenId, id};
use ll1_model::grammar::{LexemeId, ModeId, Stands};

id! {
    /// A set of characters that no pattern tells apart.
    ClassId
}
id! {
    /// A state of a DFA.
    DfaStateId
}

id! {
    /// What stands after a token: the end of input, or a character of some class.
    NextClassId
}

impl NextClassId {
    pub const END: Self = Self(0);

    pub fn of(class: ClassId) -> Self {
        Self(class.0 + 1)
    }

    pub fn class(self) -> Option<ClassId> {
        self.0.checked_sub(1).map(ClassId)
    }
}

pub type NextClasses = IdSet<NextClassId>;

/// Those lexemes of a state that match only before some classes, with these.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Conditions(pub Vec<(LexemeId, NextClasses)>);

impl Conditions {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, lexeme: LexemeId) -> Option<&NextClasses> {
        self.0.iter().find(|condition| condition.0 == lexeme).map(|condition| &condition.1)
    }

    pub fn allow(&self, lexeme: LexemeId, next_class: NextClassId) -> bool {
        self.of(lexeme).is_none_or(|next_classes| next_classes.contains(next_class))
    }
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
    /// A readable character of each class, if any lexeme has a condition.
    pub next_chars: Vec<char>,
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
    /// Where to start at the start of a line. The same as `starts`, unless some pattern has a `^`.
    pub line_starts: IdVec<ModeId, DfaStateId>,
    pub states: IdVec<DfaStateId, DfaState>,
}

impl Dfa {
    pub fn sees_line_starts(&self) -> bool {
        *self.starts != *self.line_starts
    }

    /// Whether what is read can depend on the text around it.
    pub fn sees_context(&self) -> bool {
        self.sees_line_starts() || self.states.iter().any(|state| !state.conditions.is_empty())
    }
}

#[derive(Clone, Debug)]
pub struct DfaState {
    pub edges: IdVec<ClassId, Option<DfaStateId>>,
    /// The lexemes that match here, best first, up to the first that is not soft and has no condition.
    pub accepts: Vec<LexemeId>,
    pub conditions: Conditions,
}

impl DfaState {
    /// Those of its lexemes that match before a class.
    pub fn accepts_before(&self, next_class: NextClassId) -> impl Iterator<Item = LexemeId> + '_ {
        self.accepts.iter().copied().filter(move |&lexeme| self.conditions.allow(lexeme, next_class))
    }
}

/// A literal that is told from its `host` only after the host has matched.
///
/// On each spelling of `text`, the direct DFA ends in a state that accepts the host first, and the full DFA in one
/// that has this lexeme before it. The host is not soft or trivia, and has no extent.
#[derive(Clone, Debug)]
pub struct Keyword {
    pub lexeme: LexemeId,
    pub host: LexemeId,
    pub text: String,
    /// If so, `text` is ASCII, and its letters match in either ASCII case.
    pub ignore_case: bool,
    /// What it must stand before, if that matters.
    pub next_classes: Option<NextClasses>,
}

/// The text that ends an `#[until]` token: `parts`, with the opener's group between each two.
#[derive(Clone, Debug)]
pub struct Closer {
    pub parts: Vec<String>,
    /// What to cut from the start and from the end of the opener to leave its group. Counts are cut first.
    pub trims: [Trim; 2],
    /// Unless it may stand anywhere, line ends are cut from the end of the opener before all else.
    pub stands: Stands,
}

#[derive(Clone, Debug)]
pub enum Trim {
    /// So many bytes.
    Count(usize),
    /// Any run of these characters.
    AnyOf(String),
}
