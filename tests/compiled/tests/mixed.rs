//! Grammars that mix features, even `if` conditions, compiled for both back ends and held against the mixed judge.
//!
//! `LL1_SEEDS=100..200` compiles other grammars, and `LL1_RECORD=1` writes the known differences of the seeds anew.

use std::path::Path;

use ll1_judges::mixed::{Case, Difference, Feature, Findings, Grammar, Mixture, Parse};
use ll1_judges::{Log, Value};

const KNOWN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/mixed/known.txt");
const SENTENCES: usize = 30;

/// How one generated function differs from the judge, given the grammar, an input and the right parse.
type Comparison = fn(&Grammar, &str, Option<&Parse>) -> Option<Difference>;

/// What one back end makes of a grammar.
#[derive(Clone, Copy)]
struct Compiled {
    parse: Comparison,
    tree: Comparison,
}

macro_rules! compiled {
    ($module:ident $(, $log:expr)?) => {
        Compiled {
            parse: |grammar, input, wanted| {
                let mut log = Log::default();
                let value = $module::parse_s(input, &mut log).ok();
                grammar.run_difference(input, wanted, value.as_ref().map(|value| (value, &log)))
            },
            tree: |grammar, input, wanted| grammar.difference(wanted, &$module::tree_s(input $(, $log)?)),
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/mixed.rs"));

fn functions([descent, table]: [Compiled; 2]) -> [(&'static str, Comparison); 4] {
    [
        ("descent::parse_s", descent.parse),
        ("descent::tree_s", descent.tree),
        ("table::parse_s", table.parse),
        ("table::tree_s", table.tree),
    ]
}

#[test]
fn random_grammars_differ_from_the_judge_only_as_is_known() {
    let (mut findings, mut mixture) = (Findings::new(Path::new(KNOWN)), Mixture::default());
    for (seed, backends) in ACCEPTED.into_iter().zip(RANDOM) {
        let (grammar, mut has_new) = (Grammar::random_with_conditions(seed), false);
        mixture.add(&grammar);
        for input in grammar.inputs(SENTENCES, seed) {
            let wanted = grammar.parse(&input);
            let found = Vec::from_iter(functions(backends).into_iter().filter_map(|(name, compare)| {
                Some((name, Difference::catching(|| compare(&grammar, &input, wanted.as_ref()))?))
            }));
            // A fault that all four have takes one line.
            let is_shared = found.len() == 4 && found.iter().all(|(_, it)| it.symptom == found[0].1.symptom);
            for (name, difference) in found {
                has_new |= findings.add(seed, if is_shared { "all" } else { name }, &input, difference);
            }
        }
        if has_new {
            println!("seed {seed}:\n{}", grammar.text());
        }
    }
    findings.check(&TRIED).unwrap_or_else(|failure| panic!("{failure}"));
    mixture.check(&TRIED, &Feature::ALL).unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn small_grammars_differ_from_the_judge_only_as_is_listed() {
    let mut failures = Vec::new();
    for (case, backends) in Case::read_all(include_str!("data/mixed/cases.txt")).iter().zip(CASES) {
        for (name, compare) in functions(backends) {
            let found = case.failures(|input, wanted| compare(&case.grammar, input, wanted));
            failures.extend(found.into_iter().map(|failure| format!("{name}: {failure}")));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
