//! Deciding by more than the next token.
//!
//! At a *fork* the next token fits several arms, and the first with which the whole input parses must be taken. Four tiers
//! are tried in turn, each slower and stronger than the last. In JavaScript:
//!
//! | Tier | File | Settles |
//! |---|---|---|
//! | The byte after the next token | `dfa` | `a.` is no label and no arrow function. |
//! | The fork's lookahead DFA | `dfa` | `let x` is a declaration, where `let = 1` is not. |
//! | The same DFA, past a pair of brackets | `brackets` | `(a, b) =>` begins a function. |
//! | Simulating the readings, on the real stack | `simulation` | Whatever is left, such as `for (a.b.c of`. |
//!
//! `decide` goes through them. Where simulations keep reading the same text, the `chart` takes their place. All share the `lattice` of the tokens ahead, in which `soft` says which way a soft token is
//! read. `docs/performance.md` gives what each tier saves.
//!
//! Nothing here runs an action, and nothing outlives one parse.

mod brackets;
mod callers;
mod chart;
mod choice;
mod decide;
mod dfa;
mod lattice;
mod positions;
mod recogniser;
mod rivals;
mod simulation;
mod soft;
mod state;
mod waste;

pub use state::{Conditions, Lookahead};
pub(crate) use state::{Effort, Exhausted};
