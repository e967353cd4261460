//! `ll1 import`
//!
//! Each grammar of `tests/antlr/grammars` that lists inputs has the result of its import beside it, which
//! `LL1_BLESS=1` rewrites.

mod corpus;
mod errors;
mod random;

use crate::support::{Scratch, files_in, ll1, ll1_with};
use serde_json::Value;
use std::path::PathBuf;

struct Case {
    path: PathBuf,
    accepted: Vec<String>,
    refused: Vec<String>,
}

fn cases() -> Vec<Case> {
    let case = |path: PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        let inputs = |prefix: &str| {
            let line = text.lines().find_map(|line| line.strip_prefix(prefix)).unwrap_or_default();
            serde_json::Deserializer::from_str(line).into_iter().map(Result::unwrap).collect()
        };
        Case { accepted: inputs("// accepts:"), refused: inputs("// refuses:"), path }
    };
    files_in("cli/tests/antlr/grammars", "g4").into_iter().map(case).filter(|it| !it.accepted.is_empty()).collect()
}

/// Writes each input to a file.
fn files(scratch: &Scratch, prefix: &str, inputs: &[String]) -> Vec<String> {
    inputs.iter().enumerate().map(|(index, text)| scratch.file(&format!("{prefix}-{index}"), text)).collect()
}

/// The tree of each file that has no error.
fn trees(grammar: &str, files: &[String]) -> Vec<Option<Value>> {
    let run = ll1(&Vec::from_iter(
        ["parse", "--format", "json", grammar].into_iter().chain(files.iter().map(String::as_str)),
    ));
    let answers: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(answers.len(), files.len(), "{}", run.stderr);
    answers.into_iter().map(|mut it| it["errors"][0].is_null().then(|| it["tree"].take())).collect()
}

#[test]
fn each_construct_becomes_a_formatted_grammar_that_reads_its_inputs() {
    for Case { path, accepted, refused } in cases() {
        let (run, expected) = (ll1(&["import", path.to_str().unwrap()]).exits(0), path.with_extension("ll1"));
        if std::env::var_os("LL1_BLESS").is_some() {
            std::fs::write(&expected, &run.stdout).unwrap();
        }
        assert_eq!(run.stdout, std::fs::read_to_string(&expected).unwrap().replace("\r\n", "\n"), "{path:?}");
        ll1_with(&["fmt", "--check", "-"], &run.stdout).exits(0);
        let inputs = [&accepted[..], &refused].concat();
        for (input, tree) in
            inputs.iter().zip(trees(expected.to_str().unwrap(), &files(&Scratch::new(), "input", &inputs)))
        {
            assert_eq!(tree.is_some(), accepted.contains(input), "{path:?}: {input:?}");
        }
    }
}

/// The code, line and column of each diagnostic.
fn said(stderr: &str) -> Vec<String> {
    let lines: Vec<_> = stderr.lines().collect();
    let found = lines
        .windows(2)
        .filter_map(|pair| Some((pair[0].split_once('[')?.1.get(..5)?, pair[1].rsplit_once(".g4:")?.1)));
    found.map(|(code, place)| format!("{code} {place}")).collect()
}

#[test]
fn what_does_not_carry_over_gets_a_warning_at_its_place() {
    let warnings =
        |name| said(&ll1(&["import", &format!("cli/tests/antlr/grammars/{name}.g4")]).exits(0).stderr).join(", ");
    let code = ["4:11", "6:1", "11:13", "13:6", "13:18", "13:41", "14:1", "15:7", "15:31", "18:5", "20:13"];
    assert_eq!(warnings("TargetCode"), code.map(|place| format!("W0601 {place}")).join(", "));
    assert_eq!(warnings("Ties"), "W0602 11:1, W0602 15:1");
    assert_eq!(warnings("Nesting"), "W0603 8:1, W0603 13:10");
    assert_eq!(warnings("TemplateParser"), "W0602 8:44");
    assert_eq!(warnings("Imports"), "");
}

#[test]
fn a_rule_can_be_made_the_first_entry_point() {
    let import = |rule| ll1(&["import", "cli/tests/antlr/grammars/Ends.g4", "--rule", rule]);
    let text = import("line").exits(0).stdout;
    assert!(text.contains("\npub line") && text.contains("\npub name") && !text.contains("pub file"), "{text}");
    assert!(import("ID").exits(2).stderr.contains("no parser rule named `ID`"));
}

#[test]
fn a_lexer_grammar_alone_takes_any_tokens() {
    let scratch = Scratch::new();
    ll1(&["import", "cli/tests/antlr/grammars/Common.g4", "-o", &scratch.path("g.ll1")]).exits(0);
    assert!(trees(&scratch.path("g.ll1"), &files(&scratch, "input", &["a 1 b".into()]))[0].is_some());
}

#[test]
fn many_conflicts_put_the_mark_on_the_header() {
    let rules: String = (0..9).map(|at| format!("r{at} : '{at}' r{at} ('!' r{at})? | 'x' r{} ;", at + 1)).collect();
    let text = ll1_with(&["import", "-"], format!("grammar G; {rules} r9 : ;")).exits(0).stdout;
    assert!(text.starts_with("#[ordered]\npub grammar g;") && text.matches("#[ordered]").count() == 1, "{text}");
}

#[test]
fn the_way_a_file_is_saved_makes_no_difference() {
    let clean = std::fs::read_to_string(crate::support::root().join("cli/tests/antlr/grammars/Comments.g4")).unwrap();
    let (clean, import) =
        (clean.replace("\r\n", "\n"), |bytes: Vec<u8>| ll1_with(&["import", "-"], bytes).exits(0).stdout);
    let (expected, marked) = (import(clean.clone().into()), format!("\u{feff}{}", clean.replace('\n', "\r\n")));
    assert_eq!(import(marked.encode_utf16().flat_map(u16::to_le_bytes).collect()), expected);
    assert_eq!(import(marked.encode_utf16().flat_map(u16::to_be_bytes).collect()), expected);
    assert_eq!(import(marked.into()), expected);
    assert_eq!(import(clean.replace('\n', "\r").into()), expected);
}
