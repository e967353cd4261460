//! Chooses the code that a grammar's lexer needs.

use super::scanner::Scanner;
use super::state::{LexerTables, ReadFunction, ScanFunction};
use super::{context, extent, layout, modes};
use crate::tables::{RawTables, TokenFlags};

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
        Self {
            raw,
            scanner,
            read,
            scan_functions,
            context: if raw.words.context.is_empty() { None } else { Some(&context::CODE) },
            extents: if lexemes.is_empty() { None } else { Some(&extent::CODE) },
            modes: if raw.words.modes.len() > 1 { Some(&modes::CODE) } else { None },
            change_layout: if raw.words.layout.is_empty() { None } else { Some(layout::change) },
        }
    }
}
