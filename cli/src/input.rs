//! Reading the files named on the command line.

use crate::outcome::Failure;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

/// A file's text, decoded and without a byte-order mark.
pub struct Input {
    /// The name that messages use.
    pub name: String,
    pub text: String,
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path) -> Result<Input, Failure> {
    let name = if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() };
    let bytes = if is_stdin(path) { read_stdin() } else { std::fs::read(path).map_err(|error| error.to_string()) };
    match bytes.and_then(ll1_reader::files::decode) {
        Ok(text) => Ok(Input { name, text }),
        Err(cause) => Err(unreadable(name, &cause)),
    }
}

pub fn unreadable(name: impl std::fmt::Display, cause: &str) -> Failure {
    Failure::usage(format!("cannot read {name}: {cause}"))
}

fn read_stdin() -> Result<Vec<u8>, String> {
    static TAKEN: AtomicBool = AtomicBool::new(false);
    if TAKEN.swap(true, Ordering::Relaxed) {
        return Err("`-` is given twice, and standard input can be read only once".into());
    }
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}
