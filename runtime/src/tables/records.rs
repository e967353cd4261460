//! The fixed-width records that sections and lists hold.

use alloc::vec::Vec;

macro_rules! records {
    ($($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: u32,)*
        }

        impl $name {
            /// The number of words in a record.
            pub const WIDTH: usize = [$(stringify!($field)),*].len();

            /// The record with this index.
            #[inline]
            pub fn read(section: &[u32], index: u32) -> Self {
                Self::at(section, index as usize * Self::WIDTH)
            }

            /// The record that starts at this word.
            #[inline]
            pub fn at(section: &[u32], start: usize) -> Self {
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
        /// Its [`TokenFlags`](super::TokenFlags).
        flags,
        /// Its bit in a set of soft tokens, or [`NONE`](super::NONE).
        soft,
        /// The number of its `#[highlight]`, or `NONE`.
        highlight,
        /// A bit for each [`LeftContextInfo`] whose soft token can come later than this one, within the same brackets.
        leads,
    }

    /// A state of the lexer's DFA.
    StateInfo {
        /// Where its row lies in the packed edges.
        base,
        /// The state whose row to try for a class that this row lacks, or `NONE`. It may have a fallback too.
        fallback,
        /// A list: the lexemes that match here, best first, up to the first that is not soft and matches before anything.
        accepts,
        /// The best of those if nothing can rule it out, or else `NONE`.
        lexeme,
        /// A list: the bits of the soft tokens that it leads to, if it is the first on its way to lead to no others.
        only_soft,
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
        /// Its [`Extent`](super::Extent).
        extent,
    }

    /// What the lexer knows of the text around tokens.
    ContextInfo {
        /// A list: the start state of each mode at the start of a line. Empty if those are as anywhere else.
        line_starts,
        /// A list with a list for each state, of pairs: a set, and the lexemes that are left of the state's `accepts`
        /// before a member of the set. Bit 0 stands for the end of input, and bit `n + 1` for the class `n`.
        cases,
    }

    /// A decision on the next token. Its last word is the address for way 0, and those for the other ways follow it.
    BranchInfo {
        /// Where its row lies in `cells`.
        base,
        /// A list of sets, for the ways from 1 on that many tokens go. The row leaves those out.
        wide,
        /// Where to go to reach this procedure's return by the fewest tokens. Following these always ends.
        shortest,
        /// Where to go on any other token: a way that may read nothing, or else a `Fail`.
        otherwise,
    }

    /// A call of a procedure.
    CallInfo {
        /// Its address.
        target,
        /// The least binding power of the operators that it may take.
        power,
    }

    /// A test that falls through when it holds.
    TestInfo {
        /// An operator's binding power, or a [`Guard`](super::Guard).
        subject,
        /// Where to go when it fails.
        otherwise,
        /// As for [`BranchInfo::shortest`].
        shortest,
    }

    /// The head of a fork's list. Each arm follows as a pair: the set of tokens that it may begin with, and its address.
    ForkInfo {
        /// The list of its [`DecisionInfo`]. It is `NONE` in the network, where every arm is followed.
        decision,
        /// As for [`BranchInfo::shortest`].
        shortest,
    }

    /// How lookahead makes one choice. In its list, pairs of a binding power and a [`Prediction`](super::Prediction) follow
    /// it. The DFA starts with the first whose power is at least that of the present call, or else with the last.
    DecisionInfo {
        /// A string: the name of its rule.
        rule,
        /// A list of pairs, the preferred first: an arm, and the address in the network of a reading that takes it.
        readings,
        /// A `Prediction` to try before simulating. It looks at the first token, and next at the one after the first
        /// closer that has no opener after that token.
        past_brackets,
    }

    /// A state of a lookahead DFA. It is laid out like a [`BranchInfo`], with a `Prediction` for each way. A soft token
    /// that it lacks is read as if it did not exist.
    LookaheadStateInfo {
        /// As for [`BranchInfo::base`].
        base,
        /// As for [`BranchInfo::wide`].
        wide,
        /// A list that is empty, or has eight bits for each ASCII byte, the lowest first: zero, or one more than the arm
        /// to which any token leads that begins with that byte, if no line ends before it.
        by_byte,
        /// The `Prediction` for any other token.
        otherwise,
    }

    /// What lookahead knows of the whole grammar.
    LookaheadInfo {
        /// The steps that it may take for each byte of input: the grammar's `max_lookahead`.
        steps,
        /// 1 if any rule is ordered, else 0. A soft token then also yields to a shorter one.
        is_ordered,
        /// A set: the soft tokens that yield, so that their text may be read as another even where they can stand.
        yielding,
        /// A list of up to 32 [`LeftContextInfo`] records.
        left_contexts,
        /// The address in the network of what follows an entry point.
        end,
    }

    /// Where a soft token with no fixed text can stand, as far as the tokens before it tell with no rule at hand.
    LeftContextInfo {
        /// Its kind.
        token,
        /// A set: it can stand next after these, on their line.
        after,
        /// A set: a token that it shadows can stand next after these.
        shadowed_after,
    }

    /// A stretch of the tree between two markers, and what to call it. See [`Output::Mark`](super::Output::Mark).
    StretchInfo {
        /// The kind of node, or the label.
        name,
        /// 0 for the present place; else one more than the number of markers above the wanted one on the stack.
        from,
        /// How many of that marker's reserved nodes lie before the place that is meant.
        from_skip,
        /// Like `from`. A node that closes at a stacked marker takes the reserved node there.
        to,
        /// Like `from_skip`.
        to_skip,
        /// For `Label`, a list of the kinds of children that it leaves out: `2 * token`, or `2 * node + 1`.
        except,
    }
}

/// Stands for every failed look-up.
#[cold]
#[inline(never)]
pub(crate) fn corrupt() -> ! {
    panic!("the parser's tables are corrupt")
}
