//! `ll1 play`: a page on which to try a grammar.
//!
//! | File | Job |
//! |---|---|
//! | `page/` | The page. It draws what it is told, and knows nothing of grammars. |
//! | `http` | Serves it, and refuses strangers. |
//! | `worker` | A second process that does the work, so that one which takes too long can be ended. |
//! | `project` | A compiled grammar, and the page's questions about it. |
//! | `problems`, `parse`, `tables`, `ambiguities` | The answers. Their offsets count UTF-16 code units, as the page's do. |
//! | `given`, `starters` | The grammar named on the command line; the examples. |

mod ambiguities;
mod given;
mod http;
mod parse;
mod problems;
mod project;
mod starters;
mod tables;
mod worker;

pub use project::Project;

use crate::outcome::{Failure, Outcome, Status};
use crate::output::{self, Output};
use given::Given;
use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::time::Duration;
use worker::Worker;

/// The browser keeps drafts by the port, so the same one is tried each time.
const USUAL_PORT: u16 = 4411;

#[derive(clap::Args)]
pub struct Args {
    /// The grammar to start with. The page works on a copy
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    grammar: Option<PathBuf>,
    /// The port; 0 is any free one [default: 4411 if that is free]
    #[arg(long)]
    port: Option<u16>,
    /// How long one answer may take
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    time_limit: u32,
    #[arg(long, hide = true)]
    worker: bool,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    if args.worker {
        worker::work(out)?;
        return Ok(Status::Fine);
    }
    let given = args.grammar.as_deref().map(Given::read).transpose()?;
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = args.port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind);
    let cannot_serve = |error| Failure::usage(format!("cannot serve the playground: {error}"));
    let listener = listener.map_err(cannot_serve)?;
    let address = listener.local_addr().map_err(cannot_serve)?;
    writeln!(out, "http://{address}/")?;
    out.flush()?;
    output::tell_note("open that in a browser; Ctrl-C stops the playground");

    let starters = given.iter().map(|given| given.starter.clone()).chain(starters::all()).collect();
    let worker = Worker::new(&given.map(|given| given.includes).unwrap_or_default());
    http::serve(listener, &starters, worker, Duration::from_secs(args.time_limit.into())).map_err(cannot_serve)?;
    Ok(Status::Fine)
}
