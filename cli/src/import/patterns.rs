//! Each lexer rule as a regular expression, which may name others but never itself.

use super::gather::Project;
use super::names::Names;
use super::regex::Regex;
use super::syntax::{Alternative, Class, EOF, Item, ItemKind, Rule, RuleKind};
use super::{codes, recursion};
use ll1_model::base::{Diagnostic, Diagnostics, graph};
use ll1_model::grammar::Count;
use std::collections::{HashMap, HashSet};

/// The longest text that a rule is still taken to spell, and the most parts in the copies of rules that nest.
const MAX_TEXT: usize = 1_000;
const MAX_UNROLLED: usize = 20_000;

pub struct Pattern {
    pub name: String,
    /// The rule that it was made of.
    pub owner: String,
    pub regex: Regex,
    pub ignores_case: bool,
    /// If it nests in itself, how deep it can.
    pub depth: Option<usize>,
    /// Its opener and closer, if `#[nested]` can stand for it.
    pub nested: Option<[String; 2]>,
    is_nullable: bool,
    /// With its fragments written out.
    size: usize,
    spelling: Option<Vec<Letter>>,
}

/// A character, and whether it matches in either case.
type Letter = (char, bool);

/// Each comes after those that it names.
#[derive(Default)]
pub struct Patterns {
    pub all: Vec<Pattern>,
    indexes: HashMap<String, usize>,
    nonempty: HashMap<String, Regex>,
}

impl Patterns {
    /// Rules that nest are copied for each level, up to `max_depth`.
    pub fn new(project: &Project, max_depth: usize, names: &mut Names, diagnostics: &mut Diagnostics) -> Self {
        let rules: Vec<_> = project.lexer_rules().collect();
        let indexes: HashMap<_, _> = rules.iter().enumerate().map(|(at, rule)| (rule.name.text.as_str(), at)).collect();
        let translate =
            |rule| Translator { rule, rules: &rules, indexes: &indexes, diagnostics }.choice(&rule.alternatives);
        let regexes: Vec<_> = rules.iter().copied().map(translate).collect();
        let calls: Vec<Vec<_>> = regexes.iter().map(|it| it.fragments().map(|name| indexes[name]).collect()).collect();

        let mut patterns = Self::default();
        for mut component in graph::components(&calls) {
            let (rule, regex) = (rules[component[0]], &regexes[component[0]]);
            if !graph::is_cycle(&component, &calls) {
                patterns.add(&rule.name.text, rule, regex.clone());
            } else if let Some(looped) = recursion::as_loop(regex, &rule.name.text).filter(|_| component.len() == 1) {
                patterns.add(&rule.name.text, rule, looped);
            } else {
                component.sort_unstable();
                patterns.unroll(
                    &Vec::from_iter(component.iter().map(|&at| (rules[at], &regexes[at]))),
                    max_depth,
                    names,
                );
            }
        }
        patterns
    }

    pub fn get(&self, name: &str) -> &Pattern {
        &self.all[self.indexes[name]]
    }

    /// The one text that a pattern matches, and whether in any case.
    pub fn text(&self, name: &str) -> Option<(String, bool)> {
        text_of(self.get(name).spelling.as_ref()?)
    }

    /// The names of the patterns that these expressions need.
    pub fn needed_by<'a>(&'a self, roots: impl Iterator<Item = &'a Regex>) -> HashSet<&'a str> {
        let mut needed: HashSet<_> = roots.flat_map(Regex::fragments).collect();
        for pattern in self.all.iter().rev() {
            if needed.contains(pattern.name.as_str()) {
                needed.extend(pattern.regex.fragments());
            }
        }
        needed
    }

    pub fn is_nullable(&self, regex: &Regex) -> bool {
        match regex {
            Regex::Text(_) | Regex::Class(_) => false,
            Regex::End => true,
            Regex::Fragment(name) => self.get(name).is_nullable,
            Regex::Sequence(parts) => parts.iter().all(|part| self.is_nullable(part)),
            Regex::Choice(parts) => parts.iter().any(|part| self.is_nullable(part)),
            Regex::Repeat { item, count, .. } => *count != Count::AtLeastOne || self.is_nullable(item),
        }
    }

