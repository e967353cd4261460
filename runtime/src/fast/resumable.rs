//! How generated code that builds a tree and the machine take turns, once the input has an error.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{swap, take};

use super::{Cursor, Limits, Stoppable};
use crate::lexer::{Input, Lexed, Lexer};
use crate::lookahead::{Conditions, Effort, Lookahead};
use crate::parse::{DescentCode, Handover, LoopCheckpoint, LoopCheckpoints, Parsed, Stopped, Tables};
use crate::tables::CallInfo;
use crate::tree::{Marker, TreeBuilder};

/// How many tokens, trivia included, a call reads between two checkpoints.
const INTERVAL: u32 = 384;

/// How far one call has come since its last checkpoint.
#[derive(Clone, Copy, Debug)]
pub struct CallProgress {
    /// The index in the tree of the call's first token, and of the token at that checkpoint.
    began: u32,
    since: u32,
}

/// A generated parser that builds trees, and can make calls for the machine.
pub trait Resumable<'src: 'lex, 'lex> {
    /// The addresses that it can call, in rising order.
    const TARGETS: &'static [u32];
    /// Whether it leaves some tokens unscanned until it takes them.
    const HAS_DIRECT: bool;

    /// Its cursor, the kind of its next token, and its lookahead if it has any.
    fn parts(&mut self) -> (&mut Cursor<'src, 'lex, TreeBuilder>, u16, Option<&mut Lookahead>);
    /// Makes a call, where the next token has the kind `look` and these soft tokens can `follow`.
    fn call(&mut self, target: u32, power: u32, look: u16, follow: &[u64]) -> Stoppable;

    /// Notes the state of a call at the head of the loop that has this address.
    #[cold]
    #[inline(never)]
    fn checkpoint(&mut self, call: CallProgress, address: u32, needs_opener: bool, markers: &[Marker]) -> CallProgress {
        let (cursor, look, lookahead) = self.parts();
        let (token, tree) = (cursor.scanned(look, Self::HAS_DIRECT), cursor.sink.savepoint());
        let (loops, first) = (&mut cursor.record.loops.all, cursor.record.loops.markers.len());
        loops.push(LoopCheckpoint {
            began: call.began,
            address,
            needs_opener,
            markers: (first, first + markers.len()),
            token,
            lexer: cursor.lexer.save(),
            tree,
            effort: lookahead.map(|it| it.effort()).unwrap_or_default(),
        });
        cursor.record.loops.markers.extend_from_slice(markers);
        CallProgress { since: tree.marker.token, ..call }
    }

    /// What it has found. If it has stopped, or come to a cursor, the machine takes over.
    fn finish(&mut self, outcome: Stoppable, entry: usize) -> Parsed
    where
        Self: Sized,
    {
        let (cursor, _, lookahead) = self.parts();
        let (tree, tables, input) = (take(&mut cursor.sink), cursor.record.tables, cursor.record.input);
        if outcome.is_ok() && !input.is_open_ended {
            return Parsed::valid(tree);
        }
        let mut lexer = Lexer::new(tables, input);
        lexer.exchange(&mut cursor.lexer);
        let is_exhausted = lookahead.is_some_and(|lookahead| lookahead.is_exhausted());
        resume(tables, input, entry, Stopped { code: &mut Resuming(self, PhantomData), tree, lexer, is_exhausted })
    }
}

fn resume(tables: &Tables, input: Input, entry: usize, stopped: Stopped) -> Parsed {
    // A grammar that has conditions is never resumed.
    let no_conditions = &mut |_, _, _: &str| false;
    let mut parse = tables.parse(input, entry, no_conditions);
    parse.resume(Stopped { code: &mut *stopped.code, ..stopped });
    parse.run()
}

struct Resuming<'p, 'src, 'lex, P>(&'p mut P, PhantomData<(&'src str, &'lex str)>);

impl<'src: 'lex, 'lex, P: Resumable<'src, 'lex>> DescentCode for Resuming<'_, 'src, 'lex, P> {
    fn knows(&self, target: u32) -> bool {
        P::TARGETS.binary_search(&target).is_ok()
    }

    fn call(&mut self, call: CallInfo, token: Lexed, follow: &[u64], mut handover: Handover) -> Option<Lexed> {
        let (cursor, _, lookahead) = self.0.parts();
        (cursor.start, cursor.end) = (token.start, token.end);
        cursor.headroom = cursor.record.limits.unwatched();
        cursor.exchange(&mut handover);
        if let Some((own, machines)) = lookahead.zip(handover.lookahead.as_mut()) {
            own.take_over(machines);
        }
        let called = self.0.call(call.target, call.power, token.kind, follow);
        let (cursor, look, lookahead) = self.0.parts();
        let token = cursor.scanned(look, P::HAS_DIRECT);
        cursor.exchange(&mut handover);
        if let Some((own, machines)) = lookahead.zip(handover.lookahead) {
            machines.take_over(own);
        }
        called.ok()?;
        Some(token.unwrap_or_else(|| handover.lexer.token_at(handover.tree.start_of(handover.tree.now().token))))
    }

    fn take_checkpoints(&mut self) -> LoopCheckpoints {
        let (cursor, _, lookahead) = self.0.parts();
        if let Some(lookahead) = lookahead {
            lookahead.resume(Vec::new(), Effort::default());
        }
        take(&mut cursor.record.loops)
    }
}

impl<'i> Cursor<'i, 'i, TreeBuilder> {
    /// A cursor before the first token of an input, with an empty tree.
    #[inline]
    pub fn for_tree(tables: &'static Tables<'static>, limits: Limits, input: Input<'i>) -> Self {
        let mut cursor = Self::new(tables, limits, input.text, input.external, TreeBuilder::new(input.text.len()));
        cursor.record.input = input;
        cursor.lexer.input = input;
        cursor
    }
}

impl<'src: 'lex, 'lex> Cursor<'src, 'lex, TreeBuilder> {
    /// That of a call which begins now.
    #[inline(always)]
    pub fn begin_call(&self) -> CallProgress {
        let began = self.sink.now().token;
        CallProgress { began, since: began }
    }

    /// Whether it is time for a call's next [checkpoint](Resumable::checkpoint).
    #[inline(always)]
    pub fn is_due(&self, call: CallProgress) -> bool {
        self.sink.now().token.wrapping_sub(call.since) > INTERVAL
    }

    /// The next token, if it has been scanned.
    fn scanned(&self, kind: u16, has_direct: bool) -> Option<Lexed> {
        let is_scanned = !has_direct || (self.start < self.end && kind != self.record.tables.invalid());
        is_scanned.then_some(Lexed { kind, start: self.start, end: self.end })
    }

    fn exchange(&mut self, handover: &mut Handover) {
        swap(&mut self.sink, handover.tree);
        self.lexer.exchange(handover.lexer);
    }

    /// What a parser has found that cannot be resumed. If it has stopped, the machine reads the input from its start.
    pub fn finish(self, outcome: Stoppable, entry: usize, conditions: Conditions<'_>) -> Parsed {
        if outcome.is_ok() { Parsed::valid(self.sink) } else { self.record.parse_again(entry, conditions) }
    }
}
