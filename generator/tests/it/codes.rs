//! The manual lists exactly the diagnostic codes that the stages declare, in the words of their doc comments.

use std::fs;
use std::path::Path;

#[test]
fn the_manual_lists_every_code() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut declared = Vec::new();
    let crates = ["src", "decider/src", "reader/src"];
    let stages = crates.into_iter().flat_map(|folder| fs::read_dir(root.join(folder)).unwrap());
    for stage in
        stages.map(|stage| stage.unwrap().path()).chain(["lexer/src", "../cli/src/import"].map(|it| root.join(it)))
    {
        let Ok(source) = fs::read_to_string(stage.join("codes.rs")) else { continue };
        let mut meaning = Vec::new();
        for line in source.lines() {
            meaning.extend(line.strip_prefix("/// "));
            if let Some((_, code)) = line.split_once("= Code(\"") {
                declared.push(format!(
                    "| {} | {} |",
                    &code[..5],
                    std::mem::take(&mut meaning).join(" ").replace('|', "\\|")
                ));
            }
        }
    }
    let page = fs::read_to_string(root.join("../docs/diagnostics.md")).unwrap();
    let mut listed = Vec::from_iter(page.lines().filter(|line| line.starts_with("| ") && !line.starts_with("| Code")));
    declared.sort();
    listed.sort();
    assert_eq!(listed, declared);
}
