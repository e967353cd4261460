//! Generates grammars that mix features for both back ends, and lists their functions for the tests.

use std::path::{Path, PathBuf};
use std::{fs, io};

use ll1_generator::{Backend, Builder};
use ll1_judges::mixed::{Case, Feature, Grammar};
use ll1_judges::seeds;

/// How many seeds to try, also of those in `LL1_SEEDS`.
const MOST_SEEDS: u8 = 100;

/// Random grammars have unused parts, guards that settle nothing or lose inputs, and tokens that run together.
const ALLOW: &str = "#[allow(W0101, W0102, W0103, W0201, W0202, W0203, W0204, W0502, W0503, W0507, W0508)]";

pub fn generate(folder: &Path) -> io::Result<()> {
    let seeds = seeds(MOST_SEEDS.into());
    let tried = seeds.start..seeds.end.min(seeds.start + u64::from(MOST_SEEDS));
    let (mut accepted, mut random) = (Vec::new(), Vec::new());
    for seed in tried.clone() {
        let (name, grammar) = (format!("mixed_{seed}"), Grammar::random_with_conditions(seed));
        if Builder::new().file(write(folder, &name, &grammar)?).try_build().is_ok() {
            accepted.push(seed);
            random.push((name, grammar));
        }
    }
    let mut source = format!("const TRIED: std::ops::Range<u64> = {tried:?};\n");
    source += &format!("const ACCEPTED: [u64; {}] = {accepted:?};\n", accepted.len());
    source += &list(folder, "RANDOM", random)?;
    let cases = Case::read_all(include_str!("../tests/data/mixed/cases.txt")).into_iter().enumerate();
    source += &list(folder, "CASES", cases.map(|(at, case)| (format!("mixed_case_{at}"), case.grammar)).collect())?;
    fs::write(folder.join("mixed.rs"), source)
}

fn write(folder: &Path, name: &str, grammar: &Grammar) -> io::Result<PathBuf> {
    let path = folder.join(format!("{name}.ll1"));
    let text = grammar.with_actions().replace("pub grammar", &format!("{ALLOW} pub grammar"));
    super::write_if_changed(&path, &text).and(Ok(path))
}

/// Generates the grammars. Gives source that includes them, and a constant with the two back ends of each.
fn list(folder: &Path, constant: &str, grammars: Vec<(String, Grammar)>) -> io::Result<String> {
    let (mut modules, mut entries) = (String::new(), String::new());
    for (name, grammar) in &grammars {
        let path = write(folder, name, grammar)?;
        // `tree_s` takes the header's parameters only if the grammar has a condition.
        let log = if grammar.features().contains(&Feature::Conditions) { ", &mut Log::default()" } else { "" };
        let backends = [("descent", Backend::Descent), ("table", Backend::Table)].map(|(suffix, backend)| {
            let module = format!("{name}_{suffix}");
            Builder::new().file_as(&path, &module).backend(backend).build();
            modules += &format!("include!(concat!(env!(\"OUT_DIR\"), \"/{module}.rs\"));\n");
            format!("compiled!({module}{log})")
        });
        entries += &format!("[{}],\n", backends.join(", "));
    }
    Ok(format!("{modules}const {constant}: [[Compiled; 2]; {}] = [\n{entries}];\n", grammars.len()))
}
