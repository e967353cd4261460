//! The parts of the tables.

macro_rules! sections {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// The parts of the tables. `T` is a slice of words, or a vector while they are being built.
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Sections<T> {
            $($(#[$doc])* pub $name: T,)*
        }

        impl<T> Sections<T> {
            /// Converts each section, given its field's name.
            pub fn map<'s, U>(&'s self, mut convert: impl FnMut(&'static str, &'s T) -> U) -> Sections<U> {
                Sections { $($name: convert(stringify!($name), &self.$name),)* }
            }
        }
    };
}

sections! {
    /// Where each string starts in the text, and then where the last one ends. String 0 is empty.
    strings,
    /// A [`TokenInfo`](super::TokenInfo) for each kind of token. The first is the end of input. The last two are not the grammar's:
    /// see `RawTables::invalid` and `RawTables::ignored`.
    tokens,
    /// The name of each kind of node. The first is `ERROR`.
    nodes,
    /// The name of each label.
    fields,
    /// Lists of words, which other sections point into: a length, then the members.
    lists,

    /// The class of each ASCII character.
    ascii,
    /// Pairs of a first character and a class, for each run of non-ASCII characters, in rising order from U+0080.
    wide,
    /// The start state of each mode.
    modes,
    /// A [`StateInfo`](super::StateInfo) for each state of the lexer's DFA.
    states,
    /// The DFA's edges. A state has its [`Cell`](super::Cell) for a class that many words after its base. The key is that
    /// state, and the value the next one, or [`DEAD`](super::DEAD). An empty cell is [`NONE`](super::NONE).
    edges,
    /// A [`LexemeInfo`](super::LexemeInfo) for each way to spell a token.
    lexemes,
    /// Empty, or the kind of the newline token, and perhaps those of the indent and the dedent.
    layout,
    /// A [`ContextInfo`](super::ContextInfo), if some token sees its surroundings.
    context,

    /// Where each entry point starts in `code`: a call, and then a shift of the end of input, which ends the parse.
    entries,
    /// The programs, and the network that lookahead follows: each word is an [`Op`](super::Op).
    code,
    /// A [`BranchInfo`](super::BranchInfo) for each decision on a token, each with its addresses.
    branches,
    /// A [`LookaheadStateInfo`](super::LookaheadStateInfo) for each state of a lookahead DFA, each with its predictions.
    predictions,
    /// The rows that those two share, laid into one another's gaps. A row has its [`Cell`](super::Cell) for a kind of token
    /// that many words after its base. The key is that kind, and the value a way, from 1 on. An empty cell is 0.
    cells,
    /// A [`CallInfo`](super::CallInfo) for each call.
    calls,
    /// A [`TestInfo`](super::TestInfo) for each test of a binding power.
    powers,
    /// A `TestInfo` for each guard.
    guards,
    /// The numbers of the conditions on what actions change.
    changing,
    /// A [`StretchInfo`](super::StretchInfo) for each way to close a node or give a label.
    stretches,
    /// Empty if no token is soft. Otherwise an index into `masks` for each address in `code` that follows a shift or a
    /// call, or starts an entry point, and 0 for any other up to the last of those.
    soft,
    /// What those addresses do to a set of soft tokens: see `RawTables::soft_at`. Entry 0 leaves it as it is.
    masks,
    /// A [`LookaheadInfo`](super::LookaheadInfo), if the grammar has forks.
    lookahead,
}
