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
mod modes;
mod newlines;
mod next;
mod pretend;
mod quick;
mod soft;
mod state;
mod wide;

pub use crate::tables::Found;
pub use context::is_line_start;
pub use input::{Input, Lexed};
pub use modes::modes_of;
pub(crate) use soft::{add_soft, after_gap};
pub use soft::{has_any_soft, has_soft, soft_words, union, without};
pub(crate) use state::{Gap, LexerState};
pub use state::{Lexer, LexerTables};
pub use wide::{after_character, after_word, byte, skip_blank, skip_until, skip_while};
