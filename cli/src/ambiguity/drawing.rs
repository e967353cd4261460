//! Shows two parses by the nodes that only one of them has.
//!
//! ```text
//! • ⟨method: ⟨pointer: * ⟨type_name: a⟩⟩ . b⟩
//! • ⟨unary: * ⟨qualified: a . b⟩⟩
//! ```

use super::reading::{Node, Parting, Reading};
use super::rules::Rules;
use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

/// How many tokens stay on each side of a bracket or the •, where a run of them is cut short.
const CONTEXT: usize = 4;
/// The most words of one drawing. Of more, those around the • stay.
const MAX_WORDS: usize = 80;

/// Where two parses differ.
pub struct Contrast<'a> {
    rules: &'a Rules,
    /// The nodes of each that the other lacks, outer ones first. Of those with one span it has only the innermost.
    nodes: [Vec<Node>; 2],
    at: usize,
    /// The tokens that those nodes and the choice cover.
    pub span: Range<usize>,
}

impl<'a> Contrast<'a> {
    pub fn new(rules: &'a Rules, readings: [&Reading; 2], parting: &Parting) -> Self {
        let nodes = [0, 1].map(|side| {
            let shared = HashSet::<&Node>::from_iter(&readings[1 - side].nodes);
            let own = readings[side].nodes.iter().filter(|node| node.start < node.end && !shared.contains(node));
            let mut own = Vec::from_iter(own.copied());
            own.sort_by_key(|node| (node.start, Reverse(node.end)));
            own.dedup_by_key(|node| (node.start, node.end));
            own
        });
        let widen = |span: Range<usize>, node: &Node| span.start.min(node.start)..span.end.max(node.end);
        Self { rules, span: nodes.iter().flatten().fold(parting.span.clone(), widen), nodes, at: parting.at }
    }

    /// Each parse of some tokens, which must include the span.
    pub fn draw(&self, tokens: Range<usize>, word: &dyn Fn(usize) -> String) -> [String; 2] {
        self.nodes.each_ref().map(|nodes| self.draw_one(nodes, tokens.clone(), word))
    }

    fn draw_one(&self, nodes: &[Node], tokens: Range<usize>, word: &dyn Fn(usize) -> String) -> String {
        let mut marks = Vec::from_iter(nodes.iter().flat_map(|node| [node.start, node.end]));
        marks.extend([self.at, tokens.start, tokens.end]);
        marks.sort_unstable();
        let is_shown = |at: usize| {
            let next = marks.partition_point(|&mark| mark <= at);
            let (before, after) = (marks[next - 1], marks[next]);
            after - before <= 3 * CONTEXT || at < before + CONTEXT || after <= at + CONTEXT
        };
        let (mut words, mut ends, mut nodes) = (Vec::<String>::new(), Vec::new(), nodes.iter().peekable());
        let mut choice = 0;
        for at in tokens.start..=tokens.end {
            // The • stands within the nodes that end there, as it does in a conflict.
            if at == self.at {
                choice = words.len();
                words.push("•".into());
            }
            while ends.pop_if(|end| *end == at).is_some() {
                words.last_mut().into_iter().for_each(|word| word.push('⟩'));
            }
            while let Some(node) = nodes.next_if(|node| node.start == at) {
                words.push(format!("⟨{}:", self.rules.grammar.nodes[node.kind].name));
                ends.push(node.end);
            }
            if at < tokens.end && is_shown(at) {
                words.push(word(at));
            } else if at < tokens.end && is_shown(at - 1) {
                words.push("…".into());
            }
        }
        let first = choice.saturating_sub(MAX_WORDS / 2).min(words.len().saturating_sub(MAX_WORDS));
        let last = words.len().min(first + MAX_WORDS);
        let cut = |is_cut: bool, text| if is_cut { text } else { "" };
        format!("{}{}{}", cut(first > 0, "… "), words[first..last].join(" "), cut(last < words.len(), " …"))
    }
}
