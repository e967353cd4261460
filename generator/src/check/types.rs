//! Types that a value cannot have, because the parser must name them in aliases and fields.

use super::codes;
use ll1_model::base::{CollectVec, Diagnostic, Place, Sources};
use ll1_model::grammar::{Grammar, Type};
use ll1_reader::syntax::{TokenKind, tokenize};

/// Reports each type that holds `impl` or `_`.
pub fn unnamed_types(grammar: &Grammar, sources: &Sources) -> Vec<Diagnostic> {
    let written = grammar.types.iter().filter_map(|ty| match ty {
        Type::Written { code, .. } => Some(*code),
        _ => None,
    });
    let places = written.chain(grammar.external).collect_sorted();
    places.into_iter().filter_map(|place| unnamed_part(sources, place)).collect_vec()
}

fn unnamed_part(sources: &Sources, ty: Place) -> Option<Diagnostic> {
    let text = sources.text(ty);
    let tokens = tokenize(text);
    // A macro, or an expression such as the length of an array, may hold anything.
    let mut plain = tokens.iter().take_while(|token| !matches!(token.kind, TokenKind::Punct('!' | '{' | ';')));
    plain.find_map(|token| {
        let (word, start) = (&text[token.range()], ty.start as usize);
        let help = match word {
            "impl" => "name the type, or box the value, as in `Box<dyn Trait + 'src>`",
            // In `fn(_: u8)` it is a parameter.
            "_" if !text[token.end..].trim_start().starts_with(':') => "write the type out",
            _ => return None,
        };
        let place = Place::new(ty.file, start + token.start..start + token.end);
        Some(
            Diagnostic::new(codes::UNNAMED_TYPE, place, format!("the type of a value cannot hold `{word}`")).help(help),
        )
    })
}
