//! What kind of trivia stands before each token, for the guards `@touching`, `@same_line` and `@new_line`.

use super::input::Lexed;
use super::line::Gap;
use super::state::Lexer;
use crate::span::BYTE_ORDER_MARK;
use crate::tables::{END, TokenFlags};

impl Lexer<'_> {
    /// Counts all that has been read since an offset as part of the coming gap.
    #[inline(always)]
    pub(super) fn widen_gap(&mut self, start: usize, flags: TokenFlags) {
        if self.now.coming_gap != Gap::NewLine {
            let gap = if flags.has(TokenFlags::MULTILINE) { self.gap_since(start) } else { Gap::Spaced };
            self.now.coming_gap = self.now.coming_gap.max(gap);
        }
    }

    fn gap_since(&self, start: usize) -> Gap {
        match self.input.text.as_bytes().get(start..self.now.at).unwrap_or_default() {
            [] => Gap::Touching,
            trivia if start == 0 && trivia == BYTE_ORDER_MARK.as_bytes() => Gap::Touching,
            trivia if trivia.iter().any(|byte| matches!(byte, b'\n' | b'\r')) => Gap::NewLine,
            _ => Gap::Spaced,
        }
    }

    /// Makes the coming gap that of a token. One with no text leaves it to the next.
    #[inline(always)]
    pub(super) fn close_gap(&mut self, token: Lexed) {
        self.now.gap = match token.kind {
            _ if !token.is_empty() => core::mem::take(&mut self.now.coming_gap),
            END if self.input.is_open_ended => self.now.coming_gap,
            END => Gap::NewLine,
            _ => Gap::Any,
        };
    }

    /// Acts as if another gap had stood before the latest token.
    pub(crate) fn pretend_gap(&mut self, gap: Gap) {
        self.now.gap = gap;
    }
}
