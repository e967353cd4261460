//! What order decides: where an ordered grammar has a second parse, which nobody would otherwise see.
//!
//! ```text
//! #[ordered] argument = Number | sum;      `1` is ambiguous: `Number` is taken, and `sum` fits too
//!                                          `1 + 2` is not: `Number` would fail later
//! ```
//!
//! The parser stops looking once it knows its first reading. So `chart` parses its tokens again, with all readings at
//! once, and `reading` follows the first through that chart. At each choice it notes the other ways from which the
//! whole input parses. Every other parse leaves the first at one of those *partings*.
//!
//! | Module | Job |
//! |---|---|
//! | `rules` | The lowered grammar, and which productions levels, guards and greedy marks allow at a token |
//! | `chart`, `reading` | The partings of some tokens |
//! | `choice`, `drawing` | Naming a choice in the author's words, and showing its two parses |
//! | `input`, `survey` | `parse --ambiguities`: the partings of real inputs, by choice |
//! | `search`, `witnesses`, `examples` | `check --ambiguities`: a short input for each choice that has one |

mod chart;
mod choice;
mod drawing;
mod examples;
mod input;
mod reading;
mod rules;
mod search;
mod survey;
#[cfg(test)]
mod tests;
mod witnesses;

pub use examples::{Examples, of_grammar};
pub use rules::Rules;
pub use survey::{Spot, Survey};
