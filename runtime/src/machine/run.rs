//! Running the machine over its input.

use alloc::vec::Vec;

use super::checkpoint::{Checkpoint, Origin, Stack};
use super::reader::{LogEntry, Reader};
use super::state::Machine;
use crate::lexer::Lexed;
use crate::span::Span;
use crate::tables::END;

/// How many of the checkpoints before an error recovery sees.
pub(crate) const HISTORY: usize = 64;

/// What came of taking one token.
pub(crate) enum Progress {
    Shifted,
    Accepted,
    /// The machine must go back to a checkpoint before it can do more.
    Failed(Lexed),
}

/// Why a run has ended. A history is the checkpoints after the latest shifts, in order.
pub(crate) enum Halt {
    Accepted,
    /// The token after this history has failed.
    Failed(Vec<Checkpoint<'static>>),
    /// It has taken as many tokens as it was to.
    Paused(Vec<Checkpoint<'static>>),
}

impl Machine<'_> {
    /// The next token that is not trivia.
    #[inline(never)]
    pub(crate) fn read(&mut self) -> Lexed {
        match &mut self.many {
            Some(many) => many.read(&mut self.reader),
            None => self.reader.read(self.one.soft.get(self.one.top.soft)),
        }
    }

    /// Runs through the next shift, and gives the kind of token shifted.
    #[inline(never)]
    pub(crate) fn feed(&mut self, token: Lexed, origin: Origin) -> Option<u16> {
        self.reader.trail.reach = self.reader.trail.reach.saturating_sub(1);
        if let Some(many) = &mut self.many {
            return many.feed(&mut self.reader, token, origin);
        }
        let token = self.feed_one(token, origin, None)?;
        self.reader.shifted(token, origin);
        Some(token.kind)
    }

    /// Reads the next token and takes it. A cursor is never taken.
    #[inline(never)]
    pub(crate) fn step(&mut self) -> Progress {
        let token = self.read();
        match if self.is_cursor(token) { None } else { self.feed(token, Origin::Input) } {
            None => Progress::Failed(token),
            Some(END) => Progress::Accepted,
            Some(_) => Progress::Shifted,
        }
    }

    /// Whether a token is the end of an input that is open-ended.
    #[inline]
    pub(crate) fn is_cursor(&self, token: Lexed) -> bool {
        token.kind == END && self.reader.lexer.input.is_open_ended
    }

    /// Takes at most so many tokens.
    ///
    /// A checkpoint after each would keep every frame that was ever pushed. So this makes one now and then, and in the end
    /// goes over the last stretch again.
    pub(crate) fn run(&mut self, limit: usize) -> Halt {
        let start = (self.checkpoint(), 0);
        let (mut older, mut newer, mut count) = (start, start, 0);
        while count < limit {
            match self.step() {
                Progress::Accepted => return Halt::Accepted,
                Progress::Failed(_) => break,
                Progress::Shifted => count += 1,
            }
            if count % HISTORY == 0 {
                older = core::mem::replace(&mut newer, (self.checkpoint(), count));
            }
        }
        let mut history = Vec::new();
        self.restore(&older.0);
        for taken in older.1..=count {
            if count - taken < HISTORY {
                history.push(self.checkpoint());
            }
            if taken < limit {
                self.step();
            }
        }
        if count == limit { Halt::Paused(history) } else { Halt::Failed(history) }
    }

    /// The brackets that are open after so many tokens from a checkpoint of the one reading, the innermost first.
    pub(crate) fn openers_after(&mut self, start: &Checkpoint, count: u32) -> Vec<Span> {
        let (many, mut openers) = (self.many.take(), Vec::new());
        let mut again = self.speculate();
        again.restore(start);
        for _ in 0..count {
            again.step();
        }
        again.reader.openers.iter().for_each(|opener| openers.push(opener));
        drop(again);
        self.many = many;
        openers
    }

    /// Lets `run` take the one reading from an earlier checkpoint on over some repaired tokens, and gives its log too.
    pub(crate) fn replay<T>(
        &mut self,
        start: &Checkpoint,
        tokens: &[Lexed],
        run: impl FnOnce(&mut Machine) -> T,
    ) -> (T, Vec<LogEntry>) {
        let (lexer, answers) = (self.reader.lexer.over(tokens, start.lexer()), &mut self.reader.answers);
        // As during the repair, a condition holds for a token that was made up.
        let conditions = &mut |number, start, text: &str| text.is_empty() || answers.get(number, start, text);
        let reader = Reader { is_repaired: true, ..Reader::new(lexer, self.reader.passes, conditions) };
        let mut again =
            Machine { reader, one: core::mem::take(&mut self.one), many: None, probe_code: self.probe_code };
        if let Stack::One(link, effort) = start.stack {
            again.one.restore(link, effort);
        }
        let result = run(&mut again);
        let log = again.split_log(0);
        self.reader.steps += again.reader.steps;
        self.one = again.one;
        (result, log)
    }

    /// Goes on with the one reading as a [`replay`](Self::replay) has left it, and with the input where a checkpoint has it.
    pub(crate) fn rejoin(&mut self, input: &Checkpoint) {
        let stack = self.one.save();
        self.restore(&Checkpoint { stack, ..*input });
    }
}
