//! The files that a build script writes.

use crate::errors::GrammarErrors;
use ll1_model::base::SortedMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// The grammar behind each file written so far. A script may well call `build` once for each grammar, and no call
/// must undo another's work.
static WRITTEN: Mutex<SortedMap<PathBuf, PathBuf>> = Mutex::new(SortedMap::new());

/// Writes the `source` of the grammar at `path`, so that `include_grammar!` finds it by `stem`, and by the name of its
/// `module` too unless another grammar's file has that name.
pub fn write(folder: &Path, path: &Path, stem: &str, module: &str, source: &str) -> Result<(), GrammarErrors> {
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let [output, alias] = [stem, module].map(|name| folder.join(format!("{name}.rs")));
    let first = written.get_or(output.clone(), path.to_owned());
    if first.canonicalize().ok() != path.canonicalize().ok() {
        let (first, second) = (first.display(), path.display());
        let message = format!("{first} and {second} would both be `{stem}`: rename one, or add it with `file_as`");
        return Err(GrammarErrors::plain(message));
    }
    write_if_changed(&output, source)?;
    // Some file systems ignore case.
    if written.get(&alias).is_none() && !stem.eq_ignore_ascii_case(module) {
        write_if_changed(&alias, source)?;
    }
    Ok(())
}

/// A file that stays the same keeps its time, so that nothing that watches it starts work.
fn write_if_changed(path: &Path, text: &str) -> Result<(), GrammarErrors> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text));
    written.map_err(|cause| GrammarErrors::plain(format!("cannot write {}: {cause}", path.display())))
}
