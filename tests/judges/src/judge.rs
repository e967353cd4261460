//! Comparing what a parser did with what the grammar as written says.

use std::collections::BTreeSet;
use std::rc::Rc;

use fastrand::Rng;
use ll1_runtime::{Element, Error, Kinds, Span, Tree};

use crate::actions::{Log, Value};
use crate::backtrack::first_derivation;
use crate::bnf::Bnf;
use crate::earley::{Chart, Derivation};
use crate::grammar::{Grammar, Token};
use crate::inputs::{Input, inputs};
use crate::recursion::Recursion;
use crate::trees::{Shape, check_lossless, check_skipped};

/// The most derivations of one input that are spelled out.
const MOST: usize = 16;
/// The same, where a parser may take any of them.
const MOST_TO_CHOOSE_FROM: usize = 300;

/// Knows one grammar.
#[derive(Debug)]
pub struct Judge<'g> {
    grammar: &'g Grammar,
    bnf: Bnf,
    nullable: Vec<bool>,
    choice: Choice,
}

/// Which of several parses is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Choice {
    None,
    /// The first that backtracking finds.
    First,
    Any,
}

/// What a grammar says of an input.
#[derive(Debug)]
pub enum Verdict {
    /// It has exactly one parse, or one that comes first.
    Valid(Rc<Derivation>),
    /// It has several, which are listed unless there are very many.
    Ambiguous(Option<Vec<Rc<Derivation>>>),
    /// It has several, and any will do. They are listed unless there are very many.
    OneOf(Option<Vec<Rc<Derivation>>>),
    /// It goes wrong.
    Invalid {
        /// The first token that no sentence has there, or the end of input.
        span: Span,
        /// The names of the tokens that some sentence has there.
        expected: BTreeSet<String>,
    },
    /// It goes wrong, in a rule with `#[nonassoc]`, where Earley's parser cannot tell the place.
    Refused,
}

impl<'g> Judge<'g> {
    /// A judge of this grammar.
    pub fn new(grammar: &'g Grammar) -> Self {
        let bnf = Bnf::new(grammar);
        Self { grammar, nullable: bnf.sets().nullable, bnf, choice: Choice::None }
    }

    /// A judge of this grammar with `#[ordered]`. With left recursion, it takes any parse of an input.
    pub fn ordered(grammar: &'g Grammar) -> Self {
        let judge = Self::new(grammar);
        Self { choice: if judge.bnf.recursion() == Recursion::None { Choice::First } else { Choice::Any }, ..judge }
    }

    /// Up to `count` sentences and as many near misses, shortest first.
    pub fn inputs(&self, count: usize, rng: &mut Rng) -> Vec<Input> {
        inputs(&self.bnf, count, rng)
    }

    /// Long inputs with a few slips each.
    pub fn long_inputs(&self, count: usize, rng: &mut Rng) -> Vec<Input> {
        crate::inputs::long_inputs(&self.bnf, count, rng)
    }

    /// Some of its [`inputs`](Self::inputs), each with two stretches repeated until it has about so many tokens.
    pub fn pumped_inputs(&self, length: usize, rng: &mut Rng) -> Vec<Input> {
        crate::inputs::pumped_inputs(&self.bnf, length, rng)
    }

    /// Parses by the grammar as written.
    pub fn verdict(&self, input: &Input) -> Verdict {
        let chart = Chart::new(&self.bnf, &self.nullable, &input.tokens);
        let (read, expected) = (chart.read(), chart.expected());
        if read < input.tokens.len() || !expected.contains(&Token::END) {
            if self.grammar.has_nonassociative_level() {
                return Verdict::Refused;
            }
            let span = input.span(&(read..input.tokens.len().min(read + 1)));
            return Verdict::Invalid { span, expected: expected.into_iter().map(Token::name).collect() };
        }
        if self.choice == Choice::First {
            return Verdict::Valid(first_derivation(&self.bnf, &input.tokens).expect("Earley's parser found a parse"));
        }
        let most = if self.choice == Choice::Any { MOST_TO_CHOOSE_FROM } else { MOST };
        match chart.derivations(self.grammar, &input.tokens, most) {
            Some(all) if all.is_empty() => Verdict::Refused,
            Some(all) if all.len() == 1 => Verdict::Valid(all[0].clone()),
            all if self.choice == Choice::Any => Verdict::OneOf(all),
            all => Verdict::Ambiguous(all),
        }
    }

