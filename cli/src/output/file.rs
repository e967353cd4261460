//! Writing a file whole or not at all.

use crate::outcome::Failure;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Replaces the file at `path` in one step, keeping its permissions and any symbolic link to it. `-` is standard
/// output. A file that already holds `contents` is not touched, so that nothing is rebuilt for it.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    if path.as_os_str() == "-" {
        return Ok(io::stdout().write_all(contents.as_ref())?);
    }
    replace(path, contents.as_ref()).map_err(|error| {
        // The error itself may name the temporary file, which means nothing to the user.
        let cause = if error.kind() == io::ErrorKind::NotFound {
            "its folder does not exist".into()
        } else {
            error.kind().to_string()
        };
        Failure::usage(format!("cannot write {}: {cause}", path.display()))
    })
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        // A device or a pipe must be written to, not replaced.
        Some(old) if !old.is_file() => return fs::write(path, contents),
        Some(_) if fs::read(path).is_ok_and(|held| held == contents) => return Ok(()),
        Some(old) if old.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or(io::ErrorKind::IsADirectory)?;
    // Created like any other file, and not for its owner alone.
    let mut new = tempfile::Builder::new().prefix(".ll1-").make_in(folder, |path| fs::File::create_new(path))?;
    new.write_all(contents)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(path)?;
    Ok(())
}
