//! One grammar, run in all three ways, which must agree.

use ll1::{Error, Event, Kinds, Tree};
use ll1_generator::Parser;

pub struct Subject {
    pub interpreter: Parser,
    pub back_ends: [BackEnd; 2],
}

pub struct BackEnd {
    pub parse: fn(&str) -> Vec<Error>,
    pub tree: fn(&str) -> Drawn,
    pub complete: fn(&str) -> Vec<&'static str>,
}

/// A tree, whatever its types.
#[derive(Debug, PartialEq)]
pub struct Drawn {
    /// The names of its nodes and tokens, such as `s(Name pair(Name Name))`. A missing token is in angle brackets.
    pub outline: String,
    pub errors: Vec<Error>,
}

impl Drawn {
    pub fn of<K: Kinds>(tree: &Tree<'_, K>) -> Self {
        assert_eq!(String::from_iter(tree.root().leaves().map(|leaf| leaf.text())), tree.text());
        let parts = tree.root().walk().map(|event| match event {
            Event::Enter(node) => format!(" {}(", node.name()),
            Event::Leave(_) => ")".to_owned(),
            Event::Token(token) if token.is_trivia() => String::new(),
            Event::Token(token) if token.is_missing() => format!(" <{}>", token.name()),
            Event::Token(token) => format!(" {}", token.name()),
        });
        let outline = String::from_iter(parts).trim().replace("( ", "(").replace('"', "'");
        Self { outline, errors: tree.errors().to_vec() }
    }
}

impl Subject {
    #[track_caller]
    pub fn read(&self, input: &str) -> Drawn {
        let drawn = Drawn::of(&self.interpreter.parse(input));
        for back_end in &self.back_ends {
            assert_eq!((back_end.tree)(input), drawn, "on {input:?}");
            assert_eq!((back_end.parse)(input), drawn.errors, "on {input:?}");
        }
        drawn
    }

    #[track_caller]
    pub fn parses(&self, input: &str, outline: &str) {
        assert_eq!(self.read(input), Drawn { outline: outline.to_owned(), errors: Vec::new() }, "on {input:?}");
    }

    /// The input has one error, at its `•`. These tokens are expected there, and are its completions.
    #[track_caller]
    pub fn fails(&self, marked: &str, expected: &str) {
        let (before, after) = marked.split_once('•').unwrap();
        let Drawn { errors, .. } = self.read(&format!("{before}{after}"));
        let found = errors.iter().map(|error| (error.span().start(), listed(error.expected().iter().map(|it| &**it))));
        assert_eq!(Vec::from_iter(found), [(before.len(), expected.to_owned())], "on {marked:?}");
        assert_eq!(self.complete(before), expected, "on {marked:?}");
    }

    #[track_caller]
    pub fn complete(&self, input: &str) -> String {
        let names = listed(self.interpreter.complete(input, input.len()));
        for back_end in &self.back_ends {
            assert_eq!(listed((back_end.complete)(input)), names, "on {input:?}");
        }
        names
    }
}

fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = Vec::from_iter(names);
    names.sort_unstable();
    names.join(" ").replace('"', "'")
}
