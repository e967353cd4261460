//! Alternatives with no action, whose items cannot make a value of their rule's type.
//!
//! In `row -> Vec<&str> = Id+ End;` they make a pair, because a named token has a value. Wherever an alias could make
//! the two types one, rustc is left to say.

use super::codes;
use super::shape::Shape;
use ll1_model::base::{CollectVec, Diagnostic, Place, Set, Sources};
use ll1_model::grammar::{Alternative, Count, Grammar, Item, ItemKind, Rule, Spelling, Type, TypeId};
use std::slice;

/// Reports the first place in each such alternative where the types part.
pub fn wrong_values(grammar: &Grammar, sources: &Sources) -> Vec<Diagnostic> {
    // The instances of a rule with parameters share their places.
    let (mut errors, mut reported) = (Vec::new(), Set::new());
    for rule in grammar.reached_rules().filter(|rule| rule.ty != TypeId::UNIT) {
        let (check, wanted) = (Check { grammar, sources, rule }, Shape::of(rule.ty, grammar, sources));
        for alternative in rule.alternatives.iter().filter(|alternative| alternative.action.is_none()) {
            errors.extend(check.alternative(alternative, &wanted).filter(|error| reported.insert(error.place)));
        }
    }
    errors
}

struct Check<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    rule: &'a Rule,
}

impl Check<'_> {
    fn alternative(&self, alternative: &Alternative, wanted: &Shape) -> Option<Diagnostic> {
        let items = alternative.items.iter().filter(|item| item.kept.is_some()).collect_vec();
        match (&items[..], wanted) {
            ([item], _) => self.item(item, wanted),
            (_, Shape::Tuple(parts)) if parts.len() == items.len() => {
                items.iter().zip(parts).find_map(|(item, part)| self.item(item, part))
            }
            _ => {
                let found = Shape::Tuple(items.iter().map(|item| self.shape(item)).collect_vec());
                (!wanted.admits(&found))
                    .then(|| self.error(alternative.place, &found, wanted, &self.spare(&items, wanted)))
            }
        }
    }

    fn item(&self, item: &Item, wanted: &Shape) -> Option<Diagnostic> {
        match (&item.kind, wanted) {
            (ItemKind::Group(alternatives), _) => alternatives.iter().find_map(|each| self.alternative(each, wanted)),
            (ItemKind::Repeat(it), Shape::Option(each)) if it.count == Count::AtMostOne => self.item(&it.item, each),
            (ItemKind::Repeat(it), Shape::Vec(each)) if it.count != Count::AtMostOne => self.item(&it.item, each),
            _ => {
                let found = self.shape(item);
                (!wanted.admits(&found)).then(|| self.error(item.place, &found, wanted, &[]))
            }
        }
    }

    fn shape(&self, item: &Item) -> Shape {
        Shape::of(item.kept.unwrap_or(TypeId::UNIT), self.grammar, self.sources)
    }

    /// The items without which the others would be what is wanted, if there are such. Keywords and signs go first.
    fn spare(&self, items: &[&Item], wanted: &Shape) -> Vec<Place> {
        let parts = if let Shape::Tuple(parts) = wanted { parts } else { slice::from_ref(wanted) };
        let keeping = |may_keep: &dyn Fn(&Item) -> bool| {
            let (mut kept, mut spare) = (0, Vec::new());
            for item in items {
                if parts.get(kept) == Some(&self.shape(item)) && may_keep(item) {
                    kept += 1;
                } else {
                    spare.push(item.place);
                }
            }
            (kept == parts.len()).then_some(spare)
        };
        keeping(&|item| !self.has_fixed_text(item)).or_else(|| keeping(&|_| true)).unwrap_or_default()
    }

    fn has_fixed_text(&self, item: &Item) -> bool {
        let ItemKind::Token(token) = item.kind else { return false };
        !self.grammar.lexemes.iter().any(|it| it.token == token && matches!(it.spelling, Spelling::Pattern(_)))
    }

    fn error(&self, place: Place, found: &Shape, wanted: &Shape, spare: &[Place]) -> Diagnostic {
        let quoted =
            |&place: &Place| format!("`{}`", self.sources.text(place).split_whitespace().collect_vec().join(" "));
        let (cause, help) = match &spare.iter().map(quoted).collect_vec()[..] {
            [] => (String::new(), "change the type, or add an action that makes such a value".to_owned()),
            [only] => (format!(": {only} has a value too"), dropping(only)),
            [first @ .., last] => (format!(": {} and {last} have values too", first.join(", ")), dropping("each")),
        };
        let message = format!("this value does not fit the type of `{}`{cause}", self.rule.name);
        let error = Diagnostic::new(codes::WRONG_VALUE, place, message).label(format!("this is `{found}`"));
        let declared = match self.grammar.types[self.rule.ty] {
            Type::Written { code, .. } => code,
            _ => self.rule.place,
        };
        error.related(declared, format!("the type asks for `{wanted}`")).help(help)
    }
}

fn dropping(what: &str) -> String {
    format!("put {what} in a rule of the type `()`, which has no value, or take what you need in an action")
}
