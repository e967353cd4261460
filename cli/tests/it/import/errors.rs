//! Grammars that cannot be imported.

use super::said;
use crate::support::{Scratch, ll1};

/// Imports `G.g4` over an older result, which must stay.
fn refusal(files: &[(&str, &str)]) -> String {
    let scratch = Scratch::new();
    files.iter().for_each(|(name, text)| _ = scratch.file(name, text));
    let old = scratch.file("g.ll1", "old");
    let run = ll1(&["import", &scratch.path("G.g4"), "-o", &old]).exits(1);
    assert_eq!(std::fs::read_to_string(old).unwrap(), "old");
    run.stderr
}

#[test]
fn each_fault_is_shown_at_its_place() {
    let deep = format!("s : {}'a'{} ;", "(".repeat(5000), ")".repeat(5000));
    for (rules, expected) in [
        ("s : 'a' 'b'\nt : 'c' ;\nu : ( 'd' ;", "E0601 3:3, E0601 4:11"),
        ("s : 'a ;", "E0601 2:5"),
        ("s : t ;", "E0601 2:5"),
        ("s : A ; A : B ;", "E0601 2:13"),
        ("s : 'a' ; s : 'b' ;", "E0601 2:11"),
        ("s : '' ;", "E0601 2:5"),
        ("s : '\\uD800' ;", "E0603 2:5"),
        ("A : '\\q' | [z-a] | 'ab'..'c' | '\\u12' ;", "E0601 2:5, E0601 2:12, E0601 2:20, E0601 2:32"),
        ("A : ~'ab' ;", "E0601 2:6"),
        ("s : ~t ; t : 'a' ;", "E0601 2:6"),
        ("A : 'a' -> pushMode(M), jump, type ;", "E0601 2:12, E0601 2:25, E0601 2:31"),
        ("A : 'a' | 'b' -> skip ;", "E0601 2:18"),
        ("A : 'a' -> pushMode(M), pushMode(M) ; mode M; B : 'b' ;", "E0603 2:25"),
        ("A : [\\p{Klingon}] ;", "E0301 2:1"),
        ("s : t* ; t : 'a'? ;", "E0105 2:1"),
        ("s : t | 'a' ; t : s ;", "E0204 2:1"),
        (&deep, "E0603 2:68"),
    ] {
        let stderr = refusal(&[("G.g4", &format!("grammar G;\n{rules}"))]);
        assert_eq!(said(&stderr).join(", "), expected, "{rules:.80}\n{stderr:.2000}");
    }
}

#[test]
fn a_missing_file_is_named_where_it_is_asked_for() {
    for (text, place) in
        [("grammar G;\nimport Lost;", "2:8"), ("parser grammar G;\noptions { tokenVocab = Lost; }", "2:24")]
    {
        let stderr = refusal(&[("G.g4", text)]);
        assert!(said(&stderr) == [format!("E0602 {place}")] && stderr.contains("Lost.g4"), "{stderr}");
    }
}

#[test]
fn a_cycle_of_imports_is_shown() {
    let stderr = refusal(&[
        ("G.g4", "grammar G; import A;"),
        ("A.g4", "grammar A; import B;"),
        ("B.g4", "grammar B; import A;"),
    ]);
    assert!(said(&stderr) == ["E0602 1:19"] && stderr.contains("A.g4 → B.g4 → A.g4"), "{stderr}");
}

#[test]
fn the_grammar_is_not_overwritten_with_its_import() {
    let (scratch, text) = (Scratch::new(), "grammar G; s : 'a' ;");
    let path = scratch.file("G.g4", text);
    ll1(&["import", &path, "-o", &path]).exits(2);
    assert_eq!(std::fs::read_to_string(path).unwrap(), text);
}
