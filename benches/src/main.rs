//! Times ll1's parsers beside their rivals, interleaved in one process, and prints ratios.
//!
//! Usage: `bench INPUT_FOLDER [ROUNDS] [PART_OF_A_NAME]`. `make_inputs.py` fills the folder.

mod contests;
mod stopwatch;

use contests::Contest;
use std::path::Path;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let folder = arguments.next().expect("usage: bench INPUT_FOLDER [ROUNDS] [PART_OF_A_NAME]");
    let rounds = arguments.next().map_or(101, |rounds| rounds.parse().expect("a number of rounds"));
    let only = arguments.next().unwrap_or_default();
    println!("| Ours | Beside | Input | Ours, MB/s | Theirs, MB/s | Ratio |\n|---|---|---|--:|--:|--:|");
    for Contest { ours, theirs, inputs, agree } in contests::all().iter().filter(|it| it.ours.name.contains(&only)) {
        for name in *inputs {
            let texts = read(&Path::new(&folder).join(name));
            assert!(texts.iter().all(|text| agree(text)), "{} and {} disagree on {name}", ours.name, theirs.name);
            let [our_speed, their_speed, ratio] = stopwatch::race([ours.time, theirs.time], &texts, rounds);
            println!("| {} | {} | {name} | {our_speed:.0} | {their_speed:.0} | {ratio:.2} |", ours.name, theirs.name);
        }
    }
}

/// A file, or every file of a folder.
fn read(path: &Path) -> Vec<String> {
    let mut paths = match path.read_dir() {
        Ok(entries) => entries.map(|entry| entry.expect("a readable folder").path()).collect(),
        Err(_) => vec![path.to_owned()],
    };
    paths.sort();
    assert!(!paths.is_empty(), "{} is empty", path.display());
    paths
        .iter()
        .map(|path| std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display())))
        .collect()
}
