//! A crate with a build script, built by cargo as its files change.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Project {
    root: PathBuf,
}

/// What cargo did.
struct Run {
    printed: String,
    log: String,
    script_ran: bool,
}

impl Project {
    fn new() -> Self {
        let project = Self { root: Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-script") };
        let _ = fs::remove_dir_all(project.root.join("src"));
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
        let (runtime, generator) = (checkout, checkout.join("generator"));
        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n\
             [dependencies]\nll1 = {{ path = {runtime:?}, default-features = false, features = ['macros'] }}\n\
             [build-dependencies]\nll1-generator = {{ path = {generator:?} }}\n"
        );
        project.write("Cargo.toml", &manifest);
        fs::copy(checkout.join("Cargo.lock"), project.root.join("Cargo.lock")).unwrap();
        project
    }

    fn write(&self, path: &str, text: &str) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn run(&self) -> Run {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--offline", "--verbose", "--color=never", "--target-dir=target"]);
        let output = cargo.current_dir(&self.root).env("RUST_BACKTRACE", "1").output().unwrap();
        let [printed, log] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let script_ran = log.lines().any(|line| line.contains("Running") && line.ends_with("build-script-build`"));
        Run { printed, log, script_ran }
    }

    #[track_caller]
    fn expect(&self, printed: &str, script_ran: bool) -> String {
        let run = self.run();
        assert_eq!((run.printed.trim(), run.script_ran), (printed, script_ran), "{}", run.log);
        run.log
    }
}

/// One project serves all three, since it has to compile the generator.
#[test]
fn a_crate_follows_its_grammars() {
    let project = Project::new();
    regenerates_exactly_when_it_must(&project);
    an_error_in_a_files_action_names_its_rule_and_line(&project);
    old_outputs_go(&project);
}

fn regenerates_exactly_when_it_must(project: &Project) {
    let script =
        |options: &str| format!("fn main() {{ ll1_generator::Builder::new().file(\"src/a.ll1\"){options}.build() }}");
    project.write("build.rs", &script(""));
    project.write("README.md", "One.");
    let grammar = "pub grammar nest; include \"parts/b.ll1\"; pub n -> u8 = \"(\" n \")\" | leaf;";
    project.write("src/a.ll1", grammar);
    project.write("src/parts/b.ll1", "leaf -> u8 = \"x\" { 1 };");
    project.write("src/by_macro.ll1", "include \"parts/c.ll1\"; pub m -> u8 = leaf;");
    project.write("src/parts/c.ll1", "leaf -> u8 = \"x\" { 5 };");
    let main = r#"
        ll1::include_grammar!("a");
        mod by_name { ll1::include_grammar!("nest"); }
        ll1::ll1_grammar!("src/by_macro.ll1");
        fn main() {
            let deep = "(".repeat(40) + "x" + &")".repeat(40);
            assert_eq!(by_name::nest::parse_n(&deep), nest::parse_n(&deep));
            println!("{:?} {}", nest::parse_n(&deep).ok(), by_macro::parse_m("x").unwrap());
        }"#;
    project.write("src/main.rs", main);
    let log = project.expect("Some(1) 5", true);
    assert!(!log.contains("src/main.rs:") && !log.contains("a.rs:"), "{log}");

    project.write("README.md", "Two.");
    assert!(project.expect("Some(1) 5", false).contains("Fresh user"));
    project.write("src/parts/b.ll1", "leaf -> u8 = \"x\" { 2 };");
    project.expect("Some(2) 5", true);
    project.write("src/parts/c.ll1", "leaf -> u8 = \"x\" { 6 };");
    project.expect("Some(2) 6", false);
    project.write("build.rs", &script(".max_depth(10)"));
    project.expect("None 6", true);

    project.write("src/parts/b.ll1", "leaf -> u8 = lief;");
    let log = project.expect("", true);
    assert!(log.contains("┌─ src/parts/b.ll1:1:14") && !log.contains("panicked"), "{log}");
    project.write("src/parts/b.ll1", "leaf -> u8 = \"x\" { 3 };");
    project.write("src/a.ll1", &format!("{grammar} spare = leaf;"));
    let log = project.expect("None 6", true);
    assert!(log.lines().any(|line| line.starts_with("warning: user@") && line.contains("`spare`")), "{log}");

    project.write("src/parts/c.ll1", "leaf -> u8 = lief;");
    let log = project.expect("", false);
    assert!(log.contains("┌─ src/parts/c.ll1:1:14") && log.contains("due to 1 previous error"), "{log}");
}

fn an_error_in_a_files_action_names_its_rule_and_line(project: &Project) {
    project.write("src/parts/c.ll1", "leaf -> u8\n = \"x\" { 1 }\n | t:\"y\" { t };");
    let log = project.expect("", false);
    assert!(log.contains("`__leaf_alternative_2_at_line_3_of_c_ll1`"), "{log}");

    let own_macro = "macro_rules! same { ($x:expr) => { $x } } same!(7)";
    project.write("src/parts/c.ll1", &format!("leaf -> u8 = \"x\" {{ {own_macro} }} | unused:\"y\" {{ 1 }};"));
    let log = project.expect("None 7", false);
    assert!(!log.contains("unused"), "{log}");
}

fn old_outputs_go(project: &Project) {
    let grammar = |name: &str, value: u8| format!("grammar {name}; pub n -> u8 = \"x\" {{ {value} }};");
    let include = |name: &str, module: &str| {
        let main = format!("fn main() {{ println!(\"{{}}\", {module}::parse_n(\"x\").unwrap()) }}");
        project.write("src/main.rs", &format!("ll1::include_grammar!({name:?}); {main}"));
    };
    let refused = |message: &str| {
        let run = project.run();
        assert!(run.printed.is_empty() && run.log.contains(message), "{}", run.log);
    };
    let at = |path: &str| project.root.join("src").join(path);
    let script = r#"fn main() {
        ll1_generator::build("src/first.ll1");
        ll1_generator::build("src/all");
        ll1_generator::Builder::new().folder("src/all").out_dir("src/out").build();
    }"#;
    project.write("build.rs", script);
    project.write("src/first.ll1", &grammar("first", 1));
    project.write("src/all/old.ll1", &grammar("header", 2));
    project.write("src/out/own.rs", "// Mine.");
    project.write("src/out/committed.rs", "// @generated by ll1 from `committed.ll1`.");
    include("a", "nest");
    refused("couldn't read");
    include("old", "header");
    project.expect("2", false);

    // The first call must not cost a later one its files, nor their times.
    let written = || fs::metadata(at("out/old.rs")).unwrap().modified().unwrap();
    let before = written();
    project.write("src/first.ll1", &grammar("first", 3));
    project.expect("2", true);
    assert_eq!(written(), before);

    fs::rename(at("all/old.ll1"), at("all/new.ll1")).unwrap();
    refused("couldn't read");
    include("header", "header");
    project.expect("2", false);
    project.write("src/first.ll1", &grammar("header", 1));
    refused("`header` is ambiguous");
    project.write("src/all/new.ll1", &grammar("other", 2));
    project.expect("1", true);
    let mut left = Vec::from_iter(fs::read_dir(at("out")).unwrap().map(|entry| entry.unwrap().file_name()));
    left.sort();
    assert_eq!(left, ["committed.rs", "new.rs", "other.rs", "own.rs"]);
}
