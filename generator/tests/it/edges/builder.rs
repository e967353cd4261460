//! The build helper, on real files.

use ll1_generator::{Builder, GrammarErrors};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const GRAMMAR: &str = "pub a = \"é\";\n";

/// A fresh folder that holds these files.
fn folder(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("builder").join(name);
    let _ = fs::remove_dir_all(&folder);
    for (path, text) in files {
        fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
    folder
}

/// Builds all of `folder`, and gives the names of the files written.
fn build(folder: &Path) -> Result<Vec<String>, GrammarErrors> {
    Builder::new().folder(folder).out_dir(folder.join("out")).try_build()?;
    let names = fs::read_dir(folder.join("out")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names = Vec::from_iter(names.map(|name| name.into_string().unwrap()));
    names.sort();
    Ok(names)
}

#[test]
fn a_folder_gives_its_grammars_but_not_their_parts() {
    let files = [
        ("top.ll1", "include \"left/part.ll1\"; include \"right.ll1\"; pub a = b c;"),
        ("left/part.ll1", "include \"../shared.ll1\"; b = \"b\" d;"),
        ("right.ll1", "include \"left/../shared.ll1\"; c = \"c\" d;"),
        ("shared.ll1", "d = \"d\" a?\"!\";"),
        ("more/my-lang.ll1", GRAMMAR),
        (".#top.ll1", "not a grammar"),
        ("notes.txt", "nor this"),
    ];
    assert_eq!(build(&folder("parts", &files)).unwrap(), ["my-lang.rs", "my_lang.rs", "top.rs"]);
}

#[test]
fn an_output_that_is_up_to_date_is_left_alone() {
    let folder = folder("unchanged", &[("g.ll1", GRAMMAR)]);
    let (output, old) = (folder.join("out/g.rs"), SystemTime::UNIX_EPOCH);
    build(&folder).unwrap();
    fs::File::options().append(true).open(&output).unwrap().set_modified(old).unwrap();
    let utf16 = "\u{feff}pub a = \"é\";\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    fs::write(folder.join("g.ll1"), Vec::from_iter(utf16)).unwrap();
    build(&folder).unwrap();
    assert_eq!(fs::metadata(&output).unwrap().modified().unwrap(), old);
}

#[test]
fn one_grammar_never_overwrites_another() {
    let clash = folder("clash", &[("a/g.ll1", GRAMMAR), ("b/g.ll1", GRAMMAR)]);
    assert!(build(&clash).unwrap_err().to_string().contains("would both be `g`"));

    let named = folder("named", &[("a.ll1", "pub first = \"1\";"), ("b.ll1", "grammar a; pub second = \"2\";")]);
    assert_eq!(build(&named).unwrap(), ["a.rs", "b.rs"]);
    assert!(fs::read_to_string(named.join("out/a.rs")).unwrap().contains("from `a.ll1`"));
}

#[test]
fn a_header_may_differ_from_its_file_only_in_case() {
    let folder = folder("case", &[("Calc.ll1", "grammar calc; pub a = \"a\";")]);
    build(&folder).unwrap();
    for name in ["Calc.rs", "calc.rs"] {
        assert!(fs::read_to_string(folder.join("out").join(name)).unwrap().contains("mod calc {"));
    }
}

#[test]
fn a_name_in_two_headers_is_refused_and_the_files_stay_usable() {
    let text = "grammar same; pub a = \"a\";";
    let folder = folder("ambiguous", &[("a.ll1", text), ("b.ll1", text), ("c.ll1", text)]);
    let read = |name: &str| fs::read_to_string(folder.join("out").join(name)).unwrap();
    let add = |name: &str| Builder::new().file(folder.join(name)).out_dir(folder.join("out")).try_build().unwrap();
    add("a.ll1");
    add("./a.ll1");
    assert_eq!(read("same.rs"), read("a.rs"));
    for name in ["b.ll1", "c.ll1", "a.ll1"] {
        add(name);
        assert!(read("same.rs").contains("compile_error! { \"`same` is ambiguous: both `a.ll1` and `b.ll1`"));
    }
    assert!(read("b.rs").contains("from `b.ll1`"));
}

#[test]
fn a_users_own_files_are_never_replaced() {
    let (own, grammar) = ("fn mine() {}", "grammar lib; pub a = \"a\";");
    let folder = folder("own", &[("g.ll1", grammar), ("out/lib.rs", own), ("out/main.rs", own)]);
    assert_eq!(build(&folder).unwrap(), ["g.rs", "lib.rs", "main.rs"]);
    fs::rename(folder.join("g.ll1"), folder.join("main.ll1")).unwrap();
    assert!(build(&folder).unwrap_err().to_string().contains("will not replace it"));
    assert!(!folder.join("out/g.rs").exists());
    assert_eq!(["out/lib.rs", "out/main.rs"].map(|path| fs::read_to_string(folder.join(path)).unwrap()), [own; 2]);
}

#[test]
fn the_errors_of_all_files_are_reported_each_in_its_own() {
    let files = [
        ("a.ll1", "include \"part.txt\";\na = b;"),
        ("part.txt", "\n\nb = c;"),
        ("z.ll1", "include \"out\"; z = \"z\";"),
    ];
    let folder = folder("errors", &files);
    fs::create_dir(folder.join("out")).unwrap();
    fs::write(folder.join("latin.ll1"), b"a = \"\xe9\";").unwrap();
    let errors = build(&folder).unwrap_err();
    let [unknown, latin, not_a_file] = errors.diagnostics() else { panic!("{errors}") };
    assert!(unknown.file().unwrap().ends_with("part.txt") && unknown.line_column() == Some((3, 5)), "{unknown}");
    assert!(latin.message().contains("latin.ll1: it is not UTF-8: line 1") && latin.code().is_none(), "{latin}");
    assert!(not_a_file.to_string().contains("not a regular file"), "{not_a_file}");
}

#[test]
fn bad_options_are_errors() {
    let folder = folder("options", &[("g.ll1", GRAMMAR), ("empty/README", "")]);
    let (builder, path) = (Builder::new().out_dir(folder.join("out")), folder.join("g.ll1"));
    let fails = |builder: Builder, message: &str| {
        let errors = builder.try_build().unwrap_err().to_string();
        assert!(errors.contains(message), "{errors}");
    };
    fails(builder.clone(), "there is no grammar");
    fails(builder.clone().file(folder.join("missing.ll1")), "cannot read");
    fails(builder.clone().folder(folder.join("empty")), "holds no `.ll1` file");
    fails(builder.clone().file_as(&path, "../up"), "cannot be the name of a module");
    #[cfg(feature = "format")]
    fails(builder.clone().file(&path).runtime("a b"), "not valid Rust");
    fails(builder.file(&path).out_dir(&path), "cannot write");
}
