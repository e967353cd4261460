//! Where guards hold, and what they decide.
//!
//! A guard must hold wherever it stands. One at the start of an alternative also decides: if it holds and the
//! alternative can begin with the next token, no other is tried. So `&(Id) Id "!" | Id` refuses `a`.

use super::grammar::{END, Grammar, Guard, Item};
use super::lexer::{Lexeme, Lexer};

pub(super) struct Guards<'g> {
    pub grammar: &'g Grammar,
    pub text: &'g str,
    /// The start of the input, or all of it and its end.
    pub lexemes: &'g [Lexeme<'g>],
}

impl Guards<'_> {
    pub fn may_hold(&self, guard: &Guard, at: usize) -> bool {
        self.holds(guard, at) != Some(false)
    }

    /// `None` if the next token has yet to be cut.
    fn holds(&self, guard: &Guard, at: usize) -> Option<bool> {
        let next = self.lexemes.get(at)?;
        // An indent or a dedent has no text, and so does not part the trivia.
        let last = self.lexemes[..at].iter().rfind(|lexeme| !lexeme.span.is_empty());
        let trivia = &self.text[last.map_or(0, |last| last.span.end)..next.span.start];
        let is_at_end = next.token == END;
        Some(match guard {
            // The manual does not say what stands before a layout token that has no text.
            Guard::Touching | Guard::SameLine | Guard::NewLine if next.span.is_empty() && !is_at_end => true,
            Guard::Touching => !is_at_end && trivia.is_empty(),
            Guard::SameLine => !is_at_end && !trivia.contains('\n'),
            Guard::NewLine => is_at_end || trivia.contains('\n'),
            Guard::End => is_at_end,
            Guard::Peek { wanted, text } => (self.text[next.span.clone()] == *text) == *wanted,
            Guard::Ahead { wanted, places } => {
                Lexer::new(self.grammar, self.text).looks_like(&self.lexemes[..=at], places).is_some() == *wanted
            }
        })
    }

    /// Whether a sequence begins with guards that hold, and can take the next token.
    fn decides(&self, items: &[Item], at: usize) -> bool {
        let guards = items.iter().map_while(|item| if let Item::Guard(guard) = item { Some(guard) } else { None });
        if !is_guarded(items) || guards.into_iter().any(|guard| self.holds(guard, at) != Some(true)) {
            return false;
        }
        let mut beginnings = Vec::new();
        self.grammar.beginnings(items, &mut beginnings);
        beginnings.iter().any(|item| matches!(item, Item::Token(token) if token == self.lexemes[at].token))
    }

    /// The sequences to try, in order, and whether a guard has decided for one of them.
    pub fn choose<'i, T>(&self, sequences: impl Iterator<Item = (T, &'i [Item])>, at: usize) -> (Vec<T>, bool) {
        let mut sequences = Vec::from_iter(sequences);
        sequences.sort_by_key(|(_, items)| !is_guarded(items));
        let decided = sequences.iter().position(|(_, items)| self.decides(items, at));
        sequences.truncate(decided.map_or(usize::MAX, |last| last + 1));
        (sequences.into_iter().map(|(choice, _)| choice).collect(), decided.is_some())
    }

    /// Whether a guard in what a repetition would read next decides for going on.
    pub fn insists(&self, item: &Item, at: usize) -> bool {
        matches!(item, Item::Group(sequences) if sequences.iter().any(|items| self.decides(items, at)))
    }
}

fn is_guarded(items: &[Item]) -> bool {
    matches!(items.first(), Some(Item::Guard(_)))
}
