//! The process that answers the page's questions. It reads the included files and then each question as a line of JSON,
//! and writes each answer as one.

use super::given::Include;
use super::project::Project;
use crate::output;
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

pub struct Worker {
    includes: Value,
    running: Option<Running>,
}

struct Running {
    child: Child,
    questions: ChildStdin,
    answers: Receiver<String>,
}

pub enum Unanswered {
    TooSlow,
    Broken(io::Error),
}

impl Worker {
    pub fn new(includes: &[Include]) -> Self {
        Self { includes: json!(includes), running: None }
    }

    /// Whatever goes wrong, the next question gets a new process.
    pub fn ask(&mut self, question: &Value, limit: Duration) -> Result<String, Unanswered> {
        let mut running = self.running.take().map_or_else(|| self.start(), Ok).map_err(Unanswered::Broken)?;
        running.tell(question).map_err(Unanswered::Broken)?;
        let answer = running.answers.recv_timeout(limit).map_err(|error| match error {
            RecvTimeoutError::Timeout => Unanswered::TooSlow,
            RecvTimeoutError::Disconnected => Unanswered::Broken(io::Error::other("it stopped")),
        })?;
        self.running = Some(running);
        Ok(answer)
    }

    fn start(&self) -> io::Result<Running> {
        let mut command = Command::new(std::env::current_exe()?);
        let mut child = command
            .args(["play", "--worker"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let (questions, stdout) = child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let (sender, answers) = mpsc::channel();
        let mut running = Running { child, questions, answers };
        let lines = BufReader::new(stdout).lines().map_while(Result::ok);
        std::thread::Builder::new().spawn(move || lines.into_iter().try_for_each(|line| sender.send(line)))?;
        running.tell(&self.includes)?;
        Ok(running)
    }
}

impl Running {
    fn tell(&mut self, value: &Value) -> io::Result<()> {
        self.questions.write_all(format!("{value}\n").as_bytes())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// The worker's side, until its input ends. It keeps the last grammar, since most questions are about that.
pub fn work(out: &mut impl Write) -> io::Result<()> {
    let mut lines = io::stdin().lines();
    let includes: Vec<Include> = serde_json::from_str(&lines.next().transpose()?.unwrap_or_default())?;
    let mut last = None::<Project>;
    for line in lines {
        let question: Value = serde_json::from_str(&line?)?;
        let project = last.take().filter(|it| it.is_asked_about(&question));
        let project = last.insert(project.unwrap_or_else(|| Project::new(&question, &includes)));
        output::json(out, &project.answer(&question))?;
        out.flush()?;
    }
    Ok(())
}
