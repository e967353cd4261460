//! Reads the common tokens in one loop, by a grammar's [`Shortcuts`], and leaves all others to the general lexer.
//!
//! In generated code the shortcuts are constants, so the loop keeps only what the grammar needs. The engine and
//! lookahead share one copy that has it all.

use super::line::{Column, Phase};
use super::state::{Gap, QuickCode, Trivia};
use super::wide::{byte, skip_spaces};
use super::{Lexed, Lexer, after_gap, gaps, layout};
use crate::store::Link;
use crate::tables::{Found, Shortcuts};

pub(super) const CODE: QuickCode = QuickCode { any, read };

/// A set of soft tokens with lanes may have so many words here.
const MAX_WORDS: usize = 8;

fn any(lexer: &mut Lexer, soft: &[u64]) -> Lexed {
    let tables = lexer.tables;
    let coded = tables.shortcuts.as_ref().and_then(|shortcuts| shortcuts.find).unwrap_or(Found::unsure);
    lexer.next(soft, |text, at, mode, soft| match coded(text, at, mode, soft) {
        // Code also gives up at a character that only the tables can tell.
        Found { lexeme: Found::UNSURE, .. } => tables.find(text, at, mode, soft),
        found => found,
    })
}

fn read(lexer: &mut Lexer, soft: &[u64], trivia: Trivia) -> Lexed {
    let Some(shortcuts) = &lexer.tables.shortcuts else { return Lexed::default() };
    lexer.read_sign(shortcuts).unwrap_or_else(|| read_more(lexer, shortcuts, soft, trivia))
}

#[inline(never)]
fn read_more(lexer: &mut Lexer, shortcuts: &Shortcuts, soft: &[u64], mut trivia: Trivia) -> Lexed {
    lexer.read_by(shortcuts, soft, |kind, end| trivia.iter_mut().for_each(|trivia| trivia(kind, end)))
}

