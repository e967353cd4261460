//! `ll1 highlight`. The judge is the parser: `vscode-textmate` must colour each of its tokens as the language server does.

use crate::support::{Scratch, files_in, ll1, root, run};
use example_support::{corpus, files_under, read};
use ll1_generator::Parser;
use ll1_model::grammar::Highlight;
use ll1_reader::syntax::{TokenKind, tokenize};
use serde_json::json;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

#[test]
fn an_attribute_overrides_the_guess() {
    let scratch = Scratch::new();
    let grammar = |how: &str| scratch.file("g.ll1", format!(r#"grammar g; {how} token Word = r"[a-z]+"; s = Word;"#));
    let scope =
        |how| ll1(&["highlight", &grammar(how)]).exits(0).json()["repository"]["mode-0"]["patterns"][0]["name"].take();
    assert_eq!(scope(""), "variable.other.g");
    assert_eq!(scope("#[highlight(string)]"), "string.quoted.g");
    let refused = ll1(&["highlight", &grammar("#[highlight(purple)]")]).exits(1).stderr;
    assert!(
        refused.contains("`purple` is no way to highlight") && refused.contains("`keyword`, `comment`"),
        "{refused}"
    );
}

#[test]
fn says_what_it_cannot_colour() {
    let scratch = Scratch::new();
    let scanned = scratch.file("a.ll1", r#"#[scan(end)] token Raw = "<"; s = Raw;"#);
    assert!(ll1(&["highlight", &scanned]).exits(0).stderr.contains("`Raw` is coloured only as far as its opener"));
    let external = scratch.file("b.ll1", "extern token Token { Word } s = Word;");
    assert!(ll1(&["highlight", &external]).exits(1).stderr.contains("a lexer in Rust"));
    let huge = scratch.file("c.ll1", r#"token Bits = r"[01]*1[01]{9}"; s = Bits;"#);
    assert!(ll1(&["highlight", &huge]).exits(0).stderr.contains("their pattern would be too long"));
}

/// For each text, the colour of each byte.
fn coloured(textmate: &str, texts: &[String]) -> Vec<Vec<Option<Highlight>>> {
    let mut node = Command::new("node");
    node.arg(root().join("cli/tests/web/colours.js")).arg(textmate);
    let scopes = [
        ("keyword.operator", Highlight::Operator),
        ("keyword", Highlight::Keyword),
        ("comment", Highlight::Comment),
        ("string.regexp", Highlight::Regexp),
        ("string", Highlight::String),
        ("constant.character", Highlight::String),
        ("constant.numeric", Highlight::Number),
        ("entity.name.function.preprocessor", Highlight::Macro),
        ("variable", Highlight::Variable),
    ];
    let bytes = |(length, scope): (usize, String)| {
        std::iter::repeat_n(scopes.iter().find(|known| scope.starts_with(known.0)).map(|known| known.1), length)
    };
    let runs = |line| serde_json::from_str::<Vec<_>>(line).unwrap().into_iter().flat_map(bytes).collect();
    run(&mut node, json!(texts).to_string().as_bytes()).exits(0).stdout.lines().map(runs).collect()
}

/// The colours that the visible characters of a range have, each once.
fn colours_in(text: &str, range: Range<usize>, colours: &[Option<Highlight>]) -> Vec<Option<Highlight>> {
    let mut found =
        Vec::from_iter(range.filter(|&at| !text.as_bytes()[at].is_ascii_whitespace()).map(|at| colours[at]));
    found.dedup();
    found
}

/// How many tokens of the valid texts are coloured wrongly, how many are names with the colour of a soft keyword, and
/// how many there are.
fn faults(grammar: &Path, texts: &[String]) -> [usize; 3] {
    let (scratch, parser) = (Scratch::new(), Parser::from_file(grammar).unwrap());
    ll1(&["highlight", grammar.to_str().unwrap(), "-o", &scratch.path("g.json")]).exits(0);
    let [mut wrong, mut soft, mut all] = [0; 3];
    for (text, found) in texts.iter().zip(coloured(&scratch.path("g.json"), texts)) {
        let tree = parser.parse(text);
        for (range, colour) in ll1_lsp::unstable::colours(&tree).into_iter().filter(|_| tree.errors().is_empty()) {
            let is_name =
                matches!(colour, Highlight::Function | Highlight::Type | Highlight::Parameter | Highlight::Variable);
            let wanted = if is_name { Highlight::Variable } else { colour };
            match colours_in(text, range.clone(), &found)[..] {
                [only] if only == Some(wanted) || only.is_none() && colour == Highlight::Plain => {}
                [Some(Highlight::Keyword)] if is_name => soft += 1,
                ref other => {
                    wrong += 1;
                    if wrong <= 5 {
                        println!(
                            "{:?} is {other:?} and not {wanted:?}, in {:?}",
                            &text[range.clone()],
                            text.get(range.start.saturating_sub(30)..range.end)
                        );
                    }
                }
            }
            all += 1;
        }
    }
    [wrong, soft, all]
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in cli/tests/web"]
fn each_feature_of_the_lexer_is_coloured_in_a_small_corpus() {
    for grammar in files_in("cli/tests/highlight", "ll1") {
        let text = read(grammar.with_extension("txt"));
        let [wrong, soft, all] = faults(&grammar, &[text.replace('\n', "\r\n"), text]);
        assert!(wrong + soft == 0 && all >= 10, "{grammar:?}: {wrong} and {soft} of {all}");
    }
}

/// Every so many of some texts, up to about a megabyte. An editor gives up on very long lines.
fn some_of(texts: Vec<String>) -> Vec<String> {
    let texts = Vec::from_iter(
        texts.into_iter().filter(|text| text.len() < 300_000 && text.lines().all(|line| line.len() < 20_000)),
    );
    let stride = texts.iter().map(String::len).sum::<usize>() / 1_000_000 + 1;
    texts.into_iter().step_by(stride).collect()
}

#[test]
#[ignore = "needs Node.js, `npm ci` in cli/tests/web, and the corpora of the examples"]
fn the_corpus_of_each_example_is_coloured() {
    let under =
        |folder: &Path, extension| Vec::from_iter(files_under(folder, extension).into_iter().map(|file| file.1));
    let (shared, scratch) =
        (|name, prefix, extension| corpus(name, prefix, extension).iter().map(read).collect(), Scratch::new());
    let packages = root().join("examples/javascript/tests/judge/node_modules");
    let mut jar = Command::new("jar");
    jar.args(["xf", "/usr/lib/jvm/openjdk-17/lib/src.zip", "java.base/java/util/"]).current_dir(scratch.path(""));
    run(&mut jar, b"").exits(0);
    // With each, how many tokens of a million may be wrong.
    let languages = [
        ("json", under(&packages, "json"), 0),
        ("graphql", shared("graphql", "ok", "graphql"), 0),
        ("toml", shared("toml", "valid__", "toml"), 10_000),
        ("lua", under(Path::new("/usr/share/lua/5.1"), "lua"), 0),
        ("python", under(Path::new("/usr/lib/python3.11"), "py"), 0),
        ("java", under(Path::new(&scratch.path("java.base")), "java"), 0),
        ("javascript", under(&packages, "js"), 500),
        ("sql", vec![read(root().join("examples/sql/sample.sql"))], 0),
        ("script", vec![read(root().join("examples/script/sample.script"))], 0),
        ("template", vec![read(root().join("examples/template/sample.txt"))], 0),
    ];
    example_support::assert_none(languages.into_iter().filter_map(|(name, texts, allowed)| {
        let [wrong, soft, all] = faults(&root().join(format!("examples/{name}/{name}.ll1")), &some_of(texts));
        println!("| {name} | {all} | {wrong} | {soft} |");
        (all < 10 || wrong * 1_000_000 > allowed * all).then(|| format!("{name}: {wrong} of {all} tokens are wrong"))
    }));
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in cli/tests/web"]
fn the_corpus_of_our_own_grammars_is_coloured() {
    let folders = ["examples", "docs", "tests/upgrade", "cli/tests/highlight"];
    let (names, texts): (Vec<_>, Vec<_>) = folders.iter().flat_map(|it| files_under(&root().join(it), "ll1")).unzip();
    let all = coloured(root().join("editors/vscode/ll1.tmLanguage.json").to_str().unwrap(), &texts);
    for ((name, text), colours) in names.iter().zip(&texts).zip(all) {
        for token in tokenize(text) {
            let found = colours_in(text, token.range(), &colours);
            let is_quoted = |colour: &_| matches!(colour, Some(Highlight::String | Highlight::Regexp));
            let is_right = match token.kind {
                TokenKind::Comment | TokenKind::Doc { .. } => found == [Some(Highlight::Comment)],
                TokenKind::String | TokenKind::RawString | TokenKind::OtherLiteral => found.iter().all(is_quoted),
                _ if ["token", "skip"].contains(&&text[token.range()]) => found == [Some(Highlight::Keyword)],
                _ => !found.iter().any(|colour| is_quoted(colour) || *colour == Some(Highlight::Comment)),
            };
            assert!(is_right, "{name}: {:?} at {} is {found:?}", &text[token.range()], token.start);
        }
    }
}
