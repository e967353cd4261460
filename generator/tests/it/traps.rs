//! Traps, and the habits of other tools. The interpreter judges each example, before and after the fix.
//!
//! A case in `tests/data/traps` is `=== title`, a grammar, `---`, and what is expected. Run with `LL1_BLESS=1` to write
//! the actual results.

use ll1_generator::Parser;
use ll1_generator::driver::{Compilation, Options, compile_text};
use ll1_model::base::{Diagnostic, Fix};
use std::path::Path;

fn compile(text: &str) -> Compilation {
    compile_text("g.ll1", text, &Options::default())
}

fn apply(text: &str, fix: &Fix) -> String {
    let (mut text, mut edits) = (text.to_owned(), fix.edits.clone());
    edits.sort();
    for (place, new) in edits.iter().rev() {
        text.replace_range(place.range(), new);
    }
    text
}

/// The tokens that an input is read as, unless it has errors.
fn reading(compilation: &Compilation, input: &str) -> Option<Vec<String>> {
    let parser = Parser::from_compilation(compilation).unwrap();
    let tree = parser.parse(input);
    let tokens = tree.root().leaves().filter(|token| !token.is_trivia());
    tree.errors().is_empty().then(|| tokens.map(|token| token.text().to_owned()).collect())
}

fn show_reading(reading: &Option<Vec<String>>) -> String {
    reading.as_ref().map_or("refused".to_owned(), |tokens| format!("{tokens:?}"))
}

fn show(grammar: &str, compilation: &Compilation, diagnostic: &Diagnostic) -> String {
    let Diagnostic { code, message, example, help, .. } = diagnostic;
    let mut out = format!("{} «{}»: {message}\n", code.0, compilation.sources.text(diagnostic.place));
    let before = example.as_ref().map(|example| (example, reading(compilation, example)));
    if let Some((example, before)) = &before {
        out += &format!("    {example:?} is {}\n", show_reading(before));
        let header = if grammar.contains("grammar g;") { "" } else { "grammar g;" };
        let allowed = compile(&format!("#[allow({})] {header} {grammar}", code.0));
        assert!(!allowed.has_errors() && allowed.diagnostics.iter().all(|it| it.code != *code), "{grammar}");
    }
    let Some(fix) = &diagnostic.fix else { return out + &format!("    {}\n", help.as_deref().unwrap_or_default()) };
    let text = apply(grammar, fix);
    let fixed = compile(&text);
    assert!(fixed.diagnostics.iter().all(|it| it.message != *message), "{text}");
    assert!(compilation.diagnostics.len() > 1 || !fixed.has_errors(), "{text}");
    for line in text.lines().filter(|line| !grammar.lines().any(|old| old == *line)) {
        out += &format!("    + {line}\n");
    }
    if let Some((example, before)) = before {
        let after = reading(&fixed, example);
        assert_ne!(before, after, "{text}");
        out += &format!("    and then {}\n", show_reading(&after));
    }
    out
}

fn check(file: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/traps/{file}.txt"));
    let text = format!("\n{}", std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n"));
    let (mut blessed, bless) = (Vec::new(), std::env::var_os("LL1_BLESS").is_some());
    for case in text.split("\n=== ").skip(1) {
        let (title, rest) = case.split_once('\n').unwrap();
        let (grammar, expected) = rest.split_once("\n---").unwrap_or((rest, ""));
        let (grammar, compilation) = (grammar.trim_end(), compile(grammar.trim_end()));
        let actual = String::from_iter(compilation.diagnostics.iter().map(|it| show(grammar, &compilation, it)));
        assert!(bless || actual.trim() == expected.trim(), "{title}\n--- expected{expected}\n--- actual\n{actual}");
        assert!(bless || title.starts_with("sound") == actual.is_empty(), "{title}");
        blessed.push(format!("=== {title}\n{grammar}\n---\n{actual}"));
    }
    assert!(!blessed.is_empty());
    if bless {
        std::fs::write(path, blessed.join("\n")).unwrap();
    }
}

#[test]
fn warnings() {
    check("warnings");
}

#[test]
fn habits() {
    check("habits");
}

#[test]
fn values_with_no_action() {
    check("values");
}
