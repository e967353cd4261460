//! What the generator needs beyond [`v1`](super::v1). It is unstable: any release may change it.

pub use crate::engine::{completions, errors, is_valid};
pub use crate::lexer::{Input, Lexed, modes_of};
pub use crate::spelling::closest;
pub use crate::store::Notes;
pub use crate::tables::{
    BranchInfo, CallInfo, ContextInfo, CueInfo, END, ForkInfo, HabitatInfo, LexemeInfo, LookaheadInfo, NONE, Op,
    RawTables, SHUT, StateInfo, TestInfo, TokenInfo,
};
pub use crate::tree::{number_of, tables_of};
