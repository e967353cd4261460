//! What the generator and the tools need beyond [`support`](crate::support). Any release may change it.

pub use crate::lexer::{ByteFlags, modes_of, read_by_tables};
pub use crate::parse::completions;
pub use crate::store::Map;
pub use crate::tables::{
    BranchInfo, CallInfo, Cell, ContextInfo, DEAD, DecisionInfo, END, Extent, ForkInfo, Guard, Hint, LeftContextInfo,
    LexemeInfo, LookaheadInfo, LookaheadStateInfo, NONE, Notice, Op, Output, Prediction, RawTables, StateInfo,
    StretchInfo, TestInfo, TokenFlags, TokenInfo,
};
pub use crate::tree::{number_of, tables_of};
