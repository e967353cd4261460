//! Runs the interpreter as its users do.

use example_support::{printed, run};
use std::process::Command;

const PROGRAM: &str = env!("CARGO_BIN_EXE_example-script");

/// What the REPL prints, prompts included, and its complaints.
fn session(input: &str) -> (String, String) {
    let output = run(&mut Command::new(PROGRAM), input);
    assert!(output.status.success());
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn runs_the_sample() {
    let expected = "1 is small\n5 is small\n21 is a multiple of three\n89 is neither\n";
    assert_eq!(printed(PROGRAM, "sample.script"), expected);
}

#[test]
fn the_repl_asks_for_more_until_the_input_is_whole() {
    let (output, complaints) = session("fn twice(x) {\nreturn x *\n2; }\nprint twice(4), \"a\nb\";\n");
    assert_eq!((output.as_str(), complaints.as_str()), ("> . . > . 8 a\nb\n> \n", ""));
}

#[test]
fn the_repl_goes_on_after_errors() {
    let (output, complaints) = session("let a = );\n1 < 2 < 3;\nb;\nfn f() { f(); } f();\nprint -2 * 3 + 1;\n");
    assert_eq!(output, "> > > > > -5\n> \n");
    for words in ["expected an expression", "1 < 2 < 3", "`b` is not defined", "too much recursion"] {
        assert!(complaints.contains(words), "{complaints}");
    }
}
