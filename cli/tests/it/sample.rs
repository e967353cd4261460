//! `ll1 sample`

use crate::support::{Run, Scratch, ll1, root};
use std::path::{Path, PathBuf};

fn sample(grammar: &str, args: &[&str]) -> Run {
    ll1(&[&["sample", grammar, "--format", "json"], args].concat())
}

fn texts(run: &Run) -> Vec<String> {
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Samples that cover every alternative, and that `ll1 parse` accepts.
#[track_caller]
fn covering(grammar: &str) -> Vec<String> {
    covering_all_but(grammar, 0)
}

#[track_caller]
fn covering_all_but(grammar: &str, missed: usize) -> Vec<String> {
    let run = sample(grammar, &[]).exits(0);
    let named = run.stderr.lines().skip_while(|line| !line.contains("these samples cover")).skip(1);
    assert!(named.count() <= missed, "{grammar}: {}", run.stderr);
    let (samples, scratch) = (texts(&run), Scratch::new());
    assert!(samples.len() >= 10);
    let files: Vec<_> =
        samples.iter().enumerate().map(|(index, text)| scratch.file(&index.to_string(), text)).collect();
    ll1(&Vec::from_iter(["parse", "--quiet", grammar].into_iter().chain(files.iter().map(String::as_str)))).exits(0);
    samples
}

fn of_text(text: &str, args: &[&str]) -> Run {
    sample(&Scratch::new().file("g.ll1", text), args)
}

fn grammars_under(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let found = paths
        .flat_map(|path| if path.is_dir() && !path.ends_with("target") { grammars_under(&path) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|extension| extension == "ll1")).collect()
}

#[test]
fn samples_of_every_example_parse() {
    let grammars = grammars_under(&root().join("examples"));
    assert!(grammars.len() >= 5);
    for grammar in &grammars {
        // Only luck satisfies a guard that looks into the next statement, as one does for `async` before a function.
        let looks_past = std::fs::read_to_string(grammar).unwrap().contains(r#"&("async" "function")"#);
        covering_all_but(grammar.to_str().unwrap(), if looks_past { 2 } else { 0 });
    }
}

#[test]
fn json_samples_are_json() {
    let samples = texts(&sample("examples/json/json.ll1", &["-n", "1000"]).exits(0));
    assert_eq!(samples.len(), 1000);
    for text in &samples {
        serde_json::from_str::<serde_json::Value>(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    }
    assert!(
        ["null", "true", "false", "{}", "[]", "\\u", "e-"]
            .iter()
            .all(|part| samples.iter().any(|text| text.contains(part)))
    );
}

#[test]
fn the_seed_decides() {
    let [first, again, other] =
        ["1", "1", "2"].map(|seed| sample("examples/lua/lua.ll1", &["--seed", seed, "-n", "5"]).stdout);
    assert_eq!(first, again);
    assert_ne!(first, other);
}

#[test]
fn sizes_are_bounded_and_reached() {
    let samples = texts(&of_text(r#"s = "(" s* ")" | "a";"#, &["--size", "25", "-n", "200"]).exits(0));
    assert!(matches!(samples.iter().map(String::len).max(), Some(20..=25)));
}

#[test]
fn every_lexer_feature_and_mark_reads_back() {
    let words = r#"skip " "; token Id = r"[a-z]+"; token Num = r"[0-9]+";"#;
    for (grammar, parts) in [
        (r#"#[soft] token By = "by"; s = "sort" Id "by" Id;"#, &["sort ", " by "][..]),
        (r#"#[soft] token Shift = ">>"; s = ty | Num (">>" Num)+; ty = Id ("<" ty ">")?;"#, &[">>", "<"]),
        (r#"layout Newline outside "(" ")"; s = (e Newline)+; e = Id | "(" e+ ")";"#, &[")\n"]),
        (r#"layout Newline after Id, ")"; s = (e (Newline | ";"))+; e = Id "!"? | "(" e ")";"#, &[")\n", "!;"]),
        (r#"layout Newline Indent Dedent; s = item+; item = Id Newline (Indent item+ Dedent)?;"#, &["\n        "]),
        (
            r#"#[until("]$1]")] token Long = r"\[(=*)\["; #[nested("-}")] token Nest = "{-"; s = (Long | Nest)+;"#,
            &["=]", "-}"],
        ),
        (r#"token Float = r"[0-9]+\.(?![.a-z])"; s = (Num ".." Num | Float Id?) ";";"#, &["..", ". "]),
        (r#"token Key = r"[A-Z]+(?=:)"; token Tag = r"@[a-z](?= )"; s = Key ":" Id | Tag;"#, &[":", "@"]),
        (r#"skip "\n"; token Head = r"^#+"; token Last = r"![a-z]$"; s = Id (Head | Last)+ Id;"#, &["\n#", "!"]),
        (r#"skip "\n"; skip r"^\*[^\n]*"; s = "*" Id | Id "*" Num;"#, &[" *"]),
        (r#"#[whole_word] token In = "IN"; s = In (Id | Num) | Num In;"#, &["IN "]),
        (r#"skip "\n"; #[until_line("$1")] token Here = r"<<([A-Z]+)\n"; s = Here+ Id;"#, &["<<"]),
        (r#"layout Newline; #[until_indented_line("$1")] token Here = r"<<([A-Z])\n"; s = (Here Newline)+;"#, &["<<"]),
        (r#"skip "\n"; s = (e (";" | @new_line))+; e = Id | "(" e ")" > e @touching "(" e ")";"#, &["\n", "("]),
        (r#"s = &(Id "=") Id "=" Num | !(Id ".") Id "!" | Id "." Id;"#, &["=", "!", "."]),
        (r#"s = "when" Id s #[greedy] ("other" s)? | Num;"#, &["other"]),
        (r#"e = Num | "(" e ")" > "-" e > #[left] e "--" e > #[nonassoc] e "<" e;"#, &["--", "<", "("]),
        (
            r#"#[push(Text)] token Open = "'"; #[pop] token End = "}";
            mode Text { #[pop] token Close = "'"; #[push(main)] token Code = "%{"; token Chars = r"[^'%]+"; }
            s = Id | Open (Chars | Code s End)* Close;"#,
            &["%{", "'"],
        ),
    ] {
        let samples = covering(&Scratch::new().file("g.ll1", format!("{words}\n{grammar}"))).concat();
        assert!(parts.iter().all(|part| samples.contains(part)), "{grammar}: {samples}");
    }
    assert!(covering("cli/tests/textbook/expression.txt").concat().contains('*'));
}

#[test]
fn what_no_input_reaches_is_named() {
    let run = of_text("token Id = r\"[a-z]+\";\ns = \"1\" | Id Id;", &[]).exits(0);
    assert!(run.stderr.contains("cover 1 of 2") && run.stderr.contains("g.ll1:2:11: Id Id"), "{}", run.stderr);
    assert!(of_text(r#"token Id = r"[a-z]+"; s = Id Id;"#, &[]).exits(1).stderr.contains("found no sample"));
}

#[test]
fn an_entry_point_can_be_chosen() {
    let grammar = r#"pub s = "a"; pub t = "b";"#;
    assert_eq!(texts(&of_text(grammar, &["--rule", "t", "-n", "2"]).exits(0)), ["b", "b"]);
    of_text(grammar, &["--rule", "u"]).exits(2);
}

#[test]
fn grammars_that_need_rust_or_explode_are_refused() {
    for grammar in [r#"s = if { true } "a" | "a" "b";"#, r#"#[scan(more)] token A = "a"; s = A;"#] {
        assert!(of_text(grammar, &[]).stderr.contains("Rust"), "{grammar}");
    }
    let doubling: String = (0..80).map(|index| format!("r{index} = r{0} r{0};", index + 1)).collect();
    assert!(of_text(&format!("{doubling} r80 = \"a\";"), &[]).exits(1).stderr.contains("E0208"));
}
