//! `#[allow(…)]`

use crate::support::{Scratch, ll1, root};

/// Each diagnostic, as its code and the text that it points at.
fn found(main: &str, part: &str) -> Vec<String> {
    let scratch = Scratch::new();
    scratch.file("part.ll1", part);
    let answer = ll1(&["check", &scratch.file("main.ll1", main), "--format", "json"]).json();
    let describe = |found: &serde_json::Value| {
        let text = std::fs::read_to_string(found["file"].as_str().unwrap()).unwrap();
        let [start, end] = ["start", "end"].map(|key| found[key].as_u64().unwrap() as usize);
        format!("{} {}", found["code"].as_str().unwrap(), &text[start..end])
    };
    answer["diagnostics"].as_array().unwrap().iter().map(describe).collect()
}

#[test]
fn it_silences_those_warnings_within_its_declaration() {
    for (grammar, left) in [
        (r#"pub s = "s"; #[allow(W0101)] t = "t"; u = "u";"#, &["W0101 u"][..]),
        (r#"pub s = "s"; #[allow(W0102)] t = "t";"#, &["W0101 t"]),
        (r#"pub s = "s"; #[allow(W0102)] token A = "a"; token B = "b";"#, &["W0102 B"]),
        (r#"pub s = "s"; mode M { #[allow(W0102)] token A = "a"; }"#, &["W0103 M"]),
        (r#"pub s = "s"; #[allow(W0102)] #[allow(W0301)] token A = r"[{P}]"; pattern P = r"p";"#, &[]),
        (r#"#[allow(W0201)] pub s = #[greedy] "s"?;"#, &[]),
        (r#"#[allow(W0101, /* too */ W0102,)] grammar g; pub s = "s"; t = "t"; token A = "a";"#, &[]),
    ] {
        assert_eq!(found(grammar, ""), left, "{grammar}");
    }
}

#[test]
fn only_the_outermost_header_reaches_other_files() {
    let (main, part) = (r#"include "part.ll1"; pub s = #[greedy] "s"? t;"#, r#"t = #[greedy] "t"?;"#);
    let header = "#[allow(W0201)] grammar g;";
    assert_eq!(found(main, part).len(), 2);
    assert_eq!(found(&format!("{header} {main}"), part), [""; 0]);
    assert_eq!(found(main, &format!("{header} {part}")), found(main, r#"t = "t";"#));
}

#[test]
fn anything_but_the_code_of_a_warning_is_an_error() {
    for (list, wrong) in [("E0101", "E0101"), ("W0101, W9999", "W9999"), ("unused", "unused"), ("W0101 W0102", "W0102")]
    {
        assert_eq!(found(&format!("#[allow({list})] s = \"s\";"), ""), [format!("E0103 {wrong}")]);
    }
    assert_eq!(found("#[allow] s = \"s\";", ""), ["E0103 #[allow]"]);
    assert_eq!(found("s = #[allow(W0201)] \"s\"?;", ""), ["E0103 #[allow(W0201)]"]);
}

#[test]
fn every_warning_of_the_manual_can_be_allowed() {
    let page = std::fs::read_to_string(root().join("docs/diagnostics.md")).unwrap();
    let codes = Vec::from_iter(
        page.lines()
            .take_while(|&line| line != "## Import")
            .filter(|line| line.starts_with("| W"))
            .map(|line| &line[2..7]),
    );
    let mut sorted = codes.clone();
    sorted.sort_unstable();
    assert_eq!(sorted, Vec::from_iter(ll1_model::base::Code::WARNINGS.iter().map(|code| code.0)));
    assert_eq!(found(&format!("#[allow({})] s = \"s\";", codes.join(", ")), ""), [""; 0]);
}

#[test]
fn the_formatter_spaces_its_codes() {
    let formatted = crate::support::ll1_with(&["fmt", "-"], "# [ allow ( W0101 ,W0102 ) ] s = \"s\";").exits(0).stdout;
    assert_eq!(formatted, "#[allow(W0101, W0102)]\ns = \"s\";\n");
}
