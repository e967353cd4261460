//! Tokens, and the ways to spell them.

use super::{Highlight, Name, TypeId};
use crate::base::{Place, TokenId, id};

id! {
    /// One way to spell a token, in one mode.
    LexemeId
}
id! {
    /// A set of lexemes that are in force together.
    ModeId
}

impl ModeId {
    pub const MAIN: Self = Self(0);
}

#[derive(Clone, Debug)]
pub struct Token {
    /// How tools spell it: its name, or else its literal as the grammar has it. The end of input is `$`, and a skip
    /// with no name is `skip`.
    pub name: String,
    /// Its variant of `Token`: a valid identifier that no other variant has.
    pub variant: String,
    /// Its text, if that is fixed. An external token may declare one too.
    pub literal: Option<String>,
    pub label: Option<String>,
    /// What `#[highlight]` says.
    pub highlight: Option<Highlight>,
    pub docs: Vec<String>,
    /// Its declaration's name, or its first use.
    pub place: Place,
    pub trivia: bool,
    pub soft: bool,
    /// [`TypeId::TEXT`], or the payload of an external token.
    pub ty: TypeId,
    /// Its variant in the author's own token type.
    pub external: Option<ExternalVariant>,
}

impl Token {
    /// One with no literal and no attributes. Its variant is named later.
    pub fn new(name: &str, place: Place) -> Self {
        Self {
            name: name.to_owned(),
            variant: String::new(),
            literal: None,
            label: None,
            highlight: None,
            docs: Vec::new(),
            place,
            trivia: false,
            soft: false,
            ty: TypeId::TEXT,
            external: None,
        }
    }

    /// Whether it was declared by a use of its text.
    pub fn declares_itself(&self) -> bool {
        self.name.starts_with('"')
    }
}

#[derive(Clone, Debug)]
pub struct ExternalVariant {
    pub name: Name,
    pub has_payload: bool,
}

/// Lexemes are numbered in order of declaration; literals that declare themselves come last.
#[derive(Clone, Debug)]
pub struct Lexeme {
    pub token: TokenId,
    pub mode: ModeId,
    pub spelling: Spelling,
    pub ignore_case: bool,
    pub whole_word: WholeWord,
    pub extent: Extent,
    pub switch: Switch,
    /// The literal or pattern, quotes included.
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spelling {
    Literal(String),
    /// As written, with `{Fragment}` not yet replaced.
    Pattern(String),
}

/// When a match that ends in a word character must not stand before another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WholeWord {
    /// `#[whole_word]`.
    Always,
    /// If it is a literal, and a pattern token that matches its last word would run on.
    BesidePatterns,
    /// `#[whole_word(false)]`.
    Never,
}

/// How far a token runs on after its spelling has matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    Spelling,
    Nested {
        closer: String,
    },
    /// `closer` may hold `$1`; `place` is its literal.
    Until {
        closer: String,
        place: Place,
        stands: Stands,
    },
    Scan {
        path: Place,
    },
    /// Through the next lexeme, whose token the whole is.
    More,
}

/// Where the closer of an [`Extent::Until`] must stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stands {
    Anywhere,
    /// Alone on a line.
    Alone,
    /// Alone on a line, but for spaces and tabs before it.
    Indented,
}

/// What a lexeme does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch {
    /// How many modes it leaves first.
    pub pops: u32,
    pub push: Option<ModeId>,
}

impl Switch {
    pub const STAY: Self = Self { pops: 0, push: None };

    /// `modes` are those above `main`.
    pub fn apply(self, modes: &mut Vec<ModeId>) {
        modes.truncate(modes.len().saturating_sub(self.pops as usize));
        modes.extend(self.push);
    }
}

#[derive(Clone, Debug)]
pub struct Fragment {
    pub name: Name,
    pub spelling: Spelling,
    pub place: Place,
}

/// Its tokens have no lexemes.
#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: TokenId,
    /// Both are there, or neither.
    pub indent: Option<TokenId>,
    pub dedent: Option<TokenId>,
    /// The only tokens after which a line end counts, unless this is empty.
    pub after: Vec<TokenId>,
    /// Openers and closers, between which lines do not count.
    pub brackets: Vec<(TokenId, TokenId)>,
}