    /// What matches the same, but for the empty text.
    pub fn nonempty(&mut self, regex: &Regex, names: &mut Names) -> Regex {
        match regex {
            _ if !self.is_nullable(regex) => regex.clone(),
            Regex::Fragment(name) if !self.nonempty.contains_key(name) => {
                let Pattern { owner, regex, ignores_case, .. } = self.get(name);
                let (owner, regex, ignores_case) = (owner.clone(), regex.clone(), *ignores_case);
                let regex = self.nonempty(&regex, names);
                let copy = self.insert(names.fresh(&format!("{name}_NONEMPTY")), owner, ignores_case, regex);
                self.nonempty.entry(name.clone()).or_insert(copy).clone()
            }
            Regex::Fragment(name) => self.nonempty[name].clone(),
            Regex::Choice(parts) => Regex::choice(parts.iter().map(|part| self.nonempty(part, names))),
            Regex::Sequence(parts) => Regex::choice((0..parts.len()).map(|at| {
                Regex::sequence([self.nonempty(&parts[at], names)].into_iter().chain(parts[at + 1..].iter().cloned()))
            })),
            Regex::Repeat { item, count: Count::AtMostOne, .. } => self.nonempty(item, names),
            Regex::Repeat { item, is_lazy, .. } => self.nonempty(item, names).repeated(Count::AtLeastOne, *is_lazy),
            Regex::Text(_) | Regex::Class(_) | Regex::End => Regex::NEVER,
        }
    }

    fn add(&mut self, name: &str, rule: &Rule, regex: Regex) -> Regex {
        self.insert(name.into(), rule.name.text.clone(), rule.ignores_case == Some(true), regex)
    }

    /// Returns what stands for it in other expressions.
    fn insert(&mut self, name: String, owner: String, ignores_case: bool, regex: Regex) -> Regex {
        let regex = regex.substituted(&|name| self.reference(name));
        let size = regex.fragments().map(|name| self.get(name).size).fold(regex.parts().len(), usize::saturating_add);
        let (is_nullable, spelling) = (self.is_nullable(&regex), self.spelling(&regex, ignores_case));
        self.indexes.insert(name.clone(), self.all.len());
        let (depth, nested) = (None, None);
        self.all.push(Pattern {
            name: name.clone(),
            owner,
            regex,
            ignores_case,
            depth,
            nested,
            is_nullable,
            size,
            spelling,
        });
        self.reference(&name)
    }

    fn reference(&self, name: &str) -> Regex {
        if self.get(name).regex == Regex::NEVER { Regex::NEVER } else { Regex::Fragment(name.into()) }
    }

    /// Copies the rules of a cycle, from the innermost level outward. A call of the same or an earlier rule goes one in.
    fn unroll(&mut self, cycle: &[(&Rule, &Regex)], max_depth: usize, names: &mut Names) {
        let mut copies = vec![Regex::NEVER; cycle.len()];
        for depth in 1..=max_depth {
            let size = copies.iter().flat_map(Regex::fragments).map(|name| self.get(name).size).max();
            let is_outermost = depth == max_depth || size > Some(MAX_UNROLLED / 8);
            for (at, &(rule, regex)) in cycle.iter().enumerate().rev() {
                let member = |name: &str| cycle.iter().position(|(rule, _)| rule.name.text == name);
                let copy = regex
                    .substituted(&|name| member(name).map_or(Regex::Fragment(name.into()), |it| copies[it].clone()));
                let name = if is_outermost {
                    rule.name.text.clone()
                } else {
                    names.fresh(&format!("{}_{depth}", rule.name.text))
                };
                copies[at] = self.add(&name, rule, copy);
            }
            if is_outermost {
                for &(rule, regex) in cycle {
                    let sides = recursion::as_nested(regex, &rule.name.text).filter(|_| cycle.len() == 1);
                    let nested = sides.and_then(|sides| self.delimiters(sides, rule));
                    let pattern = &mut self.all[self.indexes[&rule.name.text]];
                    (pattern.depth, pattern.nested) = (Some(depth), nested);
                }
                return;
            }
        }
    }

