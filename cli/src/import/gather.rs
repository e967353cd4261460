//! Finds the files of an ANTLR grammar, and joins them as ANTLR does.

use super::syntax::{EOF, File, Item, ItemKind, Rule, RuleKind, TargetCode, is_token_name};
use super::{codes, read};
use ll1_model::base::{Diagnostic, Diagnostics, FileId, Sources};
use ll1_model::grammar::Name;
use ll1_reader::read::Includes;
use std::collections::HashMap;

const MAX_DEPTH: usize = 64;

/// The root, its imports, its lexer grammar and the imports of that. Of rules with one name, only the first is left.
#[derive(Clone)]
pub struct Project {
    pub files: Vec<File>,
}

impl Project {
    /// Gives nothing if it reports an error.
    pub fn load(
        sources: &mut Sources,
        root: FileId,
        includes: &mut dyn Includes,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut loader =
            Loader { sources, includes, diagnostics, open: Vec::new(), seen: Vec::new(), files: Vec::new() };
        loader.read(root, None);
        if let Some(vocabulary) = loader.files.first().and_then(|file| file.vocabulary.clone()) {
            loader.import(&vocabulary, None);
        }
        let mut project = Self { files: loader.files };
        if !diagnostics.has_errors() {
            project.drop_overridden(diagnostics);
            project.check_names(diagnostics);
            project.warn_of_code(diagnostics);
        }
        (!diagnostics.has_errors()).then_some(project)
    }

    /// In the order in which they win ties.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> + Clone {
        self.files.iter().flat_map(|file| &file.rules)
    }

    pub fn parser_rules(&self) -> impl Iterator<Item = &Rule> + Clone {
        self.rules().filter(|rule| rule.kind == RuleKind::Parser)
    }

    pub fn lexer_rules(&self) -> impl Iterator<Item = &Rule> + Clone {
        self.rules().filter(|rule| rule.kind != RuleKind::Parser)
    }

    /// Whether the grammar that makes the lexer is `caseInsensitive`.
    pub fn ignores_case(&self) -> bool {
        self.files.iter().find(|file| !file.is_parser).and_then(|file| file.ignores_case).unwrap_or(false)
    }

    fn drop_overridden(&mut self, diagnostics: &mut Diagnostics) {
        let mut firsts = HashMap::new();
        for File { rules, comments, .. } in &mut self.files {
            rules.retain(|Rule { name, place, .. }| {
                let first = *firsts.entry(name.text.clone()).or_insert(name.place);
                if first.file != place.file {
                    comments.retain(|comment| !(place.start..place.end).contains(&comment.place.start));
                } else if first != name.place {
                    let error =
                        Diagnostic::new(codes::INVALID, name.place, format!("`{}` is declared twice", name.text));
                    diagnostics.push(error.related(first, "first declared here"));
                }
                first == name.place
            });
        }
    }

    fn check_names(&self, diagnostics: &mut Diagnostics) {
        let known: HashMap<_, _> = self.rules().map(|rule| (rule.name.text.as_str(), rule)).collect();
        for rule in self.rules() {
            if rule.kind == RuleKind::Parser {
                rule.items().into_iter().filter_map(misplaced).for_each(|error| diagnostics.push(error));
            }
            // A parser rule declares a token by using it.
            let is_token = |name| name == EOF || rule.kind == RuleKind::Parser && is_token_name(name);
            for (name, place) in rule.mentions().filter(|(name, _)| !known.contains_key(name) && !is_token(name)) {
                diagnostics.push(Diagnostic::new(codes::INVALID, place, format!("there is no rule named `{name}`")));
            }
        }
    }

    fn warn_of_code(&self, diagnostics: &mut Diagnostics) {
        for comment in self.files.iter().flat_map(|file| &file.comments) {
            let (what, help) = match comment.code {
                None => continue,
                Some(TargetCode::Action) => ("action", "if it matters, do the same in Rust"),
                Some(TargetCode::Predicate) => (
                    "predicate",
                    "it now always holds, which may change trees; put a guard such as `if { … }` in its place",
                ),
                Some(TargetCode::Superclass) => ("superclass", "any tokens that it adds or changes are now missing"),
                Some(TargetCode::Other) => ("code", "a rule can declare a Rust type, and the grammar parameters"),
            };
            let message = format!("this {what} is kept only as a comment");
            diagnostics.push(Diagnostic::new(codes::TARGET_CODE, comment.place, message).help(help));
        }
    }
}

/// What is wrong with an item of a parser rule.
fn misplaced(item: &Item) -> Option<Diagnostic> {
    match &item.kind {
        ItemKind::Class(_) => {
            Some(Diagnostic::new(codes::UNSUPPORTED, item.at.0, "no text has half of a surrogate pair"))
        }
        ItemKind::AnyBut(except) => {
            let rule = except.iter().find(|it| matches!(&it.kind, ItemKind::Name(name) if !is_token_name(name)))?;
            Some(Diagnostic::new(codes::INVALID, rule.at.0, "`~` takes only tokens"))
        }
        _ => None,
    }
}

struct Loader<'a> {
    sources: &'a mut Sources,
    includes: &'a mut dyn Includes,
    diagnostics: &'a mut Diagnostics,
    open: Vec<FileId>,
    seen: Vec<FileId>,
    files: Vec<File>,
}

impl Loader<'_> {
    /// The options of an imported grammar count for nothing: it gets `ignores_case` from the one that imports it.
    fn read(&mut self, id: FileId, ignores_case: Option<bool>) {
        self.seen.push(id);
        let Some(mut file) = read::file(id, &self.sources.files[id].text, self.diagnostics) else { return };
        let ignores_case = ignores_case.or(file.ignores_case).unwrap_or(false);
        file.rules.iter_mut().for_each(|rule| _ = rule.ignores_case.get_or_insert(ignores_case));
        let imports = file.imports.clone();
        self.files.push(file);
        self.open.push(id);
        imports.iter().for_each(|name| self.import(name, Some(ignores_case)));
        self.open.pop();
    }

    fn import(&mut self, name: &Name, ignores_case: Option<bool>) {
        let message = match self.includes.load(self.sources, name.place.file, &format!("{}.g4", name.text)) {
            Err(cause) => cause,
            Ok(id) if self.open.contains(&id) => {
                let cycle = self.open.iter().skip_while(|&&open| open != id).chain([&id]);
                let names: Vec<_> = cycle.map(|&file| self.sources.files[file].short_name()).collect();
                format!("these grammars import one another: {}", names.join(" → "))
            }
            Ok(id) if self.seen.contains(&id) => return,
            Ok(_) if self.open.len() > MAX_DEPTH => format!("imports nest more than {MAX_DEPTH} deep"),
            Ok(id) => return self.read(id, ignores_case),
        };
        self.diagnostics.push(Diagnostic::new(codes::BAD_IMPORT, name.place, message));
    }
}
