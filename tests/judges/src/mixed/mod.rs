//! The mixed judge: a slow and plain parser, written from the manual, for grammars that use many features at once.
//!
//! Features that are each right can be wrong together: a soft keyword may yield to a name, but not if it also enters a
//! mode. So the judge knows no special cases. It tries every way to cut the text into tokens, and for each cut every
//! derivation, both in the order that the manual prefers. The first that fits the whole input wins.
//!
//! # The rule for soft tokens
//!
//! 1. At each place, rank the tokens of the mode that match: the longest, then a literal, then the earlier declared.
//! 2. The *choices* are those that the parser can take next, guards included, down to the first hard token. If it
//!    cannot take that one, the soft tokens of the same text that rank after it are choices too.
//! 3. Unless some rule is ordered, only the choices as long as the first remain.
//! 4. Take the first choice with which the whole input parses. Order may have left only a shorter one, so a parser that
//!    takes that is right too. The tree is the first reading of the tokens so taken.
//!
//! # The parts
//!
//! | Job | Modules |
//! |---|---|
//! | To read a grammar's text | `words`, `read`, `pattern`, `grammar` |
//! | To cut an input | `lexer`, `layout`, `cuts` |
//! | To derive the tokens | `readings`, `guards`, `partings` |
//! | To compare a parser | `verdict`, `actions`, `known`, `cases` |
//! | To make grammars and inputs | `vocabulary`, `random`, `features`, `inputs`, `shrink` |
//!
//! A new form needs its syntax in `read`, its meaning where tokens are cut or derived, and a place in `vocabulary` or
//! `random`. The last changes what each seed gives, so the known differences must then be recorded anew.

mod actions;
mod cases;
mod cuts;
mod features;
mod grammar;
mod guards;
mod inputs;
mod known;
mod layout;
mod lexer;
mod partings;
mod pattern;
mod random;
mod read;
mod readings;
mod shrink;
mod verdict;
mod vocabulary;
mod words;

pub use cases::Case;
pub use features::{Feature, Mixture};
pub use grammar::Grammar;
pub use known::Findings;
pub use shrink::shrink;
pub use verdict::{Difference, Outline, Parse, Symptom};
