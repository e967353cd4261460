//! Runs the interpreter as its users do.

mod derives;

use example_support::{printed, read, run};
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

/// What a command prints, or else its complaints.
fn outcome(command: &str, path: &str) -> Result<String, String> {
    let output = run(Command::new(PROGRAM).args([command, path]), "");
    let [printed, complaints] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() { Ok(printed) } else { Err(complaints) }
}

#[test]
fn checks_names_beside_syntax_errors() {
    assert_eq!(outcome("check", "sample.script"), Ok(String::new()));
    assert_eq!(outcome("check", "tests/broken.script"), Err(read("tests/broken.txt")));
}

#[test]
fn formats_and_keeps_comments() {
    for path in ["tests/untidy.script", "tests/tidy.script"] {
        assert_eq!(outcome("fmt", path), Ok(read("tests/tidy.script")));
    }
    assert!(outcome("fmt", "tests/broken.script").is_err());
}

#[test]
fn prints_the_tree_as_json() {
    let tree: serde_json::Value = serde_json::from_str(&outcome("json", "sample.script").unwrap()).unwrap();
    let wanted = serde_json::json!({ "value": "fibonacci", "span": { "start": 3, "end": 12 } });
    assert_eq!(tree["statements"][0]["Define"]["name"], wanted);
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_edits_a_script_through_the_server() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("neovim");
    std::fs::create_dir_all(&folder).unwrap();
    let script = folder.join("edited.script");
    std::fs::write(&script, "").unwrap();
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "--clean", "-n", "-c", "luafile tests/it/neovim.lua"]);
    neovim.env("SERVER", PROGRAM).env("SCRIPT", &script).env("XDG_CACHE_HOME", &folder).env("XDG_STATE_HOME", &folder);
    let output = run(&mut neovim, "");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let edited = "// Twice as much.\nfn double(n) {\n    return n + n;\n}\nlet sum = 1;\nprint \"é😀\", double(sum);\n";
    assert_eq!(read(script), edited);
}

#[test]
fn passes_its_cases() {
    ll1_test::assert_grammar("script.ll1", "tests/script.cases");
}
