//! Random grammars, and slow but plain ways to tell what a parser for them should do.
//!
//! Nothing here shares code with the generator. A [`Grammar`] is printed for the generator to read. A [`Judge`] runs
//! an Earley parser on the grammar as written, and works out from its derivation the tree and the actions to expect.
//! For an ordered grammar, a parser that backtracks says which derivation that is.

mod actions;
mod ambiguous;
mod backtrack;
mod bnf;
mod earley;
mod grammar;
mod inputs;
mod judge;
pub mod mixed;
mod operators;
pub mod patterns;
mod print;
mod random;
mod recursion;
mod shapes;
mod soft;
mod trees;

pub use actions::{Log, Value};
pub use bnf::{Bnf, NaiveSets, Symbol};
pub use grammar::{Grammar, Token};
pub use inputs::{Input, noise};
pub use judge::{Judge, Verdict};
pub use print::Style;
pub use recursion::Recursion;
pub use soft::Shadowing;
pub use trees::check_lossless;

/// The seeds to try: `0..count`, or the range in `LL1_SEEDS`, such as `17..18` to repeat a failure or `0..100000` for
/// a long run.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let Ok(range) = std::env::var("LL1_SEEDS") else { return 0..count };
    let bounds = range.split_once("..").and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?));
    bounds.expect("LL1_SEEDS should be like 17..18")
}
