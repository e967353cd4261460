//! Every way to cut a text into tokens, in the order of the [rule for soft tokens](super).
//!
//! With a soft `"by"` and `s = "by" Id "!" | Id Id`, the text `by by` has two cuts. The first is `"by" Id`, as the
//! keyword cannot stand second. It has no reading, so the keyword yields and `Id Id` wins.

use std::rc::Rc;

use super::grammar::Grammar;
use super::lexer::{Lexeme, Lexer};
use super::readings::{Match, Reader};

/// A cut, and its first reading.
pub(super) type Reading<'g> = (Vec<Lexeme<'g>>, Rc<Match>);

/// The first cut that has a reading.
pub(super) fn first_parse<'g>(grammar: &'g Grammar, text: &'g str) -> Option<Reading<'g>> {
    find_parse(grammar, text, &|_| true)
}

/// The first that is `wanted`. A token that lets the input parse shuts out the others of its length, but not shorter ones.
pub(super) fn find_parse<'g>(
    grammar: &'g Grammar,
    text: &'g str,
    wanted: &dyn Fn(&Reading) -> bool,
) -> Option<Reading<'g>> {
    Cutter { grammar, text, wanted }.finish(Lexer::new(grammar, text)).ok()
}

struct Cutter<'g, 'w> {
    grammar: &'g Grammar,
    text: &'g str,
    wanted: &'w dyn Fn(&Reading) -> bool,
}

impl<'g> Cutter<'g, '_> {
    /// Fails with whether any cut has a reading.
    fn finish(&self, mut lexer: Lexer<'g>) -> Result<Reading<'g>, bool> {
        lexer.pass_trivia().ok_or(false)?;
        if lexer.is_at_end() {
            let reading = Reader::new(self.grammar, self.text, &lexer.lexemes).first_reading().ok_or(false)?;
            return Some((lexer.lexemes, reading)).filter(self.wanted).ok_or(true);
        }
        let mut parsed_to = None;
        for next in self.choices(&lexer) {
            let end = next.lexemes.last().map(|lexeme| lexeme.span.end);
            match if end == parsed_to { Err(false) } else { self.finish(next) } {
                Ok(reading) => return Ok(reading),
                Err(true) => parsed_to = end,
                Err(false) => {}
            }
        }
        Err(parsed_to.is_some())
    }

    /// The lexer after each token that may be read here, the best first.
    fn choices(&self, lexer: &Lexer<'g>) -> Vec<Lexer<'g>> {
        let (mut choices, mut least_length, mut is_past_hard) = (Vec::new(), 0, false);
        for candidate in lexer.candidates() {
            let is_hard = !candidate.spelling.is_soft;
            if candidate.length < least_length || (is_hard && is_past_hard) {
                continue;
            }
            let next = lexer.after(candidate).filter(|next| self.can_take(next));
            let is_taken = next.is_some();
            choices.extend(next);
            if is_hard && is_taken {
                break;
            }
            if is_hard || (is_taken && !self.grammar.is_ordered()) {
                least_length = candidate.length;
            }
            is_past_hard |= is_hard;
        }
        choices
    }

    fn can_take(&self, lexer: &Lexer<'g>) -> bool {
        Reader::new(self.grammar, self.text, &lexer.lexemes).takes_all()
    }
}
