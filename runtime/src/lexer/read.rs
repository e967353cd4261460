//! Reading the next token.
//!
//! The text is read in *pieces*: a token, or one piece of trivia. Three layers take part, each around the last:
//!
//! | Method | Gives |
//! |---|---|
//! | `spelled` | The longest match in the present mode, by the scanner or else by the tables. |
//! | `piece`, in `layout` | The same, but a line end is layout's to take. |
//! | `read_with` | The next token: it opens and closes blocks, passes trivia, and notes the gap. |
//!
//! All of it is inlined, with the [`Scanner`] as a constant, into each generated parser. Loaded grammars share one copy.

use super::input::Lexed;
use super::line::{Gap, Phase};
use super::scanner::{ByteFlags, Found, Layout, Scanner};
use super::soft::{SoftSet, add_soft};
use super::state::{Lexer, Trivia};
use super::wide::{byte, skip_spaces};
use crate::span::BYTE_ORDER_MARK;
use crate::tables::{END, Extent, NONE, TokenFlags};

/// The loop for a grammar that has no generated code.
pub fn read_by_tables(lexer: &mut Lexer<'_>, soft: &[u64], trivia: Trivia<'_>) -> Lexed {
    let tables = lexer.tables;
    lexer.read_for_machine(&tables.scanner, soft, trivia)
}

