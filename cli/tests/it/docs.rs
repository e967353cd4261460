//! Runs the `console` blocks of the README and the manual, and checks their `ll1` blocks.
//!
//! With `LL1_BLESS=PAGE`, such as `LL1_BLESS=command.md`, that page is rewritten to show what the commands print.

use crate::support::{Scratch, files_in, ll1, root, run};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Block {
    /// What follows the opening fence.
    info: String,
    line: usize,
    /// That of the fence, as in a list item.
    indent: String,
    body: Range<usize>,
}

impl Block {
    fn text(&self, page: &str) -> String {
        page[self.body.clone()]
            .lines()
            .map(|line| format!("{}\n", line.strip_prefix(&self.indent).unwrap_or(line)))
            .collect()
    }
}

fn pages() -> Vec<PathBuf> {
    [root().join("README.md")].into_iter().chain(files_in("docs", "md")).collect()
}

fn blocks(page: &str) -> Vec<Block> {
    let (mut blocks, mut open, mut at) = (Vec::new(), None::<(usize, Block)>, 0);
    for (index, line) in page.split_inclusive('\n').enumerate() {
        let info = line.trim().trim_start_matches('`');
        let fence = line.trim().len() - info.len();
        if let Some((_, block)) = open.take_if(|(opener, _)| fence >= *opener && info.is_empty()) {
            blocks.push(Block { body: block.body.start..at, ..block });
        } else if open.is_none() && fence >= 3 {
            let (indent, start) = (line[..line.len() - line.trim_start().len()].into(), at + line.len());
            open = Some((fence, Block { info: info.into(), line: index + 1, indent, body: start..start }));
        }
        at += line.len();
    }
    assert!(open.is_none(), "a block is not closed");
    blocks
}

/// The commands of a session, each followed by what it prints now.
fn replay(session: &str) -> String {
    let folder = Path::new(env!("CARGO_BIN_EXE_ll1")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut transcript = String::new();
    for command in session.lines().filter_map(|line| line.strip_prefix("$ ")) {
        assert!(!command.starts_with("cargo "), "`{command}` belongs in an `sh` block: `console` blocks are run");
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("exec 2>&1; {command}")])
            .current_dir(root())
            .env("PATH", &path)
            .env_remove("COLUMNS");
        let printed = run(&mut shell, b"").stdout;
        transcript += format!("$ {command}\n{printed}").trim_end();
        transcript.push('\n');
    }
    transcript
}

/// Editors strip blanks from the ends of lines, and blank lines may stand between commands.
fn tidy(session: &str) -> String {
    session.lines().map(str::trim_end).collect::<Vec<_>>().join("\n").trim_end().replace("\n\n$ ", "\n$ ")
}

#[test]
fn console_blocks_show_what_the_commands_print() {
    let (mut sessions, mut wrong) = (0, Vec::new());
    for path in pages() {
        let mut page = std::fs::read_to_string(&path).unwrap();
        let bless = std::env::var_os("LL1_BLESS").is_some_and(|name| path.ends_with(name));
        for block in blocks(&page).into_iter().rev().filter(|block| block.info == "console") {
            sessions += 1;
            let shown = tidy(&block.text(&page));
            let printed = tidy(&replay(&shown));
            if shown != printed && bless {
                let lines = printed.lines().map(|line| format!("{}{line}", block.indent).trim_end().to_owned() + "\n");
                page.replace_range(block.body, &lines.collect::<String>());
                std::fs::write(&path, &page).unwrap();
            } else if shown != printed {
                wrong.push(format!(
                    "{}:{} shows\n{shown}\n\nbut the commands print\n{printed}\n",
                    path.display(),
                    block.line
                ));
            }
        }
    }
    assert!(sessions > 0);
    assert!(wrong.is_empty(), "{}\nLL1_BLESS=PAGE.md rewrites a page", wrong.join("\n"));
}

#[test]
fn grammar_blocks_check_as_marked() {
    let (scratch, mut grammars, mut wrong) = (Scratch::new(), 0, Vec::new());
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        for block in blocks(&page) {
            let mut marks = block.info.split(',').map(str::trim);
            if marks.next() != Some("ll1") {
                continue;
            }
            grammars += 1;
            let codes: Vec<_> = marks.map(|mark| mark.split_once('=').expect("a mark is `error=CODE`").1).collect();
            let file = scratch.file("example.ll1", block.text(&page));
            let answer = ll1(&["check", &file, "--format", "json"]);
            let found = answer.json()["diagnostics"].as_array().unwrap().clone();
            let status = i32::from(codes.iter().any(|code| code.starts_with('E')));
            if answer.status != status || !codes.iter().all(|code| found.iter().any(|one| one["code"] == *code)) {
                let said = ll1(&["check", &file]).stderr;
                wrong.push(format!("{}:{} is marked `{}`, but gives\n{said}", path.display(), block.line, block.info));
            }
        }
    }
    assert!(grammars > 0);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_piece_of_a_parser_in_the_manual_is_generated_so() {
    let page = std::fs::read_to_string(root().join("docs/api.md")).unwrap();
    let mut texts = blocks(&page).into_iter().map(|block| block.text(&page));
    let piece = texts.find(|text| text.contains("fn parse_retstat")).unwrap();
    let source = generated("lua");
    assert!(source.contains(&piece), "{source}");
}

#[test]
fn the_java_example_takes_no_more_source_than_the_manual_says() {
    assert!((500_000..=1_000_000).contains(&generated("java").len()));
}

fn generated(example: &str) -> String {
    let grammar = root().join(format!("examples/{example}/{example}.ll1"));
    let output = Command::new(env!("CARGO_BIN_EXE_ll1")).arg("generate").arg(grammar).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}
