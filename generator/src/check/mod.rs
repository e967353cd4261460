//! What can be checked of the author's Rust without rustc.

mod codes;
mod questions;
mod shape;
#[cfg(feature = "format")]
mod syntax;
mod types;
mod values;

use ll1_model::base::{Diagnostic, Diagnostics, Sources};
use ll1_model::grammar::Grammar;

/// Reports errors in the author's Rust. With `trust_syntax` it reads no action and no type, and without syn it
/// leaves their syntax to rustc.
pub fn check(grammar: &Grammar, sources: &Sources, trust_syntax: bool, diagnostics: &mut Diagnostics) {
    if let Some(path) = grammar.header.runtime
        && let Some(first @ ("self" | "super")) = sources.text(path).split("::").next().map(str::trim)
    {
        let message = format!("the path of the runtime cannot begin with `{first}`");
        let help = "begin it with the name of a crate, or with `crate`";
        diagnostics.push(Diagnostic::new(codes::RELATIVE_RUNTIME, path, message).help(help));
    }
    if !trust_syntax {
        for error in misleading(grammar, sources) {
            diagnostics.push(error);
        }
        #[cfg(feature = "format")]
        for error in syntax::syntax_errors(grammar, sources) {
            diagnostics.push(error);
        }
    }
}

/// The errors that rustc would find too, but would put in terms of code that the author never wrote.
pub fn misleading(grammar: &Grammar, sources: &Sources) -> Vec<Diagnostic> {
    [
        grammar.not_rust.clone(),
        types::unnamed_types(grammar, sources),
        questions::stray_questions(grammar, sources),
        values::wrong_values(grammar, sources),
    ]
    .concat()
}
