//! Warns of grammars that are valid, and do not do what they seem to say.
//!
//! Each family picks suspects cheaply, and writes an input for each. Wherever it claims how that input is read, the
//! real parser has read it so. A warning is therefore true, but a trap may go unseen.

mod blanks;
mod codes;
mod edits;
mod escapes;
mod neighbours;
mod notation;
mod patterns;
mod phrases;
mod sentences;
mod stranded;
mod subject;

use crate::fixes;
use ll1_decider::factored::Factored;
use ll1_lexer::Lexicon;
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Severity, Sources};
use ll1_model::grammar::Grammar;
use subject::Subject;

/// Reports the traps of a grammar that has no errors. Nobody has tried the fixes yet.
pub fn warn(
    grammar: &Grammar,
    lexicon: &Lexicon,
    factored: &Factored,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    if grammar.header.is_classroom || diagnostics.has_errors() {
        return;
    }
    let subject = Subject::new(grammar, lexicon, factored, sources);
    let families: [fn(&Subject) -> Vec<Diagnostic>; 11] = [
        notation::separators,
        notation::braces,
        patterns::unmarked,
        patterns::overruns,
        blanks::swallowed,
        phrases::rigid,
        stranded::tokens,
        neighbours::glued,
        neighbours::inseparable,
        neighbours::cut_words,
        escapes::unread,
    ];
    for family in families {
        for warning in family(&subject) {
            diagnostics.push(warning);
        }
    }
}

/// Takes away each fix that leaves its warning, and all if they bring an error.
///
/// `check` gives the diagnostics of a grammar that has been edited.
pub fn confirm(diagnostics: &mut [Diagnostic], sources: &Sources, check: &dyn Fn(Sources) -> Vec<Diagnostic>) {
    let traps = diagnostics.iter_mut().filter(|it| codes::ALL.contains(&it.code)).collect_vec();
    let mut edits = Vec::new();
    for trap in &traps {
        edits.extend(trap.fix.iter().flat_map(|fix| fix.edits.clone()));
    }
    if edits.is_empty() {
        return;
    }
    let found = check(fixes::edited(sources, &edits.collect_sorted()));
    for trap in traps {
        if found.iter().any(|it| it.severity() == Severity::Error || it.message == trap.message) {
            trap.fix = None;
        }
    }
}
