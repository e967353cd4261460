//! Every derivation of some tokens, in the order that the manual prefers.
//!
//! Alternatives are tried in order; an option, a loop and a left-recursive rule first try going on. Each function gives
//! all the ways in which something matches from a place on. Of ways that end alike only the first is kept, since what
//! fails after it fails after the others. So `"a"? "a"?` on `a` has the ways `a ·` and `· ·`, and drops `· a`.
//!
//! A rule is an operand and then any operators that begin with the rule. Levels only forbid: with `*` tighter than `+`,
//! the right operand of `*` may not take a `+`, and `*` may not have `a + b` on its left.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::grammar::{Alternative, END, Grammar, Item, Repeat};
use super::guards::Guards;
use super::lexer::Lexeme;
use crate::grammar::Count;
use crate::operators::Associativity;

/// What an item matched.
#[derive(Debug)]
pub(super) enum Match {
    /// The index of a lexeme.
    Token(usize),
    Rule {
        rule: usize,
        alternative: usize,
        items: Vec<Rc<Match>>,
    },
    /// The items of a group, or the rounds and separators of a repetition.
    Several(Vec<Rc<Match>>),
}

#[derive(Clone, Default)]
struct Way {
    end: usize,
    /// The loosest level of the operators whose last operand ends here.
    open: Option<usize>,
    matches: Vec<Rc<Match>>,
}

impl Way {
    fn at(end: usize) -> Self {
        Self { end, ..Self::default() }
    }

    fn then(&self, next: Self) -> Self {
        Self { matches: [&self.matches[..], &next.matches].concat(), ..next }
    }

    fn wrapped(self, wrap: impl FnOnce(Vec<Rc<Match>>) -> Match) -> Self {
        Self { matches: vec![Rc::new(wrap(self.matches))], ..self }
    }
}

fn firsts(ways: impl IntoIterator<Item = Way>) -> Vec<Way> {
    let mut seen = BTreeSet::new();
    ways.into_iter().filter(|way| seen.insert((way.end, way.open))).collect()
}

/// A rule, and which of its operators it may take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call<'g> {
    rule: usize,
    /// Only those of the levels before this one.
    below: usize,
    /// Not `e "and" e`, if this is the `"and"` that follows a middle operand.
    fence: Option<&'g str>,
}

pub(super) struct Reader<'g> {
    grammar: &'g Grammar,
    lexemes: &'g [Lexeme<'g>],
    guards: Guards<'g>,
    known: HashMap<(Call<'g>, usize), Vec<Way>>,
    /// The most lexemes that any way has taken.
    furthest: usize,
}

