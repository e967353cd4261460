//! Running the cases of some files, and rewriting their expectations.

use crate::cases::{self, Case};
use ll1_generator::Parser;
use ll1_model::base::visible;
use ll1_reader::files::{decode, with_line_ends_of, write};
use similar::TextDiff;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fmt, fs};

/// Past this, a diff is still right but may not be the shortest.
const DIFF_TIME: Duration = Duration::from_secs(1);

/// Gives the outline of a case's tree, or says why it has none.
pub type Judge<'j> = &'j mut dyn FnMut(&Case) -> Result<String, String>;

/// What came of some cases. It displays as their counts.
#[derive(Debug, Default)]
pub struct Run {
    /// A diff for each case that failed or was updated.
    pub report: String,
    /// How many did.
    pub failed: usize,
    updated: usize,
    passed: usize,
}

impl Run {
    /// Runs files, and the `.cases` files under folders. If it fails, it has changed none.
    pub fn new(paths: &[impl AsRef<Path>], update: bool, judge: Judge<'_>) -> Result<Self, String> {
        let (mut run, mut files, mut rewrites) = (Self::default(), Vec::new(), Vec::new());
        for path in paths.iter().map(AsRef::as_ref) {
            let before = files.len();
            find(path, &mut files).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
            if files.len() == before {
                return Err(format!("{} holds no `.cases` file", path.display()));
            }
        }
        for path in &files {
            let read = fs::read(path).map_err(|error| error.to_string()).and_then(decode);
            let old = read.map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
            let new = run
                .file(path, &old, update, judge)
                .map_err(|(line, problem)| format!("{}:{line}: {problem}", path.display()))?;
            if new != old {
                rewrites.push((path.as_path(), write::encode_like(path, &old, &new)?));
            }
        }
        write::write_files(&rewrites)?;
        Ok(run)
    }

    /// Gives the file's new text.
    fn file(&mut self, path: &Path, text: &str, update: bool, judge: Judge<'_>) -> Result<String, (usize, String)> {
        let (cases, mut new, mut copied) = (cases::read(text)?, String::new(), 0);
        if cases.is_empty() {
            return Err((1, "the file has no cases".into()));
        }
        for case in &cases {
            let found = judge(case).map_err(|problem| (case.line, problem))?;
            let expected = case.expected.as_deref().unwrap_or_default();
            if expected.lines().map(str::trim_end).eq(found.lines().map(str::trim_end)) {
                self.passed += 1;
                continue;
            }
            let (count, verdict) = if update { (&mut self.updated, "updated") } else { (&mut self.failed, "FAILED") };
            *count += 1;
            let diff = diff(expected, &found);
            self.report += &visible(&format!("{verdict} {}:{}: {}\n{diff}\n", path.display(), case.line, case.name));
            if update {
                let (range, replacement) = case.expecting(&found);
                new.extend([&text[copied..range.start], &with_line_ends_of(text, &replacement)]);
                copied = range.end;
            }
        }
        Ok(new + &text[copied..])
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed", self.passed)?;
        if self.updated > 0 { write!(f, ", {} updated", self.updated) } else { write!(f, ", {} failed", self.failed) }
    }
}

/// The number of the entry point that a case is for.
pub fn entry_of(parser: &Parser, case: &Case) -> Result<usize, String> {
    case.rule
        .as_ref()
        .map_or(Ok(0), |rule| parser.entry(rule).ok_or(format!("`{}` is not a `pub` rule", visible(rule))))
}

/// Lines with `-` are expected, and lines with `+` were found.
fn diff(expected: &str, found: &str) -> String {
    let [old, new] = [expected, found].map(|text| Vec::from_iter(text.lines().map(str::trim_end)));
    let diff = TextDiff::configure().timeout(DIFF_TIME).diff_slices(&old, &new);
    let hunk = |operations: &Vec<_>| {
        let changes = operations.iter().flat_map(|operation| diff.iter_changes(operation));
        String::from_iter(changes.map(|change| format!("{} {}\n", change.tag(), change.value())))
    };
    Vec::from_iter(diff.grouped_ops(3).iter().map(hunk)).join("  …\n")
}

/// It follows no link to a folder, so it comes to an end.
fn find(path: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    if !fs::metadata(path)?.is_dir() {
        files.push(path.into());
        return Ok(());
    }
    let mut entries = fs::read_dir(path)?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        let path = entry.path();
        if entry.file_type()?.is_dir()
            || path.is_file() && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("cases"))
        {
            find(&path, files)?;
        }
    }
    Ok(())
}
