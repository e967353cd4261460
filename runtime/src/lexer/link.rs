//! Chooses the code that a grammar's lexer needs.

use super::line::Line;
use super::scanner::Scanner;
use super::state::{LayoutCode, LexerTables, ReadFunction, ScanFunction};
use super::{context, edits, extent, layout, modes};
use crate::tables::{RawTables, Sections, TokenFlags, corrupt};

const LAYOUT: LayoutCode = LayoutCode { change: layout::change, complaint: Line::complaint };

impl<'t> LexerTables<'t> {
    /// Nothing else may name the code of a feature, or every parser would link it.
    pub(crate) const fn new(
        raw: RawTables<'t>,
        scanner: Scanner<'t>,
        read: ReadFunction,
        scan_functions: &'t [ScanFunction],
    ) -> Self {
        let mut lexemes = scanner.lexemes;
        while let [[_, flags], rest @ ..] = lexemes
            && !TokenFlags(*flags).has(TokenFlags::SPECIAL)
        {
            lexemes = rest;
        }
        // Tokens come from a list if the grammar lexes none, or if a window has repaired them.
        let has_lists = scanner.lexemes.is_empty() || !raw.words.lookahead.is_empty();
        Self {
            raw,
            scanner,
            read,
            read_listed: if has_lists { |lexer, soft, trivia| lexer.read_listed(soft, trivia) } else { read },
            take_special: if lexemes.is_empty() {
                |_, _, _| corrupt()
            } else {
                |lexer, lexeme, end| lexer.take_special(lexeme, end)
            },
            scan_functions,
            context: if raw.words.context.is_empty() { None } else { Some(&context::CODE) },
            extents: if lexemes.is_empty() { None } else { Some(&extent::CODE) },
            modes: if raw.words.modes.len() > 1 { Some(&modes::CODE) } else { None },
            name_shadowed_by: if scanner.has_names { Some(edits::name_shadowed_by) } else { None },
            layout: if raw.words.layout.is_empty() { None } else { Some(&LAYOUT) },
        }
    }

    /// The same with none of the code that only recovery needs.
    pub(crate) const fn without_recovery(self) -> Self {
        Self { name_shadowed_by: None, ..self }
    }

    /// The same with no way to read a token.
    pub(crate) const fn with_names_only(self) -> Self {
        let (RawTables { text, words, .. }, none) = (self.raw, &[] as &[u32]);
        let words =
            Sections { ascii: none, wide: none, modes: none, states: none, edges: none, lexemes: none, ..words };
        let raw = RawTables::new(text, words);
        let read: ReadFunction = |_, _, _| corrupt();
        Self { read_listed: read, ..Self::new(raw, Scanner::NONE, read, &[]) }
    }
}
