//! Who runs against whom, on what, and how to tell that both did the same work.

use crate::stopwatch::Timer;

pub struct Runner {
    pub name: &'static str,
    pub time: Timer,
}

pub struct Contest {
    pub ours: Runner,
    pub theirs: Runner,
    pub inputs: &'static [&'static str],
    /// Makes the texts to parse of an input's files.
    pub prepare: fn(Vec<String>) -> Vec<String>,
    pub agree: fn(&str) -> bool,
}

impl Contest {
    pub fn new(ours: Runner, theirs: Runner, inputs: &'static [&'static str], agree: fn(&str) -> bool) -> Self {
        Self { ours, theirs, inputs, prepare: |files| files, agree }
    }
}

macro_rules! runner {
    ($name:literal, $parse:expr) => {
        $crate::contest::Runner { name: $name, time: |texts| $crate::stopwatch::time(texts, $parse) }
    };
}
pub(crate) use runner;

/// One parser serves every file, as tree-sitter intends.
macro_rules! by_tree_sitter {
    ($language:expr) => {
        fn by_tree_sitter(text: &str) -> Option<tree_sitter::Tree> {
            thread_local! {
                static PARSER: std::cell::RefCell<tree_sitter::Parser> = {
                    let mut parser = tree_sitter::Parser::new();
                    parser.set_language(&$language.into()).expect("versions that fit");
                    parser.into()
                };
            }
            PARSER.with_borrow_mut(|parser| parser.parse(text, None))
        }
    };
}
pub(crate) use by_tree_sitter;
