//! The enums that the tables store in one word: a few low bits say which case it is, and the rest is its operand.

/// Gives an enum `decode` and `encode`, from one list of codes. The last case is that of any other code.
macro_rules! in_one_word {
    ($name:ident, $bits:literal, $operand:ident: $($code:literal => [$($case:tt)*],)* _ => [$($last:tt)*],) => {
        impl $name {
            /// What a word holds.
            #[inline(always)]
            pub const fn decode(word: u32) -> Self {
                let $operand = word >> $bits;
                match word % (1 << $bits) {
                    $($code => $($case)*,)*
                    _ => $($last)*,
                }
            }

            /// The word for this.
            #[inline]
            pub const fn encode(self) -> u32 {
                // A case that has an operand shadows this.
                #[allow(unused_variables)]
                let $operand = 0;
                match self {
                    $($($case)* => $code | $operand << $bits,)*
                    $($last)* => ((1 << $bits) - 1) | $operand << $bits,
                }
            }
        }
    };
}

/// An instruction of the machine. One that does not say where to go on falls through to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Takes a token of this kind, or fails.
    Shift(u32),
    /// Goes where the next token leads, by the decision that starts at this word of `branches`.
    Branch(u32),
    /// Goes to this address.
    Jump(u32),
    /// Makes the call with this index.
    Call(u32),
    /// The same, but it counts toward the depth limit. Only the table back end's program for values has these.
    Nest(u32),
    /// Goes on after the latest call.
    Return,
    /// Makes the test with this index in `powers`: an operator must bind at least as tightly as the present call asks.
    Power(u32),
    /// Makes the test with this index in `guards`.
    Guard(u32),
    /// Goes one of several ways, between which the next token cannot choose. The list is a [`ForkInfo`](super::ForkInfo).
    Fork(u32),
    /// Tells lookahead something.
    Notice(Notice),
    /// Names what the next token begins, for messages.
    Hint(Hint),
    /// Adds to the tree, or to the values.
    Output(Output),
    /// In the network, a test in `powers`: an operator must be looser than every operand that has ended since the last token.
    Operator(u32),
    /// In the network: no more operators follow, so the next token must not be in this set.
    NoOperator(u32),
    /// The same, unless the present call is an operand, which then ends.
    EndOperand(u32),
    /// The next token is an error.
    Fail,
}

/// What a single reading tells lookahead. A set of readings has no use for these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A call is about to be made. The list has its binding power, and then the address in the network of each reading
    /// that goes on after it, the preferred first.
    Enter(u32),
    /// That call has returned.
    Exit,
    /// The next token may have to be read as another. The list is a [`DecisionInfo`](super::DecisionInfo).
    Reread(u32),
}

/// A string that names whatever is read next, before the present procedure returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    /// The name of a rule.
    Name(u32),
    /// The author's own words.
    Label(u32),
}

/// An instruction that has no bearing on what is read. Those that name a stretch of the tree index `stretches`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// Pushes a marker at the present place in the tree, and reserves this many nodes there.
    Mark(u32),
    /// Removes the marker that has this many above it.
    Forget(u32),
    /// Makes a node of a stretch.
    Close(u32),
    /// Labels the children in a stretch that have no label yet.
    Label(u32),
    /// Labels the last token of a stretch.
    LabelToken(u32),
    /// Labels the last node of a stretch.
    LabelNode(u32),
    /// Makes the run of moves with this number, on the stacks of values.
    Moves(u32),
}

in_one_word! {
    Op, 5, n:
    0 => [Self::Shift(n)],
    1 => [Self::Branch(n)],
    2 => [Self::Jump(n)],
    3 => [Self::Call(n)],
    4 => [Self::Nest(n)],
    5 => [Self::Return],
    6 => [Self::Power(n)],
    7 => [Self::Guard(n)],
    8 => [Self::Fork(n)],
    9 => [Self::Notice(Notice::Enter(n))],
    10 => [Self::Notice(Notice::Exit)],
    11 => [Self::Notice(Notice::Reread(n))],
    12 => [Self::Hint(Hint::Name(n))],
    13 => [Self::Hint(Hint::Label(n))],
    14 => [Self::Output(Output::Mark(n))],
    15 => [Self::Output(Output::Forget(n))],
    16 => [Self::Output(Output::Close(n))],
    17 => [Self::Output(Output::Label(n))],
    18 => [Self::Output(Output::LabelToken(n))],
    19 => [Self::Output(Output::LabelNode(n))],
    20 => [Self::Output(Output::Moves(n))],
    21 => [Self::Operator(n)],
    22 => [Self::NoOperator(n)],
    23 => [Self::EndOperand(n)],
    _ => [Self::Fail],
}

/// An entry of a sparse table whose rows overlap. Its key tells whether it is the one that was looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(pub u32);

impl Cell {
    /// The cell with this key and this value.
    #[inline(always)]
    pub const fn new(key: u16, value: u16) -> Self {
        Self((value as u32) << 16 | key as u32)
    }

    /// Its key.
    #[inline(always)]
    pub const fn key(self) -> u16 {
        self.0 as u16
    }

    #[inline(always)]
    pub(crate) const fn value(self) -> u32 {
        self.0 >> 16
    }
}

/// What must hold for an alternative to be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    /// The next tokens are one from each of a list of lists in turn. Those after the first are read with just the soft
    /// tokens of their list.
    Ahead(u32),
    /// They are not.
    NotAhead(u32),
    /// The trivia before the next token is of a kind whose bit is set: none, some with no line end, or some with one.
    Gap(u32),
    /// The author's `if` condition with this number.
    Condition(u32),
}

in_one_word! {
    Guard, 2, n:
    0 => [Self::Ahead(n)],
    1 => [Self::NotAhead(n)],
    2 => [Self::Gap(n)],
    _ => [Self::Condition(n)],
}

/// Where an edge of a lookahead DFA leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prediction {
    /// Take this arm. Where a token is reread, it is the kind to read, or zero to keep the one there is.
    Arm(u32),
    /// Look at one more token. The state starts at this word of `predictions`.
    State(u32),
    /// The DFA cannot tell, so the readings must be simulated.
    Simulate,
}

in_one_word! {
    Prediction, 2, n:
    0 => [Self::Arm(n)],
    1 => [Self::State(n)],
    _ => [Self::Simulate],
}

/// How far a token runs on past the text that the DFA has matched, its *opener*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Not at all.
    Spelling,
    /// To the matching closer, which is this string. Its own text opens again.
    Nested(u32),
    /// To the first closer. The first four members of the list say what to cut from the opener to leave its group: a count
    /// of bytes from the start, one from the end, a string of characters of which to cut any run from the start, and one
    /// for the end. The rest are strings, which make the closer when joined with the group.
    Until(u32),
    /// To the end of the first later line that is just such a closer. Line ends are cut from the end of the opener first.
    UntilLine(u32),
    /// The same, but spaces and tabs may stand before the closer.
    UntilIndentedLine(u32),
    /// As far as the author's function with this index says.
    Scan(u32),
    /// Through the next lexeme, whose token it then is.
    More,
}

in_one_word! {
    Extent, 3, n:
    0 => [Self::Spelling],
    1 => [Self::Nested(n)],
    2 => [Self::Until(n)],
    3 => [Self::UntilLine(n)],
    4 => [Self::UntilIndentedLine(n)],
    5 => [Self::Scan(n)],
    _ => [Self::More],
}
