//! Both back ends, their trees and the interpreter must agree with each other and with an Earley parser.
//! The build script writes a `compare!` for each grammar.
#![allow(unused_variables, reason = "the actions do not use the labels inside groups, some of which are bound")]

mod extras;

use fastrand::Rng;
use ll1::{Error, Errors, Kinds, Tree};
use ll1_generator::Parser;
use ll1_judges::{Grammar, Judge, Log, Value, check_lossless, noise};

macro_rules! compare {
    ($name:ident, $maker:ident($seed:literal), $is_ordered:literal, $text:literal, $descent:ident, $table:ident) => {
        include!(concat!(env!("OUT_DIR"), "/", stringify!($descent), ".rs"));
        include!(concat!(env!("OUT_DIR"), "/", stringify!($table), ".rs"));

        #[test]
        fn $name() {
            compare(&Grammar::$maker($seed), $is_ordered, $text, [run!($descent), run!($table)]);
        }
    };
    ($name:ident, $maker:ident($seed:literal), $is_ordered:literal, $text:literal, $views:ident, $descent:ident, $table:ident) => {
        compare!($name, $maker($seed), $is_ordered, $text, $descent, $table);

        mod $name {
            use super::*;

            #[test]
            fn with_extras() {
                println!("{}", $text);
                for input in extras::inputs(&Grammar::$maker($seed), $is_ordered) {
                    extras::check_recovery(&input, $descent::parse_r0, [$descent::recover_r0, $table::recover_r0]);
                    extras::check_prefixes(&input, $descent::parse_r0, [$descent::prefix_r0, $table::prefix_r0]);
                    extras::check_views(&$descent::tree_r0(&input), $views);
                }
            }
        }
    };
}

macro_rules! compare_first_errors {
    ($name:ident, $maker:ident($seed:literal), $is_ordered:literal, $descent:ident, $table:ident) => {
        include!(concat!(env!("OUT_DIR"), "/", stringify!($descent), ".rs"));
        include!(concat!(env!("OUT_DIR"), "/", stringify!($table), ".rs"));

        #[test]
        fn $name() {
            extras::check_first_errors(&Grammar::$maker($seed), $is_ordered, [$descent::parse_r0, $table::parse_r0]);
        }
    };
}

macro_rules! run {
    ($module:ident) => {
        |input| {
            let mut log = Log::default();
            let result = $module::parse_r0(input, &mut log);
            Outcome { result, log, tree: Drawn::of(&$module::tree_r0(input)) }
        }
    };
}

/// The lexer as code must read what the lexer as tables reads, which the `regex` crate judges elsewhere.
macro_rules! compare_lexers {
    ($name:ident, $grammar:literal, $descent:ident, $table:ident) => {
        include!(concat!(env!("OUT_DIR"), "/", stringify!($descent), ".rs"));
        include!(concat!(env!("OUT_DIR"), "/", stringify!($table), ".rs"));

        #[test]
        fn $name() {
            let (interpreter, random) = (Parser::new($grammar).unwrap(), &mut Rng::with_seed(0));
            for round in 0..400 {
                // Repeats make the long runs that wide scanning needs.
                let parts =
                    (0..1 + round % 4).map(|_| ll1_judges::patterns::text(random, 0..4).repeat([1, 1, 9][round % 3]));
                let input = String::from_iter(parts);
                let input = if round % 5 == 0 { ll1_judges::patterns::lines(random) } else { input };
                let named = |(kind, span): ($descent::Token, _)| (kind.name(), span);
                let found = Vec::from_iter($descent::tokens(&input).map(|token| token.map(named)));
                let tree = interpreter.parse(&input);
                assert_eq!(Drawn::of(&$descent::tree_all(&input)), Drawn::of(&tree), "{} on {input:?}", $grammar);
                if tree.errors().is_empty() {
                    let leaves = tree.root().leaves().filter(|leaf| !leaf.is_trivia());
                    assert_eq!(found, Vec::from_iter(leaves.map(|leaf| Ok((leaf.name(), leaf.span())))));
                }
                let texts = found.into_iter().map(|token| Some(&input[token.ok()?.1.range()]));
                assert_eq!($descent::parse_all(&input).ok(), Option::from_iter(texts), "{} on {input:?}", $grammar);
                assert_eq!($descent::parse_all(&input), $table::parse_all(&input));
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/tests.rs"));

/// All that one back end makes of an input.
#[derive(Debug)]
struct Outcome {
    result: Result<Value, Errors>,
    log: Log,
    tree: Drawn,
}

impl Outcome {
    /// Values have a limit on their depth, which trees do not.
    fn is_too_deep(&self) -> bool {
        self.result.as_ref().is_err_and(|errors| errors[0].message().contains("`max_depth`"))
    }
}

/// A tree, whatever its types.
#[derive(Debug, PartialEq)]
struct Drawn {
    outline: String,
    errors: Vec<Error>,
}

impl Drawn {
    fn of<K: Kinds>(tree: &Tree<'_, K>) -> Self {
        check_lossless(tree).unwrap_or_else(|failure| panic!("on {:?}: {failure}", tree.text()));
        Self { outline: format!("{tree:#}"), errors: tree.errors().to_vec() }
    }
}

fn compare(grammar: &Grammar, is_ordered: bool, text: &str, backends: [fn(&str) -> Outcome; 2]) {
    println!("{text}");
    let interpreter = Parser::new(text).unwrap();
    let agreed = |input: &str| {
        let tree = interpreter.parse(input);
        let (drawn, [descent, table]) = (Drawn::of(&tree), backends.map(|run| run(input)));
        for (name, outcome) in [("descent", &descent), ("table", &table)] {
            assert_eq!(outcome.tree, drawn, "the tree of {name} on {input:?}");
            let errors = outcome.result.as_ref().err().map_or(&[][..], |errors| errors);
            if !outcome.is_too_deep() {
                assert_eq!(errors, tree.errors(), "the errors of {name} on {input:?}");
            }
        }
        if descent.is_too_deep() || table.is_too_deep() {
            assert!(input.len() > 300, "{input:?} cannot be too deep");
            return descent;
        }
        assert_eq!(descent.result, table.result, "on {input:?}");
        if descent.result.is_ok() {
            assert_eq!(descent.log, table.log, "on {input:?}");
        }
        descent
    };

    let judge = if is_ordered { Judge::ordered(grammar) } else { Judge::new(grammar) };
    let mut rng = Rng::with_seed(1);
    for input in judge.inputs(50, &mut rng) {
        let (verdict, Outcome { result, log, .. }) = (judge.verdict(&input), agreed(&input.text));
        let checked = judge.check_tree(&input, &verdict, &interpreter.parse(&input.text));
        let checked = checked.and(judge.check_run(&input, &verdict, result.as_ref().map_err(|errors| &**errors), log));
        checked.unwrap_or_else(|failure| panic!("on {:?}: {failure}", input.text));
    }
    for _ in 0..20 {
        agreed(&noise(&mut rng));
    }
    // Each finds its own way to an error far into the input: by the checkpoints of loops, or from a resume point.
    for input in judge.long_inputs(if is_ordered { 3 } else { 6 }, &mut rng) {
        agreed(&input.text);
    }
}
