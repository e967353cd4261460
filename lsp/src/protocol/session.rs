//! One session with a client: the life cycle, the open documents, and when to publish diagnostics.

use super::capabilities::Capabilities;
use super::wire::{self, Unreadable};
use super::workspace::{OpenDocument, Workspace};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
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

    /// Makes the next refresh search the disk anew. `must_find_all` says that a request depends on it.
    fn look_around(&mut self, _must_find_all: bool) {}

    /// Something that the user should be told, once.
    fn take_warning(&mut self) -> Option<String> {
        None
    }

    /// The handler of a request about one document.
    fn handler(&self, method: &str) -> Option<fn(&Self, &Query) -> Answer>;
}

/// A request about an open document.
pub struct Query<'a> {
    pub document: &'a OpenDocument,
    pub params: &'a Value,
    pub workspace: &'a Workspace,
}

impl Query<'_> {
    /// The offset of the request's `position`.
    pub fn offset(&self) -> Result<usize, Refusal> {
        self.document.text.offset(&self.params["position"]).ok_or(Refusal::missing("position"))
    }

    /// For `codeAction`: whether a quick fix is wanted for what lies at these offsets.
    pub fn wants_quick_fix(&self) -> Result<impl Fn(Range<usize>) -> bool, Refusal> {
        let text = &self.document.text;
        let asked = text.offsets(&self.params["range"]).ok_or(Refusal::missing("range"))?;
        let wanted = self.params["context"]["only"].as_array().is_none_or(|kinds| kinds.contains(&json!("quickfix")));
        Ok(move |found: Range<usize>| {
            wanted && text.line(found.start) <= text.line(asked.end) && text.line(asked.start) <= text.line(found.end)
        })
    }

    /// For an answer that may edit other documents.
    pub fn require_all_in_step(&self) -> Result<(), Refusal> {
        self.workspace.documents().try_for_each(require_in_step)
    }
}

fn require_in_step(OpenDocument { uri, is_in_step, .. }: &OpenDocument) -> Result<(), Refusal> {
    let refusal = || Refusal::failed(format!("a change to {uri} was lost: close it and open it again"));
    is_in_step.then_some(()).ok_or_else(refusal)
}

/// The result of some work, or else the message of its panic.
pub fn unless_it_panics<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        text.unwrap_or("it gave no message").into()
    })
}

/// A `CodeAction` that mends `finding` by `changes`, the edits of each URI.
pub fn quick_fix(title: &str, finding: Value, changes: Value) -> Value {
    let (first, rest) = title.split_at_checked(1).unwrap_or(("", title));
    json!({
        "title": first.to_ascii_uppercase() + rest,
        "kind": "quickfix",
        "diagnostics": [finding],
        "isPreferred": true,
        "edit": { "changes": changes },
    })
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

struct Session<'a, L> {
    language: L,
    out: &'a mut dyn Write,
    phase: Phase,
    workspace: Workspace,
    /// Whether the workspace has changed since the last refresh.
    stale: bool,
    /// The `publishDiagnostics` parameters last sent for each URI that has findings or is open.
    published: BTreeMap<String, Value>,
    capabilities: Capabilities,
    requests_sent: i32,
}

/// Serves until `exit`, or the end of the input. Says whether `shutdown` came before that.
pub fn serve(language: impl Language, input: impl BufRead + Send + 'static, out: &mut dyn Write) -> io::Result<bool> {
    let messages = read_messages(input)?;
    let mut session = Session {
        language,
        out,
        phase: Phase::Starting,
        workspace: Workspace::default(),
        stale: false,
        published: BTreeMap::new(),
        capabilities: Capabilities::default(),
        requests_sent: 0,
    };
    loop {
        match messages.recv_timeout(if session.stale { PAUSE } else { POLL }) {
            Ok(Ok(Message::Notification(notification))) if notification.method == "exit" => break,
            Ok(Ok(Message::Notification(notification))) => session.notice(notification)?,
            Ok(Ok(Message::Request(request))) => session.respond(request)?,
            Ok(Ok(Message::Response(_))) => {}
            Ok(Err(unreadable)) => session.refuse(unreadable)?,
            Err(RecvTimeoutError::Timeout) => session.catch_up()?,
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    Ok(session.phase == Phase::ShutDown)
}

fn read_messages(mut input: impl BufRead + Send + 'static) -> io::Result<Receiver<Result<Message, Unreadable>>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        while let Ok(Some(message)) = wire::read(&mut input) {
            if sender.send(message).is_err() {
                break;
            }
        }
    })?;
    Ok(receiver)
}

