//! The attributes that ask for more functions, and those that cannot go together.

use super::codes;
use super::header::HeaderSettings;
use super::log::Log;
use super::terms::Template;
use ll1_model::base::Diagnostic;
use ll1_model::grammar::Grammar;

pub(super) fn check(templates: &[Template<'_>], options: HeaderSettings, grammar: &mut Grammar, log: &mut Log<'_>) {
    let needs_recovery = |name: &str, place, log: &mut Log<'_>| {
        if let Some(first_error) = options.first_error {
            let error =
                Diagnostic::new(codes::BAD_ATTRIBUTE, place, format!("`#[{name}]` contradicts `#[first_error]`"));
            log.push(error.related(first_error, "this leaves out trees and recovery").help("remove one"));
        }
    };
    options.views.into_iter().for_each(|place| needs_recovery("views", place, log));
    for template in templates {
        for (name, place) in [("recover", template.recover), ("prefix", template.prefix)] {
            if let Some(place) = place.filter(|_| template.entry.is_none()) {
                log.report(
                    codes::BAD_ATTRIBUTE,
                    place,
                    format!("`#[{name}]` needs an entry point"),
                    "mark the rule `pub`",
                );
            }
        }
        template.recover.into_iter().for_each(|place| needs_recovery("recover", place, log));
        if let Some((place, external)) = template.prefix.zip(grammar.external) {
            let error = Diagnostic::new(codes::EXTERNAL_LEXER, place, "this needs the generated lexer");
            log.push(
                error.related(external, "but the tokens come from yours").help("hand over just the tokens to read"),
            );
        }
        grammar.header.outputs.recovers |= template.recover.is_some();
    }
}
