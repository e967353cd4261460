//! The sources of `java.base`, and `javac` as the judge.

use example_java::java;
use example_support::{Verdict, assert_none, compare, files_under, output, slips};
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

/// The file of a Debian package whose path ends so.
fn installed(package: &str, end: &str) -> String {
    let listing = output(Command::new("dpkg").args(["-L", package]), "");
    listing.lines().find(|path| path.ends_with(end)).unwrap_or_else(|| panic!("{package} has no {end}")).into()
}

static JAVA_BASE: LazyLock<Vec<(String, String)>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (jar, sources) = (installed("openjdk-17-jdk-headless", "bin/jar"), installed("openjdk-17-source", "src.zip"));
    output(Command::new(jar).args(["xf", &sources, "java.base/"]).current_dir(folder), "");
    let files = files_under(&folder.join("java.base"), "java");
    assert!(files.len() > 3000, "only {} files", files.len());
    files
});

pub fn javac() -> Command {
    let mut java = Command::new(installed("openjdk-17-jre-headless", "bin/java"));
    java.arg("tests/it/Judge.java");
    java
}

/// The kinds of difference that the README lists.
fn kind(_text: &str, verdict: &Verdict) -> Option<&'static str> {
    let (Verdict::Accepted(message) | Verdict::Refused(message) | Verdict::Unjudged(message)) = verdict;
    match message.as_str() {
        "compiler.err.invalid.meth.decl.ret.type.req" => Some("a constructor with another name than its class"),
        "compiler.err.repeated.modifier" => Some("a repeated modifier"),
        "modifier" => Some("a modifier on the wrong kind of declaration"),
        "constructor call" => Some("a call of a constructor that does not begin one"),
        "assignment" => Some("an assignment to what is no variable"),
        _ => None,
    }
}

#[test]
#[ignore = "needs Debian's openjdk-17-source and openjdk-17-jdk-headless"]
fn accepts_java_base() {
    println!("{} files", JAVA_BASE.len());
    let refusal =
        |(path, text): &(String, String)| Some(format!("{path}:{}", java::parse_compilation_unit(text).err()?));
    assert_none(JAVA_BASE.iter().filter_map(refusal));
}

#[test]
#[ignore = "needs Debian's openjdk-17-source and openjdk-17-jdk-headless"]
fn agrees_with_javac_on_slips() {
    let short = Vec::from_iter(JAVA_BASE.iter().filter(|(_, text)| text.len() < 20_000).cloned());
    let cases = slips(&short, |text| java::tokens(text).map(|token| token.unwrap().1.range()).collect(), 2000);
    let tally = compare(java::parse_compilation_unit, &mut javac(), &cases, kind);
    assert!(tally.accepted > 100 && tally.refused > 1500 && tally.differences.values().sum::<usize>() < 40);
    assert!(tally.one_error * 100 >= tally.refused * 95, "too many slips give several errors");
}
