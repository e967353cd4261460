//! What a tree was made from: its input, and the grammar's names for things.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::tables::{RawTables, Sections};

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "nearly every tree borrows, and then need not allocate for this")]
pub(super) enum Origin<'a> {
    Borrowed { input: &'a str, tables: RawTables<'a> },
    Owned(Box<Copies>),
}

#[derive(Clone)]
pub(super) struct Copies {
    input: Box<str>,
    text: Box<str>,
    /// Only the sections that name things.
    words: Sections<Vec<u32>>,
}

impl Origin<'_> {
    #[inline]
    pub fn input(&self) -> &str {
        match self {
            Self::Borrowed { input, .. } => input,
            Self::Owned(copies) => &copies.input,
        }
    }

    #[inline]
    pub fn tables(&self) -> RawTables<'_> {
        match self {
            Self::Borrowed { tables, .. } => *tables,
            Self::Owned(copies) => RawTables::new(&copies.text, copies.words.map(|_, words| &words[..])),
        }
    }

    pub fn into_owned(self) -> Origin<'static> {
        Origin::Owned(match self {
            Self::Owned(copies) => copies,
            Self::Borrowed { input, tables: RawTables { text, words, .. } } => {
                let [strings, tokens, nodes, fields] =
                    [words.strings, words.tokens, words.nodes, words.fields].map(Vec::from);
                let words = Sections { strings, tokens, nodes, fields, ..Sections::default() };
                Box::new(Copies { input: input.into(), text: text.into(), words })
            }
        })
    }
}
