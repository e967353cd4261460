//! The server of `ll1 play`. `cli/tests/web/play.test.js` tests its page.

use crate::support::{Scratch, command, ll1};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

struct Playground {
    child: Child,
    host: String,
}

impl Playground {
    fn start(args: &[&str]) -> Self {
        let mut child = command()
            .args(["play", "--port", "0"])
            .args(args)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let url = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let port = url.strip_prefix("http://127.0.0.1:").and_then(|rest| rest.strip_suffix('/')).unwrap();
        Self { child, host: format!("127.0.0.1:{port}") }
    }

    /// The status and the body of the response. `length` is what the request says of its own body.
    fn send(&self, line: &str, headers: &str, body: &str, length: usize) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        write!(stream, "{line} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {length}\r\n\r\n{body}")
            .unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn request(&self, line: &str, body: &str) -> (u16, String) {
        self.send(line, &format!("Host: {}\r\n", self.host), body, body.len())
    }

    fn ask(&self, question: Value) -> Value {
        let (status, body) = self.request("POST /ask", &question.to_string());
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}

impl Drop for Playground {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn only_its_own_page_is_answered() {
    let playground = Playground::start(&[]);
    let (host, port) = (&playground.host, playground.host.rsplit(':').next().unwrap());
    let status = |headers: &str| {
        ["GET /", "GET /starters.json", "POST /ask"].map(|line| playground.send(line, headers, "{}", 2).0)
    };
    assert_eq!(status(&format!("Host: {host}\r\nOrigin: http://{host}\r\n")), [200; 3]);
    assert_eq!(status(&format!("Host: localhost:{port}\r\n")), [200; 3]);
    for headers in [
        format!("Host: other.example:{port}\r\n"),
        format!("Host: {host}\r\nHost: other.example\r\n"),
        format!("Host: {host}\r\nOrigin: http://other.example\r\n"),
        format!("Host: {host}\r\nOrigin: http://127.0.0.1:1\r\n"),
        format!("Host: {host}\r\nOrigin: null\r\n"),
        String::new(),
    ] {
        assert_eq!(status(&headers), [403; 3], "{headers}");
    }
    assert_eq!(playground.request("GET /../Cargo.toml", "").0, 404);
    assert_eq!(playground.request("POST /ask", "{").0, 400);
    assert!(ll1(&["play", "--port", port]).exits(2).stderr.contains("cannot serve the playground"));
}

#[test]
fn it_knows_only_the_files_that_were_included_at_the_start() {
    let scratch = Scratch::new();
    let (part, secret) = (scratch.file("part.ll1", r#"b = "x";"#), scratch.file("secret.ll1", r#"b = "secret";"#));
    let file = scratch.file("g.ll1", r#"include "part.ll1"; pub a = b;"#);
    let playground = Playground::start(&[&file]);
    std::fs::remove_file(part).unwrap();
    let ask = |about, path: &str| {
        playground.ask(
            json!({"about": about, "file": file, "grammar": format!("include {path:?}; pub a = b b;"), "input": "xx"}),
        )
    };
    assert_eq!(ask("input", "part.ll1")["problems"], json!([]));
    for path in ["secret.ll1", &secret] {
        let answer = ask("grammar", path).to_string();
        assert!(answer.contains("only the files that were included when it started"), "{answer}");
    }
}

#[test]
fn it_runs_no_rust() {
    let answer = Playground::start(&[]).ask(json!({"about": "grammar", "grammar": r#"a = if { true } "x" | "x";"#}));
    assert!(answer["problems"][0]["message"].as_str().unwrap().contains("cannot run without compiling"), "{answer}");
}

#[test]
fn what_is_too_large_or_too_slow_is_refused() {
    let playground = Playground::start(&["--time-limit", "1"]);
    let (status, body) = playground.request("POST /ask", &" ".repeat((1 << 20) + 1));
    assert!(status == 413 && body.contains("1 MiB"), "{body}");
    assert_eq!(playground.send("POST /ask", &format!("Host: {}\r\n", playground.host), "{", 2).0, 408);

    // Its sets alone have 36 million members.
    let rules = (0..8_500).map(|n| format!(r#"r{n} = "k{n}"? r{};"#, n + 1));
    let grammar = String::from_iter(rules) + r#"r8500 = "end";"#;
    let (status, body) = playground.request("POST /ask", &json!({"about": "tables", "grammar": grammar}).to_string());
    assert!(status == 503 && body.contains("more than 1 s"), "{status}: {body:.200}");
    // A busy machine may take a second to start the next worker.
    let question = json!({"about": "grammar", "grammar": r#"a = "x";"#}).to_string();
    assert!((0..30).any(|_| playground.request("POST /ask", &question).0 == 200));
}
