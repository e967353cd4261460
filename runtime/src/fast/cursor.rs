//! Where a generated parser stands in its input.

use alloc::vec::Vec;

use super::limits::stack_position;
use super::list::{Lengths, finished, push_guessing};
use super::record::{Record, StoppedAt};
use super::{Excerpt, Failure, Limits, Place, Places, Sink, Stop, Stoppable};
use crate::error::Errors;
use crate::lexer::{Input, Lexed, Lexer, Scanner, after_character, byte};
use crate::lookahead::{Conditions, Lookahead};
use crate::parse::Tables;
use crate::span::{BYTE_ORDER_MARK, Span};
use crate::tables::END;

/// The state of one parse, but for the kind of the next token, which generated code holds in its own type.
///
/// What every token touches comes first, where the shortest instructions reach it.
#[derive(Debug)]
#[repr(C)]
pub struct Cursor<'src, 'lex, S> {
    pub(super) text: &'src str,
    /// Where the next token starts.
    pub(super) start: usize,
    /// Where it ends, if it has been scanned. Otherwise this is no more than `start`.
    pub(super) end: usize,
    /// How many more levels may be entered.
    pub(super) headroom: i64,
    stack_floor: usize,
    /// How many tokens have been [counted](Self::count_token).
    pub(super) taken: u32,
    /// Where tokens go.
    pub sink: S,
    pub(super) lexer: Lexer<'lex>,
    lengths: Lengths,
    pub(super) record: Record<'lex>,
}

