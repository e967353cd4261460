//! What the generator has worked out about a lexer, so that most tokens need no general look at the tables.

/// A directly coded DFA: given the text, an offset short of its end, the mode and the soft tokens, it gives a lexeme.
pub type CodedDfa = fn(&str, usize, u16, &[u64]) -> Found;

/// The answer of a directly coded DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// The lexeme that matched, or [`Found::UNSURE`].
    pub lexeme: u16,
    /// Where the DFA stopped.
    pub end: usize,
}

impl Found {
    /// The DFA died in a state that does not accept, so the table DFA must decide.
    pub const UNSURE: u16 = u16::MAX;

    /// The direct DFA of a grammar that has none.
    #[inline]
    pub fn unsure(_text: &str, start: usize, _mode: u16, _soft: &[u64]) -> Self {
        Self { lexeme: Self::UNSURE, end: start }
    }
}

/// Facts that follow from the other tables. They change no token, only how soon it is found. Not in version 1.
#[derive(Clone, Copy, Debug)]
pub struct Shortcuts<'t> {
    /// Without it, the tables run the DFA.
    pub find: Option<CodedDfa>,
    /// For each byte in the outermost mode, any of the flags from [`Shortcuts::SOLID`] on.
    pub bytes: &'t [u8; 256],
    /// For each ASCII byte that is always a whole token in the outermost mode, its lexeme. Otherwise [`Found::UNSURE`].
    pub signs: &'t [u16; 128],
    /// For each lexeme, its kind of token and any of the flags from [`Shortcuts::TRIVIA`] on.
    pub lexemes: &'t [[u16; 2]],
    /// The kind of trivia that a run of spaces is, if it always is one piece.
    pub spaces: Option<u16>,
    /// The length of the section `layout`.
    pub layout: u8,
    /// Whether the lexer has more than one mode.
    pub has_modes: bool,
    /// Whether the grammar has guards on trivia.
    pub has_gaps: bool,
    /// Empty, or a list for each state of the DFA. One that is not empty has the bits of the soft tokens that the state
    /// leads to, where it leads to no others. A scan stops there unless one of them exists.
    pub gates: &'t [u32],
    /// The soft tokens for which a scan may go far in vain, each with the ASCII bytes that it can begin with.
    pub far: &'t [(u16, u128)],
    /// Generated source never names this, so it always has a use for [`Shortcuts::NONE`].
    pub later: (),
}

impl Shortcuts<'_> {
    /// Knows nothing. Generated source takes from it the fields that it does not name, so that more can be added.
    pub const NONE: Self = Self {
        find: None,
        bytes: &[0; 256],
        signs: &[Found::UNSURE; 128],
        lexemes: &[],
        spaces: None,
        layout: 0,
        has_modes: false,
        has_gaps: false,
        gates: &[],
        far: &[],
        later: (),
    };

    /// No trivia begins with this byte, and it is no blank and no line end.
    pub const SOLID: u8 = 1;
    /// Nothing begins with it.
    pub const BARREN: u8 = 2;
    /// The trivia that spaces begin does not go on with it.
    pub const ENDS_SPACES: u8 = 4;
    /// One of the far tokens begins with it, in any mode.
    pub const FAR: u8 = 8;
    /// A scan that begins with it never goes far past the end of its token.
    pub const BOUNDED: u8 = 16;
    /// The DFA takes it as it takes a space, both at the start and in a run of those.
    pub const LIKE_SPACE: u8 = 32;

    /// Rules do not see the lexeme.
    pub const TRIVIA: u16 = 1;
    /// It is trivia that may hold a CR or an LF.
    pub const MULTILINE: u16 = 2;
    /// It has an extent or changes the mode.
    pub const SPECIAL: u16 = 4;
    /// Layout is off after it, until one that closes.
    pub const OPENS: u16 = 8;
    /// It ends what one that opens began.
    pub const CLOSES: u16 = 16;
    /// A line end after it makes no token.
    pub const CONTINUES: u16 = 32;
}
