//! Holds the differences that a run finds against a file of those that are known.
//!
//! Each line of the file is a seed, what was run, a symptom and an input: `17 interpreter Refuses "a b"`. A run passes
//! if it finds just the lines of the seeds that it tried. With `LL1_RECORD=1` it writes those lines anew.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::Range;
use std::path::Path;

use super::verdict::{Difference, Symptom};

/// The most lines of each sort that a failure shows.
const MOST_SHOWN: usize = 20;

/// What a run has found, and what was known before it.
pub struct Findings<'p> {
    path: &'p Path,
    known: BTreeSet<Line>,
    found: BTreeMap<Line, String>,
    seeds_by_symptom: BTreeMap<Symptom, BTreeSet<u64>>,
}

/// A seed, and the rest of its line.
type Line = (u64, String);

impl<'p> Findings<'p> {
    /// # Panics
    /// If the file cannot be read.
    pub fn new(path: &'p Path) -> Self {
        let line = |line: &str| line.split_once(' ').and_then(|(seed, rest)| Some((seed.parse().ok()?, rest.into())));
        let text = fs::read_to_string(path).expect("the file of known differences should be there");
        let known = text.lines().map(|text| line(text).expect("a line should begin with a seed")).collect();
        Self { path, known, found: BTreeMap::new(), seeds_by_symptom: BTreeMap::new() }
    }

    /// Notes a difference, and says whether it is new.
    pub fn add(&mut self, seed: u64, parser: &str, input: &str, difference: Difference) -> bool {
        self.seeds_by_symptom.entry(difference.symptom).or_default().insert(seed);
        let line = (seed, format!("{parser} {:?} {input:?}", difference.symptom));
        self.found.insert(line.clone(), difference.detail);
        !self.known.contains(&line)
    }

    /// # Errors
    /// Lists the differences that are new, and those that are listed for a seed that was tried but are gone.
    pub fn check(self, tried: &Range<u64>) -> Result<(), String> {
        for (symptom, seeds) in &self.seeds_by_symptom {
            println!("{symptom:?}: {} grammars", seeds.len());
        }
        let (listed, others): (BTreeSet<_>, BTreeSet<_>) =
            self.known.iter().partition(|(seed, _)| tried.contains(seed));
        if std::env::var_os("LL1_RECORD").is_some() {
            let lines = BTreeSet::from_iter(others.into_iter().chain(self.found.keys()));
            let text = String::from_iter(lines.into_iter().map(|(seed, rest)| format!("{seed} {rest}\n")));
            return fs::write(self.path, text).map_err(|error| error.to_string());
        }
        let new = self.found.iter().filter(|(line, _)| !listed.contains(line));
        let new = Vec::from_iter(new.map(|((seed, rest), detail)| format!("{seed} {rest}\n{detail}\n")));
        let gone = listed.iter().filter(|line| !self.found.contains_key(line));
        let gone = Vec::from_iter(gone.map(|(seed, rest)| format!("{seed} {rest}\n")));
        if new.is_empty() && gone.is_empty() {
            return Ok(());
        }
        let show = |lines: &[String]| format!("{}\n{}", lines.len(), lines[..lines.len().min(MOST_SHOWN)].concat());
        let (new, gone, path) = (show(&new), show(&gone), self.path.display());
        Err(format!("new differences: {new}\nlisted, but gone: {gone}\n`LL1_RECORD=1` writes {path} anew"))
    }
}
