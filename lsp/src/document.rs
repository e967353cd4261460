//! What a hook sees.

use crate::protocol::{FilePath, OpenDocument, Workspace};
use ll1_runtime::{Kinds, Numbered, TokenRef, Tree};
use std::path::Path;
use std::{fmt, io};

/// A document that the editor has open, with its tree. That may have errors: an editor mostly holds half-typed text.
pub struct Document<'a, K: Kinds = Numbered> {
    pub(crate) open: &'a OpenDocument,
    pub(crate) workspace: &'a Workspace,
    pub(crate) tree: Tree<'a, K>,
}

impl<'a, K: Kinds> Document<'a, K> {
    /// Its text, saved or not. All offsets count bytes of this.
    pub fn text(&self) -> &'a str {
        self.open.text.as_str()
    }

    /// The tree of its text, with the syntax errors.
    pub fn tree(&self) -> &Tree<'a, K> {
        &self.tree
    }

    /// Its file, unless it has none yet.
    pub fn path(&self) -> Option<&'a Path> {
        Some(self.open.location.path.as_path()).filter(|path| path.is_absolute())
    }

    /// The token that a cursor at `offset` points at. It is never trivia. A word that ends there comes before a sign
    /// that starts there, so that `f|(x)` means `f`.
    pub fn token_at(&self, offset: usize) -> Option<TokenRef<'_, K>> {
        let touching = [Some(offset), offset.checked_sub(1)].map(|at| self.tree.token_at(at?));
        let tokens = touching.into_iter().flatten().filter(|token| !token.is_trivia());
        tokens.min_by_key(|token| !token.text().contains(|c: char| c.is_alphanumeric() || c == '_'))
    }

    /// The text of another file: the editor's, if it has that open. A relative path starts at this document's folder.
    /// Diagnostics are worked out again when the file changes.
    ///
    /// # Errors
    ///
    /// Why the file cannot be read as text.
    pub fn read(&self, path: impl AsRef<Path>) -> io::Result<String> {
        self.workspace.read(&self.resolve(path.as_ref())).map_err(io::Error::other)
    }

    pub(crate) fn resolve(&self, path: &Path) -> FilePath {
        self.open.location.included(path)
    }
}

impl<K: Kinds> fmt::Debug for Document<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("uri", &self.open.uri).finish_non_exhaustive()
    }
}
