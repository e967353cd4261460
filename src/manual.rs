//! The pages of the manual, so that their Rust examples run as doctests.
#![allow(rustdoc::invalid_codeblock_attributes, reason = "other tests read the blocks marked `ll1,error=…`")]

macro_rules! pages {
    ($($name:ident = $path:literal,)*) => {
        $(#[doc = include_str!($path)] mod $name {})*
    };
}

pages! {
    readme = "../README.md",
    changelog = "../CHANGELOG.md",
    generator_readme = "../generator/README.md",
    antlr = "../docs/antlr.md",
    api = "../docs/api.md",
    architecture = "../docs/architecture.md",
    automata = "../docs/automata.md",
    classroom = "../docs/classroom.md",
    command = "../docs/command.md",
    conflicts = "../docs/conflicts.md",
    diagnostics = "../docs/diagnostics.md",
    editors = "../docs/editors.md",
    errors = "../docs/errors.md",
    grammar = "../docs/grammar.md",
    limits = "../docs/limits.md",
    performance = "../docs/performance.md",
    recipes = "../docs/recipes.md",
    testing = "../docs/testing.md",
    tools = "../docs/tools.md",
    trees = "../docs/trees.md",
    tutorial = "../docs/tutorial.md",
}
