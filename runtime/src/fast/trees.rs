//! How generated code that builds a tree and the engine take turns, once the input has an error.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{replace, swap, take};

use super::{Cursor, Stoppable};
use crate::engine::{self, Conditions, Leap, Leaps, Lent, Moment, Native, Stopped};
use crate::lexer::Lexed;
use crate::lookahead::{Effort, Lookahead};
use crate::store::Stacks;
use crate::tables::CallInfo;
use crate::tree::{Kinds, Spot, Tree, TreeBuilder};

/// How many tokens, trivia included, a call reads between two notes of its state. Tests run in debug builds, and
/// their inputs are short.
const LAP: u32 = if cfg!(debug_assertions) { 12 } else { 384 };

/// How far one call has come since it last noted its state.
#[derive(Clone, Copy, Debug)]
pub struct Lap {
    /// The index in the tree of the call's first token, and of the token at which the lap began.
    began: u32,
    since: u32,
}

/// A generated parser that builds trees, and can make calls for the engine.
pub trait Resumable<'src: 'lex, 'lex> {
    /// The addresses that it can call, in rising order.
    const TARGETS: &'static [u32];
    /// Whether it leaves some tokens unscanned until it takes them.
    const HAS_DIRECT: bool;

    /// Its cursor, the kind of its next token, and its lookahead if it has any.
    fn parts(&mut self) -> (&mut Cursor<'src, 'lex, TreeBuilder>, u16, Option<&mut Lookahead>);
    /// Makes a call, where the next token has the kind `look` and these soft tokens can `follow`.
    fn call(&mut self, target: u32, power: u32, look: u16, follow: &[u64]) -> Stoppable;

    /// Notes the state of a call at the head of a loop, and gives its next lap.
    #[cold]
    #[inline(never)]
    fn note(&mut self, lap: Lap, address: u32, needs_opener: bool, spots: &[Spot]) -> Lap {
        let (cursor, look, lookahead) = self.parts();
        cursor.lexer.stacks.pin();
        let (token, effort) =
            (cursor.scanned(look, Self::HAS_DIRECT), lookahead.map(|it| it.effort()).unwrap_or_default());
        let moment = Moment { token, lexer: cursor.lexer.state, seal: cursor.sink.seal(), effort };
        let leaps = &mut cursor.record.leaps;
        let first = leaps.spots.len();
        leaps.spots.extend_from_slice(spots);
        leaps.all.push(Leap { began: lap.began, address, needs_opener, spots: [first, leaps.spots.len()], moment });
        Lap { since: moment.seal.spot.token, ..lap }
    }

    /// The tree that was built, which the engine finishes if the parse stopped.
    fn finish<K: Kinds>(mut self, parsed: Stoppable, entry: usize, root: u16) -> Tree<'src, K>
    where
        Self: Sized,
    {
        let (cursor, _, lookahead) = self.parts();
        let (tree, tables, input, text) =
            (take(&mut cursor.sink), cursor.record.tables, cursor.record.input, cursor.text);
        if parsed.is_ok() {
            return tree.into_tree(tables, text, Vec::new(), root);
        }
        let stacks = replace(&mut cursor.lexer.stacks, Stacks::new());
        let is_exhausted = lookahead.is_some_and(|lookahead| lookahead.is_exhausted());
        let stopped = Stopped { native: &mut Resuming(&mut self, PhantomData), tree, stacks, is_exhausted };
        let (tree, errors) = engine::build(tables, input, entry, &mut |_, _, _| false, Some(stopped));
        tree.into_tree(tables, text, errors, root)
    }
}

struct Resuming<'p, 'src, 'lex, P>(&'p mut P, PhantomData<(&'src str, &'lex str)>);

impl<'src: 'lex, 'lex, P: Resumable<'src, 'lex>> Native for Resuming<'_, 'src, 'lex, P> {
    fn knows(&self, target: u32) -> bool {
        P::TARGETS.binary_search(&target).is_ok()
    }

    fn call(&mut self, call: CallInfo, token: Lexed, follow: &[u64], mut lent: Lent) -> Option<Lexed> {
        let (cursor, _, lookahead) = self.0.parts();
        (cursor.start, cursor.end, cursor.headroom) = (token.start, token.end, cursor.record.limits.unwatched());
        cursor.exchange(&mut lent);
        if let Some((own, lent)) = lookahead.zip(lent.lookahead.as_mut()) {
            own.take_over(lent);
        }
        let called = self.0.call(call.target, call.power, token.kind, follow);
        let (cursor, look, lookahead) = self.0.parts();
        let token = cursor.scanned(look, P::HAS_DIRECT);
        cursor.exchange(&mut lent);
        if let Some((own, lent)) = lookahead.zip(lent.lookahead) {
            lent.take_over(own);
        }
        called.ok()?;
        Some(token.unwrap_or_else(|| lent.lexer.token_at(lent.tree.start_of(lent.tree.now().token))))
    }

    fn take_leaps(&mut self) -> Leaps {
        let (cursor, _, lookahead) = self.0.parts();
        if let Some(lookahead) = lookahead {
            lookahead.resume(Vec::new(), Effort::default());
        }
        take(&mut cursor.record.leaps)
    }
}

impl<'src: 'lex, 'lex> Cursor<'src, 'lex, TreeBuilder> {
    /// The first lap of a call that begins now.
    #[inline(always)]
    pub fn lap(&self) -> Lap {
        let began = self.sink.now().token;
        Lap { began, since: began }
    }

    /// Whether it is time to [note](Resumable::note) a call's state.
    #[inline(always)]
    pub fn is_over(&self, lap: Lap) -> bool {
        self.sink.now().token.wrapping_sub(lap.since) > LAP
    }

    /// The next token, if it has been scanned.
    fn scanned(&self, kind: u16, has_direct: bool) -> Option<Lexed> {
        let is_scanned = !has_direct || (self.start < self.end && kind != self.record.tables.invalid());
        is_scanned.then_some(Lexed { kind, start: self.start, end: self.end })
    }

    fn exchange(&mut self, lent: &mut Lent) {
        swap(&mut self.sink, lent.tree);
        swap(&mut self.lexer.state, &mut lent.lexer.state);
        swap(&mut self.lexer.stacks, &mut lent.lexer.stacks);
    }

    /// The tree that was built, or if the parse stopped, the one that the engine builds from the start.
    pub fn tree<K: Kinds>(
        self,
        parsed: Stoppable,
        entry: usize,
        root: u16,
        conditions: Conditions<'_>,
    ) -> Tree<'src, K> {
        let (builder, errors) =
            if parsed.is_ok() { (self.sink, Vec::new()) } else { self.record.rebuild(entry, conditions) };
        builder.into_tree(self.record.tables, self.text, errors, root)
    }
}
