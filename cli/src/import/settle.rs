//! Tries a draft with the generator, until it is a valid grammar that means what ANTLR's does.

use super::draft::{Draft, Order};
use super::gather::Project;
use super::{codes, ties, write};
use ll1_decider::conflict;
use ll1_decider::rewrite::Style;
use ll1_generator::driver;
use ll1_lexer::{Automata, Lexicon};
use ll1_model::base::{Code, Diagnostic, Diagnostics, FileId, Place, Severity, Sources};
use ll1_model::grammar::Grammar;
use ll1_reader::files::NoFiles;
use ll1_reader::read;
use std::collections::HashSet;

/// How deep tokens may nest. If the lexer is too large with one, the next is tried.
const DEPTHS: [usize; 3] = [8, 4, 2];

/// What ANTLR takes with no complaint, or the import has warned of.
const ALLOWED: [Code; 4] =
    [read::codes::UNREACHABLE_RULE, read::codes::UNUSED_TOKEN, read::codes::UNUSED_MODE, read::codes::UNSPELLED_TOKEN];

/// The text of the grammar, not yet formatted. Gives nothing if it reports an error.
pub fn grammar(
    project: &Project,
    first: Option<&str>,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    for depth in DEPTHS {
        let mut found = Diagnostics::default();
        let mut draft = Draft::new(project.clone(), first, depth, &mut found);
        let outcome = if found.has_errors() { Err(Vec::new()) } else { settle(&mut draft, sources, &mut found) };
        let is_too_large =
            outcome.as_ref().is_err_and(|all| all.iter().any(|it| it.code == ll1_lexer::codes::LEXER_TOO_LARGE));
        let nests = draft.lexer.patterns.all.iter().any(|pattern| pattern.depth.is_some());
        if !(is_too_large && nests) || Some(&depth) == DEPTHS.last() {
            let errors = outcome.as_ref().err().into_iter().flatten().cloned();
            found.into_sorted().into_iter().chain(errors).for_each(|it| diagnostics.push(it));
            return outcome.ok().map(|()| write::grammar(&draft, sources).text);
        }
    }
    None
}

fn settle(draft: &mut Draft, sources: &Sources, warnings: &mut Diagnostics) -> Result<(), Vec<Diagnostic>> {
    while !draft.has_ties_settled {
        let mut trial = Trial::new(draft, sources);
        let grammar = match trial.read() {
            Err(errors) if end_rules(draft, &errors, warnings) => continue,
            other => other?,
        };
        let automata = trial.run(|_, found| Automata::new(&grammar, found))?;
        draft.has_ties_settled = !ties::settle(&mut draft.lexer, &automata);
    }
    draft.lexer.warn(&draft.project, warnings);

    let mut trial = Trial::new(draft, sources);
    let mut grammar = trial.read()?;
    let unreached = grammar.unreached.literals.iter().filter_map(|id| grammar.tokens[id].literal.as_deref());
    draft.unreached_literals = unreached.map(str::to_lowercase).collect();
    if !draft.unreached_literals.is_empty() {
        trial = Trial::new(draft, sources);
        grammar = trial.read()?;
    }
    draft.allowed = ALLOWED.into_iter().filter(|code| trial.warnings.contains(code)).collect();
    let automata = trial.run(|_, found| Automata::new(&grammar, found))?;
    draft.cuts_words = grammar.lexemes.ids().any(|id| !automata.word_continuations(&grammar, id).is_empty());
    let lexicon = trial.run(|_, found| ll1_lexer::build(&grammar, found))?;
    draft.order = order(&mut grammar, &lexicon);
    if let Order::Header = draft.order {
        grammar.rules.iter_mut().for_each(|rule| rule.ordered = true);
        trial.run(|sources, found| {
            driver::decide(&grammar, Some(&lexicon), Style::Compact, Some((sources, found))).ok()
        })?;
    }
    Ok(())
}

/// ANTLR takes a rule that can never end. Returns whether these errors are about any that are new.
fn end_rules(draft: &mut Draft, errors: &[Diagnostic], warnings: &mut Diagnostics) -> bool {
    let known = draft.endless.len();
    for name in draft.project.parser_rules().map(|rule| &rule.name) {
        let is_endless = errors.iter().any(|it| it.code == read::codes::UNPRODUCTIVE && it.place == name.place);
        if is_endless && draft.endless.insert(name.text.clone()) {
            let message = format!("`{}` can never end, so it matches no input", name.text);
            warnings.push(Diagnostic::new(codes::NEVER_MATCHES, name.place, message));
        }
    }
    draft.endless.len() > known
}

/// Marks the rules that have a conflict, until none has or they are too many.
fn order(grammar: &mut Grammar, lexicon: &Lexicon) -> Order {
    let mut marked = HashSet::new();
    while marked.len() <= conflict::MAX_RULES_TO_MARK {
        let Err(rules) = driver::decide(grammar, Some(lexicon), Style::Compact, None) else {
            return Order::Rules(marked);
        };
        if rules.iter().all(|&id| grammar.rules[id].ordered) {
            break;
        }
        for id in rules {
            grammar.rules[id].ordered = true;
            marked.insert(grammar.rules[id].name.clone());
        }
    }
    Order::Header
}

/// A draft as text, for the generator's passes to run on.
struct Trial {
    sources: Sources,
    origins: Vec<(usize, Place)>,
    warnings: HashSet<Code>,
}

impl Trial {
    fn new(draft: &Draft, sources: &Sources) -> Self {
        let page = write::grammar(draft, sources);
        let mut trial = Self { sources: Sources::default(), origins: page.origins, warnings: HashSet::new() };
        trial.sources.add("import.ll1", page.text);
        trial
    }

    fn read(&mut self) -> Result<Grammar, Vec<Diagnostic>> {
        self.run(|sources, found| read::read(sources, FileId(0), &mut NoFiles, None, found).grammar)
    }

    /// The errors of a pass are moved to the rules of ANTLR's that they come from.
    fn run<T>(&mut self, pass: impl FnOnce(&mut Sources, &mut Diagnostics) -> Option<T>) -> Result<T, Vec<Diagnostic>> {
        let mut found = Diagnostics::default();
        let result = pass(&mut self.sources, &mut found);
        let (errors, warnings): (Vec<_>, _) =
            found.into_sorted().into_iter().partition(|it| it.severity() == Severity::Error);
        self.warnings.extend(warnings.iter().map(|warning| warning.code));
        result.ok_or_else(|| errors.into_iter().map(|error| self.at_origin(error)).collect())
    }

    fn at_origin(&self, error: Diagnostic) -> Diagnostic {
        let at = self.origins.partition_point(|origin| origin.0 <= error.place.start as usize).saturating_sub(1);
        Diagnostic { notes: error.notes, ..Diagnostic::new(error.code, self.origins[at].1, error.message) }
    }
}
