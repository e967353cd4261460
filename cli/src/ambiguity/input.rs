//! The partings of one real input.

use super::chart::{Chart, TooMany};
use super::drawing::Contrast;
use super::reading::{Parting, Reading};
use super::rules::{Rules, Sentence};
use crate::output::visible;
use ll1_decider::lower::nonterminal_of;
use ll1_model::base::TokenId;
use ll1_model::grammar::Gap;
use ll1_runtime::Tree;
use std::fmt;
use std::ops::Range;

/// The most characters that are shown of a token, and before and after a place.
const TOKEN_WIDTH: usize = 24;
const BEFORE_WIDTH: usize = 20;
const AFTER_WIDTH: usize = 40;

pub struct Searched<'a> {
    rules: &'a Rules,
    text: &'a str,
    sentence: Sentence,
    /// The bytes of each token.
    spans: Vec<Range<usize>>,
    /// Missing if no rule is ordered, since then no input has two parses.
    chart: Option<Chart>,
    first: Reading,
}

/// Why an input was not searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsearched {
    HasErrors,
    TooManyReadings,
    /// A guard saw a soft token that the parser then read in another way.
    OtherTokens,
}

impl fmt::Display for Unsearched {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::HasErrors => "it has errors",
            Self::TooManyReadings => "it has too many readings; try a shorter part of it",
            Self::OtherTokens => "a guard looked at other tokens than those that were read",
        })
    }
}

impl<'a> Searched<'a> {
    /// `entry` is the number of the entry point that made the tree.
    pub fn new(rules: &'a Rules, entry: usize, tree: &'a Tree<'_>) -> Result<Self, Unsearched> {
        let mut entries = rules.grammar.rules.entries().filter(|(_, rule)| rule.entry);
        let (entry, _) = entries.nth(entry).filter(|_| tree.errors().is_empty()).ok_or(Unsearched::HasErrors)?;
        let mut sentence =
            Sentence { entry: nonterminal_of(entry), tokens: Vec::new(), gaps: Vec::new(), conditions_hold: false };
        let (text, mut spans, mut end) = (tree.text(), Vec::new(), 0);
        for token in tree.root().leaves().filter(|leaf| !leaf.is_trivia()) {
            let span = token.span().range();
            sentence.tokens.push(TokenId(token.kind().into()));
            sentence
                .gaps
                .push((!span.is_empty()).then(|| gap(text, std::mem::replace(&mut end, span.end)..span.start)));
            spans.push(span);
        }
        let chart = rules.any_ordered.then(|| Chart::new(rules, &sentence)).transpose();
        let chart = chart.map_err(|TooMany| Unsearched::TooManyReadings)?;
        let first = match &chart {
            Some(chart) => Reading::first(rules, chart).ok_or(Unsearched::OtherTokens)?,
            None => Reading::default(),
        };
        Ok(Self { rules, text, sentence, spans, chart, first })
    }

    pub fn partings(&self) -> &[Parting] {
        &self.first.partings
    }

    #[cfg(test)]
    pub fn work(&self) -> usize {
        self.chart.as_ref().map_or(0, Chart::size)
    }

    pub fn token(&self, at: usize) -> TokenId {
        self.sentence.token(at)
    }

    /// The bytes of some tokens. No tokens lie where the next one starts.
    pub fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        let start = self.spans.get(tokens.start).map_or(self.text.len(), |span| span.start);
        start..self.spans[tokens.clone()].last().map_or(start, |span| span.end.max(start))
    }

    /// A • before a token, and what stands near that on its line.
    pub fn excerpt(&self, at: usize) -> String {
        let (before, after) = self.text.split_at_checked(self.bytes(&(at..at)).start).unwrap_or_default();
        let is_in_line = |c: &char| !matches!(c, '\n' | '\r');
        let before = Vec::from_iter(before.chars().rev().take(BEFORE_WIDTH + 1).take_while(is_in_line));
        let cut = if before.len() > BEFORE_WIDTH { "…" } else { "" };
        let before = one_line(&String::from_iter(before.iter().take(BEFORE_WIDTH).rev()), BEFORE_WIDTH);
        let after =
            one_line(&String::from_iter(after.chars().take(2 * AFTER_WIDTH).take_while(is_in_line)), AFTER_WIDTH);
        format!("{cut}{before} • {after}").trim().into()
    }

    /// Both parses, where they differ. This goes through the whole input again.
    pub fn draw(&self, parting: &Parting) -> Option<[String; 2]> {
        let other = Reading::other(self.rules, self.chart.as_ref()?, parting)?;
        let contrast = Contrast::new(self.rules, [&self.first, &other], parting);
        let word = |at: usize| match one_line(&self.text[self.spans[at].clone()], TOKEN_WIDTH) {
            text if text.is_empty() => self.rules.grammar.tokens[self.token(at)].name.clone(),
            text => text,
        };
        Some(contrast.draw(contrast.span.clone(), &word))
    }
}

fn gap(text: &str, trivia: Range<usize>) -> Gap {
    match text.get(trivia.clone()).unwrap_or_default() {
        "" => Gap::Nothing,
        "\u{feff}" if trivia.start == 0 => Gap::Nothing,
        trivia if trivia.contains(['\n', '\r']) => Gap::LineEnd,
        _ => Gap::Blank,
    }
}

fn one_line(text: &str, width: usize) -> String {
    let mut chars = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let shown = String::from_iter(chars.by_ref().take(width));
    format!("{}{}", visible(&shown), if chars.next().is_some() { "…" } else { "" })
}
