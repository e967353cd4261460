//! The names that a grammar has, so that those which the import adds take none away.

use super::gather::Project;
use std::collections::HashSet;

pub struct Names(HashSet<String>);

impl Names {
    pub fn new(project: &Project) -> Self {
        let mut names = HashSet::new();
        for rule in project.rules() {
            names.extend([rule.name.text.clone(), rule.mode.clone()]);
            names.extend(rule.mentions().map(|(name, _)| name.to_owned()));
            names.extend(rule.commands.iter().filter_map(|command| Some(command.value.as_ref()?.text.clone())));
        }
        Self(names)
    }

    /// `wish`, with a number if it is taken.
    pub fn fresh(&mut self, wish: &str) -> String {
        let (mut name, mut number) = (wish.to_owned(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wish}{number}");
        }
        name
    }
}

/// A name as the grammar language must have it.
pub fn written(name: &str) -> String {
    if matches!(name, "if" | "as" | "try" | "mut") { format!("r#{name}") } else { name.into() }
}
