//! Pipes that close early, and both streams in one pipe.

use crate::support::{Scratch, command, ll1};
use std::io::{Read, pipe};
use std::process::Stdio;

const SETTINGS: &str = "docs/grammars/settings.ll1";

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let scratch = Scratch::new();
    // More than a buffer holds.
    let (good, bad) = (scratch.file("good", "a = 1;".repeat(2000)), scratch.file("bad", "a = 1;".repeat(2000) + "?"));
    let broken = scratch.file("broken.ll1", String::from_iter((0..100).map(|n| format!("pub s{n}  = x{n};"))));
    for (args, status) in [
        (&["--help"][..], 0),
        (&["completions", "bash"], 0),
        (&["check", SETTINGS], 0),
        (&["generate", SETTINGS], 0),
        (&["doc", SETTINGS], 0),
        (&["sample", SETTINGS], 0),
        (&["sets", SETTINGS], 0),
        (&["table", "examples/lua/lua.ll1"], 0),
        (&["rewrite", SETTINGS], 0),
        (&["automaton", "a*"], 0),
        (&["complete", SETTINGS, &good], 0),
        (&["parse", SETTINGS, &good], 0),
        (&["parse", SETTINGS, &good, &bad], 1),
        (&["parse", SETTINGS, &bad, "--format", "json"], 1),
        (&["tokens", SETTINGS, &bad], 1),
        (&["tokens", SETTINGS, &bad, "--format", "json"], 1),
        (&["check", &broken, "--format", "json"], 1),
        (&["fmt", &broken, "--check"], 1),
        (&["check", "absent.ll1"], 2),
    ] {
        let (_, closed) = pipe().unwrap();
        let ended = command().args(args).stdout(closed.try_clone().unwrap()).stderr(closed).status().unwrap();
        assert_eq!(ended.code(), Some(status), "{args:?}");
    }
}

#[test]
fn in_one_pipe_results_end_before_their_errors_begin() {
    let scratch = Scratch::new();
    let (short, long) = (scratch.file("short", "a = ?"), scratch.file("long", "a = 1;".repeat(2000) + "?"));
    let (untidy, broken) = (scratch.file("untidy.ll1", "s  = \"a\";"), scratch.file("broken.ll1", "s = ("));
    for args in [
        &["parse", SETTINGS, &short][..],
        &["parse", SETTINGS, &long],
        &["parse", SETTINGS, &long, "--trivia"],
        &["parse", SETTINGS, &short, "--trace"],
        &["parse", SETTINGS, &long, "--format", "dot"],
        &["tokens", SETTINGS, &long],
        &["fmt", "--check", &untidy, &broken],
    ] {
        let (mut reader, writer) = pipe().unwrap();
        let mut child = command()
            .args(args)
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let mut together = String::new();
        reader.read_to_string(&mut together).unwrap();
        child.wait().unwrap();
        let apart = ll1(args).exits(1);
        assert!(apart.stdout.ends_with('\n') && apart.stderr.starts_with("error"), "{args:?}");
        assert!(together == apart.stdout + &apart.stderr, "{args:?}");
    }
}
