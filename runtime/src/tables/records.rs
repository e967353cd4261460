//! The fixed-width records that the sections hold.

use alloc::vec::Vec;

macro_rules! records {
    ($($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[repr(C)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: u32,)*
        }

        impl $name {
            /// The number of words in a record.
            pub const WIDTH: usize = [$(stringify!($field)),*].len();

            /// The record with this index.
            #[inline]
            pub fn read(section: &[u32], index: u32) -> Self {
                let start = index as usize * Self::WIDTH;
                let Some(&[$($field),*]) = section.get(start..start + Self::WIDTH) else { corrupt() };
                Self { $($field),* }
            }

            /// Appends the record, and returns its index.
            #[inline]
            pub fn write(self, section: &mut Vec<u32>) -> u32 {
                section.extend([$(self.$field),*]);
                (section.len() / Self::WIDTH - 1) as u32
            }
        }
    )*};
}

records! {
    /// A kind of token.
    TokenInfo {
        /// A string: how tools spell it, such as `Number`, `"+"` or `$`.
        name,
        /// A string: its text if that is fixed, or else empty.
        literal,
        /// A string: the author's words for it, or else empty.
        label,
        /// Any of the flags from [`TokenInfo::TRIVIA`] on.
        flags,
        /// Its bit in a set of soft tokens, or [`NONE`](super::NONE).
        soft,
    }

    /// A state of the lexer's DFA.
    StateInfo {
        /// Where its row lies in the packed edges.
        base,
        /// The state whose row to try for a class that this row lacks, or `NONE`. That state has no fallback itself.
        fallback,
        /// A list: the lexemes that match here, best first, up to the first that is not soft and matches before anything.
        accepts,
        /// `NONE`, or else this state is inside the body of a delimited lexeme, such as a string, and this is that
        /// lexeme. Such a state accepts nothing, and most characters lead from it to a state that is a body too.
        body,
    }

    /// One way to spell a token.
    LexemeInfo {
        /// The kind of token.
        token,
        /// How many modes it leaves.
        pops,
        /// The mode that it then enters, or `NONE`.
        pushes,
        /// 0 if it ends with its spelling, or else one of the constants from [`LexemeInfo::NESTED`] on.
        extent,
        /// What the extent needs.
        argument,
    }

    /// What the lexer knows of the text around tokens. It is stored as a list.
    ContextInfo {
        /// A list: the start state of each mode at the start of a line. Empty if those are as anywhere else.
        line_starts,
        /// A list with a list for each state, of pairs: a set, and the lexemes that are left of the state's `accepts`
        /// before a member of the set. Bit 0 stands for the end of input, and bit `n + 1` for the class `n`.
        cases,
    }

    /// A decision on the next token.
    BranchInfo {
        /// Where its row lies in the packed cells, or else [`BranchInfo::WIDE`] plus a list.
        base,
        /// Where to go on any other token: a way that may read nothing, or else a `Fail`.
        otherwise,
        /// Where to go to reach this procedure's return by the fewest tokens. Following these always ends.
        shortest,
    }

    /// A call of a procedure.
    CallInfo {
        /// Its address.
        target,
        /// The lowest power of operator that it may take.
        power,
    }

    /// A test that falls through when it holds.
    TestInfo {
        /// [`TestInfo::POWER`], [`TestInfo::AHEAD`], [`TestInfo::NOT_AHEAD`] or [`TestInfo::CONDITION`].
        kind,
        /// What the kind needs.
        argument,
        /// Where to go when it fails.
        otherwise,
        /// As for [`BranchInfo::shortest`].
        shortest,
    }

    /// What lookahead knows of the whole grammar. It is stored as a list.
    LookaheadInfo {
        /// The steps that it may take for each byte of input: the grammar's `max_lookahead`.
        steps,
        /// 1 if any rule is ordered, else 0. A soft token then also yields to a shorter one that cuts no word.
        is_ordered,
        /// A set: the soft tokens that yield, so that their text may be read as another even where they can stand.
        yielding,
        /// Sets: the brackets that every rule keeps balanced.
        openers,
        /// See `openers`.
        closers,
        /// A list of up to 32 [`HabitatInfo`] records.
        habitats,
        /// The address in the network of what follows an entry point.
        end,
    }

    /// Where a soft token with no fixed text can stand, as far as the tokens before it tell with no rule at hand.
    HabitatInfo {
        /// Its kind.
        token,
        /// A set: within brackets, it comes only later than one of these, which may be the opener.
        leaders,
        /// A set: it can stand next after these, on their line.
        after,
        /// A set: a token that it shadows can stand next after these.
        shadowed_after,
    }

    /// A choice that needs lookahead. It is stored as a list, in which pairs of a power and a verdict follow it: the first
    /// counts whose power is at least that of the present call, or else the last.
    ///
    /// A verdict is `NONE` to pursue the rivals, `2 * n + 1` to take arm `n`, or twice a list that looks at one more token.
    /// That has the verdict for any other token, a list by bytes, and then pairs of a kind and a verdict, by rising kind. A
    /// soft token that it lacks is read as if it did not exist. A fork that rereads takes a kind of token for an arm, or 0
    /// for no change.
    ///
    /// The list by bytes is empty, or has eight bits for each ASCII byte, the lowest first: zero, or one more than the
    /// arm that any token which begins with that byte leads to, if no line ends before it.
    ForkInfo {
        /// A string: the name of its rule.
        rule,
        /// A list of pairs, the preferred first: an arm, and the address in the network of a reading that takes it.
        rivals,
        /// A verdict to try before pursuing. It looks at the first token, and then passes all up to the first closer
        /// that has no opener after that token.
        beyond,
    }

    /// Closing a node, or giving a label, between two spots. See [`Op::Here`](super::Op::Here).
    CueInfo {
        /// The kind of node, or the label.
        name,
        /// 0 for the present spot; else one more than the number of spots above the wanted one on the stack.
        from,
        /// How many of that spot's reserved nodes lie before the place that is meant.
        from_skip,
        /// Like `from`. A node that closes at a stacked spot takes the reserved node there.
        to,
        /// Like `from_skip`.
        to_skip,
        /// For `Label`, a list of the kinds of children that it leaves out: `2 * token`, or `2 * node + 1`.
        except,
    }
}

