//! A compiled grammar, and the page's questions about it. `page/answers.js` has the type of each answer.

use super::given::{Include, Recorded};
use super::{ambiguities, parse, problems, tables};
use crate::ambiguity::Rules;
use crate::doc::{Anchors, Diagrams, Target};
use crate::workbench::derivation::Deriver;
use ll1_generator::Parser;
use ll1_generator::driver::{self, Compilation, Notation, Options};
use ll1_model::base::{Diagnostic, Sources};
use serde_json::{Value, json};
use std::cell::OnceCell;

/// The parts of a question that say which grammar it is about.
const SUBJECT: [&str; 3] = ["file", "grammar", "classroom"];

pub struct Project {
    subject: [Value; 3],
    notation: Notation,
    compilation: Compilation,
    parser: Result<Parser, Vec<Diagnostic>>,
    deriver: OnceCell<Option<Deriver>>,
    rules: OnceCell<Option<Rules>>,
}

fn text<'q>(question: &'q Value, key: &str) -> &'q str {
    question[key].as_str().unwrap_or_default()
}

impl Project {
    pub fn new(question: &Value, includes: &[Include]) -> Self {
        let notation = if question["classroom"] == true { Notation::Classroom(None) } else { Notation::Ll1 };
        let mut sources = Sources::default();
        let root = sources.add(text(question, "file"), text(question, "grammar"));
        let compilation =
            driver::compile(sources, root, &mut Recorded(includes), &Options { notation, ..Options::default() });
        let (subject, parser) = (SUBJECT.map(|key| question[key].clone()), Parser::from_compilation(&compilation));
        Self { subject, notation, compilation, parser, deriver: OnceCell::new(), rules: OnceCell::new() }
    }

    pub fn is_asked_about(&self, question: &Value) -> bool {
        SUBJECT.iter().zip(&self.subject).all(|(key, value)| question[key] == *value)
    }

    /// Null, if the grammar's errors leave nothing to say.
    pub fn answer(&self, question: &Value) -> Value {
        let (compilation, input) = (&self.compilation, text(question, "input"));
        let running =
            self.parser.as_ref().ok().map(|parser| (parser, parser.entry(text(question, "rule")).unwrap_or(0)));
        let answer = match text(question, "about") {
            "grammar" => Some(problems::of_grammar(compilation, self.notation, &self.parser)),
            "input" => running.and_then(|(parser, entry)| {
                Some(parse::answer(compilation.grammar.as_ref()?, parser, &parser.parse_entry(entry, input)))
            }),
            "tables" => tables::as_written(compilation, self.notation),
            "rewritten" => tables::rewritten(compilation, self.notation),
            "steps" if self.notation == Notation::Ll1 => running.and_then(|(_, entry)| {
                let deriver = self.deriver.get_or_init(|| Deriver::new(compilation, self.notation));
                Some(tables::derived_steps(deriver.as_ref()?, entry, input))
            }),
            "steps" => running
                .and_then(|(parser, _)| tables::predicted_steps(compilation, self.notation, &parser.parse(input))),
            "choices" => ambiguities::of_grammar(compilation),
            "places" => running.and_then(|(parser, entry)| {
                let rules = self.rules.get_or_init(|| Rules::new(compilation.grammar.as_ref()?)).as_ref()?;
                Some(ambiguities::of_input(rules, &compilation.sources, entry, &parser.parse_entry(entry, input)))
            }),
            "diagrams" => self.diagrams(),
            _ => None,
        };
        answer.into()
    }

    fn diagrams(&self) -> Option<Value> {
        let grammar = self.compilation.grammar.as_ref()?;
        let diagrams = Diagrams { grammar, sources: &self.compilation.sources, anchors: &Anchors::new(grammar) };
        let rules = grammar.rules.entries();
        Some(rules.map(|(id, rule)| json!({ "name": rule.name, "id": diagrams.anchors.of(Target::Rule(id)), "svg": diagrams.draw(rule) })).collect())
    }
}
