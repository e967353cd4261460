//! `#[allow(W0101, …)]`: which warnings are silenced where.

use super::codes;
use super::log::Log;
use crate::syntax::{Argument, Attribute, Declaration, DeclarationKind, TokenKind, tokenize};
use ll1_model::base::{AllowScope, Code, Place};

pub(super) fn read(declarations: &[Declaration], log: &mut Log<'_>) {
    for Declaration { place, attributes, kind, .. } in declarations {
        let reach = match kind {
            DeclarationKind::Header(_) if place.file == log.root => AllowScope::Grammar,
            DeclarationKind::Header(_) => AllowScope::Within(Place { start: 0, end: u32::MAX, ..*place }),
            _ => AllowScope::Within(*place),
        };
        allow(attributes, reach, log);
        match kind {
            DeclarationKind::Mode(mode) => read(&mode.declarations, log),
            DeclarationKind::External(external) => {
                external.variants.iter().for_each(|it| allow(&it.attributes, AllowScope::Within(it.place), log));
            }
            _ => {}
        }
    }
}

pub(super) fn is_allow(attribute: &Attribute) -> bool {
    attribute.name.text == "allow"
}

fn allow(attributes: &[Attribute], reach: AllowScope, log: &mut Log<'_>) {
    for attribute in attributes.iter().filter(|attribute| is_allow(attribute)) {
        match &attribute.argument {
            Some(Argument::Name(name)) => list(name.place, reach, log),
            Some(Argument::Code(place)) => list(*place, reach, log),
            Some(Argument::Text(_)) | None => {}
        }
    }
}

/// Codes with commas between them.
fn list(whole: Place, reach: AllowScope, log: &mut Log<'_>) {
    let (text, start) = (log.sources.text(whole), whole.start as usize);
    let mut tokens = tokenize(text);
    tokens.retain(|token| token.kind != TokenKind::Comment);
    for (index, token) in tokens.iter().enumerate() {
        let word = &text[token.range()];
        let message = match (index % 2, Code::WARNINGS.iter().find(|code| code.0 == word), word.as_bytes()) {
            (0, Some(&code), _) => {
                log.allow(code, reach);
                continue;
            }
            (1, _, b",") => continue,
            (1, ..) => format!("expected `,` before `{word}`"),
            (_, _, [b'E', b'0'..=b'9', ..]) => format!("`{word}` is the code of an error, which cannot be allowed"),
            _ => format!("there is no warning with the code `{word}`"),
        };
        let place = Place::new(whole.file, start + token.start..start + token.end);
        return log.report(codes::BAD_ATTRIBUTE, place, message, "list warnings, as in `#[allow(W0101, W0102)]`");
    }
}
