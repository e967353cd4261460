//! The HTTP server. It answers only the page that it has served itself.

use super::worker::{Unanswered, Worker};
use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::http::header::{self, HeaderName};
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};
use serde_json::Value;
use std::io;
use std::net::TcpListener;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// Of one question, which holds the grammar and the input.
const MOST_BYTES: usize = 1 << 20;

const POLICY: &str =
    "default-src 'self'; style-src-attr 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const PAGE: &[(&str, &str)] = files! {
    "index.html" "style.css" "icon.svg" "main.js" "ambiguities.js" "answers.js" "diagrams.js" "dom.js" "drafts.js"
    "editor.js" "list.js" "problems.js" "steps.js" "tables.js" "tokens.js" "tree.js"
};

struct Site {
    /// What `Host` may be. Any other name that leads here belongs to someone else's page.
    hosts: Vec<String>,
    starters: String,
    worker: Mutex<Worker>,
    limit: Duration,
}

type Refusal = (StatusCode, String);

pub fn serve(listener: TcpListener, starters: &Value, worker: Worker, limit: Duration) -> io::Result<()> {
    // A browser leaves the usual port out.
    let port = Some(listener.local_addr()?.port())
        .filter(|&port| port != 80)
        .map_or_else(String::new, |port| format!(":{port}"));
    let hosts = vec![format!("127.0.0.1{port}"), format!("localhost{port}")];
    let site = Arc::new(Site { hosts, starters: starters.to_string(), worker: Mutex::new(worker), limit });
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        axum::serve(tokio::net::TcpListener::from_std(listener)?, Router::new().fallback(respond).with_state(site))
            .await
    })
}

async fn respond(State(site): State<Arc<Site>>, request: Request) -> impl IntoResponse {
    let headers = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    (headers, route(site, request).await)
}

async fn route(site: Arc<Site>, request: Request) -> Result<Response, Refusal> {
    let (request, body) = request.into_parts();
    let is_own = |name: HeaderName, scheme: &str| {
        let mut values = request.headers.get_all(name).into_iter().map(|value| value.to_str().unwrap_or(""));
        values.all(|value| site.hosts.iter().any(|host| value.eq_ignore_ascii_case(&format!("{scheme}{host}"))))
    };
    if !(request.headers.contains_key(header::HOST) && is_own(header::HOST, "") && is_own(header::ORIGIN, "http://")) {
        return Err((
            StatusCode::FORBIDDEN,
            format!("The playground answers only its own page, at http://{}/.", site.hosts[0]),
        ));
    }
    let name = Some(request.uri.path().trim_start_matches('/')).filter(|name| !name.is_empty()).unwrap_or("index.html");
    match (&request.method, name, PAGE.iter().find(|file| file.0 == name)) {
        (&Method::GET | &Method::HEAD, _, Some(&(name, text))) => Ok(typed(name, text)),
        (&Method::GET, "starters.json", _) => Ok(typed(name, site.starters.clone())),
        (&Method::POST, "ask", _) => ask(site, body).await,
        _ => Err((StatusCode::NOT_FOUND, "The playground has no such page.".into())),
    }
}

async fn ask(site: Arc<Site>, body: Body) -> Result<Response, Refusal> {
    let seconds = site.limit.as_secs();
    let late = |_| (StatusCode::REQUEST_TIMEOUT, format!("The request did not arrive within {seconds} s."));
    let large = |_| {
        (
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("The grammar and the input may have {} MiB together.", MOST_BYTES >> 20),
        )
    };
    let bytes = tokio::time::timeout(site.limit, to_bytes(body, MOST_BYTES)).await.map_err(late)?.map_err(large)?;
    let question: Value = serde_json::from_slice(&bytes)
        .map_err(|error| (StatusCode::BAD_REQUEST, format!("The request cannot be read: {error}.")))?;
    let work = move || site.worker.lock().unwrap_or_else(PoisonError::into_inner).ask(&question, site.limit);
    match tokio::task::spawn_blocking(work).await.unwrap_or_else(|error| Err(Unanswered::Broken(error.into()))) {
        Ok(answer) => Ok(typed("answer.json", answer)),
        Err(Unanswered::TooSlow) => Err((
            StatusCode::SERVICE_UNAVAILABLE,
            format!("This takes more than {seconds} s, so it was stopped. `ll1 play --time-limit` allows more."),
        )),
        Err(Unanswered::Broken(error)) => {
            Err((StatusCode::INTERNAL_SERVER_ERROR, format!("The playground's worker failed: {error}.")))
        }
    }
}

fn typed(name: &str, body: impl Into<Body>) -> Response {
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "application/json",
    };
    ([(header::CONTENT_TYPE, kind)], body.into()).into_response()
}
