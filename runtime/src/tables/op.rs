//! The instructions of the table engine.

macro_rules! ops {
    ($($(#[$doc:meta])* $code:literal $name:ident $(($operand:ident))?,)*) => {
        /// One instruction: four bits say which, and the rest of the word is its operand.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op {
            $($(#[$doc])* $name $((ops!(@type $operand)))?,)*
            /// The next token is an error.
            Fail,
        }

        impl Op {
            /// The instruction in a word.
            #[inline]
            pub const fn decode(word: u32) -> Self {
                match word & 15 {
                    $($code => Self::$name $(({ let $operand = word >> 4; $operand }))?,)*
                    _ => Self::Fail,
                }
            }

            /// The word for this instruction.
            #[inline]
            pub const fn encode(self) -> u32 {
                match self {
                    $(Self::$name $(($operand))? => $code $(| $operand << 4)?,)*
                    Self::Fail => 15,
                }
            }
        }
    };
    (@type $operand:ident) => { u32 };
}

ops! {
    /// Reads a token of this kind, or fails.
    0 Shift(kind),
    /// Goes where this decision says for the next token.
    1 Branch(row),
    /// Goes to this address.
    2 Jump(address),
    /// Makes the call with this index.
    3 Call(call),
    /// Goes on after the latest call.
    4 Return,
    /// Makes the test with this index.
    5 Test(test),
    /// Whatever token is read next, before this procedure returns, begins the thing that a string names. The operand
    /// is twice the string, plus one if those are the author's words (a label) and not just a rule's name.
    6 Hint(hint),
    /// Pushes the present spot in the tree, and reserves this many nodes there for cues that had to wait.
    7 Here(reserve),
    /// Removes the spot that has this many above it.
    8 Forget(depth),
    /// Closes a node, as the cue with this index says.
    9 Close(cue),
    /// Labels the children between a cue's spots that have no label yet.
    10 Label(cue),
    /// Labels the token just before a cue's `to`.
    11 LabelToken(cue),
    /// Labels the node just before a cue's `to`.
    12 LabelNode(cue),
    /// Makes the run of moves with this number. Only the table back end's program for values has these, and it has
    /// no hints or tree instructions.
    13 Moves(run),
    /// Like `Call`, but counts toward the depth limit. Only in a program for values.
    14 Nest(call),
}
