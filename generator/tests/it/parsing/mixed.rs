//! Grammars that mix features, run by the interpreter and held against the mixed judge.
//!
//! `LL1_SEEDS=17..18` repeats one grammar, and `LL1_RECORD=1` writes the known differences of the seeds anew.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use ll1_generator::Parser;
use ll1_judges::mixed::{Case, Difference, Feature, Findings, Grammar, Mixture, Symptom, shrink};
use ll1_judges::seeds;

const KNOWN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/mixed/known.txt");
const SENTENCES: usize = 12;
/// How many new differences are shrunk and shown.
const MOST_SHRUNK: usize = 20;
/// How long one input may take.
const PATIENCE: Duration = Duration::from_secs(60);

/// The interpreter for a grammar, and the judge of it.
struct Trial {
    grammar: Grammar,
    parser: Parser,
}

impl Trial {
    /// Actions change how a grammar is rewritten, though the interpreter runs none.
    fn new(grammar: &Grammar, has_actions: bool) -> Option<Self> {
        let text = if has_actions { &grammar.with_actions() } else { grammar.text() };
        Some(Self { grammar: grammar.clone(), parser: Parser::new(text).ok()? })
    }

    fn difference(&self, input: &str) -> Option<Difference> {
        let wanted = self.grammar.parse(input);
        Difference::catching(|| self.grammar.difference(wanted.as_ref(), &self.parser.parse(input)))
    }
}

fn has_actions(seed: u64) -> bool {
    seed % 2 == 1
}

/// The same symptom, in as small a grammar and input as can be found.
fn smallest(seed: u64, input: String, symptom: Symptom) -> String {
    let (grammar, input) = shrink(Grammar::random(seed), input, |grammar| {
        let trial = Trial::new(grammar, has_actions(seed))?;
        Some(move |input: &str| trial.difference(input).is_some_and(|found| found.symptom == symptom))
    });
    let detail = Trial::new(&grammar, has_actions(seed)).and_then(|trial| trial.difference(&input)).map(|it| it.detail);
    format!("seed {seed} shrinks to {symptom:?} on {input:?}, with\n{}{}\n", grammar.text(), detail.unwrap_or_default())
}

/// Takes a description of each parse as it begins. One that hangs cannot be stopped, so it ends the process.
fn watchdog() -> Sender<String> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut last = String::new();
        let silence = loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(next) => last = next,
                Err(silence) => break silence,
            }
        };
        if silence == RecvTimeoutError::Timeout {
            // The test harness would keep what `eprintln!` writes.
            _ = writeln!(std::io::stderr(), "this parse does not end: {last}");
            std::process::exit(1);
        }
    });
    sender
}

#[test]
fn random_grammars_differ_from_the_judge_only_as_is_known() {
    let seeds = seeds(if std::env::var_os("LL1_THOROUGH").is_some() { 1200 } else { 300 });
    let (mut findings, mut mixture, mut news) = (Findings::new(Path::new(KNOWN)), Mixture::default(), BTreeMap::new());
    let watchdog = watchdog();
    for seed in seeds.clone() {
        let grammar = Grammar::random(seed);
        let loaded = std::panic::catch_unwind(|| Trial::new(&grammar, has_actions(seed)));
        let Some(trial) = loaded.unwrap_or_else(|_| panic!("seed {seed}:\n{}", grammar.text())) else { continue };
        mixture.add(&grammar);
        for input in grammar.inputs(SENTENCES, seed) {
            watchdog.send(format!("seed {seed} on {input:?}, with\n{}", grammar.text())).unwrap();
            let Some(difference) = trial.difference(&input) else { continue };
            let symptom = difference.symptom;
            if findings.add(seed, "interpreter", &input, difference) {
                news.entry(seed).or_insert((input, symptom));
            }
        }
    }
    drop(watchdog);
    let features = Vec::from_iter(Feature::ALL.into_iter().filter(|&feature| feature != Feature::Conditions));
    mixture.check(&seeds, &features).unwrap_or_else(|failure| panic!("{failure}"));
    if let Err(failure) = findings.check(&seeds) {
        let examples = Vec::from_iter(
            news.into_iter().take(MOST_SHRUNK).map(|(seed, (input, symptom))| smallest(seed, input, symptom)),
        );
        panic!("{failure}\n\n{}", examples.join("\n"));
    }
}

fn check_cases(file: &str) {
    let watchdog = watchdog();
    watchdog.send("one of the small cases".to_owned()).unwrap();
    let failures = Vec::from_iter(Case::read_all(file).iter().flat_map(|case| {
        let parser = Parser::new(case.grammar.text()).unwrap();
        case.failures(|input, wanted| case.grammar.difference(wanted, &parser.parse(input)))
    }));
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn the_judge_follows_the_manual() {
    check_cases(include_str!("../../data/mixed/manual.txt"));
}

#[test]
fn each_kind_of_fault_shows_in_a_small_grammar() {
    check_cases(include_str!("../../data/mixed/faults.txt"));
}