    fn delimiters(&self, sides: [Regex; 2], rule: &Rule) -> Option<[String; 2]> {
        let exact = |side| text_of(&self.spelling(&side, rule.ignores_case == Some(true))?).filter(|(_, folds)| !folds);
        let [opener, closer] = sides.map(exact);
        Some([opener?.0, closer?.0])
    }

    fn spelling(&self, regex: &Regex, ignores_case: bool) -> Option<Vec<Letter>> {
        let one_of = |letters: Vec<Letter>| match letters[..] {
            [only] => Some(vec![only]),
            [(a, _), (b, _)] if a != b && a.eq_ignore_ascii_case(&b) => Some(vec![(a.to_ascii_lowercase(), true)]),
            _ => None,
        };
        let each = |parts: &[Regex]| parts.iter().map(|it| self.spelling(it, ignores_case)).collect::<Option<Vec<_>>>();
        let letters = match regex {
            Regex::Text(text) => text.chars().map(|c| (c, ignores_case)).collect(),
            Regex::Class(Class { is_negated: false, ranges, properties }) if properties.is_empty() => one_of(
                ranges.iter().flat_map(|&(first, last)| first..=last).take(3).map(|c| (c, ignores_case)).collect(),
            )?,
            Regex::Fragment(name) => self.get(name).spelling.clone()?,
            Regex::Sequence(parts) => each(parts)?.concat(),
            Regex::Choice(parts) => one_of(each(parts).filter(|all| all.iter().all(|it| it.len() == 1))?.concat())?,
            _ => return None,
        };
        (letters.len() <= MAX_TEXT).then_some(letters)
    }
}

pub fn has_case(c: char) -> bool {
    c.is_lowercase() || c.is_uppercase()
}

/// The text and whether it ignores case, unless it is empty or only some of its letters do.
fn text_of(letters: &[Letter]) -> Option<(String, bool)> {
    let any = |folds| letters.iter().any(|letter| has_case(letter.0) && letter.1 == folds);
    (!(letters.is_empty() || any(true) && any(false)))
        .then(|| (letters.iter().map(|letter| letter.0).collect(), any(true)))
}

struct Translator<'a> {
    rule: &'a Rule,
    rules: &'a [&'a Rule],
    indexes: &'a HashMap<&'a str, usize>,
    diagnostics: &'a mut Diagnostics,
}

impl Translator<'_> {
    fn choice(&mut self, alternatives: &[Alternative]) -> Regex {
        Regex::choice(alternatives.iter().map(|it| Regex::sequence(it.items.iter().map(|item| self.item(item)))))
    }

    fn item(&mut self, item: &Item) -> Regex {
        match &item.kind {
            ItemKind::Name(name) if name == EOF => Regex::End,
            ItemKind::Name(name) => {
                let called = self.rules[self.indexes[name.as_str()]];
                let is_plain = called.kind == RuleKind::Token && called.ignores_case == self.rule.ignores_case;
                called
                    .literal()
                    .filter(|_| is_plain)
                    .map_or(Regex::Fragment(name.clone()), |text| Regex::Text(text.into()))
            }
            ItemKind::Literal(text) => Regex::Text(text.clone()),
            ItemKind::Class(class) => Regex::class(class.clone()),
            ItemKind::AnyBut(members) => Regex::Class(self.complement(members)),
            ItemKind::Group(alternatives) => self.choice(alternatives),
            ItemKind::Repeat(repeat) => self.item(&repeat.item).repeated(repeat.count, repeat.is_lazy),
        }
    }

    fn complement(&mut self, members: &[Item]) -> Class {
        let mut all = Class { is_negated: true, ..Class::default() };
        for member in members {
            match &member.kind {
                ItemKind::Literal(text) if text.chars().count() == 1 => all.ranges.extend(text.chars().map(|c| (c, c))),
                ItemKind::Class(class) => {
                    all.ranges.extend(&class.ranges);
                    all.properties.extend(class.properties.iter().cloned());
                }
                _ => self.diagnostics.push(Diagnostic::new(
                    codes::INVALID,
                    member.at.0,
                    "in a lexer rule, `~` takes only single characters and sets",
                )),
            }
        }
        all
    }
}
