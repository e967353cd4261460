//! The whole parse: run to an error, report it, recover, and go on.

use alloc::vec::Vec;

use super::config::{Config, Progress};
use super::probe::includes;
use super::repair::Mended;
use super::run::Engine;
use super::skip::{Jump, Skipper};
use crate::error::{Error, ErrorDraft, ErrorKind, Locator};
use crate::lexer::Lexed;
use crate::span::Span;
use crate::tables::END;

pub(crate) const MAX_ERRORS: usize = 100;
/// An error that merely follows from the one before is not reported, but it takes time too.
const MAX_RECOVERIES: usize = 4 * MAX_ERRORS;
/// The number of tokens between two checkpoints, and of the configurations before an error that recovery sees.
pub(super) const STRIDE: usize = 64;
/// The steps that recovery from one error may take: a quarter of those that are left for all, within these bounds.
const STEPS_FOR_ONE: [u64; 2] = [20_000, 150_000];
/// The steps for all errors: so many, and so many more for each byte of input.
const STEPS_FOR_ALL: [u64; 2] = [2_400_000, 64];

impl Engine<'_> {
    /// Parses all the input, and notes its errors. If it has an open end, gives the configurations that lead up to that.
    pub(super) fn parse(&mut self, entry: usize) -> Vec<Config> {
        if is_too_long(self.text) {
            self.errors.push(too_long());
            return Vec::new();
        }
        match self.features.forks {
            Some(code) => (code.parse)(self, entry),
            None => {
                let config = self.start(entry);
                self.recover(config)
            }
        }
    }

    /// The same, from a configuration at the start.
    pub(super) fn recover(&mut self, mut config: Config) -> Vec<Config> {
        let mut locator = Locator::new(self.text);
        let mut fuel = STEPS_FOR_ALL[0] + STEPS_FOR_ALL[1] * self.text.len() as u64;
        let mut skipper = Skipper::default();
        for recoveries in 1.. {
            let history = self.advance_to_error(&mut config);
            let Some(stuck) = history.last() else { break };
            let logging = core::mem::replace(&mut self.logging, false);
            let (checkpoint, before) = (self.pin(), self.steps);
            let mut ahead = *stuck;
            let token = self.read_whole(&mut ahead);
            if token.kind == END && self.lexer.open_ended {
                return history;
            }
            if self.features.forks.is_some_and(|code| (code.gives_up)(self, token)) {
                (config, self.logging) = (*stuck, logging);
                self.abandon(&mut config);
                break;
            }
            let is_lexical = token.kind == self.tables.invalid();
            let is_chained = self.unchained.take() == Some(token.start);
            let opener = self.features.modes.zip(self.lexer.unclosed(&stuck.lexer, token));
            let is_echo = recoveries > 1 && history.len() == 1 && (!is_lexical || opener.is_some());
            let at_end = !is_lexical && !self.lexer.open_ended && self.is_end(token, &mut ahead);
            let expected = self.expected(&history);
            self.deadline = self.steps + (fuel / 4).clamp(STEPS_FOR_ONE[0], STEPS_FOR_ONE[1]);
            let way_out = opener.filter(|_| is_lexical).and_then(|(code, _)| (code.way_out)(self, stuck));
            let mut jump = way_out.map(|missing| Jump::inserting(missing, stuck));
            let edit = if at_end || jump.is_some() { None } else { self.search(&history, token, &expected) };
            if edit.is_none() && jump.is_none() && !at_end {
                jump = Some(skipper.plan(self, stuck, is_echo));
            }
            fuel = fuel.saturating_sub(self.steps - before);
            self.release(checkpoint);
            self.logging = logging;

            config = *history.iter().nth_back(edit.map_or(0, |edit| edit.back)).unwrap_or(stuck);
            let mut mended = Mended::at(&config);
            match (edit, jump) {
                (Some(edit), _) => self.apply(&mut config, &edit, &mut mended),
                (None, Some(jump)) => jump.apply(self, &mut config, &mut mended),
                (None, None) => self.finish(&mut config, &mut mended),
            }
            config.reach = 0;
            if !is_echo {
                let kind = if is_lexical { ErrorKind::Lexical } else { ErrorKind::Syntax };
                let error = locator.error(kind, Span::new(token.start, token.end), |draft| {
                    self.report(stuck, token, &expected, &mended, is_chained, draft);
                    draft.incomplete = self.errors.is_empty() && (at_end || self.is_cut_short(&history, token, draft));
                    if draft.incomplete && !at_end {
                        // The token only needs finishing.
                        (draft.repair, draft.related) = (None, None);
                    }
                    if let Some((code, opener)) = opener {
                        (code.unclosed)(self, opener, draft);
                    }
                });
                self.errors.push(error);
            }
            if at_end {
                break;
            }
            let is_cut_short = self.errors.first().is_some_and(Error::is_incomplete) && !self.lexer.open_ended;
            if is_cut_short || self.prefix.is_some() || self.errors.len() == MAX_ERRORS || recoveries == MAX_RECOVERIES
            {
                self.finish(&mut config, &mut mended);
                break;
            }
        }
        self.log.truncate(config.logged);
        Vec::new()
    }

    /// As [`advance`](Self::advance), past the errors that go if a condition is taken the other way.
    #[inline(never)]
    fn advance_to_error(&mut self, config: &mut Config) -> Vec<Config> {
        loop {
            let history = self.advance(config);
            match self.features.changing.and_then(|(reconsider, list)| reconsider(self, &history, list)) {
                Some(earlier) => *config = earlier,
                None => return history,
            }
        }
    }

    /// Runs until a token fails, and gives the configuration before it and those after the latest shifts, all pinned.
    /// Gives none if the input is accepted.
    fn advance(&mut self, config: &mut Config) -> Vec<Config> {
        if let Some(code) = self.features.forks {
            return (code.advance)(self, config);
        }
        if self.hurry(config) { Vec::new() } else { self.run_for(config, usize::MAX).0 }
    }

    /// The same in the plain way, for at most so many tokens. Also says whether it took them all.
    ///
    /// To pin every configuration would be to keep every frame ever pushed. So this keeps only checkpoints, and then goes
    /// over the last stretch again.
    pub(super) fn run_for(&mut self, config: &mut Config, limit: usize) -> (Vec<Config>, bool) {
        self.pin();
        let (mut older, mut newer, mut count) = ((*config, 0), (*config, 0), 0);
        while count < limit {
            match self.step(config) {
                Progress::Accepted => return (Vec::new(), false),
                Progress::Failed(_) => break,
                Progress::Shifted => count += 1,
            }
            if count % STRIDE == 0 {
                self.pin();
                (older, newer) = (newer, (*config, count));
            }
        }
        self.catch_up = None;
        let (mut history, (mut again, from)) = (Vec::new(), older);
        for taken in from..=count {
            self.pin();
            if count - taken < STRIDE {
                history.push(again);
            }
            self.unchained = None;
            if taken < limit {
                self.step(&mut again);
            }
        }
        (history, count == limit)
    }

    /// Whether a token is the end of input, or one of the layout tokens that only the end of input makes.
    fn is_end(&mut self, mut token: Lexed, after: &mut Config) -> bool {
        while token.start == token.end && self.is_layout(token.kind) {
            token = self.read(after);
        }
        token.kind == END
    }

    /// Whether the error lies in a token that the end of input cuts short. That may have been read as several, as
    /// `1.` is where `1.5` would be one.
    fn is_cut_short(&mut self, history: &[Config], token: Lexed, draft: &ErrorDraft) -> bool {
        let mut start = token.start;
        if start == token.end && token.kind == self.tables.invalid() {
            return false;
        }
        let (mut history, enough) = (history, history.len().saturating_sub(4));
        while let [earlier @ .., config] = history
            && history.len() > enough
        {
            let expected = self.expected(history);
            let wanted = |kind| includes(&expected, kind);
            self.lexer.state = config.lexer;
            if draft.incomplete {
                return self
                    .lexer
                    .fault(token)
                    .is_some_and(|fault| wanted(fault.kind) || self.lexer.is_trivia(fault.kind));
            }
            if self.lexer.is_half_written(start, wanted) {
                return true;
            }
            if config.last.end != start {
                break;
            }
            (start, history) = (config.last.start, earlier);
        }
        false
    }
}

/// Whether spans cannot describe a text.
#[inline]
pub(crate) fn is_too_long(text: &str) -> bool {
    text.len() >= u32::MAX as usize
}

pub(crate) fn too_long() -> Error {
    Error::plain("", ErrorKind::Limit, Span::default(), "the input is too long: the limit is 4 GiB", None)
}
