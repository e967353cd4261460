//! `ll1 highlight`.

use crate::outcome::{Failure, Outcome};
use crate::output::Output;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args, _: &mut Output) -> Outcome {
    Err(Failure::usage("`ll1 highlight` is not built yet"))
}
