//! The server for the language that a grammar describes. It runs the grammar as `ll1 parse` does.

mod colours;
mod structure;
mod syntax;

use super::compiled::Compiled;
use super::highlight;
use super::location::Location;
use super::server::{Answer, Findings, Language, Query, Refusal};
use super::workspace::Workspace;
use crate::outcome::Failure;
use ll1_generator::driver::Notation;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use syntax::Syntax;

pub struct Dsl {
    path: PathBuf,
    notation: Notation,
    rule: Option<String>,
    /// The last version that could be read.
    compiled: Option<Compiled>,
    /// The last version that could be run.
    syntax: Option<Syntax>,
    /// What is wrong with the grammar, and whether the user has yet to hear of it.
    problem: Option<(String, bool)>,
}

impl Dsl {
    /// A grammar with errors is no reason to stop, since it may be mended while the editor runs.
    pub fn new(path: &Path, rule: Option<String>) -> Result<Self, Failure> {
        let unreadable = |cause| Failure::usage(format!("cannot read {}: {cause}", path.display()));
        let location = Location::of(&std::path::absolute(path).map_err(|error| unreadable(error.to_string()))?);
        Workspace::default().read(&location).map_err(unreadable)?;
        let notation = Notation::of(path);
        Ok(Self { path: location.path, notation, rule, compiled: None, syntax: None, problem: None })
    }

    fn reload(&mut self, workspace: &Workspace) -> Result<(), String> {
        self.compiled = None;
        let compiled = Compiled::new(&self.path, self.notation, workspace);
        let compilation =
            &self.compiled.insert(compiled.map_err(|cause| format!("{}: {cause}", self.path.display()))?).compilation;
        self.syntax = Some(Syntax::new(compilation, self.rule.as_deref())?);
        Ok(())
    }

    /// Answers from the grammar, or with null while there is none.
    fn with_syntax(&self, answer: impl FnOnce(&Syntax) -> Answer) -> Answer {
        self.syntax.as_ref().map_or(Ok(Value::Null), answer)
    }
}

impl Language for Dsl {
    fn capabilities(&self) -> Value {
        json!({
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": {},
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "semanticTokensProvider": highlight::capability(),
        })
    }

    fn refresh(&mut self, workspace: &Workspace) -> Findings {
        if !self.compiled.as_ref().is_some_and(|compiled| compiled.is_current(workspace)) {
            let old = self.problem.take().map(|(problem, _)| problem);
            self.problem = self.reload(workspace).err().map(|problem| (problem.clone(), Some(problem) != old));
        }
        let Some(syntax) = &self.syntax else { return Findings::new() };
        workspace.documents().map(|document| (document.uri.clone(), syntax.findings(document))).collect()
    }

    fn take_warning(&mut self) -> Option<String> {
        let (problem, is_news) = self.problem.as_mut()?;
        let meanwhile = if self.syntax.is_some() { "its last good version stays in use" } else { "nothing is checked" };
        std::mem::take(is_news).then(|| format!("The grammar cannot be used, so {meanwhile}. {problem}"))
    }

    fn handler(method: &str) -> Option<fn(&Self, &Query) -> Answer> {
        Some(match method {
            "codeAction" => |dsl, query| dsl.with_syntax(|syntax| syntax.quick_fixes(query)),
            "completion" => |dsl, query| dsl.with_syntax(|syntax| syntax.keywords(query)),
            "foldingRange" => |dsl, query| dsl.with_syntax(|syntax| Ok(folds(syntax, query))),
            "selectionRange" => |dsl, query| dsl.with_syntax(|syntax| selections(syntax, query)),
            "semanticTokens/full" => |dsl, query| dsl.with_syntax(|syntax| Ok(syntax.colours(&query.document.text))),
            _ => return None,
        })
    }
}

fn folds(syntax: &Syntax, query: &Query) -> Value {
    structure::folds(&query.document.text, &syntax.tree(&query.document.text))
}

fn selections(syntax: &Syntax, query: &Query) -> Answer {
    let text = &query.document.text;
    let tree = syntax.tree(text);
    let select = |position| Some(structure::selection(text, &tree, text.offset(position)?));
    let selections = query.params["positions"].as_array().and_then(|positions| positions.iter().map(select).collect());
    selections.ok_or(Refusal::missing("positions"))
}
