//! The tokens that a parse took, which its rules and its modes had a say in.

use ll1_generator::Parser;
use ll1_model::grammar::{Grammar, ModeId};
use ll1_runtime::internals::modes_of;
use ll1_runtime::support::Lexed;
use ll1_runtime::{TokenRef, Tree};

pub struct Taken<'a> {
    pub token: TokenRef<'a>,
    pub mode: &'a str,
    pub is_soft: bool,
    pub is_skipped: bool,
}

/// All but trivia.
pub fn tokens<'a>(grammar: &'a Grammar, parser: &Parser, tree: &'a Tree<'_>) -> Vec<Taken<'a>> {
    let leaves = Vec::from_iter(tree.root().leaves());
    let lexed = leaves.iter().map(|it| Lexed { kind: it.kind(), start: it.span().start(), end: it.span().end() });
    let is_skipped = |index: usize| !leaves[index].is_trivia() && leaves[index].parent().is_error();
    let modes = modes_of(&parser.tables(), tree.text(), &Vec::from_iter(lexed), is_skipped);
    let taken = |(index, &token): (usize, &TokenRef<'a>)| Taken {
        token,
        mode: &grammar.modes[ModeId(modes[index].into())],
        is_soft: grammar.tokens.get(usize::from(token.kind())).is_some_and(|kind| kind.soft),
        is_skipped: is_skipped(index),
    };
    leaves.iter().enumerate().filter(|(_, token)| !token.is_trivia()).map(taken).collect()
}

impl Taken<'_> {
    /// The words that apply to it.
    pub fn flags(&self) -> impl Iterator<Item = &'static str> + use<> {
        let flags = [("soft", self.is_soft), ("missing", self.token.is_missing()), ("skipped", self.is_skipped)];
        flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0)
    }
}