impl Lexer<'_> {
    /// The byte with which the token after an offset begins, if that is [solid](Shortcuts::SOLID) and at most a space lies
    /// before it. Otherwise it is one that is not solid.
    #[inline]
    pub(crate) fn next_byte(&self, cuts: &Shortcuts, at: usize) -> u8 {
        if cuts.layout > 0 && self.state.line.phase != Phase::Started {
            return b' ';
        }
        let (first, second) = (byte(self.text.as_bytes(), at), byte(self.text.as_bytes(), at + 1));
        if (first == b' ') & (cuts.bytes[usize::from(second)] & Shortcuts::ENDS_SPACES != 0) { second } else { first }
    }

    /// As [`read`](Self::read).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_by(&mut self, shortcuts: &Shortcuts, soft: &[u64], mut trivia: impl FnMut(u16, usize)) -> Lexed {
        loop {
            if let Some(token) = self.read_common(shortcuts, soft, &mut trivia) {
                return token;
            }
            let token = self.any(soft);
            if !self.is_trivia(token.kind) {
                return token;
            }
            trivia(token.kind, token.end);
        }
    }

    /// The next token, if it is one byte and touches the one before. That is too little work for a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_sign(&mut self, cuts: &Shortcuts) -> Option<Lexed> {
        let start = self.state.at;
        let lexeme = *cuts.signs.get(usize::from(*self.text.as_bytes().get(start)?))?;
        let &[kind, flags] = cuts.lexemes.get(usize::from(lexeme))?;
        if self.is_in_mode(cuts) || (cuts.layout > 0 && self.state.line.phase != Phase::Started) {
            return None;
        }
        self.note_in_line(cuts, flags);
        if cuts.has_gaps {
            self.state.gap = core::mem::take(&mut self.state.coming_gap);
        }
        Some(self.take(kind, start + 1))
    }

    /// Reads up to a token that is not trivia, or else stops before the first piece that is not of a common sort.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_common(&mut self, cuts: &Shortcuts, soft: &[u64], trivia: &mut impl FnMut(u16, usize)) -> Option<Lexed> {
        if self.is_in_mode(cuts) {
            return None;
        }
        let (text, ends_count) = (self.text, self.do_line_ends_count(cuts)?);
        let (bytes, mut at, mut gap) = (text.as_bytes(), self.state.at, self.state.coming_gap);
        let flags_of = |at| cuts.bytes[usize::from(byte(bytes, at))];
        let token = loop {
            if let Some(spaces) = cuts.spaces {
                let (mut end, mut passed) = (at, Gap::Touching);
                if byte(bytes, at) == b' ' {
                    (end, passed) =
                        (if byte(bytes, at + 1) == b' ' { skip_spaces(bytes, at + 2) } else { at + 1 }, Gap::Spaced);
                }
                while cuts.layout == 0
                    && cuts.bytes[usize::from(b'\n')] & Shortcuts::LIKE_SPACE != 0
                    && byte(bytes, end) == b'\n'
                {
                    (end, passed) = (skip_spaces(bytes, end + 1), Gap::NewLine);
                }
                if passed != Gap::Touching && flags_of(end) & Shortcuts::ENDS_SPACES != 0 {
                    trivia(spaces, end);
                    (at, gap) = (end, gap.max(passed));
                }
            }
            if cuts.layout > 0 && byte(bytes, at) == b'\n' {
                if ends_count && self.state.line.phase == Phase::Started {
                    self.state.line.phase = Phase::Fresh;
                    break Some(Lexed { kind: layout::newline(self), start: at, end: at + 1 });
                } else if ends_count || flags_of(at) & Shortcuts::BARREN == 0 {
                    break None;
                }
                (at, gap) = (at + 1, Gap::NewLine);
                trivia(self.tables.ignored(), at);
                continue;
            }
            let is_risky = at < self.horizon && flags_of(at) & Shortcuts::BOUNDED == 0;
            if at >= bytes.len() || is_risky || (cuts.layout > 0 && bytes[at] == b'\r') {
                break None;
            }
            let found = self.find_after(gap, cuts, at, soft);
            let Some(&[kind, flags]) = cuts.lexemes.get(usize::from(found.lexeme)) else { break None };
            if flags & (Shortcuts::TRIVIA | Shortcuts::SPECIAL) == 0 {
                self.note_in_line(cuts, flags);
                break Some(Lexed { kind, start: at, end: found.end });
            } else if flags & Shortcuts::SPECIAL != 0 || (ends_count && flags & Shortcuts::MULTILINE != 0) {
                break None;
            }
            if cuts.has_gaps && gap != Gap::NewLine {
                gap = if flags & Shortcuts::MULTILINE == 0 { Gap::Spaced } else { gaps::of(&bytes[at..found.end]) };
            }
            at = found.end;
            trivia(kind, at);
        };
        self.state.at = token.map_or(at, |token| token.end);
        if cuts.has_gaps {
            let state = &mut self.state;
            (state.gap, state.coming_gap) = if token.is_some() { (gap, Gap::Touching) } else { (state.gap, gap) };
        }
        token
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_after(&self, gap: Gap, cuts: &Shortcuts, at: usize, soft: &[u64]) -> Found {
        let mut words = [0; MAX_WORDS];
        let soft = match words.get_mut(..soft.len()) {
            _ if !cuts.has_gaps => soft,
            None => return Found::unsure(self.text, at, 0, soft),
            Some(words) => {
                words.iter_mut().zip(soft).for_each(|(word, &lanes)| *word = after_gap(lanes, gap));
                words
            }
        };
        match cuts.find {
            Some(find) => find(self.text, at, 0, soft),
            None => self.tables.find(self.text, at, 0, soft),
        }
    }

    /// Whether layout looks at the next line end. There is no answer where it may have to open or close a block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn do_line_ends_count(&mut self, cuts: &Shortcuts) -> Option<bool> {
        let line = &mut self.state.line;
        if cuts.layout == 0 || line.phase == Phase::Started {
            return Some(cuts.layout > 0 && line.brackets == 0);
        } else if cuts.layout == 1 {
            return Some(line.phase != Phase::Fresh && line.brackets == 0);
        } else if line.phase == Phase::Fresh {
            line.measured(Column::of_plain_line(cuts, self.text.as_bytes(), self.state.at)?);
        }
        (line.phase == Phase::Measured && line.column == line.level && line.alias == line.level).then_some(false)
    }

    #[inline(always)]
    fn is_in_mode(&self, cuts: &Shortcuts) -> bool {
        cuts.has_modes && self.state.outer_modes != Link::EMPTY
    }

    /// Tells layout of a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note_in_line(&mut self, cuts: &Shortcuts, flags: u16) {
        if cuts.layout > 0 {
            let line = &mut self.state.line;
            line.phase =
                if cuts.layout == 1 && flags & Shortcuts::CONTINUES != 0 { Phase::Emptied } else { Phase::Started };
            line.count_bracket(flags & Shortcuts::OPENS != 0, flags & Shortcuts::CLOSES != 0);
        }
    }
}
