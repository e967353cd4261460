//! What order settles, in a grammar and in an input.

use super::problems::{grammar_text, of_diagnostic, range};
use crate::ambiguity::{self, Rules, Spot, Survey};
use ll1_generator::driver::Compilation;
use ll1_lsp::unstable::Text;
use ll1_model::base::Sources;
use ll1_runtime::Tree;
use serde_json::{Value, json};

/// The most places of one choice that the page shows.
const MOST_PLACES: usize = 100;

pub fn of_grammar(compilation: &Compilation) -> Option<Value> {
    let ((grammar, lexicon, _), sources) = (compilation.results()?, &compilation.sources);
    let (examples, text) = (ambiguity::of_grammar(grammar, lexicon, sources)?, &grammar_text(sources));
    let reports = examples.reports.iter().map(|report| of_diagnostic(sources, text, report));
    Some(json!({ "summary": examples.summary(), "reports": Value::from_iter(reports) }))
}

pub fn of_input(rules: &Rules, sources: &Sources, entry: usize, tree: &Tree<'_>) -> Value {
    let mut survey = Survey::new(rules, sources);
    if let Err(why) = survey.add("input", entry, tree) {
        return json!({ "summary": format!("the input was not searched: {why}"), "reports": [] });
    }
    let (grammar, input) = (&grammar_text(sources), &Text::new(tree.text().into()));
    let reports = survey.reports().into_iter().map(|(report, places)| {
        let mut report = of_diagnostic(sources, grammar, &report);
        let place = |it: &Spot| json!([range(input, it.bytes.clone()), it.text]);
        report["places"] = places.iter().take(MOST_PLACES).map(place).collect();
        report["count"] = places.len().into();
        report
    });
    json!({ "summary": survey.summary(), "reports": Value::from_iter(reports) })
}
