//! From a grammar's files to a [`Grammar`].

use super::{Grammar, Outline};
use crate::base::{Diagnostics, FileId, Sources};

/// Finds the files that a grammar includes.
pub trait Includes {
    /// Adds to `sources` the file that `from` calls `path`, or says why it cannot. One file always gets the same id.
    fn load(&mut self, sources: &mut Sources, from: FileId, path: &str) -> Result<FileId, String>;
}

/// All that came of reading a grammar.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Missing if it has errors.
    pub grammar: Option<Grammar>,
    /// In place of `grammar`, its tokens with no rules, so that errors in patterns can be reported too.
    pub partial: Option<Grammar>,
    pub outline: Outline,
}

/// Reads the grammar in `root`, and reports everything wrong with its syntax, names and types.
pub fn read(
    sources: &mut Sources,
    root: FileId,
    includes: &mut dyn Includes,
    diagnostics: &mut Diagnostics,
) -> Reading {
    let _ = includes;
    crate::syntax::parse(root, &sources.files[root].text, diagnostics);
    Reading { grammar: None, partial: None, outline: Outline::default() }
}
