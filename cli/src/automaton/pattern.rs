//! Patterns as a textbook prints them.

use crate::outcome::Failure;
use crate::output;
use ll1_lexer::{ExprId, Exprs, PatternReader, codes};
use ll1_model::base::{FileId, Place};
use ll1_model::grammar::Spelling;

/// Adds a pattern to `exprs`, which is lost if the pattern has an error.
pub fn read(exprs: &mut Exprs, pattern: &str) -> Result<ExprId, Failure> {
    if [" |", "| ", " ∪", "∪ "].iter().any(|spaced| pattern.contains(spaced)) && !pattern.contains("(?x") {
        output::tell_note(&format!("the blanks in `{pattern}` are characters to match; `(?x)` before it ignores them"));
    }
    let mut reader = PatternReader::new(&[]);
    reader.exprs = std::mem::take(exprs);
    let expr = reader.read(&Spelling::Pattern(to_regex(pattern)), false, Place::new(FileId(0), 0..0));
    *exprs = reader.exprs;
    expr.map_err(|error| {
        let help = match error.code {
            codes::UNKNOWN_FRAGMENT => Some("only a grammar has fragments; for a brace, write `\\{`".into()),
            _ => error.help,
        };
        let lines = [error.message].into_iter().chain(error.notes).chain(help.map(|help| format!("help: {help}")));
        Failure::invalid(lines.collect::<Vec<_>>().join("\n"))
    })
}

/// Replaces the signs of set notation. Between brackets they are only characters.
fn to_regex(pattern: &str) -> String {
    let (mut regex, mut open_classes) = (String::new(), 0_usize);
    let mut characters = pattern.chars();
    while let Some(c) = characters.next() {
        match c {
            '∪' if open_classes == 0 => regex.push('|'),
            'ε' | 'ϵ' if open_classes == 0 => regex.push_str("()"),
            '∅' if open_classes == 0 => regex.push_str("[a&&b]"),
            '\\' => regex.extend([c].into_iter().chain(characters.next())),
            _ => {
                open_classes = (open_classes + usize::from(c == '[')).saturating_sub(usize::from(c == ']'));
                regex.push(c);
            }
        }
    }
    regex
}
