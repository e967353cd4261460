//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A longer chain of symbolic links is a circle.
const MOST_LINKS: usize = 40;

/// Replaces regular files that belong together, each in one step, and none until all are ready. Permissions and symbolic
/// links stay. A file that already holds its contents is not touched, so that nothing is rebuilt for it.
pub fn write_files(files: &[(&Path, impl AsRef<[u8]>)]) -> Result<(), String> {
    let mut ready = Vec::new();
    for (path, contents) in files {
        if !fs::read(path).is_ok_and(|held| held == contents.as_ref()) {
            ready.push((path, prepare(path, contents.as_ref()).map_err(|error| unwritable(path, &error))?));
        }
    }
    ready
        .into_iter()
        .try_for_each(|(path, (new, target))| new.persist(target).map_err(|it| unwritable(path, &it.error)))
}

/// A new file, and the path that it is to take.
fn prepare(path: &Path, contents: &[u8]) -> io::Result<(TempPath, PathBuf)> {
    let permissions = fs::metadata(path).ok().map(|old| old.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let target = end_of_links(std::path::absolute(path)?)?;
    let folder = target.parent().ok_or(io::ErrorKind::IsADirectory)?;
    // Created like any other file, and not for its owner alone.
    let mut new = tempfile::Builder::new().prefix(".ll1-").make_in(folder, |path| fs::File::create_new(path))?;
    new.write_all(contents)?;
    if let Some(permissions) = permissions {
        new.as_file().set_permissions(permissions)?;
    }
    new.as_file().sync_all()?;
    Ok((new.into_temp_path(), target))
}

/// Unlike `canonicalize`, this follows a link whose target is yet to be written.
fn end_of_links(mut path: PathBuf) -> io::Result<PathBuf> {
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    fs::canonicalize(path)
}

/// The message for a file that cannot be written.
pub fn unwritable(path: &Path, error: &io::Error) -> String {
    // The error itself may name the temporary file, which means nothing to the user.
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".into(),
        kind => kind.to_string(),
    };
    format!("cannot write {}: {cause}", path.display())
}

/// The bytes of `new`, in the encoding and with the byte-order mark in which the file holds `old`.
pub fn encode_like(path: &Path, old: &str, new: &str) -> Result<Vec<u8>, String> {
    let held = fs::read(path).map_err(|error| unwritable(path, &error))?;
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let encode = encodings
        .into_iter()
        .find(|encode| encode(old) == held)
        .ok_or_else(|| format!("{} has changed since it was read, and is left alone", path.display()))?;
    Ok(encode(new))
}
