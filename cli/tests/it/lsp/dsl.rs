//! The server for the language that a grammar describes.

use super::client::{Client, position};
use crate::support::{Scratch, ll1};
use serde_json::{Value, json};

const D: &str = "script.do";
const GRAMMAR: &str = r#"skip r"\s+";
skip Comment = r"//[^\n]*";
token Name = r"[a-z]+";
token Count = r"[0-9]+";
token Quoted = r"'[^']*'";
pub script = statement*;
statement = "fun" name:Name "{" statement* "}" as Function | "say" value ";" | "@stop" ";";
value = Name | Count | Quoted | "nothing" | "(" value ")";
"#;

fn opened_with(grammar: &str, args: &[&str], text: &str) -> Client {
    let scratch = Scratch::new();
    let path = scratch.file("do.ll1", grammar);
    let mut client = Client::start(scratch, &[&["--grammar", &path], args].concat());
    client.open(D, text);
    client
}

fn opened(text: &str) -> Client {
    opened_with(GRAMMAR, &[], text)
}

/// Replaces the grammar in one step, so that the server never sees half of it.
fn save(client: &Client, grammar: &str) {
    std::fs::rename(client.scratch.file("new", grammar), client.scratch.path("do.ll1")).unwrap();
}

fn warning(client: &mut Client) -> String {
    client.wait_for(|message| message["method"] == "window/showMessage")["params"]["message"].as_str().unwrap().into()
}

#[test]
fn an_error_has_its_repair_as_a_quick_fix() {
    let text = "say '😀'; say (1);\r\nsay 2;";
    let mut client = opened(text);
    assert_eq!(client.diagnostics(D), [] as [Value; 0]);
    client.replace(D, &[(")", "")]);
    let found = client.diagnostics(D);
    assert_eq!((found.len(), &found[0]["range"]["start"]), (1, &json!({ "line": 0, "character": 16 })));
    assert_eq!(client.covered(D, &found[0]["relatedInformation"][0]["location"]["range"]), "(");

    let fixes = client.ask("codeAction", D, json!({ "range": found[0]["range"], "context": { "diagnostics": found } }));
    assert_eq!((&fixes[0]["title"], &fixes[0]["kind"]), (&json!("Insert `)`"), &json!("quickfix")));
    assert_eq!(client.edited(D, &fixes[0]["edit"]["changes"][client.uri(D)]), text);
    let elsewhere = client.cursor(D, "‸2");
    assert_eq!(client.ask("codeAction", D, json!({ "range": { "start": elsewhere, "end": elsewhere } })), json!([]));
    let others = json!({ "range": found[0]["range"], "context": { "only": ["refactor"] } });
    assert_eq!(client.ask("codeAction", D, others), json!([]));
}

#[test]
fn keywords_are_offered_where_they_fit() {
    let cases = [
        ("‸", "fun say @stop"),
        ("say ‸", "nothing"),
        ("say (1; fun f { say no‸", "nothing"),
        ("fun ‸", ""),
        ("say 1; // ‸", ""),
        ("say 'a ‸b';", ""),
    ];
    for (marked, expected) in cases {
        assert_eq!(opened(&marked.replace('‸', "")).completions(D, marked).join(" "), expected, "{marked}");
    }
    for (marked, label, expected) in
        [("say '😀'; sa‸", "say", "say '😀'; say"), ("say 1; @st‸", "@stop", "say 1; @stop")]
    {
        let mut client = opened(&marked.replace('‸', ""));
        let items = client.ask_at("completion", D, marked);
        let item = items.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap();
        assert_eq!(client.edited(D, &json!([item["textEdit"]])), expected);
    }
}

#[test]
fn highlighting_needs_no_annotations() {
    let colours = opened("fun go { say '😀\nb'; say 12; § say x } // c").colours(D).join(" ");
    let expected = "fun:keyword go:function {:operator say:keyword '😀:string b':string ;:operator say:keyword 12:number \
                    ;:operator say:keyword x:variable }:operator // c:comment";
    assert_eq!(colours, expected);
}

#[test]
fn nodes_and_comments_fold() {
    let mut client = opened("// a\n// b\nsay 1; // c\nfun f {\n  fun g {\n    say 2;\n  }\n}\n\nsay 3;\n");
    let expected = json!([
        { "startLine": 3, "endLine": 7 },
        { "startLine": 4, "endLine": 6 },
        { "startLine": 0, "endLine": 1, "kind": "comment" },
    ]);
    assert_eq!(client.ask("foldingRange", D, json!({})), expected);
}

