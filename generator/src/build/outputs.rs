//! The files that a build script writes, and those of its earlier runs that must go.
//!
//! A script may call `build` many times, and no call can know that it is the last. So each call removes what earlier
//! runs wrote and this run has not. A later call may write such a file again, which then gets its old time back.

use super::record::{self, Output};
use crate::errors::GrammarErrors;
use crate::source::MARKER;
use ll1_model::base::CollectVec;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;
use std::{fs, io};

/// What this process has done to the files.
pub struct Outputs {
    claims: Vec<(Output, NamedAfter)>,
    /// Each file as it was before its first change.
    originals: Vec<(PathBuf, Vec<u8>, SystemTime)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NamedAfter {
    File,
    Header,
    /// The headers of several grammars, so that it holds only an error.
    Headers,
}

impl Outputs {
    pub fn lock() -> MutexGuard<'static, Self> {
        static OUTPUTS: Mutex<Outputs> = Mutex::new(Outputs { claims: Vec::new(), originals: Vec::new() });
        OUTPUTS.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes the `source` of a grammar, so that `include_grammar!` finds it by `stem`, and by the name of its `module`
    /// too unless another grammar has that name.
    pub fn write(
        &mut self,
        folder: &Path,
        grammar: &Path,
        [stem, module]: [&str; 2],
        source: &str,
    ) -> Result<(), GrammarErrors> {
        let [file, alias] = [stem, module].map(|name| folder.join(format!("{name}.rs")));
        if let Some((first, NamedAfter::File)) = self.claim_on(&file)
            && first != identity(grammar)
        {
            let (first, second) = (first.display(), grammar.display());
            let message = format!("{first} and {second} would both be `{stem}`: rename one, or add it with `file_as`");
            return Err(GrammarErrors::plain(message));
        }
        if is_users(&file) {
            let message = format!(
                "ll1 did not write {}, and will not replace it: move it, or choose another name with `file_as`",
                file.display()
            );
            return Err(GrammarErrors::plain(message));
        }
        self.claim(&file, grammar, NamedAfter::File, source)?;
        match self.claim_on(&alias) {
            Some((_, NamedAfter::File | NamedAfter::Headers)) => Ok(()),
            Some((first, NamedAfter::Header)) if first != identity(grammar) => {
                let [first, second] = [&first, grammar].map(|path| path.file_name().unwrap_or_default().display());
                let message = format!(
                    "`{module}` is ambiguous: both `{first}` and `{second}` declare `grammar {module}`; include each by the name of its file, as in `include_grammar!({stem:?})`"
                );
                let error = format!("{MARKER}.\n\n::core::compile_error! {{ {message:?} }}\n");
                self.claim(&alias, grammar, NamedAfter::Headers, &error)
            }
            _ if is_users(&alias) => Ok(()),
            _ => self.claim(&alias, grammar, NamedAfter::Header, source),
        }
    }

    /// Gives up the outputs of grammars that have gone since an earlier call, so that their names are free.
    pub fn release_orphans(&mut self) -> Result<(), GrammarErrors> {
        let orphans = self.claims.extract_if(.., |(output, _)| !output.grammar.exists()).collect_vec();
        orphans.iter().try_for_each(|(output, _)| self.remove(&output.file))
    }

    /// Removes the stale files among those in the record, and brings that up to date.
    pub fn sweep(&mut self, record: &Path) -> Result<(), GrammarErrors> {
        let mut kept = self.claims.iter().map(|(output, _)| output.clone()).collect_vec();
        for old in record::read(record).into_iter().filter(|old| old.file.exists()) {
            if self.claim_on(&old.file).is_some() {
                continue;
            }
            // In a folder of the user's, a file may be committed, and its grammar be built only now and then.
            let is_built = self.claims.iter().any(|(output, _)| output.grammar == old.grammar);
            if is_built || !old.grammar.exists() || is_cargos(&old.file) {
                self.remove(&old.file)?;
            } else {
                kept.push(old);
            }
        }
        record::write(record, &kept).map_err(|cause| failure("write", record, &cause))
    }

    fn claim_on(&self, file: &Path) -> Option<(PathBuf, NamedAfter)> {
        let file = file.canonicalize().ok()?;
        self.claims.iter().find(|(output, _)| output.file == file).map(|(output, name)| (output.grammar.clone(), *name))
    }

    fn claim(&mut self, file: &Path, grammar: &Path, name: NamedAfter, text: &str) -> Result<(), GrammarErrors> {
        self.replace(file, text).map_err(|cause| failure("write", file, &cause))?;
        let output = Output { file: identity(file), grammar: identity(grammar) };
        self.claims.retain(|(other, _)| other.file != output.file);
        self.claims.push((output, name));
        Ok(())
    }

    /// A file that ends up the same keeps its time, so that nothing that watches it starts work.
    fn replace(&mut self, file: &Path, text: &str) -> io::Result<()> {
        if fs::read(file).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(());
        }
        self.remember(file);
        file.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(file, text)?;
        let file = identity(file);
        if let Some(at) = self.originals.iter().position(|(path, old, _)| *path == file && old == text.as_bytes()) {
            let (.., time) = self.originals.swap_remove(at);
            // Only the owner of a file may set its time, and a new time does no harm.
            let _ = fs::File::options().append(true).open(&file).and_then(|file| file.set_modified(time));
        }
        Ok(())
    }

    fn remove(&mut self, file: &Path) -> Result<(), GrammarErrors> {
        if !file.exists() || is_users(file) {
            return Ok(());
        }
        self.remember(file);
        fs::remove_file(file).map_err(|cause| failure("remove", file, &cause))
    }

    fn remember(&mut self, file: &Path) {
        let file = identity(file);
        if self.originals.iter().all(|(path, ..)| *path != file)
            && let (Ok(bytes), Ok(time)) = (fs::read(&file), fs::metadata(&file).and_then(|data| data.modified()))
        {
            self.originals.push((file, bytes, time));
        }
    }
}

/// One spelling for each file that exists, even where the file system ignores case.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn is_cargos(file: &Path) -> bool {
    std::env::var_os("OUT_DIR").is_some_and(|folder| identity(file).starts_with(identity(folder.as_ref())))
}

/// Whether a file holds somebody's own work.
fn is_users(file: &Path) -> bool {
    let is_own = |bytes: Vec<u8>| !bytes.is_empty() && !String::from_utf8_lossy(&bytes).contains(MARKER);
    !is_cargos(file) && fs::read(file).is_ok_and(is_own)
}

fn failure(verb: &str, path: &Path, cause: &io::Error) -> GrammarErrors {
    GrammarErrors::plain(format!("cannot {verb} {}: {cause}", path.display()))
}