impl<L: Language> Session<'_, L> {
    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        if matches!(method.as_str(), "textDocument/rename" | "textDocument/references") {
            self.language.look_around(true);
            self.stale = true;
        }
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
                let known =
                    method.strip_prefix("textDocument/").and_then(|name| Some((name, self.language.handler(name)?)));
                let (name, handler) =
                    known.ok_or(Refusal(ErrorCode::MethodNotFound, format!("unknown method {method}")))?;
                let uri = params["textDocument"]["uri"].as_str().ok_or(Refusal::missing("textDocument"))?;
                let Some(document) = self.workspace.document(uri) else { return Ok(Value::Null) };
                require_in_step(document)?;
                let query = Query { document, params, workspace: &self.workspace };
                let panicked = |cause| Refusal(ErrorCode::InternalError, format!("{method} panicked: {cause}"));
                let mut answer = unless_it_panics(|| handler(&self.language, &query)).map_err(panicked)??;
                self.capabilities.fit_answer(name, uri, &mut answer);
                Ok(answer)
            }
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Running;
        self.stale = true;
        self.workspace = Workspace::new(params);
        self.capabilities = Capabilities(params["capabilities"].clone());
        let mut capabilities = self.language.capabilities();
        self.capabilities.fit_capabilities(&mut capabilities);
        capabilities["workspace"] = json!({ "workspaceFolders": { "supported": true, "changeNotifications": true } });
        capabilities["positionEncoding"] = json!("utf-16");
        capabilities["textDocumentSync"] = json!({ "openClose": true, "change": 2 });
        json!({ "capabilities": capabilities, "serverInfo": { "name": "ll1", "version": env!("CARGO_PKG_VERSION") } })
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let understood = match method.as_str() {
            _ if self.phase != Phase::Running => return Ok(()),
            "textDocument/didOpen" => self.workspace.open(&params),
            "textDocument/didChange" => self.workspace.change(&params),
            "textDocument/didClose" => self.workspace.close(&params),
            "workspace/didChangeWorkspaceFolders" => self.workspace.change_folders(&params),
            _ => return Ok(()),
        };
        if method != "textDocument/didChange" {
            self.language.look_around(false);
        }
        self.stale = true;
        match (understood, params["textDocument"]["uri"].as_str()) {
            (Some(()), _) => Ok(()),
            (None, Some(uri)) => self.warn(&format!("{method} could not be applied to {uri}. Open the file again.")),
            (None, None) => self.warn(&format!("{method} is malformed.")),
        }
    }

    fn warn(&mut self, message: &str) -> io::Result<()> {
        self.send(Notification::new("window/showMessage".into(), json!({ "type": 2, "message": message })))
    }

    fn catch_up(&mut self) -> io::Result<()> {
        let files_changed = self.workspace.forget_changed_files();
        if files_changed {
            self.language.look_around(false);
        }
        if !(std::mem::take(&mut self.stale) || files_changed) || self.phase != Phase::Running {
            return Ok(());
        }
        let findings = self.language.refresh(&self.workspace);
        if let Some(message) = self.language.take_warning() {
            self.warn(&message)?;
        }
        self.publish(findings)?;
        if files_changed && self.capabilities.can_recolour() {
            self.requests_sent += 1;
            self.send(Request::new(self.requests_sent.into(), "workspace/semanticTokens/refresh".into(), ()))?;
        }
        Ok(())
    }

    /// Sends what is new: other findings, or those of a new version.
    fn publish(&mut self, mut findings: Findings) -> io::Result<()> {
        let open = self.workspace.documents().map(|document| &document.uri);
        open.chain(self.published.keys()).for_each(|uri| _ = findings.entry(uri.clone()).or_default());
        for (uri, mut diagnostics) in findings {
            let document = self.workspace.document(&uri);
            diagnostics.retain(|_| document.is_none_or(|document| document.is_in_step));
            diagnostics.iter_mut().for_each(|diagnostic| self.capabilities.fit_diagnostic(diagnostic));
            let version = document.map(|document| document.version);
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

    /// The answer has an id that [`Response`] cannot hold.
    fn refuse(&mut self, Unreadable { id, code, reason }: Unreadable) -> io::Result<()> {
        let body =
            json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": reason } }).to_string();
        write!(self.out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        self.out.flush()
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.out)
    }
}