#[test]
fn statements_fold_but_not_the_blocks_that_hold_them() {
    let outline = r#"skip r" +"; layout Newline Indent Dedent; token Name = r"[a-z]+";
        pub file = item*; item = Name Newline (Indent item+ Dedent)?;"#;
    let cases = [
        (
            include_str!("../../../../examples/lua/lua.ll1"),
            "-- c\nx = 1\nif x then\n  f()\n  g()\nend\ny = 2\n",
            json!([[2, 5]]),
        ),
        (outline, "x\nf\n  a\n  b\n    c\n\n\ny\n", json!([[1, 4], [3, 4]])),
        (
            include_str!("../../../../examples/json/json.ll1"),
            "\n{\n\"a\": [\n1,\n2\n],\n\"b\": 3\n}\n",
            json!([[1, 7], [2, 5]]),
        ),
    ];
    for (grammar, text, expected) in cases {
        let mut client = opened_with(grammar, &[], text);
        let folds = client.ask("foldingRange", D, json!({}));
        let lines = folds.as_array().unwrap().iter().map(|fold| json!([fold["startLine"], fold["endLine"]]));
        assert_eq!(lines.collect::<Value>(), expected, "{text}");
    }
}

#[test]
fn a_selection_grows_node_by_node() {
    let mut client = opened("say '😀'; fun f { say (abc); }");
    let found = client.ask("selectionRange", D, json!({ "positions": [client.cursor(D, "a‸bc")] }));
    let chain = std::iter::successors(Some(&found[0]), |selection| selection.get("parent"));
    let texts: Vec<_> = chain.map(|selection| client.covered(D, &selection["range"])).collect();
    assert_eq!(texts, ["abc", "(abc)", "say (abc);", "fun f { say (abc); }", &client.text(D)]);
}

#[test]
fn a_changed_grammar_is_reloaded_and_a_broken_one_is_not() {
    let mut client = opened("shout 1;");
    assert_eq!(client.diagnostics(D).len(), 1);
    save(&client, &GRAMMAR.replace("\"say\"", "\"shout\""));
    assert_eq!(client.diagnostics(D), [] as [Value; 0]);
    client.wait_for(|message| message["method"] == "workspace/semanticTokens/refresh");

    save(&client, "pub script = nowhere;");
    let told = warning(&mut client);
    assert!(told.contains("last good version") && told.contains("do.ll1:1:14"), "{told}");
    assert_eq!(client.completions(D, "‸shout"), ["fun", "shout", "@stop"]);
}

#[test]
fn a_grammar_that_starts_broken_can_be_mended() {
    let mut client = opened_with("pub script = (;", &[], "say;");
    assert!(warning(&mut client).contains("nothing is checked"));
    assert_eq!(client.diagnostics(D), [] as [Value; 0]);
    save(&client, GRAMMAR);
    assert_eq!(client.diagnostics(D).len(), 1);
    assert!(ll1(&["lsp", "--grammar", "absent.ll1"]).exits(2).stderr.contains("absent.ll1"));
}

#[test]
fn the_entry_point_can_be_chosen() {
    let grammar = GRAMMAR.replace("\nvalue =", "\npub value =");
    assert_eq!(opened_with(&grammar, &["--rule", "value"], "(1)").diagnostics(D), [] as [Value; 0]);
    assert!(warning(&mut opened_with(&grammar, &["--rule", "valeu"], "(1)")).contains("`valeu`"));
}

#[test]
fn every_request_is_answered_on_any_text() {
    let parts = ["fun ", "f", "{", "}", "say ", "(", ")", ";", "'", "😀", "\n", "\r", "//", "@st", "\u{feff}", "1"];
    let (mut random, mut client) = (fastrand::Rng::with_seed(4), opened(""));
    let deep = format!("say {}1", "(".repeat(20_000));
    for text in
        (0..150).map(|_| (0..random.usize(..16)).map(|_| parts[random.usize(..parts.len())]).collect()).chain([deep])
    {
        client.open(D, &text);
        let end = position(&text, text.len());
        let params = json!({ "position": end, "positions": [end], "range": { "start": position("", 0), "end": end } });
        for method in ["completion", "codeAction", "foldingRange", "selectionRange", "semanticTokens/full"] {
            assert_eq!(client.ask(method, D, params.clone()).get("code"), None, "{method} in {text:?}");
        }
    }
}
