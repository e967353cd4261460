//! A grammar compiled from what the editor holds, with the way from its places to the protocol's locations.

use super::text::Text;
use super::uri;
use super::workspace::{Workspace, identity};
use ll1_generator::driver::{self, Compilation, Notation, Options};
use ll1_model::base::{FileId, IdVec, Place, Sources};
use ll1_reader::read::{Includes, Mention};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

pub struct Compiled {
    pub compilation: Compilation,
    pub files: IdVec<FileId, File>,
    /// The included files that could not be read.
    missing: Vec<PathBuf>,
}

pub struct File {
    /// Its [`identity`].
    pub path: PathBuf,
    pub uri: String,
    pub text: Text,
}

struct Loader<'a> {
    workspace: &'a Workspace,
    files: IdVec<FileId, File>,
    missing: Vec<PathBuf>,
}

impl Compiled {
    /// Fails only if `root` cannot be read.
    pub fn new(root: &Path, notation: Notation, workspace: &Workspace) -> Result<Self, String> {
        let (mut sources, mut loader) =
            (Sources::default(), Loader { workspace, files: IdVec::new(), missing: vec![] });
        let root = loader.open(&mut sources, root.into())?;
        let compilation = driver::compile(sources, root, &mut loader, &Options { notation, ..Options::default() });
        Ok(Self { compilation, files: loader.files, missing: loader.missing })
    }

    /// Whether compiling again would give the same.
    pub fn is_current(&self, workspace: &Workspace) -> bool {
        let same_text = |file: &File| workspace.read(&file.path).is_ok_and(|text| text == file.text.as_str());
        self.files.iter().all(|file| same_text(file) && file.uri == uri_of(&file.path, workspace))
            && self.missing.iter().all(|path| workspace.read(path).is_err())
    }

    pub fn symbols(&self) -> &[Mention] {
        &self.compilation.outline.symbols
    }

    pub fn file_at(&self, path: &Path) -> Option<FileId> {
        self.files.ids().find(|&id| self.files[id].path == path)
    }

    pub fn range(&self, place: Place) -> Value {
        self.files[place.file].text.range(place.range())
    }

    pub fn location(&self, place: Place) -> Value {
        json!({ "uri": self.files[place.file].uri, "range": self.range(place) })
    }
}

impl Loader<'_> {
    fn open(&mut self, sources: &mut Sources, path: PathBuf) -> Result<FileId, String> {
        if let Some(id) = self.files.ids().find(|&id| self.files[id].path == path) {
            return Ok(id);
        }
        let text = self.workspace.read(&path).inspect_err(|_| self.missing.push(path.clone()))?;
        sources.add(path.file_name().unwrap_or_default().to_string_lossy(), &text);
        Ok(self.files.push(File { uri: uri_of(&path, self.workspace), path, text: Text::new(text) }))
    }
}

impl Includes for Loader<'_> {
    fn load(&mut self, sources: &mut Sources, from: FileId, path: &str) -> Result<FileId, String> {
        self.open(sources, included(&self.files[from].path, path))
    }
}

/// The file that the one at `from` calls `name`.
pub fn included(from: &Path, name: &str) -> PathBuf {
    identity(&from.parent().unwrap_or(from).join(name))
}

/// A client knows an open document only by its own spelling of the URI.
fn uri_of(path: &Path, workspace: &Workspace) -> String {
    workspace.document_at(path).map_or_else(|| uri::from_path(path), |document| document.uri.clone())
}
