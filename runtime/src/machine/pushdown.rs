//! A single reading: its present procedure, and those that wait for it.

use alloc::boxed::Box;

use super::checkpoint::Stack;
use super::reader::Reader;
use super::soft::{FindSoft, SoftId, SoftSets};
use crate::lexer::{Lexed, LexerTables};
use crate::lookahead::{Effort, Exhausted, Lookahead};
use crate::span::Span;
use crate::store::{Link, Stacks, mix};
use crate::tables::{CallInfo, Notice, Op, RawTables};

/// How many returns in a row are looked through, when two readings are compared.
pub(super) const MAX_RETURNS: usize = 16;

/// A call of a procedure.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    /// Where it goes on.
    pub(super) address: u32,
    pub(super) power: u32,
    /// The first token that it has read itself.
    pub(super) opener: Span,
    /// The soft tokens that can come next at that address.
    pub(super) soft: SoftId,
    /// What it has told lookahead of the call that it is making, or else zero.
    pub(super) entered: u32,
    /// While it waits: a hash of this frame and all below it.
    pub(super) hash: u64,
}

/// The lookahead of a reading. As a trait object, its code is linked only for a grammar that has forks.
pub(super) trait Forks {
    fn lookahead(&mut self) -> &mut Lookahead;
    fn effort(&self) -> Effort;
    /// Goes back to where the reading had these frames.
    fn restore(&mut self, frames: &Stacks<Frame>, effort: Effort);
    /// The arm to take. `prepare` is that of the [`Observer`](super::Observer).
    fn choose(
        &mut self,
        reader: &mut Reader,
        decision: u32,
        token: Lexed,
        prepare: &mut dyn FnMut(u32) -> bool,
    ) -> Result<u32, Exhausted>;
    /// It may change the next token.
    fn notice(
        &mut self,
        reader: &mut Reader,
        top: &mut Frame,
        notice: Notice,
        token: &mut Lexed,
    ) -> Result<(), Exhausted>;
}

#[derive(Default)]
pub(super) struct Pushdown {
    pub(super) top: Frame,
    pub(super) frames: Stacks<Frame>,
    pub(super) soft: SoftSets,
    /// Present if the grammar has forks.
    pub(super) forks: Option<Box<dyn Forks>>,
    /// Why the latest token failed, if that was not its own fault.
    pub(super) exhausted: Option<Exhausted>,
}

impl Pushdown {
    pub(super) fn new(
        tables: &LexerTables,
        address: u32,
        find: Option<FindSoft>,
        forks: Option<Box<dyn Forks>>,
    ) -> Self {
        let mut soft = SoftSets::new(find);
        let top = Frame { address, soft: soft.at(tables, address, SoftId::default()), ..Frame::default() };
        Self { top, frames: Stacks::default(), soft, forks, exhausted: None }
    }

    pub(super) fn effort(&self) -> Effort {
        self.forks.as_ref().map(|forks| forks.effort()).unwrap_or_default()
    }

    pub(super) fn save(&mut self) -> Stack {
        self.frames.push(self.top);
        let link = self.frames.save();
        self.frames.pop();
        Stack::One(link, self.effort())
    }

    pub(super) fn restore(&mut self, link: Link, effort: Effort) {
        self.frames.restore(link);
        if let Some(forks) = &mut self.forks {
            forks.restore(&self.frames, effort);
        }
        self.top = self.frames.pop().unwrap_or_default();
        self.exhausted = None;
    }

    /// The soft tokens that can come next at an address in the present procedure.
    #[inline]
    pub(super) fn soft_at(&mut self, tables: &LexerTables, address: u32) -> SoftId {
        self.soft.at(tables, address, self.frames.last().unwrap_or_default().soft)
    }

    #[inline]
    pub(super) fn call(&mut self, tables: &LexerTables, call: CallInfo, after: u32) {
        let below = self.frames.last().unwrap_or_default();
        let (soft, hash) = (self.soft.at(tables, after, below.soft), mix(below.hash, after, self.top.power));
        self.frames.push(Frame { address: after, soft, hash, ..self.top });
        self.top = Frame { power: call.power, ..Frame::default() };
    }

    /// Returns from a call if there is one, and gives the address after it.
    #[inline]
    pub(super) fn leave(&mut self) -> Option<u32> {
        self.top = self.frames.pop()?;
        Some(self.top.address)
    }

    /// Notes a shift, and the address after it.
    #[inline]
    pub(super) fn shifted(&mut self, tables: &LexerTables, token: Lexed, after: u32) {
        self.top.address = after;
        self.top.soft = self.soft_at(tables, after);
        if self.top.opener.is_empty() {
            self.top.opener = token.span();
        }
    }

    /// A hash of what is left to read. Alternatives that have ended are alike.
    pub(super) fn fingerprint(&self, tables: &RawTables) -> u64 {
        let (mut frame, mut frames) = (self.top, self.frames.iter().peekable());
        for _ in 0..MAX_RETURNS {
            frame.address = tables.skip_silent(frame.address);
            match frames.next_if(|_| tables.op(frame.address) == Op::Return) {
                Some(caller) => frame = caller,
                None => break,
            }
        }
        mix(frames.next().map_or(0, |below| below.hash), frame.address, frame.power)
    }
}