impl Lexer<'_> {
    /// The next token that is not trivia: [`invalid`](crate::tables::RawTables::invalid) for a lexical error, and [`END`] at
    /// the end for ever.
    ///
    /// `soft` has the soft tokens that exist here. Where nothing else matches, one that does not is given all the same, for
    /// the parser to refuse.
    #[inline]
    pub(crate) fn read(&mut self, soft: &[u64], trivia: Trivia) -> Lexed {
        let read = if self.input.external.is_some() { self.tables.read_listed } else { self.tables.read };
        read(self, soft, trivia)
    }

    /// The token at an offset where no trivia and no soft token starts. Only for a lexer with no state.
    pub(crate) fn token_at(&mut self, offset: usize) -> Lexed {
        self.seek(offset);
        self.read(&[], None)
    }

    /// Reads the latest token again, as the soft one of the same text that is next in priority, if there is one.
    pub(crate) fn read_hidden(&mut self, token: Lexed) -> Option<Lexed> {
        let (tables, before) = (self.tables, self.input.external.is_none().then(|| self.save_before(token))?);
        let mut walk = self.walk(token.start, before.position.mode);
        while walk.at < token.end && self.advance(&mut walk) {}
        let kind_of = |lexeme: &u32| tables.lexeme(*lexeme).token as u16;
        let accepted = tables.accepts_at(self.input.text, &walk);
        let later = accepted.get(accepted.iter().rposition(|it| kind_of(it) == token.kind)? + 1..)?;
        let &lexeme = later.iter().find(|it| tables.is_soft(kind_of(it)) && !tables.is_trivia(kind_of(it)))?;
        self.restore(&before);
        let (kind, flags) = self.take_special(lexeme, walk.at);
        let token = Lexed { kind, end: self.now.at, ..token };
        if tables.scanner.layout != Layout::None {
            self.now.line.note(flags);
        }
        if tables.scanner.has_gaps {
            self.close_gap(token);
        }
        Some(token)
    }

    /// The body of a grammar's [`ReadFunction`](super::ReadFunction).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_for_machine(&mut self, scanner: &Scanner<'_>, soft: &[u64], mut trivia: Trivia<'_>) -> Lexed {
        let trivia = |kind, end| trivia.iter_mut().for_each(|trivia| trivia(kind, end));
        self.read_sign(scanner).unwrap_or_else(|| self.read_with(scanner, soft, trivia))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_with(&mut self, scanner: &Scanner, soft: &[u64], mut trivia: impl FnMut(u16, usize)) -> Lexed {
        let token = loop {
            let changes_block = scanner.layout == Layout::Blocks && self.changes_block(scanner, soft);
            if changes_block && let Some(dedent) = self.dedent() {
                break dedent;
            }
            if let Some(spaces) = scanner.spaces
                && self.pass_spaces(scanner)
            {
                trivia(spaces, self.now.at);
            }
            if changes_block && let Some(indent) = self.indent(soft) {
                break indent;
            }
            let start = self.now.at;
            let (kind, flags) = self.piece(scanner, soft);
            if !flags.has(TokenFlags::TRIVIA) {
                break Lexed { kind, start, end: self.now.at };
            }
            if scanner.has_gaps {
                self.widen_gap(start, flags);
            }
            trivia(kind, self.now.at);
        };
        if scanner.has_gaps {
            self.close_gap(token);
        }
        token
    }

    /// The next token, if it is one byte and touches the one before. That is too little work for a call of the loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_sign(&mut self, scanner: &Scanner) -> Option<Lexed> {
        let start = self.now.at;
        let (kind, flags) =
            scanner.lexeme(*scanner.signs.get(usize::from(*self.input.text.as_bytes().get(start)?))?)?;
        if self.mode(scanner) != 0 || !self.is_mid_line(scanner) {
            return None;
        }
        let token = Lexed { kind, start, end: start + 1 };
        self.now.at = token.end;
        if scanner.layout != Layout::None {
            self.now.line.note(flags);
        }
        if scanner.has_gaps {
            self.close_gap(token);
        }
        Some(token)
    }

    /// The byte with which the next token begins, if at most a space lies before it. Otherwise it is one that may begin trivia.
    #[inline]
    pub(crate) fn next_byte(&self) -> u8 {
        let (scanner, bytes) = (&self.tables.scanner, self.input.text.as_bytes());
        if !self.is_mid_line(scanner) || self.input.external.is_some() {
            return b' ';
        }
        let (first, second) = (byte(bytes, self.now.at), byte(bytes, self.now.at + 1));
        if (first == b' ') & scanner.byte_has(second, ByteFlags::ENDS_SPACES) { second } else { first }
    }

    /// Whether `first`, the token last read, and those after it are one from each of a list of lists in turn. There is no
    /// answer if that lies beyond an open end.
    pub(crate) fn looks_like(&mut self, first: u16, lists: u32) -> Option<bool> {
        let (tables, mut wanted) = (self.tables, core::mem::take(&mut self.wanted));
        let answer = self.peek(|lexer| {
            for (place, &list) in tables.list(lists).iter().enumerate() {
                let (kinds, mut kind) = (tables.list(list), first);
                if place > 0 {
                    wanted.clear();
                    kinds.iter().for_each(|&kind| add_soft(tables, &mut wanted, kind as u16));
                    kind = lexer.read(&wanted, None).kind;
                    if kind == END && lexer.input.is_open_ended {
                        return None;
                    }
                }
                if !kinds.contains(&kind.into()) {
                    return Some(false);
                }
            }
            Some(true)
        });
        self.wanted = wanted;
        answer
    }

    #[inline(always)]
    pub(super) fn mode(&self, scanner: &Scanner) -> u16 {
        if scanner.has_modes { self.now.mode } else { 0 }
    }

    /// Whether layout has nothing to add before the next token, as long as no line ends.
    #[inline(always)]
    fn is_mid_line(&self, scanner: &Scanner) -> bool {
        scanner.layout == Layout::None || self.now.line.phase == Phase::Started
    }

    /// Passes a run of spaces, and of line ends where those are no different, if that is one whole piece of trivia.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_spaces(&mut self, scanner: &Scanner) -> bool {
        let (bytes, mut end, mut gap) = (self.input.text.as_bytes(), self.now.at, Gap::Touching);
        if self.mode(scanner) != 0 {
            return false;
        }
        if byte(bytes, end) == b' ' {
            end = if byte(bytes, end + 1) == b' ' { skip_spaces(bytes, end + 2) } else { end + 1 };
            gap = Gap::Spaced;
        }
        while scanner.layout == Layout::None
            && scanner.byte_has(b'\n', ByteFlags::LIKE_SPACE)
            && byte(bytes, end) == b'\n'
        {
            end = skip_spaces(bytes, end + 1);
            gap = Gap::NewLine;
        }
        let is_whole = gap != Gap::Touching && scanner.byte_has(byte(bytes, end), ByteFlags::ENDS_SPACES);
        if is_whole {
            self.now.at = end;
            if scanner.has_gaps {
                self.now.coming_gap = self.now.coming_gap.max(gap);
            }
        }
        is_whole
    }

    /// Passes the longest match, and gives its kind and its flags.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn spelled(&mut self, scanner: &Scanner, soft: &[u64]) -> (u16, TokenFlags) {
        let (text, start, mode) = (self.input.text, self.now.at, self.mode(scanner));
        let soft_set = |gap| if scanner.has_gaps { SoftSet::after(gap, soft) } else { SoftSet::new(soft) };
        let stays_linear = start >= self.dead_ends.horizon
            || (mode == 0 && scanner.byte_has(byte(text.as_bytes(), start), ByteFlags::NEVER_OVERSHOOTS));
        let found = match scanner.find {
            Some(find) if start < text.len() && stays_linear => find(text, start, mode, soft_set(self.now.coming_gap)),
            _ => Found { lexeme: Found::UNSURE, end: start },
        };
        match self.take_lexeme(scanner, found.lexeme, found.end) {
            Some(piece) => piece,
            None => self.spelled_by_tables(soft_set(self.now.coming_gap)),
        }
    }

    #[inline(never)]
    pub(super) fn spelled_by_tables(&mut self, soft: SoftSet) -> (u16, TokenFlags) {
        let (tables, start) = (self.tables, self.now.at);
        let (kind, end) = match self.input.text {
            text if start >= text.len() => (END, start),
            text if start == 0 && text.starts_with(BYTE_ORDER_MARK) => (tables.ignored(), BYTE_ORDER_MARK.len()),
            _ => {
                let mut longest = self.longest_match(soft);
                if longest.lexeme == NONE && longest.passed_soft {
                    longest = self.longest_match(SoftSet::new(tables.scanner.soft));
                }
                if let Some(piece) = self.take_lexeme(&tables.scanner, longest.lexeme as u16, longest.end) {
                    return piece;
                }
                (tables.invalid(), self.end_of_error(longest.passed_body))
            }
        };
        self.take(kind, end)
    }

    /// Passes a lexeme whose spelling ends at `end`, unless none was found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_lexeme(&mut self, scanner: &Scanner, lexeme: u16, end: usize) -> Option<(u16, TokenFlags)> {
        let (kind, flags) = scanner.lexeme(lexeme)?;
        if flags.has(TokenFlags::SPECIAL) {
            return Some((self.tables.take_special)(self, lexeme.into(), end));
        }
        self.now.at = end;
        Some((kind, flags))
    }

    /// Takes a lexeme that has an extent or changes the mode, and whose spelling ends at `end`.
    pub(super) fn take_special(&mut self, lexeme: u32, mut end: usize) -> (u16, TokenFlags) {
        let mut lexeme = self.tables.lexeme(lexeme);
        if self.tables.is_passable(lexeme.token as u16) {
            self.before_switch = Some((self.now.at as u32, self.now.mode, self.outer_modes.save()));
        }
        if let Some(extents) = self.tables.extents.filter(|_| Extent::decode(lexeme.extent) != Extent::Spelling) {
            match (extents.end)(self, &mut lexeme, end) {
                Some(closed) => end = closed,
                None => return self.take(self.tables.invalid(), self.input.text.len()),
            }
        }
        self.change_mode(&lexeme);
        self.take(lexeme.token as u16, end)
    }

    /// Passes a piece of which no more is known than its kind, so that it may hold a line end unless it is a proper token.
    #[inline]
    pub(super) fn take(&mut self, kind: u16, end: usize) -> (u16, TokenFlags) {
        self.now.at = end;
        let flags = self.tables.flags(kind);
        let may_end_line = flags.has(TokenFlags::TRIVIA) || kind == self.tables.invalid();
        (kind, if may_end_line { flags.with(TokenFlags::MULTILINE) } else { flags })
    }
}
