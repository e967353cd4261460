//! The life cycle and the error codes, which both servers must get right.

use super::client::Client;
use crate::support::Scratch;
use serde_json::{Value, json};

fn both(launch: fn(Scratch, &[&str]) -> Client) -> [Client; 2] {
    let scratch = Scratch::new();
    let grammar = scratch.file("g.ll1", "s = \"a\"*;");
    [launch(Scratch::new(), &["--stdio"]), launch(scratch, &["--grammar", &grammar])]
}

fn code(response: Value) -> i64 {
    response["error"]["code"].as_i64().unwrap()
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    for mut client in both(Client::spawn) {
        assert_eq!(code(client.request("shutdown", Value::Null)), -32002);
        let answer = client.request("initialize", json!({ "capabilities": {} }));
        assert_eq!(answer["result"]["capabilities"]["textDocumentSync"]["change"], 2);
        assert_eq!(code(client.request("initialize", json!({ "capabilities": {} }))), -32600);
        assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
        assert_eq!(code(client.request("textDocument/completion", json!({}))), -32600);
        client.notify("exit", Value::Null);
        assert_eq!(client.status(), 0);
    }
}

#[test]
fn ending_without_shutdown_is_a_failure() {
    for mut client in both(Client::start) {
        client.notify("exit", Value::Null);
        assert_eq!(client.status(), 1);
    }
    assert_eq!(both(Client::start).map(Client::status), [1, 1]);
}

#[test]
fn unknown_and_malformed_messages_do_not_stop_the_server() {
    for mut client in both(Client::start) {
        client.open("a.ll1", "a");
        client.notify("$/unknown", json!({}));
        client.notify("$/cancelRequest", json!({ "id": 1 }));
        assert_eq!(code(client.request("textDocument/unknown", json!({}))), -32601);
        assert_eq!(code(client.request("$/unknown", json!({}))), -32601);
        assert_eq!(code(client.request("textDocument/completion", json!([1]))), -32602);
        assert_eq!(client.ask("completion", "a.ll1", json!({ "position": "here" }))["code"], -32602);
        client.send("{\"jsonrpc\": ");
        assert_eq!(code(client.wait_for(|message| message.get("id") == Some(&Value::Null))), -32700);
        assert_eq!(client.ask("semanticTokens/full", "closed.ll1", json!({})), Value::Null);
        assert!(client.ask("completion", "a.ll1", json!({ "position": { "line": 9, "character": 9 } })).is_array());
    }
}

#[test]
fn a_change_may_replace_the_whole_text_and_closing_clears_diagnostics() {
    for mut client in both(Client::start) {
        let uri = "untitled:Untitled-1";
        let published =
            |client: &mut Client| client.wait_for(|message| message["params"]["uri"] == uri)["params"].take();
        client.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "version": 1, "text": "" } }));
        published(&mut client);
        let change = json!({ "textDocument": { "uri": uri, "version": 7 }, "contentChanges": [{ "text": "?" }] });
        client.notify("textDocument/didChange", change);
        let params = published(&mut client);
        assert_eq!((&params["version"], &params["diagnostics"][0]["severity"]), (&json!(7), &json!(1)));
        client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
        assert_eq!(published(&mut client)["diagnostics"], json!([]));
    }
}

#[test]
fn half_a_character_keeps_the_text_in_step() {
    let mut client = Client::start(Scratch::new(), &[]);
    client.open("a.ll1", "s = \"\" x;");
    let at = |character| json!({ "line": 0, "character": character });
    let change = json!({ "range": { "start": at(5), "end": at(5) }, "text": "HALF" });
    let params = json!({ "textDocument": { "uri": client.uri("a.ll1"), "version": 2 }, "contentChanges": [change] });
    client
        .send(&json!({ "method": "textDocument/didChange", "params": params }).to_string().replace("HALF", r"\ud83d"));
    let edits = client.ask("formatting", "a.ll1", json!({}));
    assert_eq!(edits[0]["newText"], "s = \"\u{fffd}\" x;\n");
    assert_eq!(client.wait_for(|it| it["params"]["version"] == 2)["params"]["diagnostics"][0]["range"]["start"], at(8));
}

#[test]
fn after_a_lost_change_the_user_is_told_and_nothing_is_answered() {
    for mut client in both(Client::start) {
        client.open("a.ll1", "a");
        let change = |client: &mut Client, change| {
            let params = json!({ "textDocument": { "uri": client.uri("a.ll1") }, "contentChanges": [change] });
            client.notify("textDocument/didChange", params);
            client.ask("semanticTokens/full", "a.ll1", json!({}))
        };
        assert_eq!(change(&mut client, json!({ "range": { "start": -1 }, "text": "b" }))["code"], -32803);
        let warning = client.wait_for(|message| message["method"] == "window/showMessage");
        assert!(warning["params"]["message"].as_str().unwrap().contains("a.ll1"));
        assert!(change(&mut client, json!({ "text": "a" }))["data"].is_array());
    }
}

#[test]
fn a_request_with_a_malformed_id_is_answered() {
    let mut client = Client::start(Scratch::new(), &[]);
    for id in [json!(1_u64 << 40), json!(1.5)] {
        client.send(&json!({ "jsonrpc": "2.0", "id": id, "method": "shutdown" }).to_string());
        assert_eq!(code(client.wait_for(|message| message["id"] == id)), -32600);
    }
}

#[test]
fn a_client_with_no_capabilities_gets_the_plainest_forms() {
    let [mut client, mut dsl] = both(Client::spawn);
    for client in [&mut client, &mut dsl] {
        let offered = client.request("initialize", json!({ "capabilities": {} }))["result"]["capabilities"].take();
        assert!(offered["codeActionProvider"] == false && !offered["renameProvider"].is_object(), "{offered}");
    }
    let name = "a b.ll1";
    client.open(name, "/// An `s`.\ns = A;\nmode M { token A = \"a\"; }\ns = A;");
    let twice = client.diagnostics(name).into_iter().find(|found| found["severity"] == 1).unwrap();
    assert!(twice.get("relatedInformation").is_none(), "{twice}");
    assert!(twice["message"].as_str().unwrap().contains("\na b.ll1:2: "), "{twice}");
    assert_eq!(
        client.ask_at("hover", name, "‸s =")["contents"],
        json!({ "kind": "plaintext", "value": "s = A;\n\nAn s." })
    );
    let symbols = client.ask("documentSymbol", name, json!({}));
    assert_eq!((&symbols[2]["name"], &symbols[2]["containerName"]), (&json!("A"), &json!("M")));
    assert_eq!(symbols[2]["location"]["uri"], client.uri(name));
    let items = client.ask_at("completion", name, "= ‸A");
    assert_eq!(items.as_array().unwrap().iter().find(|item| item["label"] == "A").unwrap()["kind"], 6);

    dsl.open("input", "a?a");
    let range = dsl.diagnostics("input")[0]["range"].clone();
    assert_eq!(dsl.ask("codeAction", "input", json!({ "range": range })), json!([]));
}
