//! The lexer: longest match over the grammar's DFA, in linear time.
//!
//! Tokens come one at a time, because the parser says which soft tokens exist at each. All that changes between two
//! tokens is one small [`LexerState`], which recovery copies to try a repair.

mod context;
mod dfa;
mod extent;
mod external;
mod fault;
mod gaps;
mod input;
mod layout;
mod line;
mod link;
mod newlines;
mod next;
mod pretend;
mod state;

pub use context::is_line_start;
pub use input::{Found, Input, Lexed};
pub(crate) use next::add_soft;
pub(crate) use state::{Gap, LexerState};
pub use state::{Lexer, LexerTables};