    /// The tokens that some sentence has after the input.
    pub(crate) fn next_tokens(&self, input: &Input) -> BTreeSet<Token> {
        let chart = Chart::new(&self.bnf, &self.nullable, &input.tokens);
        if chart.read() == input.tokens.len() { chart.expected() } else { BTreeSet::new() }
    }

    /// Checks the tree of a valid input, or the first error of an invalid one.
    ///
    /// # Errors
    /// Says how the tree is wrong. An ambiguous input is wrong too: its grammar should have been refused.
    pub fn check_tree<K: Kinds>(&self, input: &Input, verdict: &Verdict, tree: &Tree<'_, K>) -> Result<(), String> {
        check_lossless(tree)?;
        check_errors(verdict, tree.errors())?;
        check_skipped(tree)?;
        let found = Shape::of(Element::Node(tree.root())).to_string();
        verdict.check_some_parse(|derivation| same("tree", &found, &self.grammar.tree(input, derivation).to_string()))
    }

    /// Checks the tree of a grammar with `#[greedy]` marks. They may refuse a sentence, but not make up a parse.
    ///
    /// # Errors
    /// Says how the tree is wrong.
    pub fn check_greedy_tree<K: Kinds>(&self, input: &Input, tree: &Tree<'_, K>) -> Result<(), String> {
        check_lossless(tree)?;
        if !tree.errors().is_empty() {
            return Ok(());
        }
        let shape = Shape::of(Element::Node(tree.root()));
        match self.verdict(input) {
            Verdict::Ambiguous(Some(all)) if all.iter().all(|it| self.grammar.tree(input, it) != shape) => {
                Err(format!("no parse gives the tree {shape}"))
            }
            Verdict::Ambiguous(_) => Ok(()),
            verdict => self.check_tree(input, &verdict, tree),
        }
    }

    /// Checks the value of a valid input and the actions that ran, or the first error of an invalid one.
    ///
    /// # Errors
    /// Says what is wrong.
    pub fn check_run(
        &self,
        input: &Input,
        verdict: &Verdict,
        result: Result<&Value, &[Error]>,
        mut log: Log,
    ) -> Result<(), String> {
        check_errors(verdict, result.err().unwrap_or_default())?;
        let Ok(value) = result else { return Ok(()) };
        log.forget_empty_places();
        verdict.check_some_parse(|derivation| {
            let (wanted_value, mut wanted_log) = self.grammar.evaluate(input, derivation);
            wanted_log.forget_empty_places();
            same("actions", &format!("{log:?}"), &format!("{wanted_log:?}"))?;
            same("value", &format!("{value:?}"), &wanted_value)
        })
    }
}

impl Verdict {
    /// Fails if it lists parses that are right, and the check fails on each.
    fn check_some_parse(&self, check: impl Fn(&Derivation) -> Result<(), String>) -> Result<(), String> {
        match self {
            Self::Valid(derivation) => check(derivation),
            Self::OneOf(Some(all)) if all.iter().all(|derivation| check(derivation).is_err()) => {
                check(&all[0]).map_err(|failure| format!("{failure}\n    or one of {} other parses", all.len() - 1))
            }
            _ => Ok(()),
        }
    }
}

fn check_errors(verdict: &Verdict, errors: &[Error]) -> Result<(), String> {
    match (verdict, errors.first()) {
        (Verdict::Valid(_) | Verdict::OneOf(_), None) | (Verdict::Refused, Some(_)) => Ok(()),
        (Verdict::Valid(_) | Verdict::OneOf(_), Some(error)) => Err(format!("a sentence is refused: {error}")),
        (Verdict::Ambiguous(_), _) => Err("the grammar is accepted, but this input has two parses".to_owned()),
        (_, None) => Err("an input that is no sentence is accepted".to_owned()),
        (Verdict::Invalid { span, expected }, Some(error)) => {
            let mut found = Vec::from_iter(error.expected().iter().map(|name| Token::respell(name)));
            found.sort();
            // At the end of input, an error may stand on either side of the last blanks.
            let place = if span.is_empty() && error.span().is_empty() { *span } else { error.span() };
            let describe =
                |span, expected: &[String], incomplete| format!("{span:?} {} {incomplete}", expected.join(" "));
            let wanted = describe(*span, &Vec::from_iter(expected.iter().cloned()), span.is_empty());
            same("span, expected tokens and incompleteness", &describe(place, &found, error.is_incomplete()), &wanted)
        }
    }
}

fn same(what: &str, found: &str, wanted: &str) -> Result<(), String> {
    if found == wanted { Ok(()) } else { Err(format!("wrong {what}\n found: {found}\nwanted: {wanted}")) }
}
