//! Reading a grammar's files.

mod decode;
mod lines;
#[cfg(feature = "write")]
pub mod write;

pub use decode::decode;
pub use lines::{line_end, with_line_ends_of};

use crate::read::Includes;
use ll1_model::base::{FileId, Map, Sources};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

/// How many bytes all the files of one grammar may hold.
pub const MAX_BYTES: u64 = 16 << 20;

/// The files of one grammar, on disk.
#[derive(Debug, Default)]
pub struct Files {
    /// Where a relative path starts. Messages leave it out.
    base: PathBuf,
    paths: Map<FileId, PathBuf>,
    /// Each file by its canonical path.
    ids: Map<PathBuf, FileId>,
    read: Vec<PathBuf>,
    bytes: u64,
}

impl Files {
    /// Takes relative paths from `base`, not from the working directory.
    pub fn under(base: impl Into<PathBuf>) -> Self {
        Self { base: base.into(), ..Self::default() }
    }

    /// Adds the file at `path` to `sources`, unless it is there already, or says why it cannot.
    pub fn open(&mut self, sources: &mut Sources, path: &Path) -> Result<FileId, String> {
        let full = self.base.join(path);
        let identity = fs::canonicalize(&full).map_err(|error| match fs::read_link(&full) {
            Ok(target) => format!("it is a symbolic link to `{}`: {error}", target.display()),
            Err(_) => error.to_string(),
        })?;
        if let Some(&file) = self.ids.get(&identity) {
            return Ok(file);
        }
        // Opening a pipe could wait for ever.
        if !identity.is_file() {
            return Err("it is not a regular file".into());
        }
        let mut bytes = Vec::new();
        let room = MAX_BYTES.saturating_sub(self.bytes);
        File::open(&full).and_then(|file| file.take(room + 1).read_to_end(&mut bytes)).map_err(|e| e.to_string())?;
        if bytes.len() as u64 > room {
            return Err(format!("a grammar's files may hold {} MiB in all", MAX_BYTES >> 20));
        }
        self.bytes += bytes.len() as u64;
        self.read.push(full);
        let file = sources.add(path.display().to_string(), decode(bytes)?);
        self.paths.insert(file, path.into());
        self.ids.insert(identity, file);
        Ok(file)
    }

    /// The path by which `file` was opened.
    pub fn path(&self, file: FileId) -> Option<&Path> {
        self.paths.get(&file).map(PathBuf::as_path)
    }

    /// Each file that was read here, once, in order.
    pub fn read(&self) -> &[PathBuf] {
        &self.read
    }
}

impl Includes for Files {
    /// A text that has no path, such as a macro's input, includes from the base.
    fn load(&mut self, sources: &mut Sources, from: FileId, path: &str) -> Result<FileId, String> {
        include(&self.paths.get(&from).cloned().unwrap_or_default(), path, |path| self.open(sources, path))
    }
}

/// Opens the file that the one at `from` calls `name`. If `from` is a symbolic link, its own folder counts.
pub fn include(from: &Path, name: &str, open: impl FnOnce(&Path) -> Result<FileId, String>) -> Result<FileId, String> {
    let path = from.parent().unwrap_or(Path::new("")).join(name);
    open(&path).map_err(|cause| format!("cannot read `{}`: {cause}", path.display()))
}

/// For a grammar that is only a string, and so must not reach the disk.
#[derive(Debug)]
pub struct NoFiles;

impl Includes for NoFiles {
    fn load(&mut self, _: &mut Sources, _: FileId, _: &str) -> Result<FileId, String> {
        Err("a grammar that is given as a string cannot include files; load it from a file".into())
    }
}
