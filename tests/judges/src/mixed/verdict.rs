//! What a parser should make of an input, and how one differs from that.

use std::fmt;
use std::ops::Range;

use ll1_runtime::{Event, Kinds, Tree};

use super::cuts::{Reading, find_parse, first_parse};
use super::grammar::Grammar;
use super::lexer::Lexeme;
use super::readings::Match;
use crate::actions::{Log, Value};
use crate::trees::check_lossless;

/// The parse that wins.
#[derive(Debug)]
pub struct Parse {
    /// Its tree.
    pub outline: Outline,
    /// What the actions of [`Grammar::with_actions`] give, as `Debug` prints it, and what they log.
    value: String,
    log: Log,
}

/// A tree without its trivia. It prints as `sum( Id@0..1 "+"@1..2 Id@2..3 Nl )`.
#[derive(Debug, PartialEq, Eq)]
pub struct Outline(Vec<Step>);

#[derive(Debug, PartialEq, Eq)]
enum Step {
    Enter(String),
    /// A layout token has no span, since the manual gives it none.
    Token(String, Option<Range<usize>>),
    Leave,
}

impl fmt::Display for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self.0.iter().map(|step| match step {
            Step::Enter(name) => format!("{name}("),
            Step::Token(name, Some(span)) => format!("{name}@{span:?}"),
            Step::Token(name, None) => name.clone(),
            Step::Leave => ")".to_owned(),
        });
        f.write_str(&Vec::from_iter(words).join(" "))
    }
}

impl Outline {
    fn tokens(&self) -> impl Iterator<Item = &Step> {
        self.0.iter().filter(|step| matches!(step, Step::Token(..)))
    }
}

/// The way in which a parser is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symptom {
    /// It finds an error in a valid input.
    Refuses,
    /// It finds none in an invalid one.
    Accepts,
    /// Its tree has other tokens.
    OtherCut,
    /// Its tree has the same tokens, in other nodes.
    OtherReading,
    /// It runs other actions, or gives them other values.
    OtherActions,
    /// Its tree does not spell the input.
    BrokenTree,
    /// It panics.
    Panics,
}

/// A parser's wrong result for one input.
#[derive(Debug)]
pub struct Difference {
    /// How it is wrong.
    pub symptom: Symptom,
    /// The result and the right one, for people.
    pub detail: String,
}

impl Difference {
    fn new(symptom: Symptom, found: impl fmt::Display, wanted: Option<&Parse>) -> Self {
        let wanted = wanted.map_or("an error".to_owned(), |parse| parse.outline.to_string());
        Self { symptom, detail: format!("wanted {wanted}\nfound  {found}") }
    }

    /// Runs a comparison, and makes a difference of a panic in it.
    pub fn catching(compare: impl FnOnce() -> Option<Self>) -> Option<Self> {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(compare))
            .unwrap_or_else(|_| Some(Self { symptom: Symptom::Panics, detail: "a panic".to_owned() }))
    }
}

impl Grammar {
    /// The parse that the manual gives an ASCII input, if that is valid.
    pub fn parse(&self, input: &str) -> Option<Parse> {
        first_parse(self, input).map(|reading| self.describe(input, &reading))
    }

    fn describe(&self, input: &str, (lexemes, reading): &Reading) -> Parse {
        let mut steps = Vec::new();
        self.trace(lexemes, reading, &mut steps);
        let (value, log) = self.evaluate(input, lexemes, reading);
        Parse { outline: Outline(steps), value, log }
    }

    /// Whether the parse that wins is the one that was found, or else one that has shorter tokens.
    fn allows(&self, input: &str, first: &Parse, is_found: impl Fn(&Parse) -> bool) -> bool {
        is_found(first) || find_parse(self, input, &|reading| is_found(&self.describe(input, reading))).is_some()
    }

    /// Judges a run of `parse_r`, given its value and log unless it failed.
    pub fn run_difference(
        &self,
        input: &str,
        wanted: Option<&Parse>,
        found: Option<(&Value, &Log)>,
    ) -> Option<Difference> {
        match (wanted, found) {
            (None, None) => None,
            (Some(_), None) => Some(Difference::new(Symptom::Refuses, "an error", wanted)),
            (None, Some(found)) => Some(Difference::new(Symptom::Accepts, format!("{found:?}"), wanted)),
            (Some(parse), Some((value, log))) => {
                let is_right = self.allows(input, parse, |it| it.value == format!("{value:?}") && it.log == *log);
                let found = format!("{value:?} by {log:?}\nnot by {:?}", parse.log);
                (!is_right).then(|| Difference::new(Symptom::OtherActions, found, wanted))
            }
        }
    }

    /// Whether a tree is that of the parse that wins, and not merely one that is allowed.
    pub fn is_first<K: Kinds>(&self, tree: &Tree<'_, K>) -> bool {
        tree.errors().is_empty() && self.parse(tree.text()).is_some_and(|first| first.outline == self.outline(tree))
    }

    /// Judges a tree, given what [`parse`](Self::parse) makes of its input.
    pub fn difference<K: Kinds>(&self, wanted: Option<&Parse>, tree: &Tree<'_, K>) -> Option<Difference> {
        if let Err(failure) = check_lossless(tree) {
            return Some(Difference::new(Symptom::BrokenTree, failure, wanted));
        }
        let found = self.outline(tree);
        let symptom = match (wanted, tree.errors().first()) {
            (None, Some(_)) => return None,
            (None, None) => Symptom::Accepts,
            (Some(_), Some(error)) => return Some(Difference::new(Symptom::Refuses, error, wanted)),
            (Some(parse), None) if self.allows(tree.text(), parse, |it| it.outline == found) => return None,
            (Some(parse), None) if parse.outline.tokens().eq(found.tokens()) => Symptom::OtherReading,
            (Some(_), None) => Symptom::OtherCut,
        };
        Some(Difference::new(symptom, found, wanted))
    }

    fn token_step(&self, name: &str, span: Range<usize>) -> Step {
        Step::Token(name.to_owned(), Some(span).filter(|_| !self.is_layout(name)))
    }

    fn outline<K: Kinds>(&self, tree: &Tree<'_, K>) -> Outline {
        let steps = tree.root().walk().filter_map(|event| match event {
            Event::Enter(node) => Some(Step::Enter(node.name().to_owned())),
            Event::Token(token) => (!token.is_trivia()).then(|| self.token_step(token.name(), token.span().range())),
            Event::Leave(_) => Some(Step::Leave),
        });
        Outline(steps.collect())
    }

    fn trace(&self, lexemes: &[Lexeme], found: &Match, steps: &mut Vec<Step>) {
        let (name, parts) = match found {
            Match::Token(at) => return steps.push(self.token_step(lexemes[*at].token, lexemes[*at].span.clone())),
            Match::Several(parts) => (None, parts),
            Match::Rule { rule, alternative, items } => {
                let rule = &self.rules[*rule];
                (rule.alternatives[*alternative].name.as_ref().or((!rule.is_hidden).then_some(&rule.name)), items)
            }
        };
        steps.extend(name.cloned().map(Step::Enter));
        parts.iter().for_each(|part| self.trace(lexemes, part, steps));
        steps.extend(name.map(|_| Step::Leave));
    }
}
