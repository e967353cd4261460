//! The files of the npm packages in `tests/judge`, and `acorn` as the judge.

use crate::cases::{INVALID_MODULES, INVALID_SCRIPTS, VALID_MODULES, VALID_SCRIPTS};
use example_javascript::javascript::{self, Syntax};
use example_support::{Verdict, assert_none, compare, files_under, slips, verdicts};
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

/// One of the two ways to read a text.
struct Goal {
    name: &'static str,
    parse: fn(&str) -> Result<(), ll1::Errors>,
    tree: fn(&str) -> ll1::Tree<'_, Syntax>,
    tokens: fn(&str) -> Vec<Range<usize>>,
}

const SCRIPT: Goal = Goal {
    name: "script",
    parse: javascript::parse_script,
    tree: javascript::tree_script,
    tokens: |text| tokens(&javascript::tree_script(text)),
};

const MODULE: Goal = Goal {
    name: "module",
    parse: javascript::parse_module,
    tree: javascript::tree_module,
    tokens: |text| tokens(&javascript::tree_module(text)),
};

impl Goal {
    fn acorn(&self) -> Command {
        let mut node = Command::new("node");
        node.args(["tests/judge/judge.js", self.name]);
        node
    }

    /// Says how our tree of `text` differs from the `places` that the judge gave.
    fn difference(&self, text: &str, places: &str) -> Option<String> {
        let tree = (self.tree)(text);
        if let Some(error) = tree.errors().first() {
            return Some(error.to_string());
        }
        // The judge counts in UTF-16.
        let units = text.char_indices().flat_map(|(at, character)| std::iter::repeat_n(at, character.len_utf16()));
        let bytes = Vec::from_iter(units.chain([text.len()]));
        let places = Vec::from_iter(places.split_whitespace().map(|place| bytes[place.parse::<usize>().unwrap()]));
        let theirs = BTreeSet::from_iter(places.chunks(2).map(|pair| (pair[0], pair[1])));
        let spans = tree.root().descendants().filter(|node| is_compared(node.name())).map(|node| node.span().range());
        let ours = BTreeSet::from_iter(spans.map(|span| (span.start, span.end)));
        let place @ &(start, end) = ours.symmetric_difference(&theirs).next()?;
        let owner = if ours.contains(place) { "our" } else { "acorn's" };
        Some(format!("only {owner} tree has {start}..{end}: {:.100}", &text[start..end]))
    }
}

/// Statements, fields of classes, and the kinds of expression that the judge reports.
fn is_compared(kind: &str) -> bool {
    const OTHERS: &str = "Block FunctionBody FunctionDeclaration ClassDeclaration LexicalDeclaration ImportDeclaration \
        ExportDeclaration FieldDefinition Binary Conditional Unary AwaitExpression YieldExpression ArrowFunction New";
    kind.ends_with("Statement") || OTHERS.split(' ').any(|other| other == kind)
}

/// Only a parser knows where a regular expression or a template stands, so these come from the tree.
fn tokens(tree: &ll1::Tree<'_, Syntax>) -> Vec<Range<usize>> {
    tree.root().leaves().filter(|leaf| !leaf.is_trivia()).map(|leaf| leaf.span().range()).collect()
}

/// A file that acorn accepts.
struct File {
    path: String,
    text: String,
    places: String,
}

/// The scripts, and the modules among the other files.
static CORPUS: LazyLock<[(Goal, Vec<File>); 2]> = LazyLock::new(|| {
    let folder = Path::new("tests/judge/node_modules");
    let mut left = ["js", "cjs", "mjs"].map(|extension| files_under(folder, extension)).concat();
    let corpus = [SCRIPT, MODULE].map(|goal| {
        let verdicts = verdicts(&mut goal.acorn(), left.iter().map(|(_, text)| text.as_str()));
        let mut files = Vec::new();
        for ((path, text), verdict) in std::mem::take(&mut left).into_iter().zip(verdicts) {
            match verdict {
                Verdict::Accepted(places) => files.push(File { path, text, places }),
                _ => left.push((path, text)),
            }
        }
        (goal, files)
    });
    println!("{} scripts, {} modules, {} refused by acorn", corpus[0].1.len(), corpus[1].1.len(), left.len());
    corpus
});

/// The kinds of difference that the README lists, each with parts of acorn's messages.
const KINDS: &[(&str, &[&str])] = &[
    ("`yield` outside a generator", &["The keyword 'yield' is reserved"]),
    ("a target that cannot be assigned to", &["Assigning to rvalue", "Shorthand property assignments"]),
    ("a name declared twice", &["has already been declared", "Argument name clash", "Duplicate export"]),
    ("a name that is not declared", &["is not defined", "must be declared in an enclosing class"]),
    ("a jump with nowhere to go", &["Unsyntactic"]),
    ("`const` with no value", &["Missing initializer in const"]),
    ("`super` out of place", &["super() call outside", "'super' keyword outside"]),
    ("a word that strict code reserves", &["is reserved"]),
];

fn kind(_text: &str, verdict: &Verdict) -> Option<&'static str> {
    let Verdict::Refused(message) = verdict else { return None };
    KINDS.iter().find(|(_, parts)| parts.iter().any(|part| message.contains(part))).map(|(kind, _)| *kind)
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in tests/judge"]
fn acorn_confirms_the_cases() {
    for (goal, valid, invalid) in [(SCRIPT, VALID_SCRIPTS, INVALID_SCRIPTS), (MODULE, VALID_MODULES, INVALID_MODULES)] {
        let texts = [valid, invalid].concat();
        let verdicts = verdicts(&mut goal.acorn(), texts.iter().copied());
        assert_none(texts.iter().zip(verdicts).filter_map(|(text, verdict)| match verdict {
            Verdict::Accepted(places) => Some(format!("{text:?}: {}", goal.difference(text, &places)?)),
            _ => valid.contains(text).then(|| format!("{text:?}: {verdict:?}")),
        }));
    }
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in tests/judge"]
fn finds_the_statements_that_acorn_does() {
    let files = || CORPUS.iter().flat_map(|(goal, files)| files.iter().map(move |file| (goal, file)));
    let minified = files().filter(|(_, file)| file.path.contains(".min.")).count();
    println!("{minified} minified, {} bytes", files().map(|(_, file)| file.text.len()).sum::<usize>());
    assert!(files().count() >= 1000 && minified >= 10);
    assert_none(files().filter_map(|(goal, File { path, text, places })| {
        let refusal = (goal.parse)(text).err().map(|errors| errors[0].to_string());
        Some(format!("{path}: {}", refusal.or_else(|| goal.difference(text, places))?))
    }));
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in tests/judge"]
fn agrees_with_acorn_on_slips() {
    for (goal, files) in &*CORPUS {
        let short = files.iter().filter(|file| file.text.len() < 20_000);
        let short = Vec::from_iter(short.map(|file| (file.path.clone(), file.text.clone())));
        let tally = compare(goal.parse, &mut goal.acorn(), &slips(&short, goal.tokens, 1000), kind);
        assert!(tally.accepted > 50 && tally.refused > 700);
        assert!(tally.one_error * 100 >= tally.refused * 90, "too many slips give several errors");
    }
}
