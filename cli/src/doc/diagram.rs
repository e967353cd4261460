//! A rule as a railroad diagram.

use super::html::{Anchors, Target};
use crate::output::visible;
use ll1_model::base::{Sources, TokenId};
use ll1_model::grammar::{Alternative, Associativity, Count, Grammar, GuardKind, Item, ItemKind, Repeat, Rule};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};

/// A row of items wider than this, in pixels, goes on below.
const ROW_WIDTH: i64 = 700;
/// A diagram shrinks to fit the screen down to this percentage; then it scrolls.
const SMALLEST_SCALE: i64 = 70;

type Track = Box<dyn Node>;

pub struct Diagrams<'a> {
    pub grammar: &'a Grammar,
    pub sources: &'a Sources,
    pub anchors: &'a Anchors,
}

impl Diagrams<'_> {
    /// An `<svg>` element, which the page's style sheet colours.
    pub fn draw(&self, rule: &Rule) -> String {
        let body = if rule.levels.len() > 1 { self.levels(rule) } else { self.choice(&rule.alternatives) };
        let mut diagram = Diagram::new(Sequence::<Track>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]));
        let width = diagram.compute_geometry().width;
        diagram
            .attr("style".into())
            .or_insert(format!("max-width:{width}px;min-width:{}px", width * SMALLEST_SCALE / 100));
        diagram.to_string().replace('\n', "")
    }

    fn levels(&self, rule: &Rule) -> Track {
        let level = |alternatives: &[Alternative]| -> Track {
            let index = alternatives[0].level;
            let grouping = match rule.levels[index].associativity {
                Some(Associativity::Left) => ", groups to the left",
                Some(Associativity::Right) => ", groups to the right",
                Some(Associativity::Neither) => ", does not chain",
                None => "",
            };
            let rank = if index == 0 { "tightest".into() } else { format!("level {}", index + 1) };
            Box::new(LabeledBox::new(self.choice(alternatives), Comment::new(format!("{rank}{grouping}"))))
        };
        Box::new(Choice::new(rule.alternatives.chunk_by(|a, b| a.level == b.level).map(level).collect()))
    }

    fn choice(&self, alternatives: &[Alternative]) -> Track {
        match alternatives {
            [] => Box::new(Empty),
            [only] => self.alternative(only),
            _ => Box::new(Choice::new(alternatives.iter().map(|alternative| self.alternative(alternative)).collect())),
        }
    }

    fn alternative(&self, alternative: &Alternative) -> Track {
        let guards = alternative.guards.iter().map(|&id| -> Track {
            let guard = &self.grammar.guards[id];
            Box::new(Comment::new(match guard.kind {
                GuardKind::Lookahead { .. } | GuardKind::Gap(_) => visible(self.sources.text(guard.place)).into(),
                GuardKind::Condition(_) => "if { … }".into(),
            }))
        });
        let mut rows: Vec<Sequence<Track>> = Vec::new();
        let mut width = 0;
        for track in guards.chain(alternative.items.iter().map(|item| self.item(item))) {
            let more = track.compute_geometry().width + 10;
            width += more;
            match rows.last_mut() {
                Some(row) if width <= ROW_WIDTH => _ = row.push(track),
                _ => {
                    rows.push(Sequence::new(vec![track]));
                    width = more;
                }
            }
        }
        match rows.len() {
            0 => Box::new(Empty),
            1 => Box::new(rows.remove(0)),
            _ => Box::new(Stack::new(rows)),
        }
    }

    fn item(&self, item: &Item) -> Track {
        match &item.kind {
            ItemKind::Token(id) => self.token(*id),
            ItemKind::Rule(id) => {
                self.link(NonTerminal::new(visible(&self.grammar.rules[*id].name).into()), Target::Rule(*id))
            }
            ItemKind::Group(alternatives) => self.choice(alternatives),
            ItemKind::Repeat(repeat) => self.repeat(repeat),
        }
    }

    fn token(&self, id: TokenId) -> Track {
        let token = &self.grammar.tokens[id];
        let Some(literal) = &token.literal else {
            let mut name = Terminal::new(visible(&token.name).into());
            name.attr("data-named".into()).or_default();
            return self.link(name, Target::Token(id));
        };
        // Quotes would be noise, unless they are all that shows where the text is.
        let text = if literal.contains(char::is_whitespace) { format!("{literal:?}") } else { literal.clone() };
        self.link(Terminal::new(visible(&text).into()), Target::Token(id))
    }

    fn repeat(&self, Repeat { item, count, separator, .. }: &Repeat) -> Track {
        let mut track = self.item(item);
        if *count != Count::AtMostOne {
            let back = separator.as_ref().map_or(Box::new(Empty) as Track, |separator| self.item(&separator.item));
            track = Box::new(railroad::Repeat::new(track, back));
        }
        if let Some(separator) = separator.as_ref().filter(|separator| separator.trailing) {
            // Drawing a group twice would double the diagram at each level of nesting.
            let last: Track = match &separator.item.kind {
                ItemKind::Token(_) | ItemKind::Rule(_) => self.item(&separator.item),
                _ => Box::new(Comment::new("one more separator".into())),
            };
            track = Box::new(Sequence::new(vec![track, Box::new(Optional::new(last))]));
        }
        if *count == Count::AtLeastOne { track } else { Box::new(Optional::new(track)) }
    }

    fn link(&self, node: impl Node + 'static, target: Target) -> Track {
        Box::new(Link::new(node, format!("#{}", self.anchors.of(target))))
    }
}
