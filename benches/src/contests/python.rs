use crate::contest::{Contest, Runner, by_tree_sitter, runner};
use crate::slips::{Language, language};
use crate::stopwatch::time_visit;
use ruff_python_parser::{Mode, parse_module, parse_unchecked};
use std::sync::LazyLock;

ll1::include_grammar!("python");
ll1::include_grammar!("python_ast");

by_tree_sitter!(tree_sitter_python::LANGUAGE);

static LOADED: LazyLock<ll1_generator::Parser> = LazyLock::new(|| {
    ll1_generator::Parser::new(include_str!("../../../examples/python/python.ll1")).expect("a valid grammar")
});

pub const SLIPS: Language = language!("Python", "python", python::tree_file, str::to_owned);

pub fn all() -> Vec<Contest> {
    let (inputs, tree) = (&["python"], || runner!("Python tree", python::tree_file));
    vec![
        Contest::new(tree(), runner!("ruff", parse_module), inputs, |text| {
            (SLIPS.is_valid)(text) && parse_module(text).is_ok()
        }),
        Contest::new(runner!("Python values", python_ast::parse_file), runner!("ruff", parse_module), inputs, |text| {
            python_ast::parse_file(text).is_ok() && parse_module(text).is_ok()
        }),
        Contest {
            ours: runner!("Python tree, one slip", python::tree_file),
            theirs: runner!("ruff", |text| parse_unchecked(text, Mode::Module.into())),
            inputs,
            prepare: |files| {
                let count = files.len();
                SLIPS.spoil(files, count)
            },
            agree: |text| !(SLIPS.is_valid)(text) && parse_module(text).is_err(),
        },
        Contest::new(
            runner!("Python tree, interpreted", |text| LOADED.parse(text)),
            runner!("tree-sitter-python", by_tree_sitter),
            inputs,
            |text| {
                LOADED.parse(text).errors().is_empty()
                    && by_tree_sitter(text).is_some_and(|tree| !tree.root_node().has_error())
            },
        ),
        Contest::new(
            Runner { name: "Python walk", time: |texts| time_visit(texts, python::tree_file) },
            tree(),
            inputs,
            SLIPS.is_valid,
        ),
    ]
}
