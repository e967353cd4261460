//! `ll1 check --ambiguities`: a report on each choice that only order settles.

use super::chart::Chart;
use super::drawing::Contrast;
use super::reading::{Parting, Reading};
use super::rules::{Rules, Sentence};
use super::witnesses::{self, Witness};
use crate::load;
use crate::output::{Output, counted};
use ll1_decider::conflict::{Words, settled_by_order};
use ll1_decider::facts::Facts;
use ll1_lexer::Lexicon;
use ll1_model::base::{Diagnostic, Sources};
use ll1_model::grammar::{Gap, Grammar, NodeId};
use std::collections::HashMap;
use std::io::{self, Write};

pub struct Examples {
    /// In the order of the grammar.
    pub reports: Vec<Diagnostic>,
    /// How many more choices the search could not decide.
    pub open: usize,
}

/// For a grammar with no errors.
pub fn of_grammar(grammar: &Grammar, lexicon: &Lexicon, sources: &Sources) -> Option<Examples> {
    let rules = &Rules::new(grammar)?;
    let facts = &Facts::new(&rules.grammar, &rules.lowered);
    let (witnesses, open) = witnesses::find(rules, facts, grammar);
    let (words, mut reports, mut by_cause) =
        (Words { facts, lexicon: Some(lexicon), sources }, Vec::new(), HashMap::new());
    for (choice, witness) in witnesses {
        let Some((report, cause)) = report(&witness, rules, words) else { continue };
        let index = cause.map_or(reports.len(), |cause| *by_cause.entry(cause).or_insert(reports.len()));
        match reports.get_mut(index) {
            None => reports.push(report),
            Some(Diagnostic { related, .. }) => related.push((choice.taken.place, "and so is this".into())),
        }
    }
    Some(Examples { reports, open: open.len() })
}

impl Examples {
    pub fn write(&self, sources: &Sources, out: &mut Output) -> io::Result<()> {
        load::show(sources, &self.reports, out)?;
        writeln!(out, "{}", self.summary())
    }

    pub fn summary(&self) -> String {
        let found = format!("order settles {}", counted(self.reports.len(), "choice"));
        match self.open {
            0 => found,
            open => format!("{found}; the search gave up on {open} more"),
        }
    }
}

/// The report on one choice, and its cause if other choices may share that.
fn report(
    Witness { sentence, parting }: &Witness,
    rules: &Rules,
    words: Words,
) -> Option<(Diagnostic, Option<NodeId>)> {
    let chart = Chart::new(rules, sentence).ok()?;
    let readings = [&Reading::first(rules, &chart)?, &Reading::other(rules, &chart, parting)?];
    let word = |at| words.word(sentence.token(at));
    let parses = Contrast::new(rules, readings, parting).draw(0..sentence.tokens.len(), &word);
    let mut report = settled_by_order(words, [parting.taken, parting.other], sentence.token(parting.at), parses);
    report.example = Some(text(sentence, words));
    let mut note = "this input has two parses, which part at the •".to_owned();
    if rules.lowered.cfg.followed_by.first().is_some_and(|&(first, _)| first != sentence.entry) {
        note = format!("as `{}`, {note}", words.rule(sentence.entry).name);
    }
    if sentence.conditions_hold {
        note = format!("where the conditions hold, {note}");
    }
    report.notes.insert(0, note);
    Some((report, cause(rules, parting, readings[1])))
}

/// For an operator that may be left to an outer operand, the alternative that ends with the inner one. A lambda whose
/// body is an expression so meets every operator, and the author sees one choice.
fn cause(rules: &Rules, parting: &Parting, other: &Reading) -> Option<NodeId> {
    let is_operator = parting.span.start < parting.at && rules.lowered.productions[parting.other].stops;
    let ending = other.nodes.iter().find(|node| node.end == parting.at && node.start < parting.span.start);
    ending.filter(|_| is_operator).map(|node| node.kind)
}

fn text(Sentence { tokens, gaps, .. }: &Sentence, words: Words) -> String {
    let (mut text, mut start) = (String::new(), 0);
    for at in (0..tokens.len()).filter(|&at| gaps[at] != Some(Gap::Blank)) {
        text += &words.input(&tokens[std::mem::replace(&mut start, at)..at]);
        text += if gaps[at] == Some(Gap::LineEnd) { "\n" } else { "" };
    }
    text + &words.input(&tokens[start..])
}
