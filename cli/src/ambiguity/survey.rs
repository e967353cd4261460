//! `ll1 parse --ambiguities`: the partings of some inputs, by choice.

use super::choice::Choice;
use super::input::{Searched, Unsearched};
use super::reading::Parting;
use super::rules::Rules;
use crate::load;
use crate::output::{Output, counted};
use ll1_decider::conflict::{Words, settled_by_order};
use ll1_decider::facts::Facts;
use ll1_model::analysis::ProductionId;
use ll1_model::base::{Diagnostic, Sources, TokenId};
use ll1_runtime::Tree;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::ops::Range;

/// How many places of a choice are listed where there are several inputs.
const MOST_LISTED: usize = 5;

pub struct Survey<'a> {
    rules: &'a Rules,
    facts: Facts<'a>,
    sources: &'a Sources,
    groups: BTreeMap<Choice, Group>,
    inputs: usize,
}

/// The places of one choice.
struct Group {
    places: Vec<Spot>,
    shortest: Example,
}

/// A place in an input.
pub struct Spot {
    pub bytes: Range<usize>,
    /// The text around the choice.
    pub text: String,
    /// `file:line:column`
    location: String,
    input: usize,
}

struct Example {
    /// Its index among the places.
    index: usize,
    tokens: usize,
    ids: [ProductionId; 2],
    next: TokenId,
    parses: [String; 2],
}

impl<'a> Survey<'a> {
    pub fn new(rules: &'a Rules, sources: &'a Sources) -> Self {
        Self { rules, facts: Facts::new(&rules.grammar, &rules.lowered), sources, groups: BTreeMap::new(), inputs: 0 }
    }

    /// The ambiguities of one input, for the first entry point.
    pub fn json(&self, tree: &Tree<'_>) -> Result<Value, Unsearched> {
        let (searched, mut list) = (Searched::new(self.rules, 0, tree)?, Vec::new());
        for (choice, partings) in self.by_choice(&searched) {
            let [taken, other] = [choice.taken, choice.other].map(|side| side.json(self.words()));
            let spans = partings.iter().map(|parting| searched.bytes(&parting.span));
            list.extend(spans.map(|it| json!({"start": it.start, "end": it.end, "taken": taken, "other": other})));
        }
        Ok(list.into())
    }

    /// Adds the places of an input. `entry` is the number of the entry point that made the tree.
    pub fn add(&mut self, name: &str, entry: usize, tree: &Tree<'_>) -> Result<(), Unsearched> {
        let (searched, input) = (Searched::new(self.rules, entry, tree)?, self.inputs);
        for (choice, partings) in self.by_choice(&searched) {
            let known = self.groups.remove(&choice);
            let (mut places, mut shortest) = known.map_or((Vec::new(), None), |it| (it.places, Some(it.shortest)));
            if let Some((index, parting)) = partings.iter().enumerate().min_by_key(|(_, it)| it.span.len())
                && shortest.as_ref().is_none_or(|known| parting.span.len() < known.tokens)
            {
                shortest = Some(Example {
                    index: places.len() + index,
                    tokens: parting.span.len(),
                    ids: [parting.taken, parting.other],
                    next: searched.token(parting.at),
                    parses: searched.draw(parting).unwrap_or_default(),
                });
            }
            let mut lines = Lines::new(tree.text());
            places.extend(partings.iter().map(|parting| {
                let bytes = searched.bytes(&parting.span);
                let (line, column) = lines.locate(searched.bytes(&(parting.at..parting.at)).start);
                Spot { location: format!("{name}:{line}:{column}"), text: searched.excerpt(parting.at), bytes, input }
            }));
            self.groups.extend(shortest.map(|shortest| (choice, Group { places, shortest })));
        }
        self.inputs += 1;
        Ok(())
    }

    fn words(&self) -> Words<'_> {
        Words { facts: &self.facts, lexicon: None, sources: self.sources }
    }

    /// Each in the order in which the parser meets them.
    fn by_choice<'s>(&self, searched: &'s Searched<'_>) -> BTreeMap<Choice, Vec<&'s Parting>> {
        let mut groups = BTreeMap::<_, Vec<&Parting>>::new();
        for parting in searched.partings() {
            groups.entry(Choice::of(self.rules, parting)).or_default().push(parting);
        }
        for partings in groups.values_mut() {
            partings.dedup_by_key(|it| (it.at, it.span.clone()));
        }
        groups
    }

    /// For each choice, a report that shows both parses of its shortest place, and all its places.
    pub fn reports(&self) -> Vec<(Diagnostic, &[Spot])> {
        let report = |Group { places, shortest }: &Group| {
            let mut report = settled_by_order(self.words(), shortest.ids, shortest.next, shortest.parses.clone());
            report.notes.insert(0, format!("two parses part at the •, in {}", places[shortest.index].location));
            report
        };
        self.groups.values().map(|group| (report(group), &group.places[..])).collect()
    }

    pub fn write(&self, out: &mut Output) -> io::Result<()> {
        for (report, places) in self.reports() {
            load::show(self.sources, &[report.note(self.list(places))], out)?;
        }
        if self.inputs > 0 { writeln!(out, "{}", self.summary()) } else { Ok(()) }
    }

    pub fn summary(&self) -> String {
        let choices = format!("order settles {}", counted(self.groups.len(), "choice"));
        match self.groups.values().map(|group| group.places.len()).sum() {
            0 => choices,
            places => format!("{choices} at {}", counted(places, "place")),
        }
    }

    /// Every place of a single input. Of several inputs, a few places that differ in their text.
    fn list(&self, places: &[Spot]) -> String {
        let (mut text, mut listed) = (counted(places.len(), "place"), Vec::from_iter(places));
        if self.inputs > 1 {
            text += &format!(" in {}", counted(places.chunk_by(|a, b| a.input == b.input).count(), "input"));
            if places.len() > MOST_LISTED {
                let mut seen = HashSet::new();
                listed.retain(|place| seen.insert(&place.text));
                listed = listed.iter().copied().step_by(listed.len().div_ceil(MOST_LISTED)).collect();
                text += ", such as";
            }
        }
        text.push(':');
        text.extend(listed.iter().map(|place| format!("\n{}: {}", place.location, place.text)));
        text
    }
}

/// Finds the lines and columns of rising offsets in one pass.
struct Lines<'t> {
    text: &'t str,
    at: usize,
    line: usize,
    column: usize,
}

impl<'t> Lines<'t> {
    fn new(text: &'t str) -> Self {
        Self { text, at: 0, line: 1, column: 1 }
    }

    fn locate(&mut self, offset: usize) -> (usize, usize) {
        for (index, c) in self.text.get(self.at..offset).unwrap_or_default().char_indices() {
            match c {
                '\r' if self.text[self.at + index..].starts_with("\r\n") => {}
                '\n' | '\r' => (self.line, self.column) = (self.line + 1, 1),
                _ => self.column += 1,
            }
        }
        self.at = self.at.max(offset);
        (self.line, self.column)
    }
}
