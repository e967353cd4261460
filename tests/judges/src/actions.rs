//! The actions that a derivation should run, and the values that they should get.

use std::fmt::{self, Debug};
use std::rc::Rc;

use ll1_runtime::Span;

use crate::earley::Derivation;
use crate::grammar::{Alternative, Count, Grammar, Item, Kind};
use crate::inputs::Input;

/// The actions that have run, in order.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Log(Vec<Run>);

/// One run of an action.
#[derive(Debug, PartialEq, Eq)]
struct Run {
    alternative: String,
    values: Vec<String>,
    spans: Vec<Span>,
}

/// The value of a rule: the number of the run that made it. It needs dropping and cannot be copied, like most trees.
#[derive(PartialEq, Eq)]
pub struct Value(Box<usize>);

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

impl Log {
    /// What each action calls.
    pub fn run(&mut self, alternative: &str, values: &[&dyn Debug], spans: &[Span]) -> Value {
        self.push(alternative.to_owned(), values.iter().map(|value| format!("{value:?}")).collect(), spans.to_vec())
    }

    /// Whether some action has run twice on the same stretch of input.
    pub fn has_repeats(&self) -> bool {
        let is_placed = |run: &Run| run.spans.iter().any(|span| !span.is_empty());
        self.0.iter().enumerate().any(|(at, run)| is_placed(run) && self.0[..at].contains(run))
    }

    fn push(&mut self, alternative: String, values: Vec<String>, spans: Vec<Span>) -> Value {
        self.0.push(Run { alternative, values, spans });
        Value(Box::new(self.0.len() - 1))
    }

    /// Moves each empty span to offset 0, since it may lie anywhere between the tokens around it.
    pub fn forget_empty_places(&mut self) {
        let spans = self.0.iter_mut().flat_map(|run| &mut run.spans);
        spans.filter(|span| span.is_empty()).for_each(|span| *span = Span::default());
    }
}

/// Only some actions ask for spans, so that code which tracks none is tried too.
impl Alternative {
    pub fn asks_for_span(&self) -> bool {
        self.items.len() != 3
    }

    /// The position and label of each item whose span the action asks for.
    pub fn spanned(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let labels = self.items.iter().enumerate().filter_map(|(at, item)| Some((at, item.label?)));
        labels.filter(|(at, _)| (at + self.items.len()).is_multiple_of(3))
    }
}

const UNIT: &str = "()";

/// The type or value of a sequence without an action, given those of its items.
fn combine(items: &[Item], parts: Vec<String>) -> String {
    let counts = |item: &Item, part: &str| !item.is_literal() && part != UNIT;
    let counted = items.iter().zip(&parts).filter(|(item, part)| counts(item, part)).map(|(_, part)| part.as_str());
    match (items, &Vec::from_iter(counted)[..]) {
        ([_], _) => parts[0].clone(),
        (_, [only]) => (*only).to_owned(),
        (_, all) => format!("({})", all.join(", ")),
    }
}

impl Grammar {
    /// Whether an action could take the item: the alternatives of each group in it agree on a type.
    pub(crate) fn has_type(&self, item: &Item) -> bool {
        self.type_of(item).is_some()
    }

    /// Whether the items have the value of a rule, with no action.
    pub(crate) fn passes_on(&self, items: &[Item]) -> bool {
        self.type_of_sequence(items).is_some_and(|ty| ty == "Value")
    }

    fn type_of_sequence(&self, items: &[Item]) -> Option<String> {
        Some(combine(items, items.iter().map(|item| self.type_of(item)).collect::<Option<_>>()?))
    }

    fn type_of(&self, item: &Item) -> Option<String> {
        Some(match &item.kind {
            Kind::Token(_) => "&str".to_owned(),
            Kind::Rule(rule) => if self.rules[*rule].typed { "Value" } else { UNIT }.to_owned(),
            Kind::Group(alternatives) => {
                let types = alternatives.iter().map(|items| self.type_of_sequence(items));
                types.reduce(|a, b| a.filter(|a| Some(a) == b.as_ref()))??
            }
            Kind::Repeat(repeat) => {
                let holder = if repeat.count == Count::AtMostOne { "Option" } else { "Vec" };
                format!("{holder}<{}>", self.type_of(&repeat.item)?)
            }
        })
    }

    /// The entry rule's value as `Debug` prints it, and the actions that lead to it.
    pub(crate) fn evaluate(&self, input: &Input, derivation: &Derivation) -> (String, Log) {
        let mut evaluator = Evaluator { grammar: self, input, log: Log::default() };
        (evaluator.item(&Kind::Rule(0).into(), derivation), evaluator.log)
    }
}

struct Evaluator<'e> {
    grammar: &'e Grammar,
    input: &'e Input,
    log: Log,
}

impl Evaluator<'_> {
    fn each<'i>(&mut self, items: impl IntoIterator<Item = &'i Item>, matches: &[Rc<Derivation>]) -> Vec<String> {
        items.into_iter().zip(matches).map(|(item, derivation)| self.item(item, derivation)).collect()
    }

    fn item(&mut self, item: &Item, derivation: &Derivation) -> String {
        match &item.kind {
            Kind::Token(_) => format!("{:?}", &self.input.text[self.input.span(&derivation.tokens).range()]),
            Kind::Rule(rule) => self.rule(*rule, derivation),
            Kind::Group(alternatives) => {
                let items = &alternatives[derivation.alternative];
                combine(items, self.each(items, &derivation.children))
            }
            Kind::Repeat(repeat) => {
                let parts = self.each(repeat.parts(), &derivation.children);
                let values = Vec::from_iter(parts.into_iter().step_by(1 + usize::from(repeat.separator.is_some())));
                match (repeat.count, values.first()) {
                    (Count::AtMostOne, None) => "None".to_owned(),
                    (Count::AtMostOne, Some(value)) => format!("Some({value})"),
                    _ => format!("[{}]", values.join(", ")),
                }
            }
        }
    }

    fn rule(&mut self, index: usize, derivation: &Derivation) -> String {
        let rule = &self.grammar.rules[index];
        let alternative = &rule.alternatives[derivation.alternative];
        let parts = self.each(&alternative.items, &derivation.children);
        let value = if alternative.acts {
            let labelled = alternative.items.iter().zip(parts).filter(|(item, _)| item.label.is_some());
            let spanned = alternative.spanned().map(|(at, _)| &*derivation.children[at]);
            let spanned = spanned.chain(alternative.asks_for_span().then_some(derivation));
            let spans = spanned.map(|derivation| self.input.span(&derivation.tokens)).collect();
            let name = format!("r{index}.{}", derivation.alternative);
            format!("{:?}", self.log.push(name, labelled.map(|(_, value)| value).collect(), spans))
        } else {
            combine(&alternative.items, parts)
        };
        if rule.typed { value } else { UNIT.to_owned() }
    }
}
