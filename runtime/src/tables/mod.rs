//! A grammar as data: the format that the generator writes and the engine reads.
//!
//! Everything is a slice of words, plus one string. So the same tables can be a `static` with no relocations and no
//! start-up work, or be built at run time for a grammar that was never compiled.

mod op;
mod records;

pub use op::Op;
pub use records::*;

use crate::engine::{Guards, Soft};
use crate::lexer::{Extents, Layout, Modes};

/// The kind of the token at the end of input.
pub const END: u16 = 0;
/// Marks an absent state, lexeme or index.
pub const NONE: u32 = u32::MAX;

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
    /// A [`TokenInfo`] for each kind of token. The first is the end of input. The last two are not the grammar's:
    /// see [`Tables::invalid`] and [`Tables::ignored`].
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
    /// A [`StateInfo`] for each state of the lexer's DFA.
    states,
    /// The DFA's edges, packed: see `packed`. A row is a state, a column a class, and a value a state or [`NONE`].
    edges,
    /// A [`LexemeInfo`] for each way to spell a token.
    lexemes,
    /// Empty, or the kinds of the newline, indent and dedent tokens.
    layout,

    /// Where each entry point starts in `code`: a call, and then a shift of the end of input, which ends the parse.
    entries,
    /// The program that recognises input and builds trees: each word is an [`Op`].
    code,
    /// A [`BranchInfo`] for each decision.
    branches,
    /// The predictive table, packed: a row is a decision, a column a token kind, and a value an address in `code`.
    cells,
    /// A [`CallInfo`] for each call.
    calls,
    /// A [`TestInfo`] for each test.
    tests,
    /// A [`CueInfo`] for each way to close a node or give a label.
    marks,
    /// Empty if no token is soft. Otherwise, for each address in `code` that follows a shift or a call or starts an
    /// entry point: twice the index in `lists` of the soft tokens that can come next in this procedure (as bit
    /// numbers), plus one if the procedure can also return without reading a token.
    soft,
}

/// Says how much of `rest` belongs to a token that began with `opener`, or that the token is never closed.
pub type Scanner = fn(opener: &str, rest: &str) -> Option<usize>;

/// All that the runtime knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    pub(crate) text: &'t str,
    pub(crate) words: Sections<&'t [u32]>,
    pub(crate) extents: Option<Extents<'t>>,
    pub(crate) layout: Option<Layout>,
    pub(crate) modes: Option<Modes>,
    pub(crate) soft: Option<Soft>,
    pub(crate) guards: Option<Guards>,
}

impl<'t> Tables<'t> {
    /// Tables that point to the code of just those features that the grammar has. In a `static` this runs at compile
    /// time, so the linker leaves the others out.
    ///
    /// A `#[scan]` lexeme that has none of the `scanners` ends with its opener.
    pub const fn new(text: &'t str, words: Sections<&'t [u32]>, scanners: &'t [Scanner]) -> Self {
        let has_extents = any_but(words.lexemes, LexemeInfo::WIDTH, LexemeInfo::EXTENT_AT, 0);
        let has_guards = any_but(words.tests, TestInfo::WIDTH, TestInfo::KIND_AT, TestInfo::POWER);
        Self {
            text,
            words,
            extents: if has_extents { Some(Extents::new(scanners)) } else { None },
            layout: if words.layout.len() == 3 { Some(Layout::CODE) } else { None },
            modes: if words.modes.len() > 1 { Some(Modes::CODE) } else { None },
            soft: if words.soft.is_empty() { None } else { Some(Soft::CODE) },
            guards: if has_guards { Some(Guards::CODE) } else { None },
        }
    }

    /// The string with this index.
    #[inline(never)]
    pub fn string(&self, index: u32) -> &'t str {
        match self.words.strings.get(index as usize..) {
            Some(&[start, end, ..]) => self.text.get(start as usize..end as usize).unwrap_or(""),
            _ => "",
        }
    }

    /// The list that starts at this index. List 0 is empty.
    #[inline]
    pub fn list(&self, index: u32) -> &'t [u32] {
        match self.words.lists.get(index as usize..) {
            Some([len, rest @ ..]) if *len as usize <= rest.len() => &rest[..*len as usize],
            _ => corrupt(),
        }
    }

    /// What is known of a kind of token.
    #[inline]
    pub fn token(&self, kind: u16) -> TokenInfo {
        TokenInfo::read(self.words.tokens, kind.into())
    }

    /// How tools spell a kind of token.
    pub fn token_name(&self, kind: u16) -> &'t str {
        self.string(self.token(kind).name)
    }

    /// The text of a kind of token, if that is fixed.
    pub fn token_literal(&self, kind: u16) -> Option<&'t str> {
        Some(self.string(self.token(kind).literal)).filter(|text| !text.is_empty())
    }

    /// The kind of text that is no token. The grammar's own kinds are those below it.
    #[inline]
    pub const fn invalid(&self) -> u16 {
        self.ignored() - 1
    }

    /// The kind of trivia that no lexeme spells: a byte-order mark, or the gap between two external tokens.
    #[inline]
    pub const fn ignored(&self) -> u16 {
        (self.words.tokens.len() / TokenInfo::WIDTH - 1) as u16
    }

    /// The word at an address in `code`.
    #[inline]
    pub(crate) fn word(&self, address: u32) -> u32 {
        let Some(&word) = self.words.code.get(address as usize) else { corrupt() };
        word
    }

    /// Where the decision `row` goes on a token.
    #[inline]
    pub fn branch(&self, row: u32, kind: u16) -> u32 {
        let branch = BranchInfo::read(self.words.branches, row);
        packed(self.words.cells, branch.base, row, kind.into()).unwrap_or(branch.otherwise)
    }
}

/// Whether any record of a section has a word other than `usual` at `place`.
const fn any_but(section: &[u32], width: usize, mut place: usize, usual: u32) -> bool {
    while place < section.len() && section[place] == usual {
        place += width;
    }
    place < section.len()
}

/// Stands for every failed look-up, which is less code than a report from each.
#[cold]
#[inline(never)]
pub(crate) fn corrupt() -> ! {
    panic!("the parser's tables are corrupt")
}

/// Looks into a sparse table whose rows overlap: the pair at `base + column` holds a row and its value there.
#[inline]
pub(crate) fn packed(pairs: &[u32], base: u32, row: u32, column: u32) -> Option<u32> {
    match pairs.as_chunks().0.get(base as usize + column as usize) {
        Some(&[owner, value]) if owner == row => Some(value),
        _ => None,
    }
}
