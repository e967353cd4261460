//! Finds the derived types in each member of a derived type, for a visitor and for the stack that derives take.

use super::code;
use ll1_model::base::{CollectVec, Map, Sources};
use ll1_model::grammar::{Contents, DerivedId, Grammar, Type, TypeId};

pub(super) fn find(grammar: &mut Grammar, sources: &Sources) {
    let mut derived = grammar.derived.clone();
    let finder =
        ContentSearch { grammar, sources, names: grammar.derived.entries().map(|(id, it)| (&*it.name, id)).collect() };
    for member in derived.iter_mut().flat_map(|it| &mut it.variants).flat_map(|it| &mut it.members) {
        member.contents = finder.of(member.ty, &member.boxed);
    }
    grammar.derived = derived;
}

struct ContentSearch<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    names: Map<&'a str, DerivedId>,
}

fn within(container: fn(Box<Contents>) -> Contents, inner: Contents) -> Contents {
    if inner == Contents::Nothing { inner } else { container(Box::new(inner)) }
}

fn tuple(parts: Vec<Contents>) -> Contents {
    if parts.iter().all(|part| *part == Contents::Nothing) { Contents::Nothing } else { Contents::Tuple(parts) }
}

impl ContentSearch<'_> {
    fn of(&self, ty: TypeId, boxed: &[TypeId]) -> Contents {
        match &self.grammar.types[ty] {
            Type::Option(inner) => within(Contents::Optional, self.of(*inner, boxed)),
            Type::Tuple(parts) => tuple(parts.iter().map(|&part| self.of(part, boxed)).collect_vec()),
            _ if boxed.contains(&ty) => within(Contents::Boxed, self.of(ty, &[])),
            Type::Unit | Type::Text => Contents::Nothing,
            Type::Vec(inner) => within(Contents::Each, self.of(*inner, &[])),
            Type::Derived(derived) => Contents::Derived(*derived),
            Type::Written { code, arguments } => self.written(&code::words(self.sources.text(*code)), arguments),
        }
    }

    /// Of the author's types it sees into `Vec`, `Option`, `Box` and tuples.
    fn written(&self, words: &[&str], arguments: &[(String, TypeId)]) -> Contents {
        let (path, rest) = words.split_at(words.iter().position(|&word| word == "<").unwrap_or(words.len()));
        let inner = || self.written(rest.get(1..rest.len().saturating_sub(1)).unwrap_or_default(), arguments);
        match (words, path) {
            (["(", inside @ .., ")"], _) => match &parts(inside)[..] {
                [only] => self.written(only, arguments),
                all => tuple(all.iter().map(|part| self.written(part, arguments)).collect_vec()),
            },
            ([name], _) => arguments.iter().find(|it| it.0 == *name).map_or(Contents::Nothing, |it| self.of(it.1, &[])),
            (["&" | "[" | "*", ..], _) => Contents::Nothing,
            (_, ["ast", ":", ":", name]) => self.names.get(name).map_or(Contents::Nothing, |&id| Contents::Derived(id)),
            (_, [.., "Vec" | "VecDeque"]) => within(Contents::Each, inner()),
            (_, [.., "Option"]) => within(Contents::Optional, inner()),
            (_, [.., "Box"]) => within(Contents::Boxed, inner()),
            _ => Contents::Nothing,
        }
    }
}

/// What stands between the commas that are in no brackets.
fn parts<'w, 't>(words: &'w [&'t str]) -> Vec<&'w [&'t str]> {
    let mut depth = 0_usize;
    let is_comma = |word: &&str| {
        match *word {
            "(" | "[" | "<" => depth += 1,
            ")" | "]" | ">" => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && *word == ","
    };
    words.split(is_comma).collect_vec()
}
