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
