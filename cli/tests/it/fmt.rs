//! `ll1 fmt`. Each `tests/fmt/NAME.in` is formatted to `NAME.out`.

use crate::support::{Scratch, command, files_in, ll1, ll1_with, root, run};
use ll1_reader::syntax::{TokenKind, tokenize};
use std::fs;
use std::path::PathBuf;

fn formatted(text: &str) -> String {
    ll1_with(&["fmt", "-"], text).exits(0).stdout
}

fn cases() -> impl Iterator<Item = (String, String)> {
    let read = |path: PathBuf| fs::read_to_string(path).unwrap();
    files_in("cli/tests/fmt", "in").into_iter().map(move |path| (read(path.clone()), read(path.with_extension("out"))))
}

#[test]
fn files_get_their_layout_and_keep_it() {
    for (input, expected) in cases() {
        assert_eq!(formatted(&input), expected);
        assert_eq!(formatted(&expected), expected);
        assert_eq!(formatted(&input.replace('\n', "\r\n")), expected.replace('\n', "\r\n"));
    }
}

/// The comments, and apart from them the tokens, without any `|` that follows `=`.
fn contents(text: &str) -> (Vec<&str>, Vec<&str>) {
    let (mut comments, mut words) = (Vec::new(), Vec::new());
    for token in tokenize(text) {
        match &text[token.range()] {
            comment if matches!(token.kind, TokenKind::Comment | TokenKind::Doc { .. }) => comments.push(comment),
            "|" if words.last() == Some(&"=") => {}
            word => words.push(word),
        }
    }
    (comments, words)
}

#[test]
fn comments_and_line_ends_anywhere_are_kept_and_stable() {
    let noise =
        [" ", "\n", "\n\n\n", "\n\t  ", " // c\n", "\n// c\n\n", " /* c */", "\n/* c */ ", " /* c\n d */", " /// c\n"];
    let (mut random, scratch, mut files) = (fastrand::Rng::with_seed(8), Scratch::new(), Vec::new());
    for (input, _) in cases() {
        // A comment inside this one is a syntax error.
        let input = input.replace("#[doc = \" Spelled out.\"]", "");
        for _ in 0..150 {
            let (mut text, rarity) = (input.clone(), random.usize(2..30));
            for token in tokenize(&input).into_iter().rev() {
                while random.usize(..rarity) == 0 {
                    text.insert_str(token.start, noise[random.usize(..noise.len())]);
                }
            }
            files.push((scratch.file(&format!("{}.ll1", files.len()), &text), text));
        }
    }
    let args: Vec<_> = ["fmt"].into_iter().chain(files.iter().map(|file| file.0.as_str())).collect();
    let pass = || {
        ll1(&args).exits(0);
        files.iter().map(|file| fs::read_to_string(&file.0).unwrap()).collect::<Vec<_>>()
    };
    for ((once, twice), (_, input)) in pass().iter().zip(pass()).zip(&files) {
        assert_eq!(contents(once), contents(input));
        assert_eq!(*once, twice, "from:\n{input}");
    }
}

#[test]
fn check_lists_files_and_changes_none() {
    let scratch = Scratch::new();
    let (good, bad) = (scratch.file("good.ll1", "a = \"x\";\n"), scratch.file("bad.ll1", "a = b;\nb=\"x\";\n"));
    assert_eq!(ll1(&["fmt", "--check", &good]).exits(0).stdout, "");
    assert_eq!(ll1(&["fmt", "--check", &bad, &good]).exits(1).stdout, format!("{bad}:2: not formatted\n"));
    assert_eq!(fs::read_to_string(bad).unwrap(), "a = b;\nb=\"x\";\n");
}

#[test]
fn a_broken_file_is_left_alone_and_the_rest_are_done() {
    let scratch = Scratch::new();
    let (broken, classroom) = (scratch.file("broken.ll1", "a=(b;"), scratch.file("notes.txt", "a=b;"));
    let fine = scratch.file("fine.ll1", "a=b;");
    assert!(ll1(&["fmt", &broken]).exits(1).stderr.contains("never closed"));
    let run = ll1(&["fmt", &scratch.path("absent.ll1"), &broken, &classroom, &fine]).exits(2);
    assert!(run.stderr.contains("absent.ll1") && run.stderr.contains("not a `.ll1` file"), "{}", run.stderr);
    let texts = [broken, classroom, fine].map(|path| fs::read_to_string(path).unwrap());
    assert_eq!(texts, ["a=(b;", "a=b;", "a = b;\n"]);
}

#[test]
fn a_file_keeps_its_encoding() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let scratch = Scratch::new();
        let path = scratch.file("a.ll1", encode("\u{feff}a=\"é\";\r\n"));
        ll1(&["fmt", &path]).exits(0);
        assert_eq!(fs::read(&path).unwrap(), encode("\u{feff}a = \"é\";\r\n"));
        ll1(&["fmt", "--check", &path]).exits(0);
    }
}

/// A test's grammar that must stay broken or ugly has another extension, or lies in a folder called `broken`.
#[test]
fn the_projects_own_grammars_are_formatted() {
    let (mut folders, mut grammars) = (vec![root().to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            let (name, path) = (entry.file_name(), entry.path());
            if path.extension().is_some_and(|extension| extension == "ll1") {
                grammars.push(path);
            } else if entry.file_type().unwrap().is_dir() && ![".git", "target", "broken"].iter().any(|it| name == *it)
            {
                folders.push(path);
            }
        }
    }
    assert!(grammars.contains(&root().join("examples/lua/lua.ll1")));
    let check = run(command().args(["fmt", "--check"]).args(grammars), b"");
    assert!(check.status == 0, "run `cargo run -p ll1-cli -- fmt FILE` on these:\n{}{}", check.stdout, check.stderr);
}
