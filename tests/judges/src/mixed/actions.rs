//! Actions for a grammar, and what they should log.

use std::fmt::{self, Debug};

use super::grammar::{Grammar, Item};
use super::lexer::Lexeme;
use super::readings::Match;
use crate::actions::Log;
use crate::grammar::Count;

impl Grammar {
    /// The same declarations with a type on each rule but the hidden, and an action on each of its alternatives. They
    /// write to a [`Log`] in a parameter `log`.
    pub fn with_actions(&self) -> String {
        let mut insertions = Vec::new();
        for rule in self.rules.iter().filter(|rule| !rule.is_hidden) {
            insertions.push((rule.type_offset, "-> Value ".to_owned()));
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let mut values = String::new();
                for (at, _) in alternative.items.iter().enumerate().filter(|(_, item)| self.is_labelled(item)) {
                    insertions.push((alternative.label_offsets[at], format!("x{at}:")));
                    values += &format!("&x{at}, ");
                }
                let action = format!(" {{ log.run(\"{}.{index}\", &[{values}], &[]) }} ", rule.name);
                insertions.push((alternative.action_offset, action));
            }
        }
        insertions.sort();
        let mut text = self.text.clone();
        insertions.into_iter().rev().for_each(|(at, insertion)| text.insert_str(at, &insertion));
        text.replace("grammar g;", "grammar g(log: &mut Log);")
    }

    fn is_labelled(&self, item: &Item) -> bool {
        match item {
            Item::Token(token) => !self.is_layout(token),
            Item::Rule(rule) => !self.rules[*rule].is_hidden,
            Item::Repeat(repeat) => self.is_labelled(&repeat.item),
            Item::Group(_) | Item::Guard(_) => false,
        }
    }

    /// The entry rule's value, and the runs of the actions: in source order, and inner before outer.
    pub(super) fn evaluate(&self, text: &str, lexemes: &[Lexeme], reading: &Match) -> (String, Log) {
        let mut evaluator = Evaluator { grammar: self, text, lexemes, log: Log::default() };
        (evaluator.value(None, reading).0, evaluator.log)
    }
}

/// A value, as `Debug` prints it.
struct Printed(String);

impl Debug for Printed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

struct Evaluator<'e> {
    grammar: &'e Grammar,
    text: &'e str,
    lexemes: &'e [Lexeme<'e>],
    log: Log,
}

impl Evaluator<'_> {
    /// Runs the actions in a match. The value is right for an item that has a label.
    fn value(&mut self, item: Option<&Item>, found: &Match) -> Printed {
        Printed(match found {
            Match::Token(at) => format!("{:?}", &self.text[self.lexemes[*at].span.clone()]),
            Match::Several(parts) => {
                let values = Vec::from_iter(parts.iter().map(|part| self.value(None, part)));
                match item {
                    Some(Item::Repeat(repeat)) if repeat.count == Count::AtMostOne => format!("{:?}", values.first()),
                    Some(Item::Repeat(repeat)) if repeat.separator.is_some() => {
                        format!("{:?}", Vec::from_iter(values.iter().step_by(2)))
                    }
                    _ => format!("{values:?}"),
                }
            }
            Match::Rule { rule, alternative, items } => {
                let (grammar, rule) = (self.grammar, &self.grammar.rules[*rule]);
                let pairs = rule.alternatives[*alternative].items.iter().zip(items);
                let values = Vec::from_iter(pairs.map(|(item, found)| (item, self.value(Some(item), found))));
                if rule.is_hidden {
                    return Printed(String::new());
                }
                let labelled = values.iter().filter(|(item, _)| grammar.is_labelled(item));
                let labelled = Vec::from_iter(labelled.map(|(_, value)| value as &dyn Debug));
                format!("{:?}", self.log.run(&format!("{}.{alternative}", rule.name), &labelled, &[]))
            }
        })
    }
}
