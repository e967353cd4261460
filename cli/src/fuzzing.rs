//! What the fuzzer runs of the tools around a grammar.

use crate::workbench::derivation::Deriver;
use crate::workbench::steps::Steps;
use crate::{highlight, play};
use ll1_generator::Parser;
use ll1_generator::driver::{self, Options};
use serde_json::json;

/// Colours, traces and plays an input, and reads it as a file of cases.
///
/// # Panics
///
/// If a trace does not have the tokens of the tree.
pub fn run_tools(grammar: &str, input: &str) {
    _ = ll1_test::unstable::read(input);
    let mut question = json!({ "grammar": grammar, "input": input });
    let project = play::Project::new(&question, &[]);
    for about in ["grammar", "input", "tables", "diagrams", "places"] {
        question["about"] = json!(about);
        project.answer(&question);
    }
    let (options, compilation) = (Options::default(), driver::compile_text("", grammar, &Options::default()));
    let (Ok(parser), Some((grammar, lexicon, _))) = (Parser::from_compilation(&compilation), compilation.results())
    else {
        return;
    };
    highlight::write(grammar, lexicon);
    let (Some(deriver), tree) = (Deriver::new(&compilation, options.notation), parser.parse(input)) else { return };
    Steps::new(&deriver, &compilation.sources, &tree).json(None);
    let read = tree.root().leaves().filter(|leaf| !leaf.is_trivia()).map(|leaf| leaf.span());
    assert!(!tree.errors().is_empty() || read.eq(deriver.derive(0, input).tokens.iter().map(|token| token.span)));
}
