//! Hooks, through the protocol. The command's tests cover a server with none, and `examples/script` one in a real editor.

use ll1::{Error, Span};
use ll1_lsp::{Completion, Document, Hover, Location, Server, Symbol, SymbolKind};
use serde_json::{Value, json};
use std::io::Cursor;

ll1::ll1_grammar! {
    grammar lists;
    skip r"\s+";
    skip Comment = r"#[^\r\n]*";
    token Name = r"\p{L}+";
    #[highlight(macro)]
    token Quoted = r#""[^"]*""#;
    pub list = "[" (Name | Quoted | "nil" | list)* "]";
}

const URI: &str = "file:///nowhere/a.list";
const OTHER: &str = "file:///nowhere/b.list";

fn server() -> Server<lists::Syntax> {
    Server::new(lists::tree_list, lists::complete_list)
}

fn at(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": at(line, start), "end": at(line, end) })
}

/// All that the server sends in a session with two documents. Request N has the id N, and is about the first.
fn session<K: ll1::Kinds>(server: Server<K>, text: &str, requests: &[(&str, Value)]) -> Vec<Value> {
    let abilities = json!({ "textDocument": {
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        "publishDiagnostics": { "relatedInformation": true },
        "rename": { "prepareSupport": true },
    } });
    let open = |uri, text| json!({ "method": "textDocument/didOpen", "params": { "textDocument": { "uri": uri, "version": 1, "text": text } } });
    let mut messages = vec![
        json!({ "id": "first", "method": "initialize", "params": { "capabilities": abilities } }),
        open(URI, text),
        open(OTHER, "[\n a]"),
    ];
    for (id, (method, params)) in requests.iter().enumerate() {
        messages.push(json!({ "id": id, "method": format!("textDocument/{method}"), "params": params }));
        messages[id + 3]["params"]["textDocument"] = json!({ "uri": URI });
    }
    messages.push(json!({ "id": "last", "method": "shutdown" }));
    let input =
        String::from_iter(messages.iter().map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.to_string().len())));
    let mut output = Vec::new();
    assert!(server.serve(Cursor::new(input), &mut output).unwrap());
    let body = |frame: &str| serde_json::from_str(frame.split_once("\r\n\r\n").unwrap().1).unwrap();
    String::from_utf8(output).unwrap().split("Content-Length: ").skip(1).map(body).collect()
}

/// The result of each request, or else its error's message.
fn answers<K: ll1::Kinds>(server: Server<K>, text: &str, requests: &[(&str, Value)]) -> Vec<Value> {
    let responses = session(server, text, requests).into_iter().filter(|message| message["id"].is_number());
    responses.map(|it| it.get("result").unwrap_or(&it["error"]["message"]).clone()).collect()
}

fn here(line: u32, character: u32) -> Value {
    json!({ "position": at(line, character) })
}

/// Each token with the text of the one at the cursor.
fn alike(document: &Document<'_, lists::Syntax>, offset: usize) -> Vec<Location> {
    let text = document.token_at(offset).map(|token| token.text());
    document.tree().root().leaves().filter(|it| Some(it.text()) == text).map(|it| it.span().into()).collect()
}

#[test]
fn only_features_with_hooks_are_offered() {
    let offered = |server| session(server, "[]", &[])[0]["result"]["capabilities"].take();
    let (bare, more) = (offered(server()), offered(server().references(alike).format(|_| None)));
    let added = more.as_object().unwrap().keys().filter(|key| bare.get(key).is_none());
    let added = std::collections::BTreeSet::from_iter(added.map(String::as_str));
    assert_eq!(
        Vec::from_iter(added),
        ["documentFormattingProvider", "documentHighlightProvider", "referencesProvider"]
    );
    assert_eq!(answers(server(), "[]", &[("hover", here(0, 0))]), ["unknown method textDocument/hover"]);
}

#[test]
fn a_panic_costs_one_request() {
    let server = server()
        .diagnostics(|_| panic!("no diagnostics"))
        .hover(|document, offset| Some(Hover::new(document.token_at(offset).expect("a token").span(), "fine")));
    let sent = session(server, "[a  b", &[("hover", here(0, 3)), ("hover", here(0, 1))]);
    let find = |key: &str, value: Value| sent.iter().find(|message| message[key] == value).unwrap();
    assert_eq!(
        find("id", json!(0))["error"],
        json!({ "code": -32603, "message": "textDocument/hover panicked: a token" })
    );
    assert_eq!(find("id", json!(1))["result"]["contents"]["value"], "fine");
    assert!(
        find("method", json!("window/showMessage"))["params"]["message"].as_str().unwrap().contains("no diagnostics")
    );
    assert_eq!(
        find("method", json!("textDocument/publishDiagnostics"))["params"]["diagnostics"].as_array().unwrap().len(),
        1
    );
}

