//! A parser for the rule that the command line names.

use crate::load::{self, GrammarArgs};
use crate::outcome::Failure;
use ll1_generator::Parser;
use ll1_generator::driver::{self, Compilation, Options};
use ll1_model::base::{Diagnostics, Severity};

#[derive(clap::Args)]
pub struct StartArgs {
    #[command(flatten)]
    pub grammar: GrammarArgs,
    /// The rule to start at, in place of the first entry point
    #[arg(long)]
    pub rule: Option<String>,
}

impl StartArgs {
    /// The parser's first entry point is the rule.
    pub fn load(&self) -> Result<(Compilation, Parser), Failure> {
        let mut compilation = self.grammar.checked(Options {
            as_written: self.rule.is_some(),
            start: self.rule.clone(),
            ..Options::default()
        })?;
        if let (Some(name), Some(grammar)) = (&self.rule, &mut compilation.grammar) {
            if grammar.rules.iter().all(|rule| rule.name != *name) {
                return Err(Failure::usage(format!("the grammar has no rule `{name}`")));
            }
            grammar.rules.iter_mut().for_each(|rule| rule.entry = rule.name == *name);
        }
        let parser = parser(&mut compilation, &self.grammar)?;
        Ok((compilation, parser))
    }
}

/// Rewrites the grammar if that is still to be done, and shows why if it cannot run.
pub fn parser(compilation: &mut Compilation, args: &GrammarArgs) -> Result<Parser, Failure> {
    if let Compilation { grammar: Some(grammar), factored: factored @ None, lexicon, sources, diagnostics, .. } =
        compilation
    {
        let mut found = Diagnostics::default();
        *factored = driver::factored(grammar, args.notation()?, lexicon.as_ref(), sources, &mut found);
        diagnostics.extend(found.into_sorted().into_iter().filter(|it| it.severity() == Severity::Error));
    }
    Parser::from_compilation(compilation).map_err(|errors| {
        load::report(&compilation.sources, &errors);
        Failure::Reported
    })
}
