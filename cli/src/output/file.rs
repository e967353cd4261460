//! Writing the files named on the command line.

use crate::outcome::Failure;
use ll1_reader::files::write;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Replaces the file at `path` in one step. `-` is standard output.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    if path.as_os_str() == "-" {
        return Ok(io::stdout().write_all(contents.as_ref())?);
    }
    // A device or a pipe must be written to, not replaced.
    if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
        return fs::write(path, contents).map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Usage(write::unwritable(path, &error)),
        });
    }
    write_files(&[(path, contents)])
}

pub fn write_files(files: &[(&Path, impl AsRef<[u8]>)]) -> Result<(), Failure> {
    write::write_files(files).map_err(Failure::Usage)
}

/// The bytes of `new`, as the file holds `old`.
pub fn encode_like(path: &Path, old: &str, new: &str) -> Result<Vec<u8>, Failure> {
    write::encode_like(path, old, new).map_err(Failure::Usage)
}
