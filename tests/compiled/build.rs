//! Picks random grammars that the generator accepts, and generates each for both back ends.
//!
//! `LL1_SEEDS=1000..2000` picks from other seeds.

use std::path::PathBuf;
use std::{env, fs};

use ll1_generator::{Backend, Builder, Parser};
use ll1_judges::{Bnf, Grammar, Style, seeds};

const REWRITTEN: usize = 28;
const AS_WRITTEN: usize = 6;
const WITH_LEVELS: usize = 6;

/// Whether a grammar is accepted, and large enough to be worth compiling.
fn is_fit(grammar: &Grammar) -> bool {
    Bnf::new(grammar).productions().count() >= 7 && Parser::new(&grammar.print(Style::Plain)).is_ok()
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-env-changed=LL1_SEEDS");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let random = |is_ll1: bool| {
        let grammars = seeds(10_000).map(|seed| ("random", seed, Grammar::random(seed)));
        grammars.filter(move |(.., grammar)| Bnf::new(grammar).is_ll1() == is_ll1 && is_fit(grammar))
    };
    let with_levels = seeds(10_000).map(|seed| ("random_operators", seed, Grammar::random_operators(seed)));
    let picked =
        random(false).take(REWRITTEN).chain(random(true).take(AS_WRITTEN)).chain(with_levels.take(WITH_LEVELS));

    let (mut descent, mut table, mut tests) = (Builder::new(), Builder::new(), String::new());
    for (maker, seed, grammar) in picked {
        let name = format!("{maker}_{seed}");
        let path = folder.join(format!("{name}.ll1"));
        let text = format!("pub grammar g(log: &mut Log);\n{}", grammar.print(Style::Actions));
        // Cargo watches the file, so writing it anew each time would rerun this script for ever.
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text)?;
        }
        descent = descent.file_as(&path, format!("{name}_descent"));
        table = table.file_as(&path, format!("{name}_table"));
        tests += &format!("compare!({name}, {maker}({seed}), {name}_descent, {name}_table);\n");
    }
    descent.backend(Backend::Descent).build();
    table.backend(Backend::Table).build();
    fs::write(folder.join("tests.rs"), tests)
}
