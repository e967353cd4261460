//! Where the other parses of an input leave the first.
//!
//! This spells out every derivation, as the list of the choices that it makes from left to right. Nothing is merged, so
//! it gives up on an input that has very many.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::ptr;

use super::cuts::first_parse;
use super::grammar::{END, Grammar, Item, Repeat};
use super::guards::Guards;
use crate::grammar::Count;
use crate::operators::Associativity;

/// The most ways that are spelled out for one input.
const MAX_WAYS: usize = 20_000;

#[derive(Clone, Default)]
struct Way {
    end: usize,
    /// The loosest level of the operators whose last operand ends here.
    open: Option<usize>,
    choices: Vec<Choice>,
}

#[derive(Clone)]
struct Choice {
    /// The address of the sequence or the repetition that it takes, or zero if it stops.
    taken: usize,
    /// The lexemes that this reads, with a left operand.
    span: Range<usize>,
}

/// A rule, the level that its operators must be tighter than, and the token that ends it.
type Call<'g> = (usize, usize, Option<&'g str>);

struct Deriver<'g> {
    guards: Guards<'g>,
    known: HashMap<(Call<'g>, usize), Vec<Way>>,
    count: usize,
}

impl Grammar {
    /// The bytes of each alternative, option or round of the first parse, once for each other way that parses too from
    /// there. They are sorted. Gives `None` if the input is invalid, or has too many parses.
    pub fn partings(&self, text: &str) -> Option<Vec<(usize, usize)>> {
        let (lexemes, _) = first_parse(self, text)?;
        let guards = Guards { grammar: self, text, lexemes: &lexemes };
        let mut deriver = Deriver { guards, known: HashMap::new(), count: 0 };
        let mut ways = deriver.call((0, usize::MAX, None), 0);
        ways.retain(|way| lexemes[way.end].token == END);
        let (first, others) = ways.split_first().filter(|_| deriver.count <= MAX_WAYS)?;
        let parting = |other: &Way| {
            let (own, other) = first.choices.iter().zip(&other.choices).find(|(a, b)| a.taken != b.taken)?;
            Some((own.span.start, own.span.end, own.taken, other.taken))
        };
        let bytes = |(start, end, ..): (usize, usize, _, _)| {
            let from = lexemes[start].span.start;
            (from, if start == end { from } else { lexemes[end - 1].span.end })
        };
        let mut all =
            Vec::from_iter(others.iter().map(parting).collect::<Option<BTreeSet<_>>>()?.into_iter().map(bytes));
        all.sort_unstable();
        Some(all)
    }
}

fn at(end: usize) -> Vec<Way> {
    vec![Way { end, ..Way::default() }]
}

/// The ways, as those of a choice that began at `start`.
fn choosing<T>(taken: *const T, start: usize, mut ways: Vec<Way>) -> Vec<Way> {
    ways.iter_mut().for_each(|way| way.choices.insert(0, Choice { taken: taken.addr(), span: start..way.end }));
    ways
}

fn stopping(end: usize, open: Option<usize>) -> Way {
    Way { end, open, choices: vec![Choice { taken: 0, span: end..end }] }
}

impl<'g> Deriver<'g> {
    /// Each of the ways, followed by each that `next` gives after it.
    fn then(&mut self, ways: Vec<Way>, mut next: impl FnMut(&mut Self, &Way) -> Vec<Way>) -> Vec<Way> {
        let mut all = Vec::new();
        for way in ways {
            if self.count > MAX_WAYS {
                break;
            }
            let rests = next(self, &way);
            self.count += rests.len();
            all.extend(rests.into_iter().map(|it| Way { choices: [&way.choices[..], &it.choices].concat(), ..it }));
        }
        all
    }

