//! The second front end: grammars as textbooks print them.
//!
//! The notation is loose, so reading goes from sure things to guesses: `lines` finds the rules, `pieces` cuts their
//! right sides at bars, blanks, quotes and brackets, and `symbols` decides what each piece means, which takes the
//! whole file. `build` makes an ordinary [`Grammar`] of the result.

mod build;
pub mod codes;
mod lines;
mod pieces;
mod productions;
mod symbols;

pub use pieces::{spell_nonterminal, spell_terminal};
pub use productions::{cfg, without_dead_ends};

use ll1_model::base::{Diagnostic, Diagnostics, FileId, Place, Sources};
use ll1_model::grammar::Grammar;

/// What a word of a right side is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    /// Each character is a symbol, but for nonterminals, `id` and `num`.
    Chars,
    /// Blanks separate symbols.
    Words,
}

/// Reads a grammar in classroom notation. Without `symbols`, the file's looks decide.
///
/// Gives `None` only after reporting an error.
pub fn read(
    sources: &Sources,
    file: FileId,
    symbols: Option<Symbols>,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let text = Text { text: &sources.files[file].text, file, start: 0 };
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

/// A part of the file that knows its place.
#[derive(Clone, Copy, Debug)]
struct Text<'a> {
    text: &'a str,
    file: FileId,
    start: usize,
}

impl<'a> Text<'a> {
    fn place(self) -> Place {
        Place::new(self.file, self.start..self.start + self.text.len())
    }

    fn slice(self, range: impl std::slice::SliceIndex<str, Output = str>) -> Self {
        self.part(&self.text[range])
    }

    /// `part` must be borrowed from this text.
    fn part(self, part: &'a str) -> Self {
        Self { text: part, start: self.start + (part.as_ptr().addr() - self.text.as_ptr().addr()), ..self }
    }

    fn trim(self) -> Self {
        self.part(self.text.trim_matches(is_blank))
    }
}

/// Text copied from a page brings characters of no width along.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″' | '‘' | 'ʹ' | 'ʼ')
}

/// A bare name with its primes spelled `'`.
fn with_plain_primes(name: &str) -> String {
    name.replace('″', "''").replace(is_prime, "'")
}
