//! A grammar compiled from what the editor holds, with the way from its places to the protocol's locations.

use super::path::FilePath;
use super::text::Text;
use super::workspace::Workspace;
use ll1_generator::driver::{self, Compilation, Notation, Options};
use ll1_model::base::{FileId, IdVec, Place, Sources};
use ll1_reader::files;
use ll1_reader::read::{Includes, Mention};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

pub struct Compiled {
    pub compilation: Compilation,
    pub files: IdVec<FileId, File>,
    /// Each path that was asked for, with where it led and whether that could be read.
    requests: Vec<(PathBuf, FilePath, bool)>,
}

pub struct File {
    pub location: FilePath,
    pub uri: String,
    pub text: Text,
}

struct Loader<'a> {
    workspace: &'a Workspace,
    files: IdVec<FileId, File>,
    requests: Vec<(PathBuf, FilePath, bool)>,
}

impl Compiled {
    /// Fails only if `root` cannot be read.
    pub fn new(root: &Path, notation: Notation, workspace: &Workspace) -> Result<Self, String> {
        let (mut sources, mut loader) =
            (Sources::default(), Loader { workspace, files: IdVec::new(), requests: vec![] });
        let root = loader.open(&mut sources, root)?;
        let compilation = driver::compile(sources, root, &mut loader, &Options { notation, ..Options::default() });
        Ok(Self { compilation, files: loader.files, requests: loader.requests })
    }

    /// Whether compiling again would give the same.
    pub fn is_current(&self, workspace: &Workspace) -> bool {
        let same_text = |file: &File| workspace.read(&file.location).is_ok_and(|text| text == file.text.as_str());
        let same_end = |(path, end, was_read): &(PathBuf, FilePath, bool)| {
            FilePath::of(path) == *end && (*was_read || workspace.read(end).is_err())
        };
        self.files.iter().all(|file| same_text(file) && file.uri == workspace.uri_of(&file.location))
            && self.requests.iter().all(same_end)
    }

    pub fn symbols(&self) -> &[Mention] {
        &self.compilation.outline.symbols
    }

    pub fn file_at(&self, location: &FilePath) -> Option<FileId> {
        find(&self.files, location)
    }

    pub fn range(&self, place: Place) -> Value {
        self.files[place.file].text.range(place.range())
    }

    pub fn location(&self, place: Place) -> Value {
        json!({ "uri": self.files[place.file].uri, "range": self.range(place) })
    }
}

impl Loader<'_> {
    fn open(&mut self, sources: &mut Sources, path: &Path) -> Result<FileId, String> {
        let location = FilePath::of(path);
        let file = find(&self.files, &location).map_or_else(|| self.read(sources, location.clone()), Ok);
        self.requests.push((path.into(), location, file.is_ok()));
        file
    }

    fn read(&mut self, sources: &mut Sources, location: FilePath) -> Result<FileId, String> {
        let text = self.workspace.read(&location)?;
        sources.add(location.path.file_name().unwrap_or_default().to_string_lossy(), &text);
        Ok(self.files.push(File { uri: self.workspace.uri_of(&location), location, text: Text::new(text) }))
    }
}

impl Includes for Loader<'_> {
    fn load(&mut self, sources: &mut Sources, from: FileId, name: &str) -> Result<FileId, String> {
        files::include(&self.files[from].location.path.clone(), name, |path| self.open(sources, path))
    }
}

fn find(files: &IdVec<FileId, File>, location: &FilePath) -> Option<FileId> {
    files.ids().find(|&id| files[id].location.identity == location.identity)
}
