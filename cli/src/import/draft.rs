//! An ANTLR grammar in the shapes of our language, with all that is still to be settled about it.

use super::gather::Project;
use super::lexemes::Lexer;
use super::names::Names;
use super::syntax::{EOF, Rule, RuleKind};
use super::{levels, lists};
use ll1_model::base::{Code, Diagnostics};
use std::collections::{HashMap, HashSet};

pub struct Draft {
    pub project: Project,
    pub lexer: Lexer,
    /// Whether the lexer's ties are settled. Until then every literal is declared.
    pub has_ties_settled: bool,
    /// Whether the header needs `#[whole_word(false)]`, since in ANTLR a literal may end in the middle of a word.
    pub cuts_words: bool,
    /// In lower case, the literals that no entry point leads to. They are tokens to ANTLR, and so must be declared.
    pub unreached_literals: HashSet<String>,
    pub entries: HashSet<String>,
    /// For some rules, a hidden one that stands for them.
    pub aliases: HashMap<String, String>,
    /// The rules that can never end, and so get an alternative that is never read.
    pub endless: HashSet<String>,
    pub order: Order,
    pub allowed: Vec<Code>,
    pub added: AddedNames,
}

/// What has `#[ordered]`.
pub enum Order {
    Rules(HashSet<String>),
    Header,
}

pub struct AddedNames {
    /// A token that is never read.
    pub never: String,
    /// The rule for a loop that would rather stop.
    pub lazy: String,
    /// The entry point of a grammar that has only a lexer.
    pub tokens: String,
    /// A mode that ANTLR calls `main`.
    pub main: String,
}

impl Draft {
    /// `first` is the first entry point, and `max_depth` how often to copy the tokens that nest.
    pub fn new(mut project: Project, first: Option<&str>, max_depth: usize, diagnostics: &mut Diagnostics) -> Self {
        let mut names = Names::new(&project);
        let lexer = Lexer::new(&project, max_depth, &mut names, diagnostics);
        let called: HashSet<_> =
            project.parser_rules().flat_map(Rule::mentions).map(|(name, _)| name.to_owned()).collect();
        let entries = entries(&project, first, &called);

        let rules = project.files.iter_mut().flat_map(|file| &mut file.rules);
        let mut rules: Vec<_> = rules.filter(|rule| rule.kind == RuleKind::Parser).collect();
        for rule in &mut rules {
            if entries.contains(&rule.name.text) && !called.contains(&rule.name.text) {
                rule.alternatives.iter_mut().for_each(|it| _ = it.items.pop_if(|last| last.is_name(EOF)));
            }
            lists::fold(&mut rule.alternatives);
        }
        let aliases = levels::rank(&mut rules, &lexer, &mut names);
        let [never, lazy, tokens, main] = ["NEVER", "lazy", "tokens", "main"].map(|wish| names.fresh(wish));
        let (endless, order, allowed) = (HashSet::new(), Order::Rules(HashSet::new()), Vec::new());
        let added = AddedNames { never, lazy, tokens, main };
        Self {
            project,
            lexer,
            has_ties_settled: false,
            cuts_words: true,
            unreached_literals: HashSet::new(),
            entries,
            aliases,
            endless,
            order,
            allowed,
            added,
        }
    }
}

/// The rules that end with `EOF` and that nothing calls, from `first` on. If there are none, the first rule.
fn entries(project: &Project, first: Option<&str>, called: &HashSet<String>) -> HashSet<String> {
    let rules = project.parser_rules().skip_while(|rule| first.is_some_and(|first| rule.name.text != first));
    let is_whole = |rule: &&Rule| {
        !called.contains(&rule.name.text)
            && rule.alternatives.iter().any(|it| it.items.last().is_some_and(|it| it.is_name(EOF)))
    };
    let mut entries: Vec<_> = rules.clone().filter(is_whole).collect();
    if first.is_some() || entries.is_empty() {
        entries.extend(rules.take(1));
    }
    entries.into_iter().map(|rule| rule.name.text.clone()).collect()
}
