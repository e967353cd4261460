//! What both servers share: the life cycle, the open documents, and when to publish diagnostics.

use super::workspace::{Document, Workspace};
use crate::outcome::{Outcome, Status};
use crate::output::{self, Output};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// How long typing must pause before diagnostics are worked out. A request does not wait.
const PAUSE: Duration = Duration::from_millis(100);
/// How often an idle server looks whether the files that it has read have changed. Not every client can watch them.
const POLL: Duration = Duration::from_millis(500);

/// The diagnostics of each URI.
pub type Findings = BTreeMap<String, Vec<Value>>;

pub type Answer = Result<Value, Refusal>;

/// What a server knows about its language.
pub trait Language {
    /// Its `ServerCapabilities`, apart from synchronisation.
    fn capabilities(&self) -> Value;

    /// Catches up with the workspace, after documents or files have changed.
    fn refresh(&mut self, workspace: &Workspace) -> Findings;

    /// Something that the user should be told, once.
    fn take_warning(&mut self) -> Option<String> {
        None
    }

    /// The handler of a request about one document.
    fn handler(method: &str) -> Option<fn(&Self, &Query) -> Answer>;
}

/// A request about an open document.
pub struct Query<'a> {
    pub document: &'a Document,
    pub params: &'a Value,
}

impl Query<'_> {
    /// The offset of the request's `position`.
    pub fn offset(&self) -> Result<usize, Refusal> {
        self.document.text.offset(&self.params["position"]).ok_or(Refusal::missing("position"))
    }
}

/// The error with which a request is answered.
pub struct Refusal(ErrorCode, String);

impl Refusal {
    pub fn missing(parameter: &str) -> Self {
        Self(ErrorCode::InvalidParams, format!("`{parameter}` is missing or malformed"))
    }

    pub fn failed(reason: impl Into<String>) -> Self {
        Self(ErrorCode::RequestFailed, reason.into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server<'a, L> {
    language: L,
    out: &'a mut Output,
    phase: Phase,
    workspace: Workspace,
    /// Whether the workspace has changed since the last refresh.
    stale: bool,
    /// The `publishDiagnostics` parameters last sent for each URI that has findings or is open.
    published: BTreeMap<String, Value>,
    /// Whether the client can be asked to fetch semantic tokens again.
    can_recolour: bool,
    requests_sent: i32,
}

/// Serves on standard input and output until `exit`, or the end of the input.
pub fn serve<L: Language>(language: L, out: &mut Output) -> Outcome {
    let messages = read_messages()?;
    let mut server = Server {
        language,
        out,
        phase: Phase::Starting,
        workspace: Workspace::default(),
        stale: false,
        published: BTreeMap::new(),
        can_recolour: false,
        requests_sent: 0,
    };
    loop {
        match messages.recv_timeout(if server.stale { PAUSE } else { POLL }) {
            Ok(Ok(Message::Notification(notification))) if notification.method == "exit" => break,
            Ok(Ok(Message::Notification(notification))) => server.notice(notification),
            Ok(Ok(Message::Request(request))) => server.respond(request)?,
            Ok(Ok(Message::Response(_))) => {}
            Ok(Err(error)) => server.refuse_unreadable(&error)?,
            Err(RecvTimeoutError::Timeout) => server.catch_up()?,
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    Ok(Status::fine_if(server.phase == Phase::ShutDown))
}

/// Unlike `Connection::stdio`, this reads on after a malformed message.
fn read_messages() -> io::Result<Receiver<io::Result<Message>>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        while let Some(message) = Message::read(&mut io::stdin().lock()).transpose() {
            let broken = message.as_ref().is_err_and(|error| error.kind() != io::ErrorKind::InvalidData);
            if broken || sender.send(message).is_err() {
                break;
            }
        }
    })?;
    Ok(receiver)
}

impl<L: Language> Server<'_, L> {
    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.catch_up()?;
        let answer = self.answer(&method, &params);
        self.send(match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => Ok(self.initialize(params)),
            (Phase::Starting, _) => Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first".into())),
            (Phase::ShutDown, _) => Err(Refusal(ErrorCode::InvalidRequest, "the server has been shut down".into())),
            (Phase::Running, "initialize") => Err(Refusal(ErrorCode::InvalidRequest, "already initialized".into())),
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                let handler = method.strip_prefix("textDocument/").and_then(L::handler);
                let handler = handler.ok_or(Refusal(ErrorCode::MethodNotFound, format!("unknown method {method}")))?;
                let uri = params["textDocument"]["uri"].as_str().ok_or(Refusal::missing("textDocument"))?;
                match self.workspace.document(uri) {
                    Some(document) => handler(&self.language, &Query { document, params }),
                    None => Ok(Value::Null),
                }
            }
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Running;
        self.stale = true;
        self.workspace = Workspace::new(params);
        self.can_recolour = params["capabilities"]["workspace"]["semanticTokens"]["refreshSupport"] == true;
        let mut capabilities = self.language.capabilities();
        capabilities["positionEncoding"] = json!("utf-16");
        capabilities["textDocumentSync"] = json!({ "openClose": true, "change": 2 });
        json!({ "capabilities": capabilities, "serverInfo": { "name": "ll1", "version": env!("CARGO_PKG_VERSION") } })
    }

    fn notice(&mut self, Notification { method, params }: Notification) {
        let understood = match method.as_str() {
            _ if self.phase != Phase::Running => return,
            "textDocument/didOpen" => self.workspace.open(&params),
            "textDocument/didChange" => self.workspace.change(&params),
            "textDocument/didClose" => self.workspace.close(&params),
            _ => return,
        };
        if understood.is_none() {
            output::tell_error(&format!("{method} is malformed, or about a document that is not open"));
        }
        self.stale = true;
    }

    fn catch_up(&mut self) -> io::Result<()> {
        let files_changed = self.workspace.forget_changed_files();
        if !(std::mem::take(&mut self.stale) || files_changed) || self.phase != Phase::Running {
            return Ok(());
        }
        let findings = self.language.refresh(&self.workspace);
        if let Some(message) = self.language.take_warning() {
            self.send(Notification::new("window/showMessage".into(), json!({ "type": 2, "message": message })))?;
        }
        self.publish(findings)?;
        if files_changed && self.can_recolour {
            self.requests_sent += 1;
            self.send(Request::new(self.requests_sent.into(), "workspace/semanticTokens/refresh".into(), ()))?;
        }
        Ok(())
    }

    /// Sends what is new: other findings, or those of a new version.
    fn publish(&mut self, mut findings: Findings) -> io::Result<()> {
        let open = self.workspace.documents().map(|document| &document.uri);
        open.chain(self.published.keys()).for_each(|uri| _ = findings.entry(uri.clone()).or_default());
        for (uri, diagnostics) in findings {
            let version = self.workspace.document(&uri).map(|document| document.version);
            let done_with = version.is_none() && diagnostics.is_empty();
            let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
            if let Some(version) = version {
                params["version"] = json!(version);
            }
            let last = self.published.remove(&uri);
            if last.as_ref().map_or(!done_with, |last| *last != params) {
                self.send(Notification::new("textDocument/publishDiagnostics".into(), &params))?;
            }
            if !done_with {
                self.published.insert(uri, params);
            }
        }
        Ok(())
    }

    /// The answer has a null id, which [`Response`] cannot hold.
    fn refuse_unreadable(&mut self, error: &io::Error) -> io::Result<()> {
        let message: String = error.to_string().chars().take(200).collect();
        let error = json!({ "code": ErrorCode::ParseError as i32, "message": message });
        let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
        write!(self.out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        self.out.flush()
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(self.out)
    }
}
