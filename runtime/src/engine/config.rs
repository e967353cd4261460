//! Where a parse stands, and what it has logged.

use super::soft::SoftSet;
use crate::lexer::{Lexed, LexerState};
use crate::span::Span;
use crate::store::Link;

/// All that a parse needs to go on, just after a shift.
///
/// A copy stays good only if [`Engine::pin`](super::run::Engine::pin) is called before the original moves on.
/// It has just over 128 bytes. With fewer, each copy is 16 moves in place of a call, and a program 3 KiB larger.
#[derive(Clone, Copy, Default)]
pub(super) struct Config {
    pub(super) address: u32,
    pub(super) power: u32,
    pub(super) stack: Link,
    /// The first token that the present procedure itself has read.
    pub(super) opener: Span,
    pub(super) brackets: Brackets,
    pub(super) soft: SoftSet,
    /// How many of the coming tokens may have swayed a lookahead test that is already made.
    pub(super) reach: u32,
    /// The length of the log.
    pub(super) logged: usize,
    /// The latest token of the input that was read.
    pub(super) last: Lexed,
    pub(super) lexer: LexerState,
    /// While a grammar with forks is recovered: its set of readings, counted from one. The address is then the first one's.
    pub(super) readings: u32,
}

/// The brackets that are open.
#[derive(Clone, Copy, Default)]
pub(super) struct Brackets {
    /// The spans of those that the engine has read, on the lexer's stacks.
    pub(super) read: Link,
    /// How many it has closed beyond those. Their openers may be in a tree that was built in a hurry.
    pub(super) closed: usize,
}

/// A procedure that waits for a call to return.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) address: u32,
    pub(super) power: u32,
    pub(super) opener: Span,
    pub(super) soft: SoftSet,
    /// A hash of this frame and all below it.
    pub(super) hash: u64,
}

/// What a tree is made from. Each token has its kind and its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LogEntry {
    /// An instruction that builds the tree, or moves values.
    Op(u32),
    Token(u16, u32),
    Trivia(u16, u32),
    Skipped(u16, u32),
    Missing(u16),
    /// The token just logged could also be read as this kind.
    Twin(u16),
}

/// What came of taking one token.
pub(super) enum Progress {
    Shifted,
    Accepted,
    /// The configuration is spoilt.
    Failed(Lexed),
}

/// Where a token comes from, and so how it fares in decisions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Input,
    /// A repair made it up. Conditions hold, and lookahead sees the input after it.
    Hope,
    /// A repair made it up, and whatever was assumed in hope goes the other way.
    Doubt,
    /// Whichever token leads to the end soonest.
    Shortest,
}

/// What a kind of token does to the nesting of brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    None,
    Opens,
    Closes,
}

impl Bracket {
    /// Goes by the ends of a token's text, so that `${`, `{%` and `]]` are brackets, and `()` is none.
    #[inline(never)]
    pub(super) fn of(literal: &str) -> Self {
        let ends = [literal.as_bytes().first(), literal.as_bytes().last()];
        let opens = ends.iter().any(|end| matches!(end, Some(b'(' | b'[' | b'{')));
        let closes = ends.iter().any(|end| matches!(end, Some(b')' | b']' | b'}')));
        match (opens, closes) {
            (true, false) => Self::Opens,
            (false, true) => Self::Closes,
            _ => Self::None,
        }
    }
}
