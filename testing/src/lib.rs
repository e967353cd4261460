//! Runs files of cases from `cargo test`, as the command `ll1 test` does, and checks committed source.
//!
//! A case is a name, an input, and the tree or the errors that the input must give:
//!
//! ```text
//! === an empty list
//! []
//! ---
//! list
//!   "["
//!   "]"
//! ```
//!
//! With `LL1_UPDATE=1` in the environment, expectations that are wrong or missing are rewritten, and do not fail.

mod cases;
mod generated;
mod outline;
mod run;

use ll1_generator::Parser;
use ll1_runtime::{Kinds, Tree};
use run::Run;
use std::path::Path;

/// For the `ll1` command alone. Any release may change it.
#[doc(hidden)]
pub mod unstable {
    pub use crate::cases::{Case, read};
    pub use crate::outline::outline;
    pub use crate::run::{Run, entry_of};
}

/// Runs the cases of a file, or of each `.cases` file under a folder, on a grammar file.
///
/// ```no_run
/// ll1_test::assert_grammar("src/list.ll1", "tests/cases");
/// ```
///
/// # Panics
///
/// With a diff of each case that fails; or if there are no cases, or the grammar cannot be run.
#[track_caller]
pub fn assert_grammar(grammar: impl AsRef<Path>, cases: impl AsRef<Path>) {
    let parser = Parser::from_file(grammar).unwrap_or_else(|errors| panic!("\n{errors}"));
    assert_run(cases.as_ref(), &mut |case| {
        Ok(outline::outline(&parser.parse_entry(run::entry_of(&parser, case)?, &case.input)))
    });
}

/// The same on a generated parser, given as the function `tree_r` of an entry point. This serves a grammar that needs
/// Rust to decide, too.
///
/// # Panics
///
/// With a diff of each case that fails; or if there are no cases, or one names a rule.
#[track_caller]
pub fn assert_parser<K: Kinds>(tree: impl Fn(&str) -> Tree<'_, K>, cases: impl AsRef<Path>) {
    assert_run(cases.as_ref(), &mut |case| match &case.rule {
        Some(_) => Err("`assert_parser` has one entry point, so a case cannot name another".into()),
        None => Ok(outline::outline(&tree(&case.input))),
    });
}

/// Checks that a committed file holds what `ll1 generate` writes for a grammar, whatever its line ends.
///
/// With `LL1_UPDATE=1` in the environment, a file that is stale or missing is written, and does not fail.
///
/// ```no_run
/// ll1_test::assert_generated("src/list.ll1", "src/list.rs");
/// ```
///
/// # Panics
///
/// If the file is stale or missing, with the way to write it; or if the grammar has errors, or `ll1` did not write
/// the file.
#[track_caller]
pub fn assert_generated(grammar: impl AsRef<Path>, file: impl AsRef<Path>) {
    if let Err(message) = generated::check(grammar.as_ref(), file.as_ref(), is_update()) {
        panic!("\n{message}");
    }
}

fn is_update() -> bool {
    std::env::var_os("LL1_UPDATE").is_some_and(|value| !value.is_empty() && value != "0")
}

#[track_caller]
fn assert_run(path: &Path, judge: run::Judge<'_>) {
    match Run::new(&[path], is_update(), judge) {
        Ok(run) if run.failed == 0 => {}
        Ok(run) => panic!("\n{}{run}\nTo accept the new results, run again with LL1_UPDATE=1.", run.report),
        Err(message) => panic!("{message}"),
    }
}