impl<'src: 'lex, 'lex, S: Sink> Cursor<'src, 'lex, S> {
    /// A cursor before the first token.
    #[inline]
    pub fn new(tables: &'static Tables<'static>, limits: Limits, input: Input<'src, 'lex>, sink: S) -> Self {
        Self {
            // `begin` refuses such an input.
            text: if input.is_too_long() { "" } else { input.text },
            start: 0,
            end: 0,
            taken: 0,
            headroom: limits.depth.into(),
            stack_floor: limits.stack_floor(),
            record: Record::new(tables, input, limits),
            lexer: Lexer::new(tables, input),
            lengths: Lengths::new(),
            sink,
        }
    }

    /// Stops unless the input is one that the fast path can read.
    #[inline]
    pub fn begin(&self) -> Stoppable {
        if self.record.input.is_too_long() { Err(Stop) } else { Ok(()) }
    }

    /// The input.
    #[inline(always)]
    pub fn bytes(&self) -> &'src [u8] {
        self.text.as_bytes()
    }

    /// Where the next token starts.
    #[inline(always)]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Notes trivia that generated code has passed.
    #[inline(always)]
    pub fn trivia(&mut self, kind: u16, end: usize) {
        self.sink.trivia(kind, end);
    }

    /// Notes that a token, which has not been scanned, starts here.
    #[inline(always)]
    pub fn arrive(&mut self, start: usize) {
        self.start = start;
    }

    /// Makes [`read`](Self::read) go on from here. Only for a lexer with no state.
    #[inline]
    pub fn seek(&mut self, offset: usize) {
        self.lexer.seek(offset);
    }

    /// Scans the next token, passing trivia, and returns its kind. The scanner must be that of the tables.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&mut self, scanner: &Scanner<'_>, soft: &[u64]) -> u16 {
        let token = self.lexer.read_with(scanner, soft, |kind, end| self.sink.trivia(kind, end));
        self.look_at(token)
    }

    /// The same if the next token is one byte that touches the last. Otherwise this does nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_sign(&mut self, scanner: &Scanner<'_>) -> Option<u16> {
        let token = self.lexer.read_sign(scanner)?;
        Some(self.look_at(token))
    }

    /// The same for the tokens of the author's own lexer.
    #[inline]
    pub fn read_external(&mut self) -> u16 {
        let token = self.lexer.read(&[], S::KEEPS_TRIVIA.then_some(&mut |kind, end| self.sink.trivia(kind, end)));
        self.look_at(token)
    }

    #[inline(always)]
    pub(super) fn look_at(&mut self, token: Lexed) -> u16 {
        self.start = token.start;
        self.end = token.end;
        token.kind
    }

    /// Finds the end of a token that generated code could not, by the tables.
    ///
    /// It changes nothing here, so the caller's copies of this cursor's fields stay good, and stay in registers.
    #[inline(always)]
    pub fn rescan(&self, kind: u16) -> Stoppable<usize> {
        end_by_tables(self.record.tables, self.text, self.start, kind)
    }

    /// Passes a byte-order mark, and returns the offset after it. For a parser that never calls [`read`](Self::read).
    #[inline]
    pub fn skip_mark(&mut self) -> usize {
        if !self.text.starts_with(BYTE_ORDER_MARK) {
            return 0;
        }
        self.sink.trivia(self.record.tables.ignored(), BYTE_ORDER_MARK.len());
        BYTE_ORDER_MARK.len()
    }

    /// Takes the next token, which ends at `end`, and gives its text unless a tree is being built.
    #[inline(always)]
    pub fn take(&mut self, kind: u16, end: usize) -> &'src str {
        self.sink.token(kind, self.start, end);
        if S::KEEPS_TRIVIA { "" } else { cut(self.text, self.start, end) }
    }

    /// Takes the next token, which has been scanned, and returns its end too.
    #[inline(always)]
    pub fn take_scanned(&mut self, kind: u16) -> (&'src str, usize) {
        (self.take(kind, self.end), self.end)
    }

    /// The text of a token that has been taken, given its start and its end.
    #[inline(always)]
    pub fn text_of(&self, (start, end): (usize, usize)) -> &'src str {
        cut(self.text, start, end)
    }

    /// Counts the token just taken, unless a tree does. Only checkpoints and payloads need the count.
    #[inline(always)]
    pub fn count_token(&mut self) {
        self.taken = self.taken.wrapping_add((!S::KEEPS_TRIVIA).into());
    }

    /// How many external tokens have been taken.
    #[inline]
    pub fn taken(&self) -> usize {
        self.taken as usize
    }

    /// Scans the next token if only its first byte has been seen, and returns its true kind.
    fn scan_direct(&mut self, kind: u16) -> u16 {
        let token = self.lexer.token_at(self.start);
        self.end = token.end;
        if token.kind == kind { kind } else { self.record.tables.invalid() }
    }

    /// Whether the next tokens, of which `kind` is the first, are one from each of the lists in turn.
    pub fn looks_like(&mut self, kind: u16, is_direct: bool, lists: u32) -> bool {
        let kind = if is_direct { self.scan_direct(kind) } else { kind };
        self.lexer.looks_like(kind, lists) == Some(true)
    }

    /// Whether the trivia before the next token is of one of these kinds: see `Guard::Gap`.
    #[inline]
    pub fn gap_is(&self, gaps: u32) -> bool {
        self.lexer.gap().is_among(gaps)
    }

    /// Asks one of the author's conditions, and notes the answer: by the time the machine reads the input again,
    /// actions may have changed what it depends on.
    pub fn ask(&mut self, kind: u16, is_direct: bool, condition: u32, ask: impl FnOnce(&'src str) -> bool) -> bool {
        if is_direct && self.scan_direct(kind) != kind {
            return false;
        }
        let holds = ask(self.text.get(self.start..self.end).unwrap_or(""));
        self.record.note(self.start, condition, holds);
        holds
    }

    /// The input, as text.
    #[inline]
    pub fn input(&self) -> &'src str {
        self.text
    }

    /// The arm to take at a fork, where the next token has this kind.
    #[inline]
    pub fn decide(
        &mut self,
        lookahead: &mut Lookahead,
        decision: u32,
        kind: u16,
        is_direct: bool,
        conditions: Conditions<'_>,
    ) -> Stoppable<u32> {
        let token =
            if is_direct { self.lexer.token_at(self.start) } else { Lexed { kind, start: self.start, end: self.end } };
        lookahead.decide(&mut self.lexer, decision, token, conditions).map_err(|_| Stop)
    }

    /// Reads the next token, which is soft and has this kind, as another if a fork says so. Returns its kind.
    #[cold]
    pub fn reread(
        &mut self,
        lookahead: &mut Lookahead,
        decision: u32,
        kind: u16,
        conditions: Conditions<'_>,
    ) -> Stoppable<u16> {
        let token = lookahead
            .reread(&mut self.lexer, decision, Lexed { kind, start: self.start, end: self.end }, conditions)
            .map_err(|_| Stop)?;
        self.end = token.end;
        Ok(token.kind)
    }

    /// Goes one level deeper. Inlined into a debug build, each use would add to its rule's frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self) -> Stoppable {
        self.headroom -= 1;
        if self.headroom < 0 { Err(self.record.refuse_depth(self.start)) } else { Ok(()) }
    }

    /// Whether the thread's stack has room for another level.
    #[inline(always)]
    pub fn has_stack(&self) -> bool {
        stack_position() > self.stack_floor
    }

    /// Comes back from [`enter`](Self::enter).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self) {
        self.headroom += 1;
    }

    /// What tells lists apart for their lengths: the number of their type, and the depth.
    #[inline(always)]
    fn sort(&self, ty: u8) -> usize {
        usize::from(self.headroom as u8) + 11 * usize::from(ty)
    }

    /// Adds to a list whose type has this number.
    #[inline(always)]
    pub fn push<T>(&self, ty: u8, list: &mut Vec<T>, value: T) {
        push_guessing(list, value, || self.lengths.guess(self.sort(ty)));
    }

    /// The same list, which is now complete.
    #[inline(always)]
    pub fn finished<T>(&self, ty: u8, list: Vec<T>) -> Vec<T> {
        self.lengths.note(self.sort(ty), list.len());
        finished(list)
    }

    /// The value of a `try` action, or else the end of the parse.
    #[inline]
    pub fn check<T>(&mut self, whole: Excerpt<'_>, result: Result<T, Failure>) -> Stoppable<T> {
        result.map_err(|failure| self.record.fail(whole.span, failure))
    }

    /// Why the parse stopped, and every syntax error of the input.
    #[inline]
    pub fn errors(&mut self, entry: usize, lookahead: Option<&Lookahead>, conditions: Conditions<'_>) -> Errors {
        let is_exhausted = lookahead.is_some_and(Lookahead::is_exhausted);
        let stopped = StoppedAt { offset: self.start, taken: self.taken, lexer: &mut self.lexer, is_exhausted };
        self.record.errors(stopped, entry, conditions)
    }

    /// Why the parse stopped, for a grammar with no recovery and no forks. The next token has this kind.
    #[inline]
    pub fn first_error(&mut self, kind: u16, is_direct: bool) -> Errors {
        let kind = if is_direct { self.scan_direct(kind) } else { kind };
        // Where every token is direct, a byte that begins none is not scanned at all.
        let end = if self.end > self.start || kind != self.record.tables.invalid() {
            self.end
        } else {
            after_character(self.bytes(), self.start)
        };
        self.record.first_error(Lexed { kind, start: self.start, end: end.min(self.text.len()) })
    }

    /// The same with no tables for the lexer. `found` has the kind and the end of the next token, or else where it broke off.
    #[inline]
    pub fn first_error_at(&mut self, found: Result<(u16, usize), usize>) -> Errors {
        let (kind, end) = match found {
            _ if self.start >= self.text.len() => (END, self.start),
            Ok(token) => token,
            Err(at) => (self.record.tables.invalid(), after_character(self.bytes(), at).min(self.text.len())),
        };
        self.record.first_error(Lexed { kind, start: self.start, end })
    }

    /// The same for a grammar with forks, which may have stopped short of the token at fault.
    pub fn first_error_ahead(
        &mut self,
        kind: u16,
        is_direct: bool,
        entry: usize,
        conditions: Conditions<'_>,
    ) -> Errors {
        if self.record.failure.is_none()
            && self.begin().is_ok()
            && let Ok(Some(token)) = self.record.first_wrong_token(entry, conditions)
        {
            return self.record.first_error(token);
        }
        self.first_error(kind, is_direct)
    }
}

