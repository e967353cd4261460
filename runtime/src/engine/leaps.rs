//! What lets the engine catch up with generated code that has stopped, without reading all the input again.
//!
//! A call that goes on for long notes its state now and then, at the head of a loop. The engine runs from before that
//! call, building nothing, and once it comes to the same loop in the same call it *leaps* to the latest such state.

use alloc::vec::Vec;

use super::config::{Config, Origin};
use super::execute::Watcher;
use super::replay::forget;
use super::run::Engine;
use crate::lexer::{Lexed, LexerState};
use crate::lookahead::Effort;
use crate::store::Map;
use crate::tables::{CallInfo, CueInfo, END, NONE, Op};
use crate::tree::{Seal, Spot};

/// The state of a call of generated code, at the head of a loop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leap {
    /// The index in the tree of the call's first token.
    pub(crate) began: u32,
    pub(crate) address: u32,
    /// Whether the loop may read the procedure's first token, and a message may need that.
    pub(crate) needs_opener: bool,
    /// Where the spots that the call holds lie among those of all leaps.
    pub(crate) spots: [usize; 2],
    pub(crate) moment: Moment,
}

/// All that a parse has beside its stack, once the next token has been read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    /// Missing if only its first byte has been seen.
    pub(crate) token: Option<Lexed>,
    pub(crate) lexer: LexerState,
    pub(crate) seal: Seal,
    pub(crate) effort: Effort,
}

/// In the order in which they were noted.
#[derive(Debug, Default)]
pub(crate) struct Leaps {
    pub(crate) all: Vec<Leap>,
    pub(crate) spots: Vec<Spot>,
}

/// A place from which the engine can go on, with the next token read. It is pinned.
#[derive(Clone)]
pub(super) struct Milestone {
    pub(super) config: Config,
    pub(super) spots: Vec<Spot>,
    pub(super) seal: Seal,
    pub(super) effort: Effort,
}

impl Leaps {
    /// Gets from a milestone as far as the first `count` leaps lead. `start_of` gives the offset of a token in the tree.
    pub(super) fn follow(
        &self,
        engine: &mut Engine,
        mut reached: Milestone,
        count: usize,
        start_of: &dyn Fn(u32) -> usize,
    ) -> Milestone {
        let mut replay = Rerun { leaps: &self.all[..count], ..Rerun::default() };
        for (index, leap) in (0..).zip(replay.leaps) {
            replay.latest.insert([leap.began, NONE, 0], 0);
            replay.latest.insert([leap.began, leap.address, 0], index);
        }
        while let Some((leap, config)) = replay.run(engine, &reached) {
            let Moment { token, lexer, seal, effort } = leap.moment;
            engine.lexer.state = lexer;
            let last = token.unwrap_or_else(|| engine.lexer.token_at(start_of(seal.spot.token)));
            let spots = [&replay.spots, &self.spots[leap.spots[0]..leap.spots[1]]].concat();
            reached = Milestone { config: Config { last, lexer: engine.lexer.state, ..config }, spots, seal, effort };
        }
        reached
    }
}

/// A run over what has been built already.
#[derive(Default)]
struct Rerun<'l> {
    leaps: &'l [Leap],
    /// The latest of those, by the first token of its call and its address.
    latest: Map,
    now: Spot,
    spots: Vec<Spot>,
    /// The calls that have begun since the first milestone.
    calls: Vec<OpenCall>,
    /// A leap that has been reached at the present token, with the configuration and the number of calls there.
    pending: Option<(&'l Leap, Config, usize)>,
}

#[derive(Clone, Copy)]
struct OpenCall {
    began: u32,
    /// How many spots its callers hold.
    spots: usize,
    /// Whether some call with a leap began at the same token.
    is_long: bool,
}

impl<'l> Rerun<'l> {
    /// Runs to the next leap, and gives it with the configuration at its loop. It keeps the spots of the calls around that.
    fn run(&mut self, engine: &mut Engine, from: &Milestone) -> Option<(&'l Leap, Config)> {
        let (mut config, mut token) = (from.config, from.config.last);
        (self.now, self.spots) = (from.seal.spot, from.spots.clone());
        engine.resume_lookahead(&config, from.effort);
        while self.now.token < self.leaps.last()?.moment.seal.spot.token {
            engine.execute(&mut config, &mut token, Origin::Input, self).filter(|&kind| kind != END)?;
            // Only now is it sure to be the same call, and not an empty one at the same token.
            if let Some((leap, config, depth)) = self.pending.take() {
                self.calls.truncate(depth);
                self.spots.truncate(self.calls[depth - 1].spots);
                return Some((leap, config));
            }
            engine.move_past(&mut config, token);
            (self.now.token, self.now.after) = (self.now.token + 1, self.now.token + 1);
            token = engine.read_into(&mut config, &mut |_, _| self.now.token += 1);
        }
        None
    }
}

impl Watcher for Rerun<'_> {
    #[inline]
    fn visit(&mut self, engine: &mut Engine, config: &Config, address: u32) {
        if let Some(&OpenCall { is_long: true, began, .. }) = self.calls.last().filter(|_| self.pending.is_none())
            && let Some(index) = self.latest.get([began, address, 0])
            && let leap = &self.leaps[index as usize]
            && leap.moment.seal.spot.token > self.now.token
            && !(leap.needs_opener && config.opener.is_empty())
        {
            engine.pin();
            self.pending = Some((leap, Config { address, ..*config }, self.calls.len()));
        }
    }

    #[inline]
    fn build(&mut self, engine: &mut Engine, _: &mut Config, op: Op) {
        match op {
            Op::Here(reserve) => {
                self.spots.push(self.now);
                self.now = self.now.skip(reserve);
            }
            Op::Forget(depth) => forget(&mut self.spots, depth),
            Op::Close(cue) if CueInfo::read(engine.tables.words.marks, cue).to == 0 => self.now = self.now.skip(1),
            _ => {}
        }
    }

    #[inline]
    fn call(&mut self, _: &mut Engine, _: &mut Config, _: CallInfo, _: &mut Lexed) -> Option<bool> {
        let is_long = self.latest.get([self.now.token, NONE, 0]).is_some();
        self.calls.push(OpenCall { began: self.now.token, spots: self.spots.len(), is_long });
        Some(false)
    }

    #[inline]
    fn leave(&mut self) {
        self.pending.take_if(|(_, _, depth)| *depth == self.calls.len());
        self.calls.pop();
    }
}
