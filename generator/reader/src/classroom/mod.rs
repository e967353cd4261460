//! The second front end: grammars as textbooks print them.
//!
//! The notation is loose, so reading goes from sure things to guesses: `lines` finds the rules, `pieces` cuts their
//! right sides at bars, blanks, quotes and brackets, and `symbols` decides what each piece means, which takes the
//! whole file. `build` makes an ordinary [`Grammar`] of the result.

mod build;
pub mod codes;
mod lines;
mod passage;
mod pieces;
mod productions;
mod symbols;

pub use pieces::{spell_nonterminal, spell_terminal};
pub use productions::{cfg, without_dead_ends};
pub use symbols::Symbols;

use ll1_model::base::{Diagnostic, Diagnostics, FileId, Sources};
use ll1_model::grammar::Grammar;
use passage::Passage;

/// Reads a grammar in classroom notation. Without `symbols`, the file's looks decide.
///
/// Gives `None` only after reporting an error.
pub fn read(
    sources: &Sources,
    file: FileId,
    symbols: Option<Symbols>,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let text = Passage { text: &sources.files[file].text, file, start: 0 };
    let errors = diagnostics.error_count();
    let rules = lines::rules(text, diagnostics);
    if diagnostics.error_count() > errors {
        return None;
    }
    if rules.is_empty() {
        let place = text.slice(..0).place();
        let help = "write a rule on each line, such as `S -> a S b | ε`; only a file whose name ends in `.ll1` is \
                    read in the grammar language";
        diagnostics.push(Diagnostic::new(codes::NO_RULES, place, "this file has no rules").help(help));
        return None;
    }
    let productions = symbols::productions(&rules, symbols, diagnostics);
    let grammar = build::grammar(&sources.files[file].name, &productions);
    productions::warn_of_useless_rules(&grammar, diagnostics);
    Some(grammar)
}
