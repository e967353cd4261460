//! The partings against the judges, and their cost.

use super::choice::Choice;
use super::input::{Searched, Unsearched};
use super::rules::Rules;
use super::witnesses;
use fastrand::Rng;
use ll1_decider::facts::Facts;
use ll1_generator::Parser;
use ll1_generator::driver::{self, Options};
use ll1_judges::{Grammar, Judge, Style, Verdict, mixed};
use ll1_model::grammar;
use ll1_runtime::ErrorKind;
use std::collections::BTreeSet;

const ORDERED: Style = Style::Ordered { rules: u8::MAX, actions: false };

type Bytes = (usize, usize);

struct Subject {
    grammar: grammar::Grammar,
    rules: Rules,
    parser: Parser,
}

impl Subject {
    fn new(text: &str) -> Option<Self> {
        let compilation = driver::compile_text("", text, &Options::default());
        let (parser, grammar) = (Parser::from_compilation(&compilation).ok()?, compilation.grammar?);
        Some(Self { rules: Rules::new(&grammar)?, grammar, parser })
    }

    /// The bytes and the choice of each parting, sorted.
    fn partings(&self, input: &str) -> Result<Vec<(Bytes, Choice)>, Unsearched> {
        let tree = self.parser.parse(input);
        let searched = Searched::new(&self.rules, 0, &tree)?;
        let all = searched.partings().iter().map(|it| (searched.bytes(&it.span), Choice::of(&self.rules, it)));
        Ok(Vec::from_iter(BTreeSet::from_iter(all.map(|(bytes, choice)| ((bytes.start, bytes.end), choice)))))
    }

    fn work(&self, input: &str) -> usize {
        Searched::new(&self.rules, 0, &self.parser.parse(input)).unwrap().work()
    }
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    ll1_judges::seeds(if std::env::var_os("LL1_THOROUGH").is_some() { 4 * count } else { count })
}

/// How many inputs were compared, and how many of those are ambiguous.
#[derive(Debug, Default)]
struct Tally([usize; 2]);

impl Tally {
    fn add(&mut self, is_ambiguous: bool) {
        self.0[0] += 1;
        self.0[1] += usize::from(is_ambiguous);
    }

    #[track_caller]
    fn has_both_kinds(&self) {
        println!("{self:?}");
        assert!(self.0[1] >= 50 && self.0[0] - self.0[1] >= 50, "{self:?}");
    }
}

#[test]
fn the_places_are_those_at_which_another_derivation_leaves_the_first() {
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    for seed in seeds(100) {
        let plain = [Grammar::random_ambiguous, Grammar::random_statements].map(|make| make(seed).print(ORDERED));
        for judge in plain.iter().filter_map(|text| mixed::Grammar::read(text)).chain([mixed::Grammar::random(seed)]) {
            let Some(subject) = Subject::new(judge.text()) else { continue };
            for input in judge.inputs(20, seed) {
                let Some(wanted) = judge.partings(&input) else { continue };
                let found = subject.partings(&input).map(|all| Vec::from_iter(all.into_iter().map(|it| it.0)));
                tally.add(!wanted.is_empty());
                // Where the parser takes another reading than the judge, that is for the generator's tests to say.
                if found.as_ref() != Ok(&wanted) && judge.is_first(&subject.parser.parse(&input)) {
                    faults
                        .push(format!("seed {seed}, {input:?}: wanted {wanted:?}, found {found:?}\n{}", judge.text()));
                    break;
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    tally.has_both_kinds();
}

/// The mixed judge knows no left recursion through other rules.
#[test]
fn an_input_has_a_place_exactly_if_earley_finds_two_parses() {
    let mut tally = Tally::default();
    for seed in seeds(60) {
        for grammar in [Grammar::random(seed), Grammar::random_cycle(seed), Grammar::random_ambiguous(seed)] {
            let (text, judge) = (grammar.print(ORDERED), Judge::new(&grammar));
            let Some(subject) = Subject::new(&text) else { continue };
            for input in judge.inputs(12, &mut Rng::with_seed(seed)) {
                if subject.parser.parse(&input.text).errors().iter().any(|error| error.kind() == ErrorKind::Limit) {
                    continue;
                }
                let wanted = match judge.verdict(&input) {
                    Verdict::Valid(_) => Ok(false),
                    Verdict::Ambiguous(_) | Verdict::OneOf(_) => Ok(true),
                    Verdict::Invalid { .. } | Verdict::Refused => Err(Unsearched::HasErrors),
                };
                wanted.into_iter().for_each(|is_ambiguous| tally.add(is_ambiguous));
                let found = subject.partings(&input.text).map(|all| !all.is_empty());
                assert_eq!(found, wanted, "seed {seed}, {:?}\n{text}", input.text);
            }
        }
    }
    tally.has_both_kinds();
}

#[test]
fn the_search_finds_the_choices_that_random_inputs_meet() {
    let (mut met, mut given_up) = (0, 0);
    for seed in seeds(20) {
        for grammar in [Grammar::random(seed), Grammar::random_cycle(seed), Grammar::random_ambiguous(seed)] {
            let text = grammar.print(ORDERED);
            let Some(subject @ Subject { rules, .. }) = &Subject::new(&text) else { continue };
            let inputs = Judge::new(&grammar).inputs(30, &mut Rng::with_seed(seed));
            let partings = inputs.iter().flat_map(|input| subject.partings(&input.text)).flatten();
            let (found, open) = witnesses::find(rules, &Facts::new(&rules.grammar, &rules.lowered), &subject.grammar);
            for choice in BTreeSet::from_iter(partings.map(|it| it.1)) {
                assert!(found.contains_key(&choice) || open.contains(&choice), "seed {seed}: {choice:?}\n{text}");
                (met, given_up) = (met + 1, given_up + usize::from(open.contains(&choice)));
            }
        }
    }
    println!("the search gave up on {given_up} of {met} choices");
    assert!(met >= 50 && given_up <= met / 50, "the search gave up on {given_up} of {met} choices");
}

#[test]
fn lists_chains_and_nesting_cost_linear_work() {
    let subject = Subject::new(
        r#"#[ordered] #[max_lookahead(10000)] grammar g; skip " "; token Name = r"[a-z]";
        pub file = stmt*;
        stmt = Name ";" | e ";" | "if" e "{" stmt* "}" ("else" stmt)?;
        e = Name | "(" e ")" | e "." Name > "-" e > #[left] e "+" e > #[right] e "=" e;"#,
    )
    .unwrap();
    let shapes = [
        ["", "a; ", "", ""],
        ["a", " + a . b", ";", ""],
        ["a", " = - a", ";", ""],
        ["", "if a { b; } else ", "c;", ""],
        ["", "if a { ", "b;", " }"],
    ];
    for [start, opener, middle, closer] in shapes {
        let [small, large] = [200, 2_000]
            .map(|count| subject.work(&[start, &opener.repeat(count), middle, &closer.repeat(count)].concat()));
        assert!(small > 0 && large <= 11 * small, "{opener:?}: {small} edges, and then {large}");
    }
}

#[test]
fn real_languages_stay_far_below_the_budget() {
    let starters = [
        (include_str!("../../starters/java/java.ll1"), include_str!("../../starters/java/Sample.java")),
        (include_str!("../../starters/sql/sql.ll1"), include_str!("../../starters/sql/sample.sql")),
    ];
    for (grammar, input) in starters {
        let subject = Subject::new(grammar).unwrap();
        let tokens = subject.parser.tokens(input).len();
        assert!((tokens..100 * tokens).contains(&subject.work(input)), "{} for {tokens} tokens", subject.work(input));
    }
}
