//! One slip should give one error, and two slips far apart should give two: the figures in `docs/errors.md`.

use super::Language;
use fastrand::Rng;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// How many broken files each figure rests on.
const TRIALS: usize = 300;
/// The fewest tokens between two slips that are far apart.
const FAR: usize = 50;

#[test]
#[ignore = "needs Debian's lua-penlight and luarocks"]
fn corpus_slips_in_lua() {
    let folders = ["/usr/share/lua/5.1/pl", "/usr/share/lua/5.1/luarocks"];
    measure("lua", &folders.map(PathBuf::from), |name| name.ends_with(".lua"));
}

#[test]
#[ignore = "needs toml-test in $LL1_CORPORA/toml"]
fn corpus_slips_in_json() {
    measure("json", &[corpus("toml")], |name| name.ends_with(".json"));
}

#[test]
#[ignore = "needs GraphQL documents in $LL1_CORPORA/graphql"]
fn corpus_slips_in_graphql() {
    measure("graphql", &[corpus("graphql")], |name| name.starts_with("ok__"));
}

#[test]
#[ignore = "needs python3"]
fn corpus_slips_in_python() {
    let script = "import email; print(email.__path__[0], end='')";
    let output = std::process::Command::new("python3").args(["-c", script]).output().expect("python3 should run");
    measure("python", &[String::from_utf8(output.stdout).unwrap().into()], |name| name.ends_with(".py"));
}

fn corpus(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("LL1_CORPORA").expect("LL1_CORPORA is not set")).join(name)
}

struct File {
    text: String,
    tokens: Vec<Range<usize>>,
}

/// Puts a text in place of a range. Blanks around it keep the neighbours from fusing.
struct Slip(Range<usize>, String);

impl File {
    /// Deletes the token with this index, or puts another of the file's tokens before it or in its place.
    fn slip(&self, index: usize, rng: &mut Rng) -> Slip {
        let (token, other) = (self.tokens[index].clone(), self.tokens[rng.usize(..self.tokens.len())].clone());
        let other = format!(" {} ", &self.text[other]);
        match rng.u8(..3) {
            0 => Slip(token, " ".to_owned()),
            1 => Slip(token.start..token.start, other),
            _ => Slip(token, other),
        }
    }

    fn with(&self, slips: &[&Slip]) -> String {
        let mut text = self.text.clone();
        slips.iter().rev().for_each(|Slip(range, new)| text.replace_range(range.clone(), new));
        text
    }
}

fn measure(name: &str, folders: &[PathBuf], wanted: fn(&str) -> bool) {
    let language = Language::example(name);
    let mut files = Vec::new();
    for text in folders.iter().flat_map(|folder| read_all(folder, wanted)) {
        let tree = language.checked(&text);
        let tokens: Vec<_> = tree
            .root()
            .leaves()
            .filter(|t| !t.is_trivia() && !t.text().trim().is_empty())
            .map(|t| t.span().range())
            .collect();
        if tree.errors().is_empty() && !tokens.is_empty() {
            files.push(File { text, tokens });
        }
    }
    assert!(files.len() >= 20, "only {} files of {name}", files.len());
    let rng = &mut Rng::with_seed(ll1_judges::seeds(1).start);
    let [one, small] = shares(|| one_slip(language, &files[rng.usize(..files.len())], rng));
    let long: Vec<_> = files.iter().filter(|file| file.tokens.len() >= 2 * FAR).collect();
    let [both, two] = shares(|| two_slips(language, long[rng.usize(..long.len())], rng));
    println!(
        "{name}: {} files, one error {one:.1}%, small {small:.1}%; {} files, both {both:.1}%, two errors {two:.1}%",
        files.len(),
        long.len()
    );
    assert!(one >= 90.0 && both >= 90.0);
}

/// The percentage of each kind of success, among the first trials that count.
fn shares(trial: impl FnMut() -> Option<[bool; 2]>) -> [f64; 2] {
    let trials: Vec<_> = std::iter::repeat_with(trial).flatten().take(TRIALS).collect();
    [0, 1].map(|kind| trials.iter().filter(|successes| successes[kind]).count() as f64 * 100.0 / TRIALS as f64)
}

/// For a slip that breaks the file: whether it gives exactly one error, and whether that also costs no more than
/// three tokens, since to skip the rest of the file would give one error too.
fn one_slip(language: &Language, file: &File, rng: &mut Rng) -> Option<[bool; 2]> {
    let text = file.with(&[&file.slip(rng.usize(..file.tokens.len()), rng)]);
    let tree = language.checked(&text);
    let skipped = tree.root().leaves().filter(|token| !token.is_trivia() && token.parent().is_error()).count();
    let one = tree.errors().len() == 1;
    (!tree.errors().is_empty()).then_some([one, one && skipped <= 3])
}

/// For two slips that each break the file: whether both are reported, and whether by exactly two errors. A slip may
/// show only far on, so "both" means at least two errors, the last of them not before the second slip.
fn two_slips(language: &Language, file: &File, rng: &mut Rng) -> Option<[bool; 2]> {
    let places = [rng.usize(..file.tokens.len()), rng.usize(..file.tokens.len())];
    if places[0] + FAR > places[1] {
        return None;
    }
    let [first, second] = places.map(|place| file.slip(place, rng));
    if [&first, &second].iter().any(|slip| language.is_valid(&file.with(&[slip]))) {
        return None;
    }
    let errors = language.errors(&file.with(&[&first, &second]));
    let between = second.0.start + first.1.len() - first.0.len();
    let both = errors.len() >= 2 && errors[errors.len() - 1].span().start() >= between;
    Some([both, both && errors.len() == 2])
}

fn read_all(folder: &Path, wanted: fn(&str) -> bool) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: PathBuf| match path.file_name().unwrap().to_str().unwrap() {
        _ if path.is_dir() => read_all(&path, wanted),
        name if wanted(name) => vec![std::fs::read_to_string(&path).unwrap()],
        _ => vec![],
    };
    paths.into_iter().flat_map(read).collect()
}
