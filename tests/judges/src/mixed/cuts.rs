//! Every way to cut a text into tokens, in the order of the [rule for soft tokens](super).
//!
//! With a soft `"by"` and `s = "by" Id "!" | Id Id`, the text `by by` has two cuts. The first is `"by" Id`, as the
//! keyword cannot stand second. It has no reading, so the keyword yields and `Id Id` wins.

use std::rc::Rc;

use super::grammar::Grammar;
use super::lexer::{Lexeme, Lexer};
use super::readings::{Match, Reader};

/// The first cut that has a reading, and its first reading.
pub(super) fn first_parse<'g>(grammar: &'g Grammar, text: &'g str) -> Option<(Vec<Lexeme<'g>>, Rc<Match>)> {
    Cutter { grammar, text }.finish(Lexer::new(grammar, text))
}

struct Cutter<'g> {
    grammar: &'g Grammar,
    text: &'g str,
}

impl<'g> Cutter<'g> {
    fn finish(&self, mut lexer: Lexer<'g>) -> Option<(Vec<Lexeme<'g>>, Rc<Match>)> {
        lexer.pass_trivia()?;
        if lexer.is_at_end() {
            let reading = Reader::new(self.grammar, self.text, &lexer.lexemes).first_reading()?;
            return Some((lexer.lexemes, reading));
        }
        self.choices(&lexer).into_iter().find_map(|next| self.finish(next))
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
