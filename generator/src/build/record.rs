//! The list of its outputs that a build script leaves for its next run.

use ll1_model::base::CollectVec;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

#[derive(Clone)]
pub struct Output {
    pub file: PathBuf,
    pub grammar: PathBuf,
}

/// Where the record is, if this is a build script. Cargo gives `OUT_DIR` to a crate's tests and programs too, and one
/// that writes elsewhere must leave the script's files alone. Only a script gets `NUM_JOBS`.
pub fn path(writes_elsewhere: bool) -> Option<PathBuf> {
    let folder = env::var_os("OUT_DIR").filter(|_| !writes_elsewhere || env::var_os("NUM_JOBS").is_some())?;
    Some(Path::new(&folder).join(".ll1-outputs"))
}

pub fn read(path: &Path) -> Vec<Output> {
    let text = fs::read_to_string(path).unwrap_or_default();
    let paths = text.split('\0').collect_vec();
    paths.chunks_exact(2).map(|pair| Output { file: pair[0].into(), grammar: pair[1].into() }).collect_vec()
}

pub fn write(path: &Path, outputs: &[Output]) -> io::Result<()> {
    let entry = |output: &Output| format!("{}\0{}\0", output.file.display(), output.grammar.display());
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, outputs.iter().map(entry).collect_vec().concat())
}
