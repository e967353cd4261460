//! `ll1 check --fix`

use crate::support::{Scratch, ll1, ll1_with};
use serde_json::{Value, json};

const BROKEN: &str = "include \"part.ll1\";\npub s = \"é😀\" t u;\n#[hidden]\n#[hidden]\n#[hidden]\nt = \"t\";\n";
const MENDED: &str = "include \"part.ll1\";\npub s = \"é😀\" t u;\n#[hidden]\nt = \"t\";\n";
const BROKEN_PART: &str = "#[hidden] #[hidden] u = \"u\";";
const MENDED_PART: &str = "#[hidden] u = \"u\";";

#[test]
fn json_has_the_edits_or_null() {
    let text = "s = t x; #[hidden] #[hidden] t = \"t\";";
    let answer = ll1_with(&["check", "-", "--notation", "ll1", "--format", "json"], text).exits(1).json();
    assert_eq!(answer["diagnostics"][0].get("fix"), Some(&Value::Null));
    assert_eq!(
        answer["diagnostics"][1]["fix"]["edits"],
        json!([{"file": "<stdin>", "start": 19, "end": 29, "text": ""}])
    );
    ll1_with(&["check", "-", "--notation", "ll1", "--fix"], text).exits(2);
}

#[test]
fn every_file_is_mended_and_keeps_its_form() {
    let encodings: [fn(String) -> Vec<u8>; 4] = [
        String::into_bytes,
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        for line_end in ["\n", "\r", "\r\n"] {
            let (scratch, saved) = (Scratch::new(), |text: &str| encode(text.replace('\n', line_end)));
            let (main, part) = (scratch.file("main.ll1", saved(BROKEN)), scratch.file("part.ll1", BROKEN_PART));
            assert!(ll1(&["check", &main]).exits(1).stdout.ends_with("3 errors; --fix mends 3\n"));
            assert_eq!(ll1(&["check", &main, "--fix"]).exits(0).stderr.matches("fixed: ").count(), 3);
            assert_eq!([&main, &part].map(|path| std::fs::read(path).unwrap()), [saved(MENDED), MENDED_PART.into()]);

            scratch.file("main.ll1", saved("s  =  \"é\" ;\n\n\nt = s;"));
            ll1(&["fmt", &main]).exits(0);
            assert_eq!(std::fs::read(&main).unwrap(), saved("s = \"é\";\n\nt = s;\n"));
        }
    }
}

#[test]
fn no_file_changes_if_one_cannot() {
    let scratch = Scratch::new();
    let (main, part) = (scratch.file("main.ll1", BROKEN), scratch.file("part.ll1", BROKEN_PART));
    let mut permissions = std::fs::metadata(&part).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&part, permissions).unwrap();
    assert!(ll1(&["check", &main, "--fix"]).exits(2).stderr.contains("part.ll1: permission denied"));
    assert_eq!(std::fs::read_to_string(main).unwrap(), BROKEN);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn conflicts_are_mended_in_included_files_too() {
    let scratch = Scratch::new();
    let part = scratch.file("part.ll1", "arg = \"1\" | sum;\r\nsum = \"1\"+ % \"+\";\r\n");
    let root = scratch.file("root.ll1", "include \"part.ll1\";\npub s = \"if\" s (\"else\" s)? | arg;\n");
    ll1(&["check", &root, "--fix"]).exits(0);
    assert!(std::fs::read_to_string(part).unwrap().starts_with("#[ordered]\r\narg = "));
    assert!(std::fs::read_to_string(root).unwrap().contains("s #[greedy] (\"else\" s)?"));
}
