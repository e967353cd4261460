//! What must hold for any input, beyond there being no panic and no hang.

use ll1::{ErrorKind, Errors, Kinds, Tree};
use ll1_generator::Parser;
use ll1_generator::driver::{Notation, Options, compile_text};
use ll1_model::base::render::{self, Style};
use std::hint::black_box;

/// A grammar gets errors or else a module. Its interpreter then reads what follows a `§`, or else the grammar's end.
pub fn pipeline(text: &str, notation: Notation) {
    let tail = (text.len().saturating_sub(100)..=text.len()).find_map(|start| text.get(start..)).unwrap_or_default();
    let (grammar, input) = text.split_once('§').unwrap_or((text, tail));

    let compilation = compile_text("fuzz.ll1", grammar, &Options { notation, ..Options::default() });
    check_printable(&render::all(&compilation.sources, &compilation.diagnostics, Style::Plain));
    assert_eq!(compilation.module(None).is_none(), compilation.has_errors());

    if let Ok(parser) = Parser::from_compilation(&compilation) {
        for entry in 0..parser.entry_points().len().min(3) {
            check_tree(input, &parser.parse_entry(entry, input));
        }
        black_box((parser.tokens(input), parser.complete(input, input.len() / 2)));
    }
}

/// The parse that builds a value agrees with the tree, unless an action or a limit stopped it.
pub fn check_parse<T, K: Kinds>(text: &str, result: Result<T, Errors>, tree: &Tree<'_, K>) {
    check_tree(text, tree);
    match result {
        Ok(_) => assert!(tree.errors().is_empty(), "only the tree has errors: {:?}", tree.errors()),
        Err(errors) if errors.iter().any(|error| matches!(error.kind(), ErrorKind::Action | ErrorKind::Limit)) => {}
        Err(errors) => assert_eq!(errors.render("input", text), tree.render_errors("input")),
    }
}

/// The leaves spell the input, and the errors lie in it and can be shown.
fn check_tree<K: Kinds>(text: &str, tree: &Tree<'_, K>) {
    assert_eq!(String::from_iter(tree.root().leaves().map(|leaf| leaf.text())), text);
    for error in tree.errors() {
        assert!(text.get(error.span().range()).is_some(), "{error:?} is out of place");
    }
    check_printable(&tree.render_errors("input"));
}

fn check_printable(report: &str) {
    assert!(!report.contains(|c: char| c.is_control() && c != '\n' && c != '\t'), "a control character in {report:?}");
}