#[test]
fn own_diagnostics_have_their_labels_and_any_span_will_do() {
    let warn = |_: &Document<'_, _>| {
        vec![Error::warning(1..5, "wide").with_label(3..999, "from inside").with_help("narrow it")]
    };
    let sent = session(server().diagnostics(warn), "[𝒜 b]", &[]);
    let found = &sent.iter().find(|message| message["params"]["uri"] == URI).unwrap()["params"]["diagnostics"][0];
    assert_eq!(
        [&found["severity"], &found["message"], &found["range"]],
        [&json!(2), &json!("wide\nhelp: narrow it"), &range(0, 1, 3)]
    );
    assert_eq!(found["relatedInformation"][0]["location"]["range"], range(0, 1, 6));
}

#[test]
fn mentions_may_lie_in_other_files() {
    let mentions = |document: &Document<'_, _>, offset| {
        let start = document.read("b.list").unwrap().find('a').unwrap();
        [alike(document, offset), vec![Location::in_file("b.list", Span::new(start, start + 1))]].concat()
    };
    let server = server()
        .definition(|document, offset| alike(document, offset).into_iter().next())
        .references(mentions)
        .rename(move |document, offset, _| Ok(mentions(document, offset)));
    let rename = |name| ("rename", json!({ "position": at(1, 2), "newName": name }));
    let uses = json!({ "position": at(1, 2), "context": { "includeDeclaration": false } });
    let requests = [
        ("definition", here(1, 2)),
        ("references", uses),
        ("prepareRename", here(1, 2)),
        rename("z"),
        rename("nil"),
        rename("y z"),
    ];
    let found = answers(server, "[𝒜 a\r\n a]", &requests);
    assert_eq!(found[0], json!({ "uri": URI, "range": range(0, 4, 5) }));
    assert_eq!(found[1], json!([{ "uri": URI, "range": range(1, 1, 2) }, { "uri": OTHER, "range": range(1, 1, 2) }]));
    assert_eq!(found[2], range(1, 1, 2));
    let edit = |range| json!({ "range": range, "newText": "z" });
    assert_eq!(
        found[3]["changes"],
        json!({ URI: [edit(range(0, 4, 5)), edit(range(1, 1, 2))], OTHER: [edit(range(1, 1, 2))] })
    );
    assert!(found[4..].iter().all(|refusal| refusal.as_str().unwrap().contains("would read differently")), "{found:?}");
}

#[test]
fn names_are_offered_only_where_one_may_stand() {
    let server = server().completions(|_, _| vec![Completion::new("abc", SymbolKind::Variable); 2]);
    let requests = [here(0, 0), here(0, 2), here(0, 5), here(0, 11), here(1, 0)].map(|params| ("completion", params));
    let labels = |items: &Value| {
        Vec::from_iter(items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap())).join(" ")
    };
    assert_eq!(
        Vec::from_iter(answers(server, "[a \"a\" #  a\n]", &requests).iter().map(labels)),
        ["", "nil abc", "", "", "nil abc"]
    );
}

#[test]
fn the_outline_nests_and_formatting_keeps_line_ends() {
    let symbols = |document: &Document<'_, _>| {
        let named = |node: ll1::NodeRef<'_, _>| {
            Some(Symbol::new(node.children().nth(1)?.span(), SymbolKind::Module, node.span()))
        };
        Vec::from_iter(document.tree().root().descendants().filter_map(named)).into_iter().rev().collect()
    };
    let server = || server().outline(symbols).format(|_| Some("[a\n[b [c]] [d]]\n".into()));
    let requests = [("documentSymbol", json!({})), ("formatting", json!({}))];
    let found = answers(server(), "\u{feff}[a\r\n[b [c]]  [d]]\r\n", &requests);
    let inner = &found[0][0]["children"];
    assert_eq!([&inner[0]["name"], &inner[0]["children"][0]["name"], &inner[1]["name"]], ["b", "c", "d"]);
    assert_eq!(found[1], json!([{ "range": { "start": at(1, 0), "end": at(2, 0) }, "newText": "[b [c]] [d]]\r\n" }]));
    assert_eq!(answers(server(), "[a", &requests)[1], Value::Null);
}

#[test]
fn a_generated_parser_and_a_loaded_grammar_give_the_same() {
    let grammar = r##"skip r"\s+"; skip Comment = r"#[^\r\n]*"; token Name = r"\p{L}+"; #[highlight(macro)] token Quoted = r#""[^"]*""#;
        pub list = "[" (Name | Quoted | "nil" | list)* "]";"##;
    let loaded = Server::from_parser(ll1_generator::Parser::new(grammar).unwrap(), Some("list")).unwrap();
    let requests = [("semanticTokens/full", json!({})), ("completion", here(0, 4)), ("foldingRange", json!({}))];
    let text = "[\"\" nil [a\n b] # c";
    assert_eq!(session(server(), text, &requests), session(loaded, text, &requests));
    // The second token has the twelfth type, which is `macro`.
    assert_eq!(answers(server(), text, &requests)[0]["data"][8], 11);
}
