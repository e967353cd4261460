//! Times ll1's parsers beside their rivals, interleaved in one process, and prints ratios.
//!
//! Usage: `bench INPUT_FOLDER [ROUNDS] [PART_OF_A_NAME]`. `make_inputs.py` fills the folder.

mod contest;
mod contests;
mod slips;
mod stopwatch;

use contest::Contest;
use std::path::Path;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let folder = arguments.next().expect("usage: bench INPUT_FOLDER [ROUNDS] [PART_OF_A_NAME]");
    let rounds = arguments.next().map_or(31, |rounds| rounds.parse().expect("a number of rounds"));
    let (only, read) = (arguments.next().unwrap_or_default(), |name| read(&Path::new(&folder).join(name)));

    println!("| Ours | Beside | Input | Ours, MB/s | Theirs, MB/s | Ratio |\n|---|---|---|--:|--:|--:|");
    for Contest { ours, theirs, inputs, prepare, agree } in contests::all() {
        for name in inputs.iter().filter(|name| format!("{} | {} | {name}", ours.name, theirs.name).contains(&only)) {
            let texts = prepare(read(name));
            assert!(texts.iter().all(|text| agree(text)), "{} and {} disagree on {name}", ours.name, theirs.name);
            let [our_speed, their_speed, ratio] = stopwatch::race([(ours.time, &texts), (theirs.time, &texts)], rounds);
            println!("| {} | {} | {name} | {our_speed:.0} | {their_speed:.0} | {ratio:.2} |", ours.name, theirs.name);
        }
    }
    println!("\n| Slips in | Median | Worst |\n|---|--:|--:|");
    for language in contests::WITH_SLIPS.iter().filter(|it| format!("Slips in {}", it.name).contains(&only)) {
        let [median, worst] = language.ratios(&read(&language.input), rounds.min(9));
        println!("| {} | {median:.2} | {worst:.2} |", language.name);
    }
}

/// Every file of a folder.
fn read(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths = Vec::from_iter(entries.map(|entry| entry.expect("a readable folder").path()));
    paths.sort();
    assert!(!paths.is_empty(), "{} is empty", folder.display());
    paths
        .iter()
        .map(|path| std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display())))
        .collect()
}
