//! The documents that the editor has open, over the files on disk.

use super::path::FilePath;
use super::text::Text;
use super::uri;
use ll1_model::base::Sources;
use ll1_reader::files::Files;
use serde_json::Value;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub struct OpenDocument {
    pub uri: String,
    /// A document that is not a file has its URI for a path.
    pub location: FilePath,
    pub version: i64,
    pub text: Text,
    /// False after a change that could not be applied, until the client sends the whole text.
    pub is_in_step: bool,
}

/// Enough about a file to notice that it has changed, or a link leads elsewhere; `None` if it does not exist.
type Stamp = Option<(Option<SystemTime>, u64, Option<PathBuf>)>;

#[derive(Default)]
pub struct Workspace {
    /// The folders that the editor has open.
    pub folders: BTreeSet<PathBuf>,
    documents: BTreeMap<String, OpenDocument>,
    watched: RefCell<BTreeMap<PathBuf, Stamp>>,
}

impl Workspace {
    /// Takes the parameters of `initialize`.
    pub fn new(params: &Value) -> Self {
        let mut folders: BTreeSet<_> = folders(&params["workspaceFolders"]).collect();
        // The older parameters count only if the newer are missing.
        if !params["workspaceFolders"].is_array() {
            let root =
                params["rootUri"].as_str().and_then(uri::to_path).or(params["rootPath"].as_str().map(Into::into));
            folders.extend(root);
        }
        Self { folders, ..Self::default() }
    }

    pub fn change_folders(&mut self, params: &Value) -> Option<()> {
        let event = params.get("event")?;
        folders(&event["removed"]).for_each(|folder| _ = self.folders.remove(&folder));
        self.folders.extend(folders(&event["added"]));
        Some(())
    }

    pub fn open(&mut self, params: &Value) -> Option<()> {
        let item = &params["textDocument"];
        let uri = item["uri"].as_str()?.to_owned();
        let location = FilePath::of(&uri::to_path(&uri).unwrap_or_else(|| uri.clone().into()));
        let (version, text) = (item["version"].as_i64().unwrap_or(0), Text::new(item["text"].as_str()?.into()));
        self.documents.insert(uri.clone(), OpenDocument { uri, location, version, text, is_in_step: true });
        Some(())
    }

    pub fn change(&mut self, params: &Value) -> Option<()> {
        let document = self.documents.get_mut(params["textDocument"]["uri"].as_str()?)?;
        document.version = params["textDocument"]["version"].as_i64().unwrap_or(document.version);
        let applied = params["contentChanges"].as_array().and_then(|changes| {
            changes.iter().try_for_each(|change| {
                document.is_in_step |= change["range"].is_null();
                document.text.change(change)
            })
        });
        document.is_in_step &= applied.is_some();
        applied
    }

    pub fn close(&mut self, params: &Value) -> Option<()> {
        self.documents.remove(params["textDocument"]["uri"].as_str()?).map(drop)
    }

    pub fn document(&self, uri: &str) -> Option<&OpenDocument> {
        self.documents.get(uri)
    }

    pub fn documents(&self) -> impl Iterator<Item = &OpenDocument> {
        self.documents.values()
    }

    /// The document that is open under this name, or else under another for the same file.
    pub fn document_at(&self, file: &FilePath) -> Option<&OpenDocument> {
        let same = self.documents().filter(|document| document.location.identity == file.identity);
        same.min_by_key(|document| document.location.path != file.path)
    }

    /// A client knows an open document only by its own spelling of the URI.
    pub fn uri_of(&self, file: &FilePath) -> String {
        self.document_at(file).map_or_else(|| uri::from_path(&file.path), |document| document.uri.clone())
    }

    /// The text of the open document, or else of the file, which is then watched even if it cannot be read.
    pub fn read(&self, file: &FilePath) -> Result<String, String> {
        if let Some(document) = self.document_at(file) {
            return Ok(document.text.as_str().into());
        }
        self.watch(&file.path);
        let mut sources = Sources::default();
        let file = Files::default().open(&mut sources, &file.path)?;
        Ok(std::mem::take(&mut sources.files[file].text))
    }

    /// Watches a file, or the list of a folder's files.
    pub fn watch(&self, path: &Path) {
        self.watched.borrow_mut().entry(path.into()).or_insert_with(|| stamp(path));
    }

    /// Whether a watched file has changed. If so, it is watched no longer.
    pub fn forget_changed_files(&mut self) -> bool {
        let watched = self.watched.get_mut();
        let count = watched.len();
        watched.retain(|path, old| stamp(path) == *old);
        watched.len() < count
    }
}

fn folders(list: &Value) -> impl Iterator<Item = PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|folder| uri::to_path(folder["uri"].as_str()?))
}

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len(), fs::read_link(path).ok()))
}
