//! The grammar language: from text to a `Grammar`, or to diagnostics.
//!
//! Each file in `tests/data/front` holds cases: `=== title`, a grammar, `---`, and what is expected. A line
//! `@ name` begins another file of the grammar. Run with `LL1_BLESS=1` to write the actual results.

mod print;
mod properties;

use ll1_model::base::{Diagnostic, Diagnostics, FileId, Sources};
use ll1_reader::read::{self, Includes, ReadResult};
use std::path::Path;

/// The files are all in the sources from the start.
struct Present;

impl Includes for Present {
    fn load(&mut self, sources: &mut Sources, _: FileId, path: &str) -> Result<FileId, String> {
        let found = sources.files.entries().find(|(_, file)| file.name == path);
        found.map(|(id, _)| id).ok_or_else(|| format!("cannot read `{path}`"))
    }
}

struct Outcome {
    sources: Sources,
    reading: ReadResult,
    diagnostics: Vec<Diagnostic>,
}

fn read(text: &str) -> Outcome {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let mut files = text.split("\n@ ");
    let root = sources.add("my-lang.ll1", files.next().unwrap());
    for (name, text) in files.filter_map(|file| file.split_once('\n')) {
        sources.add(name.trim(), text);
    }
    let reading = read::read(&mut sources, root, &mut Present, None, &mut diagnostics);
    Outcome { sources, reading, diagnostics: diagnostics.into_sorted() }
}

fn path(file: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/front/{file}.txt"))
}

/// The title, grammar and expected result of each case.
fn cases(file: &str) -> Vec<[String; 3]> {
    let text = format!("\n{}", std::fs::read_to_string(path(file)).unwrap().replace("\r\n", "\n"));
    let cases = Vec::from_iter(text.split("\n=== ").skip(1).map(|case| {
        let (title, rest) = case.split_once('\n').unwrap();
        let (grammar, expected) = rest.split_once("\n---").unwrap_or((rest, ""));
        [title, grammar.trim_end(), expected.trim()].map(str::to_owned)
    }));
    assert!(!cases.is_empty());
    cases
}

fn check(file: &str, show: fn(&Outcome) -> String) {
    let (mut blessed, bless) = (Vec::new(), std::env::var_os("LL1_BLESS").is_some());
    for [title, grammar, expected] in cases(file) {
        let actual = show(&read(&grammar)).trim().to_owned();
        assert!(bless || actual == expected, "{file}: {title}\n--- expected\n{expected}\n--- actual\n{actual}");
        blessed.push(format!("=== {title}\n{grammar}\n---\n{actual}\n"));
    }
    if bless {
        std::fs::write(path(file), blessed.join("\n")).unwrap();
    }
}

#[test]
fn syntax_errors() {
    check("syntax", print::diagnostics);
}

#[test]
fn errors_of_meaning() {
    check("meaning", print::diagnostics);
}

#[test]
fn tokens() {
    check("tokens", |outcome| print::diagnostics(outcome) + &print::tokens(outcome));
}

#[test]
fn rules() {
    check("rules", |outcome| print::diagnostics(outcome) + &print::rules(outcome));
}

#[test]
fn outlines() {
    check("outlines", print::outline);
}