impl TokenInfo {
    /// Rules do not see it.
    pub const TRIVIA: u32 = 1;
    /// Layout is off after it, until a token that closes.
    pub const OPENS: u32 = 2;
    /// It ends what a token that opens began.
    pub const CLOSES: u32 = 4;
    /// It begins an operator that does not associate. Not in version 1.
    pub const UNCHAINED: u32 = 1 << 8;
    /// A line end after it makes no token. Not in version 1.
    pub const CONTINUES: u32 = 8;
    /// From this bit on, the flags hold one more than the number of its `#[highlight]`, or else zero. Not in version 1.
    pub const HIGHLIGHT_AT: u32 = 16;
}

impl LexemeInfo {
    pub(super) const EXTENT_AT: usize = core::mem::offset_of!(Self, extent) / 4;

    /// Runs to the closer that matches it, where its own text opens again. The argument is the closer, a string.
    pub const NESTED: u32 = 1;
    /// Runs to the first closer. The argument is a list. Its first four members say what to cut from the opener to
    /// leave its group: a count of bytes from the start, one from the end, and then a string of characters of
    /// which to cut any run from the start, and one for the end. The rest are strings, which make the closer when
    /// joined with the group.
    pub const UNTIL: u32 = 2;
    /// Runs as far as a [`Scanner`](super::Scanner) says. The argument is its index.
    pub const SCAN: u32 = 3;

    // The rest are not in version 1.

    /// Runs to the end of the first later line that is just the closer. The argument is as for [`LexemeInfo::UNTIL`],
    /// once line ends are cut from the end of the opener.
    pub const UNTIL_LINE: u32 = 4;
    /// The same, but spaces and tabs may stand before the closer.
    pub const UNTIL_INDENTED_LINE: u32 = 5;
    /// Runs through the next lexeme, whose token it then is.
    pub const MORE: u32 = 6;
}

impl BranchInfo {
    /// Marks a decision in which many tokens go one way, which version 1 lacks. Its list has the base of its other tokens,
    /// and then pairs of a set and an address.
    pub const WIDE: u32 = 1 << 31;
}

impl TestInfo {
    pub(super) const KIND_AT: usize = core::mem::offset_of!(Self, kind) / 4;

    /// The argument is an operator's power, which must be at least that of the current call.
    pub const POWER: u32 = 0;
    /// The argument is a list of lists of token kinds: the next tokens must be one from each in turn. Tokens after
    /// the first are read with just the soft tokens of their list.
    pub const AHEAD: u32 = 1;
    /// The opposite of [`TestInfo::AHEAD`].
    pub const NOT_AHEAD: u32 = 2;
    /// The argument numbers one of the author's `if` conditions.
    pub const CONDITION: u32 = 3;

    // The rest are not in version 1. A *set* is a list whose word `n / 32` has the bit `n % 32` if it holds the kind `n`.

    /// Goes one of several ways. The argument is a list: a [`ForkInfo`], and then for each arm a set of the tokens that it
    /// may begin with and its address. In the network, every way is followed and there is no fork.
    pub const FORK: u32 = 4;
    /// The argument is a [`ForkInfo`], which may change what the next token is read as.
    pub const REREAD: u32 = 5;
    /// Pushes the argument on lookahead's stack. It is a list: the power of the coming call, and then the address in the
    /// network of each reading that goes on after it, the preferred first.
    pub const ENTER: u32 = 6;
    /// Pops lookahead's stack.
    pub const EXIT: u32 = 7;
    /// In the network: the argument is twice an operator's power, which must be below that of any operand that has ended
    /// since the last token. It has one more if the power must also be at least that of the present call.
    pub const OPERATOR: u32 = 8;
    /// In the network: no more operators follow. The argument is twice a set, plus one if that may end an operand. Unless
    /// it does, the next token must not be in the set.
    pub const NO_OPERATOR: u32 = 9;
    /// The argument has a bit for each gap that may stand before the next token: none, one with no line end, and one with.
    pub const GAP: u32 = 10;
}

/// Stands for every failed look-up, which is less code than a report from each.
#[cold]
#[inline(never)]
pub(crate) fn corrupt() -> ! {
    panic!("the parser's tables are corrupt")
}
