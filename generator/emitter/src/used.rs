//! What the code so far has asked for. Generated code may allow no lint of rustc's, so nothing else may be defined.

use ll1_model::base::{Map, Set, TokenId};
use proc_macro2::{Ident, TokenStream};

#[derive(Default)]
pub struct Used {
    pub helpers: Map<Helper, ()>,
    pub takes: Map<(Take, Manner), ()>,
    pub sets: Sets,
    /// The items of the grammar's module that go by their own names.
    pub imports: Map<&'static str, ()>,
    pub trampolines: usize,
}

/// A small method of the parser, by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Helper {
    At,
    LooksLike,
    Call,
    Checkpoint,
    Mark,
    Reserve,
    Close,
    CloseAt,
    LabelToken,
    LabelNode,
    LabelNodes,
    Label,
}

/// How a token's end is found.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Take {
    Scanned,
    Byte,
    Scanner(TokenId),
}

/// The methods of descent code for one such way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Manner {
    /// Takes whichever token is next.
    Pass,
    /// Checks the token first. That is inlined, since a choice has often done it already.
    Expect,
    /// The same where soft tokens can come next.
    ExpectThen,
    /// Checks the token, and gives its text.
    Text,
}

/// The constants for sets of tokens.
#[derive(Default)]
pub struct Sets {
    /// By whether they are of soft tokens, and their words.
    pub names: Map<(bool, Vec<u64>), Ident>,
    pub taken: Set<String>,
    pub definitions: TokenStream,
}