impl<'g> Reader<'g> {
    pub fn new(grammar: &'g Grammar, text: &'g str, lexemes: &'g [Lexeme<'g>]) -> Self {
        Self { grammar, lexemes, guards: Guards { grammar, text, lexemes }, known: HashMap::new(), furthest: 0 }
    }

    /// The lexemes must close with the end of input.
    pub fn first_reading(mut self) -> Option<Rc<Match>> {
        self.item(&Item::Rule(0), 0).into_iter().find(|way| self.lexemes[way.end].token == END)?.matches.pop()
    }

    /// Whether some reading takes all the lexemes, whatever may come after them.
    pub fn takes_all(mut self) -> bool {
        self.item(&Item::Rule(0), 0);
        self.furthest == self.lexemes.len()
    }

    fn item(&mut self, item: &'g Item, at: usize) -> Vec<Way> {
        let ways = match item {
            Item::Token(token) if self.lexemes.get(at).is_some_and(|next| next.token == token) => {
                self.furthest = self.furthest.max(at + 1);
                vec![Way::at(at + 1).wrapped(|_| Match::Token(at))]
            }
            Item::Guard(guard) if self.guards.may_hold(guard, at) => vec![Way::at(at).wrapped(Match::Several)],
            Item::Token(_) | Item::Guard(_) => Vec::new(),
            &Item::Rule(rule) => self.call(Call { rule, below: usize::MAX, fence: None }, at),
            Item::Group(sequences) => {
                let choices = self.guards.choose(sequences.iter().map(|items| (items, &items[..])), at).0;
                let ways = choices.into_iter().flat_map(|items| self.sequence(items, at));
                ways.map(|way| way.wrapped(Match::Several)).collect()
            }
            Item::Repeat(repeat) => {
                let mut ways = Vec::new();
                self.rounds(repeat, Way::at(at), &mut BTreeSet::new(), &mut ways);
                ways.into_iter().map(|way| way.wrapped(Match::Several)).collect()
            }
        };
        firsts(ways.into_iter().map(|way| Way { open: None, ..way }))
    }

    fn sequence(&mut self, items: &'g [Item], at: usize) -> Vec<Way> {
        items.iter().fold(vec![Way::at(at)], |ways, item| self.extend(&ways, |reader, at| reader.item(item, at)))
    }

    fn extend(&mut self, ways: &[Way], mut step: impl FnMut(&mut Self, usize) -> Vec<Way>) -> Vec<Way> {
        firsts(ways.iter().flat_map(|way| step(self, way.end).into_iter().map(|next| way.then(next))))
    }

    /// Adds the ways to finish a repetition that has got as far as `way`.
    fn rounds(&mut self, repeat: &'g Repeat, way: Way, seen: &mut BTreeSet<usize>, out: &mut Vec<Way>) {
        let is_first = way.matches.is_empty();
        if !is_first && repeat.count == Count::AtMostOne {
            return out.push(way);
        }
        let separator = repeat.separator.as_ref().filter(|_| !is_first);
        let mut starts = vec![way.clone()];
        if let Some(separator) = separator {
            starts = self.extend(&starts, |reader, at| reader.item(separator, at));
        }
        for next in self.extend(&starts, |reader, at| reader.item(&repeat.item, at)) {
            if seen.insert(next.end) {
                self.rounds(repeat, next, seen, out);
            }
        }
        if separator.is_some() && repeat.trailing {
            out.extend(starts.into_iter().filter(|start| !self.guards.insists(&repeat.item, start.end)));
        }
        let must_go_on = self.guards.insists(separator.unwrap_or(&repeat.item), way.end);
        if !(must_go_on || is_first && repeat.count == Count::AtLeastOne) {
            out.push(way);
        }
    }

    fn call(&mut self, call: Call<'g>, at: usize) -> Vec<Way> {
        if let Some(known) = self.known.get(&(call, at)) {
            return known.clone();
        }
        let alternatives = self.grammar.rules[call.rule].alternatives.iter().enumerate();
        let operands = alternatives.filter(|(_, it)| !it.begins_with(call.rule)).map(|(at, it)| (at, &it.items[..]));
        let (mut ways, mut seen) = (Vec::new(), BTreeSet::new());
        for alternative in self.guards.choose(operands, at).0 {
            for operand in self.alternative(call, alternative, Way::at(at)) {
                self.operators(call, operand, &mut seen, &mut ways);
            }
        }
        self.known.insert((call, at), ways.clone());
        ways
    }

    /// Adds the ways to finish a call that has read `left`.
    fn operators(
        &mut self,
        call: Call<'g>,
        left: Way,
        seen: &mut BTreeSet<(usize, Option<usize>)>,
        out: &mut Vec<Way>,
    ) {
        if !seen.insert((left.end, left.open)) {
            return;
        }
        let rule = &self.grammar.rules[call.rule];
        let is_fenced = |items: &[Item]| match items {
            [left, Item::Token(token), right] => left == right && call.fence == Some(token),
            _ => false,
        };
        let may_follow = |level: usize| {
            left.open < Some(level) || (left.open == Some(level) && rule.levels[level] == Some(Associativity::Left))
        };
        let is_allowed = |&index: &usize| {
            let Alternative { level, items, .. } = &rule.alternatives[index];
            *level < call.below && may_follow(*level) && !is_fenced(items)
        };
        // Guards choose among the operators of all levels, but for those that would make a chain where there may be none.
        let is_chain = |level: usize| rule.levels[level] == Some(Associativity::Neither) && !may_follow(level);
        let operators =
            rule.alternatives.iter().enumerate().filter(|(_, it)| it.begins_with(call.rule) && !is_chain(it.level));
        let (choices, is_decided) = self.guards.choose(operators.map(|(at, it)| (at, &it.items[1..])), left.end);
        let must_go_on = is_decided && choices.last().is_some_and(|&it| rule.alternatives[it].level < call.below);
        for alternative in choices.into_iter().filter(is_allowed) {
            for next in self.alternative(call, alternative, left.clone()) {
                self.operators(call, next, seen, out);
            }
        }
        if !must_go_on {
            out.push(left);
        }
    }

    /// The ways to finish an alternative, of which `start` holds the left operand if there is one.
    fn alternative(&mut self, call: Call<'g>, index: usize, start: Way) -> Vec<Way> {
        let rule = &self.grammar.rules[call.rule];
        let alternative = &rule.alternatives[index];
        let (items, level) = (&alternative.items, alternative.level);
        let has_levels = rule.levels != [None];
        let is_open = has_levels && alternative.ends_with(call.rule);
        let (first, mut ways) = (start.matches.len(), vec![start]);
        for (place, item) in items.iter().enumerate().skip(first) {
            let operand = match &items[place + 1..] {
                _ if *item != Item::Rule(call.rule) || !has_levels => None,
                [] => {
                    let is_outer_first =
                        matches!(rule.levels[level], Some(Associativity::Left | Associativity::Neither));
                    Some(Call { below: level + usize::from(!is_outer_first), ..call })
                }
                [Item::Token(token), rest @ ..] if !rule.is_ordered || rest.first() == Some(item) => {
                    Some(Call { below: usize::MAX, fence: Some(token), ..call })
                }
                _ => None,
            };
            ways = self.extend(&ways, |reader, at| match operand {
                Some(operand) => reader.call(operand, at),
                None => reader.item(item, at),
            });
        }
        let finish = |way: Way| {
            let open = way.open.max(rule.open_level(call.rule, index)).filter(|_| is_open);
            Way { open, ..way }.wrapped(|items| Match::Rule { rule: call.rule, alternative: index, items })
        };
        ways.into_iter().map(finish).collect()
    }
}
