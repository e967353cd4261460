//! `ll1 test`.

use crate::outcome::{Failure, Outcome};
use crate::output::Output;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args, _: &mut Output) -> Outcome {
    Err(Failure::usage("`ll1 test` is not built yet"))
}
