//! What the examples' tests share. The examples themselves do not use it.

mod checks;
mod judge;
mod programs;
mod slips;

use std::path::{Path, PathBuf};

pub use checks::{assert_depth_is_limited, assert_none, assert_recovers_like_interpreter, assert_verdicts};
pub use fastrand::Rng;
pub use judge::{Case, Tally, Verdict, compare, verdicts};
pub use programs::{output, printed, run};
pub use slips::slips;

/// The files of the corpus `name`, in `$LL1_CORPORA`, that have this prefix and extension. There must be some.
pub fn corpus(name: &str, prefix: &str, extension: &str) -> Vec<PathBuf> {
    let root = std::env::var_os("LL1_CORPORA").expect("LL1_CORPORA should name the folder of the corpora");
    let folder = Path::new(&root).join(name);
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file_name(file).starts_with(prefix) && file.extension().is_some_and(|it| it == extension));
    files.sort();
    assert!(!files.is_empty(), "{} has no {prefix}*.{extension}", folder.display());
    files
}

/// The files with this extension in `folder`, at any depth and in order, each as its path and its text.
pub fn files_under(folder: &Path, extension: &str) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for entry in folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display())) {
        let entry = entry.unwrap();
        let (path, kind) = (entry.path(), entry.file_type().unwrap());
        if kind.is_dir() {
            files.extend(files_under(&path, extension));
        } else if kind.is_file() && path.extension().is_some_and(|it| it == extension) {
            files.push((path.display().to_string(), read(&path)));
        }
    }
    files.sort();
    files
}

/// The last part of a path.
pub fn file_name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// The text of a file that must be UTF-8.
pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// Deletes up to three characters of `text`, puts in one of `pieces`, or does both. Also gives the place.
pub fn edit(text: &str, pieces: &[&str], rng: &mut Rng) -> (String, usize) {
    let start = (0..=rng.usize(..=text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
    let deleted = [0, 0, 1, 1, 2, 3][rng.usize(..6)];
    let end = start + text[start..].chars().take(deleted).map(char::len_utf8).sum::<usize>();
    let piece = if deleted == 0 || rng.bool() { pieces[rng.usize(..pieces.len())] } else { "" };
    ([&text[..start], piece, &text[end..]].concat(), start)
}
