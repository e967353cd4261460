//! Committed source: `ll1 generate`, and the test that agrees with it.

use crate::support::{Scratch, ll1};
use std::fs;

/// It has a line end in each kind of place whose text reaches the parser.
const GRAMMAR: &str = r#"/// Words,
/** in
    lines. */
pub grammar g;
include "tokens.ll1";

/// A list.
pub list -> String
    = "["
      words:Word* "]" {
        // Joined.
        words.join("one
            two") + r"three
four" + "five\
            six"
    };
"#;
const TOKENS: &str = "skip r\"\\s+\";\ntoken Word = r\"(?x)\n    [a-z]+\n\";\ntoken Odd = \"a\nb\";\n";

/// Writes the grammar and its parser, and gives their paths.
fn project(scratch: &Scratch) -> (String, String) {
    scratch.file("tokens.ll1", TOKENS);
    let (grammar, file) = (scratch.file("g.ll1", GRAMMAR), scratch.path("g.rs"));
    ll1(&["generate", &grammar, "-o", &file]).exits(0);
    (grammar, file)
}

fn failure(grammar: &str, file: &str) -> String {
    *std::panic::catch_unwind(|| ll1_test::assert_generated(grammar, file)).unwrap_err().downcast().unwrap()
}

#[test]
fn what_the_command_writes_is_fresh_with_any_line_ends() {
    let scratch = Scratch::new();
    let (grammar, file) = project(&scratch);
    ll1_test::assert_generated(&grammar, &file);
    for path in [&file, &grammar, &scratch.path("tokens.ll1")] {
        fs::write(path, fs::read_to_string(path).unwrap().replace('\n', "\r\n")).unwrap();
        ll1_test::assert_generated(&grammar, &file);
        ll1(&["generate", &grammar, "-o", &file, "--check"]).exits(0);
    }
}

#[test]
fn a_stale_file_fails_with_the_ways_to_write_it() {
    let scratch = Scratch::new();
    let (grammar, file) = project(&scratch);
    let before = fs::read(&file).unwrap();
    scratch.file("tokens.ll1", TOKENS.replace("a-z", "a-y"));
    let message = failure(&grammar, &file);
    for part in ["g.rs is out of date", "LL1_UPDATE=1", &format!("`ll1 generate {grammar} -o {file}`")] {
        assert!(message.contains(part), "{message}");
    }
    assert_eq!(fs::read(&file).unwrap(), before);
    ll1(&["generate", &grammar, "-o", &file, "--check"]).exits(1);
}

#[test]
fn other_failures_name_their_cause() {
    let scratch = Scratch::new();
    let (grammar, file) = project(&scratch);
    for (message, cause) in [
        (failure(&grammar, &scratch.path("none.rs")), "none.rs does not exist"),
        (failure(&scratch.path("none.ll1"), &file), "cannot read"),
        (failure(&grammar, &scratch.path("")), "cannot read"),
        (failure(&grammar, &scratch.file("own.rs", "fn main() {}")), "ll1 did not write"),
        (failure(&scratch.file("bad.ll1", "pub s = t;"), &file), "E0101"),
    ] {
        assert!(message.contains(cause), "{message}");
    }
}
