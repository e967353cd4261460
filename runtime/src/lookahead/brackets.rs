//! Finding a closer by the lexer alone, which is many times quicker than reading up to it by the rules.
//!
//! In `(a, b = f(c)) => d`, all that the parentheses hold fits both a list of parameters and an expression. So the DFA goes on
//! after the closer, as if it did. Should that be wrong, the input has an error in any case.
//!
//! Only a rule can tell for sure whether a soft token stands somewhere, and so where the next token begins. But mostly its
//! *left context* leaves just one way: no `/` divides after `(`, and no template goes on where none has begun.

use super::dfa::State;
use super::lattice::unbounded_at;
use super::state::Lookahead;
use crate::lexer::{Gap, Lexed, Lexer};
use crate::tables::{DecisionInfo, LeftContextInfo, Prediction, TokenFlags};

/// How deep brackets may nest on the way. So no token is passed from more openers than this.
const MAX_DEPTH: i32 = 32;

/// Why no arm was found.
pub(super) enum Obstacle {
    /// More tokens lie before the closer than were allowed.
    Length,
    Doubt,
}

/// What a token adds to the depth of the brackets that can be skipped.
#[inline]
pub(super) fn nesting(flags: TokenFlags) -> i32 {
    let is_balanced = flags.has(TokenFlags::BALANCED);
    i32::from(is_balanced & flags.has(TokenFlags::OPENS)) - i32::from(is_balanced & flags.has(TokenFlags::CLOSES))
}

impl Lookahead {
    /// The arm that is left after the innermost bracket has closed that is open after a `first` token, which the lexer has just
    /// read. It passes at most so many tokens. This moves the lexer.
    pub(super) fn predict_past_brackets(
        &mut self,
        lexer: &mut Lexer,
        decision: u32,
        first: u16,
        most: usize,
    ) -> Result<u32, Obstacle> {
        let tables = lexer.tables;
        let Prediction::State(start) = Prediction::decode(DecisionInfo::read(tables.list(decision), 0).past_brackets)
        else {
            return Err(Obstacle::Doubt);
        };
        let prediction = State::read(tables, start).case(first).ok_or(Obstacle::Doubt)?;
        // The left contexts that have had a leader. What came between the opener and the first token is not known.
        let mut led = if nesting(tables.flags(first)) > 0 { tables.token(first).leads } else { u32::MAX };
        let (mut last, mut depth) = (first, 0);
        for _ in 0..most {
            let token = self.sure_token(lexer, last, led).ok_or(Obstacle::Doubt)?;
            self.uncharged = self.uncharged.wrapping_add(1);
            last = token.kind;
            led |= tables.token(last).leads;
            depth += nesting(tables.flags(last));
            if depth == MAX_DEPTH {
                return Err(Obstacle::Doubt);
            } else if depth < 0 {
                self.lattice.seen = self.lattice.seen.max(token.end);
                return self.run_dfa(lexer, prediction).ok_or(Obstacle::Doubt);
            }
        }
        Err(Obstacle::Length)
    }

    /// The token after one of the kind `last`, if it has the same end in every valid input.
    #[inline]
    fn sure_token(&self, lexer: &mut Lexer, last: u16, led: u32) -> Option<Lexed> {
        let (tables, state) = (lexer.tables, lexer.save());
        let (bounded, mut only) = (lexer.read(tables.scanner.bounded_soft, None), None);
        for kind in unbounded_at(lexer, bounded) {
            let records = tables.list(self.info.left_contexts);
            let mut contexts =
                (0..(records.len() / LeftContextInfo::WIDTH) as u32).map(|at| (at, LeftContextInfo::read(records, at)));
            let (at, context) = contexts.find(|(_, context)| context.token == u32::from(kind))?;
            if led >> at & 1 == 1 && (tables.holds(context.after, last) || lexer.gap() > Gap::Spaced) {
                only = Some((!tables.holds(context.shadowed_after, last)).then_some(kind)?);
            }
        }
        if let Some(kind) = only {
            lexer.restore(&state);
            return Some(lexer.read(tables.scanner.soft, None)).filter(|token| token.kind == kind);
        }
        tables.flags(bounded.kind).has(TokenFlags::HAS_ONE_END).then_some(bounded)
    }
}
