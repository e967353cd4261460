//! Where a machine stood.

use core::marker::PhantomData;

use crate::lexer::{Lexed, LexerState};
use crate::lookahead::Effort;
use crate::store::Link;

/// All that a machine needs to go on from some point. Only the machine makes one, and keeps what it refers to.
///
/// One that a [`Speculation`](super::Speculation) has made lasts no longer than that, which `'s` says.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint<'s> {
    pub(super) reader: ReaderState,
    pub(super) stack: Stack,
    pub(super) scope: PhantomData<&'s ()>,
}

#[derive(Clone, Copy)]
pub(super) enum Stack {
    /// That of a single reading, with its present procedure on top.
    One(Link, Effort),
    /// The index of a set of readings.
    Many(u32),
}

/// Where a [`Reader`](super::reader::Reader) stood.
#[derive(Clone, Copy)]
pub(super) struct ReaderState {
    pub(super) trail: Trail,
    pub(super) lexer: LexerState,
    pub(super) openers: Link,
}

/// What a reader knows of the tokens behind it.
#[derive(Clone, Copy, Default)]
pub(super) struct Trail {
    /// The latest token of the input that was read.
    pub(super) last: Lexed,
    /// How many of the coming tokens may have swayed a guard that is already passed.
    pub(super) reach: u32,
    /// How many brackets have closed whose openers it did not see.
    pub(super) closed: u32,
    /// The length of the log.
    pub(super) logged: usize,
}

impl Checkpoint<'_> {
    /// The latest token of the input that was read.
    pub(crate) fn last(&self) -> Lexed {
        self.reader.trail.last
    }

    pub(crate) fn lexer(&self) -> &LexerState {
        &self.reader.lexer
    }

    /// The length of the log.
    pub(crate) fn logged(&self) -> usize {
        self.reader.trail.logged
    }

    /// How far lookahead had got.
    pub(crate) fn effort(&self) -> Effort {
        match self.stack {
            Stack::One(_, effort) => effort,
            Stack::Many(_) => Effort::default(),
        }
    }

    /// Keeps the stack, but goes to a later place in the input, where a `token` has just been read.
    pub(crate) fn move_to(&mut self, token: Lexed, lexer: LexerState, effort: Effort) {
        self.reader.trail.last = token;
        self.reader.lexer = lexer;
        if let Stack::One(_, own) = &mut self.stack {
            *own = effort;
        }
    }
}

/// Where a token comes from, and so how it fares at guards.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Input,
    /// A repair made it up. What cannot be told of it is assumed to hold.
    Assumed,
    /// The same, but all that goes the other way.
    Denied,
    /// It is whichever token leads to the end soonest.
    Shortest,
}
