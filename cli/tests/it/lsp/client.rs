//! Just enough of an editor.

use crate::support::{Scratch, command};
use serde_json::{Value, json};
use std::collections::{BTreeMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only so that a broken server fails the test, and does not hang it.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub scratch: Scratch,
    pub capabilities: Value,
    child: Child,
    messages: Receiver<Value>,
    /// What the server sent unasked, while we waited for something else.
    unread: VecDeque<Value>,
    next_id: i32,
    /// The text of each open document, and its version.
    documents: BTreeMap<String, (String, i32)>,
}

impl Client {
    pub fn spawn(scratch: Scratch, args: &[&str]) -> Self {
        let mut child = command().arg("lsp").args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut stdout, (sender, messages)) = (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while stdout.read_line(&mut header).unwrap() > 0 && stdout.read_line(&mut header).unwrap() > 0 {
                let length = header.strip_prefix("Content-Length: ").and_then(|rest| rest.strip_suffix("\r\n\r\n"));
                let mut body = vec![0; length.unwrap().parse().unwrap()];
                stdout.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let (unread, documents) = Default::default();
        Self { scratch, capabilities: Value::Null, child, messages, unread, next_id: 0, documents }
    }

    pub fn start(scratch: Scratch, args: &[&str]) -> Self {
        let mut client = Self::spawn(scratch, args);
        let capabilities = json!({
            "workspace": { "semanticTokens": { "refreshSupport": true } },
            "textDocument": {
                "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
                "completion": { "completionItemKind": { "valueSet": Vec::from_iter(1..=25) } },
                "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
                "hover": { "contentFormat": ["markdown", "plaintext"] },
                "publishDiagnostics": { "relatedInformation": true },
                "rename": { "prepareSupport": true },
            },
        });
        let answer = client.request("initialize", json!({ "rootUri": client.uri(""), "capabilities": capabilities }));
        client.capabilities = answer["result"]["capabilities"].clone();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = std::fs::canonicalize(self.scratch.path("")).unwrap();
        format!("file://{}/{}", folder.display(), name.replace(' ', "%20"))
    }

    pub fn send(&mut self, body: &str) {
        write!(self.child.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.next_id += 1;
        let id = self.next_id;
        self.send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string());
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    /// Takes the first message that fits, whether it has come already or not.
    pub fn wait_for(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&fits) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) if fits(&message) => return message,
                Ok(message) => self.unread.push_back(message),
                Err(error) => panic!("{error}, after {:#?}", self.unread),
            }
        }
    }

    /// Closes the server's input, and gives its exit status.
    pub fn status(mut self) -> i32 {
        self.child.wait().unwrap().code().unwrap()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.documents.insert(name.into(), (text.into(), 1));
        let item = json!({ "uri": self.uri(name), "languageId": "any", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn close(&mut self, name: &str) {
        self.documents.remove(name);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Replaces the first match of each text in turn, in one incremental change.
    pub fn replace(&mut self, name: &str, replacements: &[(&str, &str)]) {
        let uri = self.uri(name);
        let (text, version) = self.documents.get_mut(name).unwrap();
        let mut changes = Vec::new();
        for (old, new) in replacements {
            let start = text.find(old).unwrap();
            let range = json!({ "start": position(text, start), "end": position(text, start + old.len()) });
            changes.push(json!({ "range": range, "text": new }));
            text.replace_range(start..start + old.len(), new);
        }
        *version += 1;
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn text(&self, name: &str) -> String {
        let on_disk = || std::fs::read_to_string(self.scratch.path(name)).unwrap();
        self.documents.get(name).map_or_else(on_disk, |(text, _)| text.clone())
    }

    /// The next diagnostics for a file's present version.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let (uri, version) = (self.uri(name), json!(self.documents.get(name).map(|(_, version)| version)));
        let message =
            self.wait_for(|message| message["params"]["uri"] == uri && message["params"]["version"] == version);
        assert_eq!(message["method"], "textDocument/publishDiagnostics");
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The position of `‸` in the first match of `marked`.
    pub fn cursor(&self, name: &str, marked: &str) -> Value {
        let text = self.text(name);
        position(&text, text.find(&marked.replace('‸', "")).unwrap() + marked.find('‸').unwrap())
    }

    /// The result of a request about a document, or else the error.
    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        let response = self.request(&format!("textDocument/{method}"), params);
        response.get("result").unwrap_or(&response["error"]).clone()
    }

    pub fn ask_at(&mut self, method: &str, name: &str, marked: &str) -> Value {
        self.ask(method, name, json!({ "position": self.cursor(name, marked) }))
    }

    pub fn completions(&mut self, name: &str, marked: &str) -> Vec<String> {
        let items = self.ask_at("completion", name, marked);
        items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().into()).collect()
    }

    /// The text that a range covers.
    pub fn covered(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].into()
    }

    /// A file's text after these edits.
    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.text(name);
        let edits = edits.as_array().unwrap().iter();
        let mut edits: Vec<_> =
            edits.map(|e| (offset(&text, &e["range"]["start"])..offset(&text, &e["range"]["end"]), e)).collect();
        edits.sort_by_key(|(range, _)| range.start);
        edits.into_iter().rev().for_each(|(range, edit)| text.replace_range(range, edit["newText"].as_str().unwrap()));
        text
    }

    /// Each semantic token, as `text:type`.
    pub fn colours(&mut self, name: &str) -> Vec<String> {
        let data: Vec<usize> =
            serde_json::from_value(self.ask("semanticTokens/full", name, json!({}))["data"].take()).unwrap();
        let (mut line, mut column) = (0, 0);
        let describe = |token: &[usize]| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let at = |character| json!({ "line": line, "character": character });
            let text = self.covered(name, &json!({ "start": at(column), "end": at(column + token[2]) }));
            let kind = &self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"][token[3]];
            format!("{text}:{}", kind.as_str().unwrap())
        };
        data.chunks(5).map(describe).collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

pub fn position(text: &str, offset: usize) -> Value {
    let column = text[..offset].rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": text[..offset].matches('\n').count(), "character": column })
}

fn offset(text: &str, wanted: &Value) -> usize {
    let mut boundaries = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
    boundaries.find(|&at| position(text, at) == *wanted).unwrap_or_else(|| panic!("no {wanted} in {text:?}"))
}
