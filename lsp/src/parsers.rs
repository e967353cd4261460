//! Where a server's trees come from: generated code, a loaded grammar, or a grammar file that may change.

use crate::protocol::{Compiled, FilePath, Workspace};
use ll1_generator::Parser;
use ll1_generator::driver::Notation;
use ll1_model::base::render;
use ll1_runtime::{Kinds, Numbered, Tree};
use std::io;
use std::path::{Path, PathBuf};

pub trait Parse<K: Kinds>: Send {
    /// There is none while the grammar cannot run.
    fn tree<'a>(&'a self, text: &'a str) -> Option<Tree<'a, K>>;

    /// The tokens that may stand at an offset.
    fn expected(&self, text: &str, offset: usize) -> Vec<K::Token>;

    /// Catches up with the grammar's files, and gives any news of what is wrong with them.
    fn reload(&mut self, _workspace: &Workspace) -> Option<String> {
        None
    }
}

/// The functions `tree_r` and `complete_r`.
pub struct Generated<T, C>(pub T, pub C);

impl<K: Kinds, T, C> Parse<K> for Generated<T, C>
where
    T: Fn(&str) -> Tree<'_, K> + Send,
    C: Fn(&str, usize) -> Vec<K::Token> + Send,
{
    fn tree<'a>(&'a self, text: &'a str) -> Option<Tree<'a, K>> {
        Some(self.0(text))
    }

    fn expected(&self, text: &str, offset: usize) -> Vec<K::Token> {
        self.1(text, offset)
    }
}

pub struct Loaded {
    parser: Parser,
    entry: usize,
}

impl Loaded {
    pub fn new(parser: Parser, rule: Option<&str>) -> Result<Self, String> {
        let entry = rule.map_or(Ok(0), |rule| parser.entry(rule).ok_or(format!("`{rule}` is not a `pub` rule")))?;
        Ok(Self { parser, entry })
    }
}

impl Parse<Numbered> for Loaded {
    fn tree<'a>(&'a self, text: &'a str) -> Option<Tree<'a>> {
        Some(self.parser.parse_entry(self.entry, text))
    }

    fn expected(&self, text: &str, offset: usize) -> Vec<u16> {
        self.parser.complete_entry(self.entry, text, offset).into_iter().map(|token| token.0 as u16).collect()
    }
}

pub struct Watched {
    path: PathBuf,
    notation: Notation,
    rule: Option<String>,
    /// The last version that could be read.
    compiled: Option<Compiled>,
    /// The last version that could be run.
    loaded: Option<Loaded>,
    problem: Option<String>,
}

impl Watched {
    /// A grammar with errors is no reason to stop, since it may be mended while the editor runs.
    pub fn new(path: &Path, rule: Option<&str>) -> io::Result<Self> {
        let unreadable = |cause| io::Error::other(format!("cannot read {}: {cause}", path.display()));
        let file = FilePath::of(&std::path::absolute(path).map_err(|error| unreadable(error.to_string()))?);
        Workspace::default().read(&file).map_err(unreadable)?;
        let (notation, rule) = (Notation::of(path), rule.map(Into::into));
        Ok(Self { path: file.path, notation, rule, compiled: None, loaded: None, problem: None })
    }

    /// Fails with the first reason why the grammar cannot run.
    fn load(&mut self, workspace: &Workspace) -> Result<(), String> {
        self.compiled = None;
        let compiled = Compiled::new(&self.path, self.notation, workspace);
        let compilation =
            &self.compiled.insert(compiled.map_err(|cause| format!("{}: {cause}", self.path.display()))?).compilation;
        let parser = Parser::from_compilation(compilation).map_err(|errors| {
            let first = errors.iter().take(1);
            String::from_iter(
                first.map(|it| format!("{}: {}", render::location(&compilation.sources, it.place), it.message)),
            )
        })?;
        self.loaded = Some(Loaded::new(parser, self.rule.as_deref())?);
        Ok(())
    }
}

impl Parse<Numbered> for Watched {
    fn tree<'a>(&'a self, text: &'a str) -> Option<Tree<'a>> {
        self.loaded.as_ref()?.tree(text)
    }

    fn expected(&self, text: &str, offset: usize) -> Vec<u16> {
        self.loaded.as_ref().map_or_else(Vec::new, |loaded| loaded.expected(text, offset))
    }

    fn reload(&mut self, workspace: &Workspace) -> Option<String> {
        if self.compiled.as_ref().is_some_and(|compiled| compiled.is_current(workspace)) {
            return None;
        }
        let (old, new) = (self.problem.take(), self.load(workspace).err());
        self.problem = new;
        let problem = self.problem.as_ref().filter(|_| self.problem != old)?;
        let meanwhile = if self.loaded.is_some() { "its last good version stays in use" } else { "nothing is checked" };
        Some(format!("The grammar cannot be used, so {meanwhile}. {problem}"))
    }
}
