//! What lets the engine catch up with generated code that has stopped, without reading all the input again.
//!
//! A call that goes on for long notes its state now and then, at the head of a loop. The engine runs from before that
//! call, building nothing, and once it comes to the same loop in the same call it *leaps* to the latest such state.

use alloc::vec::Vec;

use super::config::{Config, Origin, Outcome};
use super::replay::forget;
use super::run::Engine;
use crate::lexer::{Lexed, LexerState};
use crate::lookahead::Effort;
use crate::store::Map;
use crate::tables::{CueInfo, END, NONE, Op};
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
        let mut latest = Map::new();
        for (index, leap) in (0..).zip(&self.all[..count]) {
            latest.insert([leap.began, NONE, 0], 0);
            latest.insert([leap.began, leap.address, 0], index);
        }
        let end = self.all[..count].last().map_or(0, |leap| leap.moment.seal.spot.token);
        let mut calls = Vec::new();
        while let Some((leap, config, mut spots)) = self.next(engine, &reached, &mut calls, &latest, end) {
            let Moment { token, lexer, seal, effort } = leap.moment;
            engine.lexer.state = lexer;
            let last = token.unwrap_or_else(|| engine.lexer.token_at(start_of(seal.spot.token)));
            spots.extend_from_slice(&self.spots[leap.spots[0]..leap.spots[1]]);
            reached = Milestone { config: Config { last, lexer: engine.lexer.state, ..config }, spots, seal, effort };
        }
        reached
    }

    /// Runs to the next leap before the token with the index `end`, and gives it with the configuration at its loop and
    /// the spots of the calls around that.
    fn next(
        &self,
        engine: &mut Engine,
        from: &Milestone,
        calls: &mut Vec<Activation>,
        latest: &Map,
        end: u32,
    ) -> Option<(&Leap, Config, Vec<Spot>)> {
        let (mut config, mut spots, mut now) = (from.config, from.spots.clone(), from.seal.spot);
        let (mut token, mut pending) = (config.last, None);
        engine.resume_lookahead(&config, from.effort);
        while now.token < end {
            if let Some(&call @ Activation { is_long: true, .. }) = calls.last().filter(|_| pending.is_none())
                && let Some(index) = latest.get([call.began, config.address, 0])
                && let leap = &self.all[index as usize]
                && leap.moment.seal.spot.token > now.token
                && !(leap.needs_opener && config.opener.is_empty())
            {
                engine.pin();
                pending = Some((leap, config, calls.len()));
            }
            match engine.execute(&mut config, &mut token, Origin::Input) {
                Outcome::Fail | Outcome::Shift(END) => break,
                Outcome::Shift(_) => {
                    // Only now is it sure to be the same call, and not an empty one at the same token.
                    if let Some((leap, config, depth)) = pending {
                        calls.truncate(depth);
                        spots.truncate(calls[depth - 1].spots);
                        return Some((leap, config, spots));
                    }
                    engine.move_past(&mut config, token);
                    (now.token, now.after) = (now.token + 1, now.token + 1);
                    token = engine.read_into(&mut config, &mut |_, _| now.token += 1);
                }
                Outcome::Build(word) => pretend(engine, Op::decode(word), &mut now, &mut spots),
                Outcome::Called => {
                    let is_long = latest.get([now.token, NONE, 0]).is_some();
                    calls.push(Activation { began: now.token, spots: spots.len(), is_long });
                }
                Outcome::Returned => {
                    pending.take_if(|(_, _, depth)| *depth == calls.len());
                    calls.pop();
                }
                Outcome::Other => {}
            }
        }
        None
    }
}

/// A call that has begun since the first milestone.
#[derive(Clone, Copy)]
struct Activation {
    began: u32,
    /// How many spots its callers hold.
    spots: usize,
    /// Whether some call with a leap began at the same token.
    is_long: bool,
}

/// Does to the spots what an instruction would, where the tree has been built already.
fn pretend(engine: &Engine, op: Op, now: &mut Spot, spots: &mut Vec<Spot>) {
    match op {
        Op::Here(reserve) => spots.push(core::mem::replace(now, now.skip(reserve))),
        Op::Forget(depth) => forget(spots, depth),
        Op::Close(cue) if CueInfo::read(engine.tables.words.marks, cue).to == 0 => *now = now.skip(1),
        _ => {}
    }
}
