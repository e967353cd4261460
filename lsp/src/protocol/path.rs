//! Where a file is. A symbolic link has the text of its target, but includes from its own folder, as in `ll1 check`.

use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FilePath {
    /// Its own name, in its real folder.
    pub path: PathBuf,
    /// The same for every link to one file.
    pub identity: PathBuf,
}

impl FilePath {
    /// The file need not exist. A path that is not absolute is that of a document which is no file, and stays.
    pub fn of(path: &Path) -> Self {
        let real = |path: &Path| path.is_absolute().then(|| fs::canonicalize(path).ok()).flatten();
        let in_real_folder = || Some(real(path.parent()?)?.join(path.file_name()?));
        let path = in_real_folder().unwrap_or_else(|| path.into());
        Self { identity: real(&path).unwrap_or_else(|| path.clone()), path }
    }

    /// The file that this one calls `name`.
    pub fn included(&self, name: impl AsRef<Path>) -> Self {
        Self::of(&self.path.parent().unwrap_or(&self.path).join(name))
    }
}
