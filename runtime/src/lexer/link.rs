//! Chooses the code that a grammar's lexer needs.

use super::state::{ExtentCode, LexerTables};
use super::{context, extent, external, gaps, layout, newlines, pretend, quick};
use crate::tables::{RawTables, Scanner, Shortcuts};

impl<'t> LexerTables<'t> {
    /// Nothing else may name the code of a feature, or every parser would have it.
    pub(crate) const fn new(raw: RawTables<'t>, scanners: &'t [Scanner]) -> Self {
        let layout = match raw.words.layout {
            [_] => Some(newlines::CODE),
            [_, _, _] => Some(layout::CODE),
            _ => None,
        };
        let (layout, beneath_gaps) = if raw.has_gaps() { (Some(gaps::CODE), layout) } else { (layout, None) };
        let end = if raw.has_later_extents() { extent::any_end } else { extent::basic_end };
        Self {
            raw,
            context: None,
            extents: if raw.has_extents() {
                Some(ExtentCode { end, unclosed: extent::unclosed, scanners })
            } else {
                None
            },
            layout,
            beneath_gaps,
            modes: if raw.words.modes.len() > 1 { Some(pretend::CODE) } else { None },
            names: Some(pretend::kind_of_name),
            listed: Some(external::next),
            quick: None,
            shortcuts: None,
        }
    }

    pub(crate) const fn with_shortcuts(self, shortcuts: Shortcuts<'t>) -> Self {
        Self { quick: Some(&quick::CODE), shortcuts: Some(shortcuts), ..self }
    }

    pub(crate) const fn without_names(self) -> Self {
        Self { names: None, ..self }
    }

    pub(crate) const fn without_token_lists(self) -> Self {
        Self { listed: None, ..self }
    }

    pub(crate) const fn with_context(self, list: u32) -> Self {
        Self { context: Some((&context::CODE, list)), ..self }
    }
}
