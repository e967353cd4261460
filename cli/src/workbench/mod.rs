//! The subcommands that show and explain what the generator computes.

mod named;
mod rounds;
pub mod sets;
pub mod table;
mod why;

use crate::load::GrammarArgs;
use crate::outcome::Failure;
use ll1_generator::classroom;
use named::Named;

fn as_written(args: &GrammarArgs) -> Result<Named, Failure> {
    let grammar = args.read()?;
    Ok(Named::new(&grammar, classroom::cfg(&grammar), grammar.rules.iter().map(|rule| rule.name.clone()).collect()))
}

fn rewritten(args: &GrammarArgs) -> Result<Named, Failure> {
    as_written(args)
}