impl<'src: 'lex, 'lex> Cursor<'src, 'lex, Places> {
    /// Makes the parse begin at an offset, and end wherever its rule does.
    pub fn read_prefix(&mut self, start: usize) -> Stoppable {
        self.record.prefix = Some(start);
        self.begin()?;
        if !self.text.is_char_boundary(start) {
            let place = Span::new(start.min(self.text.len()), 0);
            return Err(self.record.exceed(place, "no character of the input starts at the offset ", Some(start)));
        }
        self.lexer.seek(start);
        self.sink.end = start;
        Ok(())
    }

    /// Hides from lookahead all that lies beyond the prefix. Only for a grammar with forks.
    pub fn find_end_of_prefix(&mut self, entry: usize, conditions: Conditions<'_>) -> Stoppable {
        let end = self.record.first_wrong_token(entry, conditions)?.map(|token| token.start);
        self.text = end.and_then(|end| self.text.get(..end)).unwrap_or(self.text);
        self.lexer.input.text = self.text;
        Ok(())
    }

    /// Where the last token ended, or else where the parse began.
    #[inline]
    pub fn end_of_prefix(&self) -> usize {
        self.sink.end
    }

    /// The present place.
    #[inline(always)]
    pub fn here(&self) -> Place {
        Place { after_last: self.sink.end, before_next: self.start }
    }

    /// What lies between two places, without the trivia around it.
    #[inline]
    pub fn excerpt(&self, from: Place, to: Place) -> Excerpt<'src> {
        Excerpt { input: self.text, span: Span::new(from.before_next.min(to.after_last), to.after_last) }
    }

    /// Counts a derived value whose derives take so many bytes of stack. `setting` is the limit that would replace this.
    #[inline]
    pub fn weigh(&mut self, whole: &Excerpt<'_>, bytes: usize, setting: &str) -> Stoppable {
        if self.sink.heights.add(whole.span.start(), bytes) {
            return Ok(());
        }
        Err(self.record.refuse_height(Span::new(self.sink.start.min(self.sink.end), self.sink.end), setting))
    }

    /// Counts a link of a left-recursive chain whose value is a `T`.
    #[inline]
    pub fn link<T>(&mut self, whole: Excerpt<'_>) -> Stoppable {
        if core::mem::needs_drop::<T>() && self.sink.chains.link(whole.span.start() as u32) > self.record.limits.chain {
            return Err(self.record.break_chain(Span::new(self.sink.start.min(self.sink.end), self.sink.end)));
        }
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn end_by_tables(tables: &Tables<'_>, text: &str, start: usize, kind: u16) -> Stoppable<usize> {
    let token = Lexer::new(tables, Input::new(text, None)).token_at(start);
    if token.kind == kind { Ok(token.end) } else { Err(Stop) }
}

/// Like `text.get(start..end)`, or else empty. It looks at the same two bytes as the lexer does, so most of its checks
/// are already made.
#[inline(always)]
fn cut(text: &str, start: usize, end: usize) -> &str {
    #[cold]
    #[inline]
    fn nothing() -> &'static str {
        ""
    }
    let is_boundary = |at| byte(text.as_bytes(), at) as i8 >= -0x40;
    if start < end && end <= text.len() && is_boundary(start) && is_boundary(end) {
        // SAFETY: the range lies in the text, and neither end is at a continuation byte.
        #[allow(unsafe_code)]
        return unsafe { text.get_unchecked(start..end) };
    }
    nothing()
}
