//! How generated code that builds a tree and the machine take turns, once the input has an error.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{swap, take};

use super::{Cursor, Descent, Stoppable};
use crate::lexer::Lexed;
use crate::lookahead::{Conditions, Effort};
use crate::parse::{DescentCode, Handover, LoopCheckpoints, Parsed, Stopped};
use crate::tables::CallInfo;
use crate::tree::TreeBuilder;

/// A generated parser that builds trees, and can make calls for the machine.
pub trait Resumable<'src: 'lex, 'lex>: Descent<'src, 'lex, Sink = TreeBuilder> {
    /// The addresses that it can call, in rising order.
    const TARGETS: &'static [u32];

    /// Makes a call, where the next token has the kind `look` and these soft tokens can `follow`.
    fn call(&mut self, target: u32, power: u32, look: u16, follow: &[u64]) -> Stoppable;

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
        // A grammar that has conditions is never resumed.
        let no_conditions = &mut |_, _, _: &str| false;
        let mut parse = tables.parse(input, entry, no_conditions);
        parse.adopt_lexer(&mut cursor.lexer);
        let is_exhausted = lookahead.is_some_and(|lookahead| lookahead.is_exhausted());
        parse.resume(Stopped { code: &mut Resuming(self, PhantomData), tree, is_exhausted })
    }
}

struct Resuming<'p, 'src, 'lex, P>(&'p mut P, PhantomData<(&'src str, &'lex str)>);

impl<'src: 'lex, 'lex, P: Resumable<'src, 'lex>> DescentCode for Resuming<'_, 'src, 'lex, P> {
    fn knows(&self, target: u32) -> bool {
        P::TARGETS.binary_search(&target).is_ok()
    }

    fn call(&mut self, call: CallInfo, token: Lexed, follow: &[u64], mut handover: Handover) -> Option<Lexed> {
        let (cursor, _, lookahead) = self.0.parts();
        cursor.look_at(token);
        cursor.headroom = cursor.record.limits.depth.into();
        cursor.exchange(&mut handover);
        if let Some((own, machines)) = lookahead.zip(handover.lookahead.as_mut()) {
            own.take_over(machines);
        }
        let called = self.0.call(call.target, call.power, token.kind, follow);
        let (cursor, look, lookahead) = self.0.parts();
        let (token, start) = (cursor.scanned(look, P::HAS_DIRECT), cursor.start);
        cursor.exchange(&mut handover);
        if let Some((own, machines)) = lookahead.zip(handover.lookahead) {
            machines.take_over(own);
        }
        called.ok()?;
        Some(token.unwrap_or_else(|| handover.lexer.token_at(start)))
    }

    fn take_checkpoints(&mut self) -> LoopCheckpoints {
        let (cursor, _, lookahead) = self.0.parts();
        if let Some(lookahead) = lookahead {
            lookahead.resume(Vec::new(), Effort::default());
        }
        take(&mut cursor.record.loops)
    }
}

impl<'src: 'lex, 'lex> Cursor<'src, 'lex, TreeBuilder> {
    fn exchange(&mut self, handover: &mut Handover) {
        swap(&mut self.sink, handover.tree);
        self.lexer.exchange(handover.lexer);
    }

    /// What a parser has found that cannot be resumed. If it has stopped, the machine reads the input from its start.
    pub fn finish(self, outcome: Stoppable, entry: usize, conditions: Conditions<'_>) -> Parsed {
        if outcome.is_ok() { Parsed::valid(self.sink) } else { self.record.parse_again(entry, conditions) }
    }
}
