//! The lexer: longest match over the grammar's DFA, in linear time.
//!
//! Tokens come one at a time, because the parser says which soft tokens exist at each. The DFA runs as generated code, the
//! *scanner*, or else from the tables. Either finds only a lexeme. All else is written once, in the loop of `read`:
//!
//! | File | Job |
//! |---|---|
//! | `read` | The loop that passes trivia and gives the next token. |
//! | `scanner`, `wide`, `keywords` | What generated code brings to that loop, and its ways to pass many bytes and to tell keywords. |
//! | `dfa`, `context`, `extent` | Longest match by the tables; tokens that see their surroundings, or run on past an opener. |
//! | `modes`, `layout`, `gaps` | What a token does to the lexer's state, be it read, made up or deleted. |
//! | `listed` | Tokens from a list: those of the author's own lexer, or those that recovery has repaired. |
//! | `broken` | How far a lexical error reaches, and what to say of it. |
//!
//! All that changes between two tokens fits a small [`LexerState`], which lookahead and recovery save and restore.

mod broken;
mod context;
mod dfa;
mod edits;
mod extent;
mod gaps;
mod input;
mod keywords;
mod layout;
mod line;
mod link;
mod listed;
mod modes;
mod read;
mod scanner;
mod soft;
mod state;
mod wide;

pub use context::is_line_start;
pub use input::{Input, Lexed};
pub use keywords::{Keywords, Spelling};
pub(crate) use line::Gap;
pub use modes::modes_of;
pub use read::read_by_tables;
pub use scanner::{ByteFlags, Found, Layout, Scanner};
pub(crate) use soft::add_soft;
pub use soft::{SoftSet, soft_words, union, without};
pub(crate) use state::LexerState;
pub use state::{Lexer, LexerTables, ReadFunction, ScanFunction, Trivia};
pub use wide::{after_character, after_word, byte, skip_blank, skip_until, skip_while};
