//! The text of one pattern: its flags, the characters of its leaves, and errors that point into it.

use super::codes;
use super::expr::CharSet;
use ll1_model::base::{Code, CollectVec, Diagnostic, Place};
use regex_syntax::ast::{self, AssertionKind, Ast, Flag};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};
use std::ops::Range;

/// How deep groups, repetitions and fragments may nest. It bounds every recursion over an expression.
pub const MAX_DEPTH: usize = 200;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Flags {
    pub ignore_case: bool,
    pub dot_matches_all: bool,
    pub crlf: bool,
    pub ascii: bool,
    pub swap_greed: bool,
}

impl Flags {
    pub fn apply(&mut self, flags: &ast::Flags) {
        self.ignore_case = flags.flag_state(Flag::CaseInsensitive).unwrap_or(self.ignore_case);
        self.dot_matches_all = flags.flag_state(Flag::DotMatchesNewLine).unwrap_or(self.dot_matches_all);
        self.crlf = flags.flag_state(Flag::CRLF).unwrap_or(self.crlf);
        self.ascii = flags.flag_state(Flag::Unicode).map_or(self.ascii, |unicode| !unicode);
        self.swap_greed = flags.flag_state(Flag::SwapGreed).unwrap_or(self.swap_greed);
    }
}

/// The pattern being read.
pub struct Source<'a> {
    pub text: &'a str,
    pub place: Place,
    pub references: Vec<Range<usize>>,
    pub lookaheads: Vec<(usize, usize)>,
    pub flags: Flags,
    pub wants_group: bool,
}

impl Source<'_> {
    /// The characters of a leaf that matches just one.
    pub fn translate(&self, leaf: &Ast) -> Result<CharSet, Box<Diagnostic>> {
        let hir = TranslatorBuilder::new()
            .case_insensitive(self.flags.ignore_case)
            .dot_matches_new_line(self.flags.dot_matches_all)
            .crlf(self.flags.crlf)
            .unicode(!self.flags.ascii)
            .build()
            .translate(self.text, leaf)
            .map_err(|error| self.invalid(error.span(), error.kind()))?;
        Ok(characters(&hir))
    }

    fn invalid(&self, span: &ast::Span, reason: &dyn std::fmt::Display) -> Diagnostic {
        self.report(codes::INVALID_PATTERN, offsets(span), format!("invalid pattern: {reason}"))
    }

    pub fn syntax_error(&self, error: &ast::Error) -> Box<Diagnostic> {
        use ast::ErrorKind::*;
        let help = match error.kind() {
            NestLimitExceeded(_) => return too_deep(self.place),
            UnsupportedLookAround => "of what stands before it, a token can see only the start of a line, `^`",
            UnsupportedBackreference => "to close a token with part of its opener, use `#[until(\"$1\")]`",
            RepetitionMissing
            | RepetitionCountUnclosed
            | RepetitionCountDecimalEmpty
            | GroupUnclosed
            | GroupUnopened
            | ClassUnclosed => "for one of `( ) [ { * + ?` itself, put `\\` before it",
            _ => return self.invalid(error.span(), error.kind()).into(),
        };
        self.invalid(error.span(), error.kind()).help(help).into()
    }

    pub fn assertion_error(&self, assertion: &ast::Assertion) -> Box<Diagnostic> {
        let help = match assertion.kind {
            AssertionKind::StartText => "for the start of a line, write `^`",
            _ => "a pattern can end with `\\b`, `(?=\\w)` or `(?!\\w)`",
        };
        self.unsupported(&assertion.span, "a token cannot have this assertion", help)
    }

    pub fn misplaced_start(&self, span: &ast::Span) -> Box<Diagnostic> {
        let help = "nothing may be matched before it; for a caret, write `\\^`";
        self.unsupported(span, "`^` can stand only at the start of a pattern", help)
    }

    pub fn misplaced_end(&self, span: &ast::Span) -> Box<Diagnostic> {
        let help = match self.text.get(offsets(span)) {
            Some("$") => "for a line end inside a token, write `\\r?\\n`; for a dollar sign, write `\\$`",
            Some("\\b") => {
                "leave it out: a token starts where the last one ended, and `#[whole_word]` keeps words whole"
            }
            _ => "nothing may be matched after it; to rule out characters, write a class such as `[a-z--x]`",
        };
        self.unsupported(span, "`$`, `\\b` and lookahead can stand only at the end of a pattern", help)
    }

    pub fn long_lookahead(&self, span: &ast::Span) -> Box<Diagnostic> {
        let help = "write a character or a class, as in `(?![.a-z])`; to look further, use `#[soft]` or a guard";
        self.unsupported(span, "a lookahead must be just one character", help)
    }

    fn unsupported(&self, span: &ast::Span, message: &str, help: &str) -> Box<Diagnostic> {
        self.report(codes::UNSUPPORTED_PATTERN, offsets(span), message.into()).help(help).into()
    }

    /// A diagnostic about part of the pattern. A macro cannot point inside a literal, so a note draws the part too.
    pub fn report(&self, code: Code, part: Range<usize>, message: String) -> Diagnostic {
        Diagnostic::new(code, self.narrow(&part), message).note(self.excerpt(part))
    }

    fn narrow(&self, part: &Range<usize>) -> Place {
        // Around the text stand `r`, two quotes and pairs of `#`, unless its line ends were rewritten.
        match self.place.range().len().checked_sub(self.text.len()) {
            Some(extra) if (extra == 0 || extra % 2 == 1) && !self.text.contains('\n') && !part.is_empty() => {
                let start = self.place.start as usize + extra.div_ceil(2);
                Place::new(self.place.file, start + part.start..start + part.end)
            }
            _ => self.place,
        }
    }

    fn excerpt(&self, part: Range<usize>) -> String {
        const CONTEXT: usize = 40;
        let show = |c: char| if c.is_control() { ' ' } else { c };
        let (before, rest) = self.text.split_at_checked(part.start).unwrap_or((self.text, ""));
        let before: Vec<char> = before.chars().rev().take_while(|&c| c != '\n').take(CONTEXT).map(show).collect_vec();
        let rest = rest.char_indices().take_while(|&(_, c)| c != '\n').take(CONTEXT);
        let carets = "^".repeat(rest.clone().filter(|&(at, _)| at < part.len()).count().max(1));
        let line: String = before.iter().rev().copied().chain(rest.map(|(_, c)| show(c))).collect();
        format!("in the pattern\n  {line}\n  {}{carets}", " ".repeat(before.len()))
    }
}

pub fn too_deep(place: Place) -> Box<Diagnostic> {
    Diagnostic::new(codes::LEXER_TOO_LARGE, place, "this pattern is nested too deeply")
        .note(format!("groups, repetitions and fragments may nest {MAX_DEPTH} deep"))
        .into()
}

pub fn offsets(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// Those of `\w`.
pub fn word_characters(ascii: bool) -> CharSet {
    let word = regex_syntax::parse(if ascii { "[0-9A-Za-z_]" } else { r"\w" });
    word.map(|hir| characters(&hir)).unwrap_or_default()
}

/// The characters of what matches just one.
fn characters(hir: &Hir) -> CharSet {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => ranges(class),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class().as_ref().map(ranges).unwrap_or_default(),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().map(|c| (c, c)).collect_vec(),
        _ => CharSet::new(),
    }
}

pub fn ranges(class: &ClassUnicode) -> CharSet {
    class.iter().map(|range| (range.start(), range.end())).collect_vec()
}
