//! The notes that a long call of descent code leaves, by which the machine catches up with it after an error.

use super::{Cursor, Sink};
use crate::lexer::Lexed;
use crate::lookahead::Lookahead;
use crate::parse::LoopCheckpoint;
use crate::tree::Marker;

/// How many tokens a call reads between two checkpoints. In a tree, trivia counts too.
const INTERVAL: u32 = 384;

/// Where one call began, and when it is to note its next checkpoint.
#[derive(Clone, Copy, Debug)]
pub struct CallProgress {
    /// Both are indexes of tokens.
    began: u32,
    due: u32,
}

/// A generated recursive-descent parser.
pub trait Descent<'src: 'lex, 'lex> {
    /// What takes its tokens.
    type Sink: Sink;
    /// Whether it leaves some tokens unscanned until it takes them.
    const HAS_DIRECT: bool;

    /// Its cursor, the kind of its next token, and its lookahead if it has any.
    fn parts(&mut self) -> (&mut Cursor<'src, 'lex, Self::Sink>, u16, Option<&mut Lookahead>);

    /// Notes the state of a call at the head of the loop that has this address.
    #[cold]
    #[inline(never)]
    fn checkpoint(&mut self, call: &mut CallProgress, address: u32, needs_opener: bool, markers: &[Marker]) {
        let (cursor, look, lookahead) = self.parts();
        let (index, first) = (cursor.index(), cursor.record.loops.markers.len());
        let noted = LoopCheckpoint {
            began: call.began,
            index,
            address,
            needs_opener,
            token: Lexed { kind: look, start: cursor.start, end: cursor.end },
            is_scanned: cursor.scanned(look, Self::HAS_DIRECT).is_some(),
            lexer: cursor.lexer.save(),
            effort: lookahead.map(|it| it.effort()).unwrap_or_default(),
            tree: cursor.sink.tree().map(|tree| tree.savepoint()).unwrap_or_default(),
            markers: (first, first + markers.len()),
        };
        cursor.record.loops.push(noted);
        if cursor.sink.tree().is_some() {
            cursor.record.loops.markers.extend_from_slice(markers);
        }
        call.due = index.wrapping_add(INTERVAL);
    }
}

impl<'src: 'lex, 'lex, S: Sink> Cursor<'src, 'lex, S> {
    /// That of a call which begins now.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin_call(&mut self) -> CallProgress {
        let began = self.index();
        CallProgress { began, due: began.wrapping_add(INTERVAL) }
    }

    /// Whether it is time for a call's next [checkpoint](Descent::checkpoint).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_due(&mut self, call: &CallProgress) -> bool {
        self.index() > call.due
    }

    /// That of the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index(&mut self) -> u32 {
        self.sink.tree().map_or(self.taken, |tree| tree.now().token)
    }

    /// The next token, if it has been scanned.
    pub(super) fn scanned(&self, kind: u16, has_direct: bool) -> Option<Lexed> {
        let is_scanned = !has_direct || (self.start < self.end && kind != self.record.tables.invalid());
        is_scanned.then_some(Lexed { kind, start: self.start, end: self.end })
    }
}
