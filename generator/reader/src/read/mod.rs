//! From a grammar's files to a [`Grammar`].
//!
//! Rules pass through `terms`, a form with resolved names that still has the labels and parameters.

mod actions;
mod allow;
mod assemble;
mod assembly;
mod attributes;
mod changing;
mod checks;
pub mod code;
pub mod codes;
mod contents;
mod declare;
mod derive;
mod entries;
mod gather;
mod header;
mod instances;
mod log;
mod options;
mod outline;
mod reach;
mod recursion;
mod resolve;
mod terms;
mod types;
mod vocabulary;

pub use gather::Includes;
pub use outline::{Mention, Outline, SymbolKind};

use ll1_model::base::{CollectVec, Diagnostics, FileId, Sources};
use ll1_model::grammar::Grammar;
use log::Log;
use vocabulary::Vocabulary;

/// All that came of reading a grammar.
#[derive(Clone, Debug)]
pub struct ReadResult {
    /// Missing if it has errors.
    pub grammar: Option<Grammar>,
    /// In place of `grammar`, its tokens with no rules, so that errors in patterns can be reported too.
    pub partial: Option<Grammar>,
    pub outline: Outline,
}

/// Reads the grammar in `root`, and reports everything wrong with its syntax, names and types.
///
/// `start` names a rule that is to be run even if no entry point leads to it.
pub fn read(
    sources: &mut Sources,
    root: FileId,
    includes: &mut dyn Includes,
    start: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> ReadResult {
    let errors_before = diagnostics.error_count();
    let files = gather::load(sources, root, includes, diagnostics);
    // What is missing from a broken file would make the checks of whole rules complain in vain.
    let well_formed = diagnostics.error_count() == errors_before;
    let mut log = Log::new(sources, root, &files, diagnostics);

    allow::read(&files.declarations, &mut log);
    let (header, options) = header::read(&files, &mut log);
    let has_header = well_formed || files.declarations.iter().any(header::is_header);
    let mut vocabulary = Vocabulary::declare(header, options, &files.declarations, &mut log);
    let resolved = resolve::rules(&files.declarations, &mut vocabulary, &mut log);
    if well_formed {
        checks::usage(&resolved, &vocabulary, &mut log);
    }
    let tokens = vocabulary.finish(&mut log);

    let mut grammar = tokens.clone();
    grammar.guards = resolved.guards;
    let templates = resolved.templates;
    entries::check(&templates, options, &mut grammar, &mut log);
    if well_formed && let Some(instances) = instances::instantiate(&templates, &grammar, &mut log) {
        reach::set_aside(&instances, start, &mut grammar);
        assemble::rules(&instances, options, &mut grammar, &mut log);
        grammar.changing = changing::conditions(&grammar, &log);
        grammar.header.outputs.recovers |= !grammar.changing.is_empty() && options.first_error.is_none();
        checks::rules(&grammar, &mut log);
    }

    let entries =
        templates.iter().filter_map(|template| Some((template.entry.clone()?, template.syntax.ty))).collect_vec();
    let outline = Outline { header: has_header.then(|| tokens.header.clone()), entries, symbols: log.into_symbols() };
    if diagnostics.error_count() == errors_before {
        grammar.not_rust = files.not_rust;
        ReadResult { grammar: Some(grammar), partial: None, outline }
    } else {
        files.not_rust.into_iter().for_each(|error| diagnostics.push(error));
        ReadResult { grammar: None, partial: Some(tokens), outline }
    }
}
