//! From the grammar named on the command line to what the generator makes of it.

use crate::outcome::Failure;
use ll1_generator::base::{Diagnostics, Sources};
use ll1_generator::classroom;
use ll1_generator::grammar::Grammar;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct GrammarArgs {
    /// The grammar: a `.ll1` file, any other file in classroom notation, or `-`
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    pub grammar: PathBuf,
    /// How to cut a classroom grammar into symbols, where the guess is wrong
    #[arg(long, value_enum)]
    symbols: Option<Symbols>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Symbols {
    /// Each character is a symbol, but for nonterminals, `id` and `num`
    Chars,
    /// Blanks separate symbols
    Words,
}

impl GrammarArgs {
    pub fn is_classroom(&self) -> bool {
        self.grammar.extension().is_none_or(|extension| extension != "ll1")
    }

    pub fn read(&self) -> Result<Grammar, Failure> {
        let input = crate::input::read(&self.grammar)?;
        let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
        let file = sources.add(input.name, input.text);
        let symbols = self.symbols.map(|symbols| match symbols {
            Symbols::Chars => classroom::Symbols::Chars,
            Symbols::Words => classroom::Symbols::Words,
        });
        let grammar = classroom::read(&sources, file, symbols, &mut diagnostics);
        for diagnostic in diagnostics.into_sorted() {
            crate::output::tell_note(&format!("{} {}", diagnostic.code.0, diagnostic.message));
        }
        grammar.ok_or(Failure::Reported)
    }
}
