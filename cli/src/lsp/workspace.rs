//! The documents that the editor has open, over the files on disk.

use super::text::Text;
use super::uri;
use ll1_model::base::Sources;
use ll1_reader::files::Files;
use serde_json::Value;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub struct Document {
    pub uri: String,
    /// Its [`identity`]. A document that is not a file has its URI here.
    pub path: PathBuf,
    pub version: i64,
    pub text: Text,
}

/// Enough about a file to notice that it has changed; `None` if it does not exist.
type Stamp = Option<(Option<SystemTime>, u64)>;

#[derive(Default)]
pub struct Workspace {
    /// The folders that the editor has open.
    pub folders: Vec<PathBuf>,
    documents: BTreeMap<String, Document>,
    watched: RefCell<BTreeMap<PathBuf, Stamp>>,
}

impl Workspace {
    /// Takes the parameters of `initialize`.
    pub fn new(params: &Value) -> Self {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let paths = folders.chain([&params["rootUri"]]).filter_map(|folder| uri::to_path(folder.as_str()?));
        let mut folders: Vec<_> = paths.map(|path| identity(&path)).collect();
        folders.sort();
        folders.dedup();
        Self { folders, ..Self::default() }
    }

    pub fn open(&mut self, params: &Value) -> Option<()> {
        let item = &params["textDocument"];
        let uri = item["uri"].as_str()?.to_owned();
        let path = uri::to_path(&uri).map_or_else(|| uri.clone().into(), |path| identity(&path));
        let (version, text) = (item["version"].as_i64().unwrap_or(0), Text::new(item["text"].as_str()?.into()));
        self.documents.insert(uri.clone(), Document { uri, path, version, text });
        Some(())
    }

    pub fn change(&mut self, params: &Value) -> Option<()> {
        let document = self.documents.get_mut(params["textDocument"]["uri"].as_str()?)?;
        document.version = params["textDocument"]["version"].as_i64().unwrap_or(document.version);
        params["contentChanges"].as_array()?.iter().try_for_each(|change| document.text.change(change))
    }

    pub fn close(&mut self, params: &Value) -> Option<()> {
        self.documents.remove(params["textDocument"]["uri"].as_str()?).map(drop)
    }

    pub fn document(&self, uri: &str) -> Option<&Document> {
        self.documents.get(uri)
    }

    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.documents.values()
    }

    /// The open document with this [`identity`].
    pub fn document_at(&self, path: &Path) -> Option<&Document> {
        self.documents().find(|document| document.path == path)
    }

    /// The text of the open document, or else of the file, which is then watched even if it cannot be read.
    pub fn read(&self, path: &Path) -> Result<String, String> {
        if let Some(document) = self.document_at(path) {
            return Ok(document.text.as_str().into());
        }
        self.watched.borrow_mut().entry(path.into()).or_insert_with(|| stamp(path));
        let mut sources = Sources::default();
        let file = Files::default().open(&mut sources, path)?;
        Ok(std::mem::take(&mut sources.files[file].text))
    }

    /// Whether a watched file has changed. If so, it is watched no longer.
    pub fn forget_changed_files(&mut self) -> bool {
        let watched = self.watched.get_mut();
        let count = watched.len();
        watched.retain(|path, old| stamp(path) == *old);
        watched.len() < count
    }
}

/// The one path by which a file is known, even if it has not been saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_real_folder).unwrap_or_else(|| path.into())
}

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}
