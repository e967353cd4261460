//! Going on as if the input had other tokens.

use super::checkpoint::{Checkpoint, Origin};
use super::reader::LogEntry;
use super::state::Machine;
use crate::lexer::Lexed;
use crate::tables::END;

impl Machine<'_> {
    /// As [`read`](Self::read), but a run of stray characters is one token.
    #[inline(never)]
    pub(crate) fn read_whole(&mut self) -> Lexed {
        let token = self.read();
        self.with_strays(token)
    }

    /// A token that has just been read, and if it is a stray character, those that touch it.
    fn with_strays(&mut self, mut token: Lexed) -> Lexed {
        let invalid = self.tables().invalid();
        if token.kind != invalid {
            return token;
        }
        let (mut next, mut after) = (token, self.save_lexer());
        while next.kind == invalid && !next.is_empty() && self.lexer().broken(next).is_none() {
            token.end = next.end;
            after = self.save_lexer();
            next = self.lexer().read(&[], None);
            if next.start > token.end || self.lexer().is_line_end_in_mode(next) {
                break;
            }
        }
        self.restore_lexer(&after);
        self.reader.trail.last = token;
        token
    }

    /// Goes on as if the next token were not there, unless it is the end of input.
    #[inline(never)]
    pub(crate) fn delete(&mut self) -> Lexed {
        let before = self.save_lexer();
        let token = self.read_whole();
        self.log_skipped(token);
        self.reader.lexer.pretend_deleted(token.kind, &before);
        token
    }

    /// Passes one of many tokens that no rule takes, where these soft tokens exist.
    pub(crate) fn skip(&mut self, soft: &[u64]) -> Lexed {
        let before = self.save_lexer();
        let token = self.reader.read(soft);
        let token = self.with_strays(token);
        self.log_skipped(token);
        self.reader.lexer.pretend_skipped(token.kind, &before);
        token
    }

    /// Passes all that is left of the input.
    #[inline(never)]
    pub(crate) fn skip_rest(&mut self) {
        loop {
            let token = self.read_whole();
            if token.kind == END {
                return;
            }
            self.log_skipped(token);
        }
    }

    fn log_skipped(&mut self, token: Lexed) {
        if !token.is_empty() {
            self.record(LogEntry::Skipped(token.kind, token.end as u32));
        }
    }

    /// Goes on from a checkpoint as if a token of this kind came next, if it can. An opening quote cannot, since almost
    /// any text would fit after it.
    pub(crate) fn insert(&mut self, from: &Checkpoint, kind: u16) -> bool {
        let at = from.lexer().offset();
        [Origin::Assumed, Origin::Denied].into_iter().any(|origin| {
            self.restore(from);
            if self.reader.lexer.opens_string(kind) {
                return false;
            }
            self.reader.lexer.pretend_inserted(kind);
            self.feed(Lexed { kind, start: at, end: at }, origin).is_some()
        })
    }

    /// Inserts the token that leads to the end of input soonest, and gives its kind. After [`END`] the parse is over.
    #[inline(never)]
    pub(crate) fn insert_shortest(&mut self) -> u16 {
        let kind = self.feed(Lexed::default(), Origin::Shortest).unwrap_or(END);
        if kind != END {
            self.reader.lexer.pretend_inserted(kind);
        }
        kind
    }

    /// Completes every open rule, and passes all that is left of the input.
    pub(crate) fn abandon(&mut self) {
        while self.insert_shortest() != END {}
        self.skip_rest();
    }

    /// Forgets that guards have looked past this point, where the tokens have since been changed.
    pub(crate) fn forget_guards(&mut self) {
        self.reader.trail.reach = 0;
    }
}
