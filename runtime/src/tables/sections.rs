//! The parts of the tables.

macro_rules! sections {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// The parts of the tables. `T` is a slice of words, or a vector while they are being built.
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Sections<T> {
            $($(#[$doc])* pub $name: T,)*
        }

        impl Sections<&[u32]> {
            pub(crate) const EMPTY: Self = Self { $($name: &[],)* };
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
    /// The DFA's edges, packed: see `packed`. A row is a state, a column a class, and a value a state or [`NONE`](super::NONE).
    edges,
    /// A [`LexemeInfo`](super::LexemeInfo) for each way to spell a token.
    lexemes,
    /// Empty, or the kinds of the newline, indent and dedent tokens. From version 2 on, the first may stand alone.
    layout,

    /// Where each entry point starts in `code`: a call, and then a shift of the end of input, which ends the parse.
    entries,
    /// The program that recognises input and builds trees: each word is an [`Op`](super::Op).
    code,
    /// A [`BranchInfo`](super::BranchInfo) for each decision.
    branches,
    /// The predictive table, packed: a row is a decision, a column a token kind, and a value an address in `code`.
    cells,
    /// A [`CallInfo`](super::CallInfo) for each call.
    calls,
    /// A [`TestInfo`](super::TestInfo) for each test.
    tests,
    /// A [`CueInfo`](super::CueInfo) for each way to close a node or give a label. Version 1 of the format fixes the name.
    marks,
    /// Empty if no token is soft. Otherwise, for each address in `code` that follows a shift or a call or starts an
    /// entry point: twice the index in `lists` of the soft tokens that can come next in this procedure (as bit
    /// numbers), plus one if the procedure can also return without reading a token.
    soft,
}