    fn item(&mut self, item: &'g Item, start: usize) -> Vec<Way> {
        let ways = match item {
            Item::Token(token) if self.guards.lexemes[start].token == token => at(start + 1),
            Item::Guard(guard) if self.guards.may_hold(guard, start) => at(start),
            Item::Token(_) | Item::Guard(_) => Vec::new(),
            &Item::Rule(rule) => self.call((rule, usize::MAX, None), start),
            Item::Group(sequences) => {
                let open = self.guards.choose(sequences.iter().map(|items| (items, &items[..])), start).0;
                let sequence = |items: &'g Vec<Item>| {
                    let step = |ways, item| self.then(ways, |this, way| this.item(item, way.end));
                    choosing(items, start, items.iter().fold(at(start), step))
                };
                open.into_iter().flat_map(sequence).collect()
            }
            Item::Repeat(repeat) if repeat.count == Count::AtLeastOne => {
                let first = self.item(&repeat.item, start);
                self.then(first, |this, way| this.rounds(repeat, repeat.separator.as_ref(), way.end))
            }
            Item::Repeat(repeat) => self.rounds(repeat, None, start),
        };
        ways.into_iter().map(|way| Way { open: None, ..way }).collect()
    }

    /// The ways to go on with a repetition, by this separator if it has to come first, and then the way to stop.
    fn rounds(&mut self, repeat: &'g Repeat, separator: Option<&'g Item>, start: usize) -> Vec<Way> {
        let mut round = self.item(separator.unwrap_or(&repeat.item), start);
        if separator.is_some() && !repeat.trailing {
            round = self.then(round, |this, way| this.item(&repeat.item, way.end));
        }
        let mut ways = choosing(ptr::from_ref(repeat), start, round);
        if repeat.count != Count::AtMostOne {
            let next = repeat.separator.as_ref().filter(|_| separator.is_none() || !repeat.trailing);
            ways = self.then(ways, |this, way| this.rounds(repeat, next, way.end));
        }
        ways.extend((!self.guards.insists(separator.unwrap_or(&repeat.item), start)).then(|| stopping(start, None)));
        ways
    }

    fn call(&mut self, call: Call<'g>, start: usize) -> Vec<Way> {
        if let Some(known) = self.known.get(&(call, start)) {
            return known.clone();
        }
        let alternatives = self.guards.grammar.rules[call.0].alternatives.iter().enumerate();
        let operands = alternatives.filter(|(_, it)| !it.begins_with(call.0)).map(|(index, it)| (index, &it.items[..]));
        let open = self.guards.choose(operands, start).0;
        let operands = open.into_iter().flat_map(|index| self.alternative(call, index, start..start)).collect();
        let ways = self.then(operands, |this, left| this.operators(call, start, left));
        self.known.insert((call, start), ways.clone());
        ways
    }

    /// The ways to finish a call that began at `start`, and has read `left`.
    fn operators(&mut self, call: Call<'g>, start: usize, left: &Way) -> Vec<Way> {
        let ((own, below, fence), rule) = (call, &self.guards.grammar.rules[call.0]);
        let is_allowed = |&index: &usize| {
            let (level, items) = (rule.alternatives[index].level, &rule.alternatives[index].items);
            let is_fenced = matches!(&items[..], [a, Item::Token(token), b] if a == b && fence == Some(token));
            let chains = left.open == Some(level) && rule.levels[level] == Some(Associativity::Left);
            level < below && (left.open < Some(level) || chains) && !is_fenced
        };
        let is_chain = |level: usize| rule.levels[level] == Some(Associativity::Neither) && left.open >= Some(level);
        let operators =
            rule.alternatives.iter().enumerate().filter(|(_, it)| it.begins_with(own) && !is_chain(it.level));
        let (open, is_decided) = self.guards.choose(operators.map(|(index, it)| (index, &it.items[1..])), left.end);
        let must_go_on = is_decided && open.last().is_some_and(|&it| rule.alternatives[it].level < below);
        let links = open.into_iter().filter(is_allowed).flat_map(|it| self.alternative(call, it, start..left.end));
        let links = links.collect();
        let mut ways = self.then(links, |this, left| this.operators(call, start, left));
        ways.extend((!must_go_on).then(|| stopping(left.end, left.open)));
        ways
    }

    /// The ways to read an alternative, after its left operand if it has one.
    fn alternative(&mut self, (own, _, fence): Call<'g>, index: usize, left: Range<usize>) -> Vec<Way> {
        let rule = &self.guards.grammar.rules[own];
        let (alternative, has_levels) = (&rule.alternatives[index], rule.levels != [None]);
        let (items, level, mut ways) = (&alternative.items, alternative.level, at(left.end));
        for (place, item) in items.iter().enumerate().skip(usize::from(alternative.begins_with(own))) {
            let takes_own_level = !matches!(rule.levels[level], Some(Associativity::Left | Associativity::Neither));
            let operand = match &items[place + 1..] {
                _ if *item != Item::Rule(own) || !has_levels => None,
                [] => Some((own, level + usize::from(takes_own_level), fence)),
                [Item::Token(token), rest @ ..] if !rule.is_ordered || rest.first() == Some(item) => {
                    Some((own, usize::MAX, Some(&token[..])))
                }
                _ => None,
            };
            ways = self.then(ways, |this, way| match operand {
                Some(operand) => this.call(operand, way.end),
                None => this.item(item, way.end),
            });
        }
        let is_open = has_levels && alternative.ends_with(own);
        ways.iter_mut().for_each(|way| way.open = way.open.max(rule.open_level(own, index)).filter(|_| is_open));
        choosing(ptr::from_ref(alternative), left.start, ways)
    }
}
