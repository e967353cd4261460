//! The tree that a derivation should give, and what holds of every tree.

use std::collections::BTreeSet;

use ll1_runtime::{Element, Kinds, Span, Tree};

use crate::earley::Derivation;
use crate::grammar::{Grammar, Item, Kind, Token};
use crate::inputs::Input;

/// A node or a token, with trivia left out.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    name: String,
    label: Option<String>,
    span: Span,
    children: Vec<Shape>,
}

impl Shape {
    pub fn of<K: Kinds>(element: Element<'_, K>) -> Self {
        let children = element.as_node().into_iter().flat_map(|node| node.children()).map(Self::of).collect();
        let label = element.label_name().map(str::to_owned);
        Self { name: Token::respell(element.name()), label, span: element.span(), children }
    }

    /// An empty node stands before the next token, or as near to that as its parent allows.
    fn clamp_children(&mut self) {
        for child in &mut self.children {
            let [start, end] =
                [child.span.start(), child.span.end()].map(|at| at.clamp(self.span.start(), self.span.end()));
            child.span = Span::new(start, end);
            child.clamp_children();
        }
    }
}

impl std::fmt::Display for Shape {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.label.iter().try_for_each(|label| write!(f, "{label}:"))?;
        write!(f, "({} {:?}", self.name, self.span)?;
        self.children.iter().try_for_each(|child| write!(f, " {child}"))?;
        write!(f, ")")
    }
}

impl Grammar {
    pub(crate) fn tree(&self, input: &Input, derivation: &Derivation) -> Shape {
        let children = self.shapes(&Kind::Rule(0).into(), input, derivation);
        let (name, children) = match <[Shape; 1]>::try_from(children) {
            Ok([node]) if self.is_node(&node) => (node.name, node.children),
            Ok(token) => ("r0".to_owned(), token.into()),
            Err(children) => ("r0".to_owned(), children),
        };
        let mut root = Shape { name, label: None, span: Span::new(0, input.text.len()), children };
        root.clamp_children();
        root
    }

    fn is_node(&self, shape: &Shape) -> bool {
        let names = |rule: usize| (0..self.rules[rule].alternatives.len()).map(move |at| self.node_name(rule, at));
        (0..self.rules.len()).flat_map(names).flatten().any(|name| name == shape.name)
    }

    /// The children that an item adds to the node around it.
    fn shapes(&self, item: &Item, input: &Input, derivation: &Derivation) -> Vec<Shape> {
        let each = |items: &mut dyn Iterator<Item = &Item>| {
            Vec::from_iter(items.zip(&derivation.children).flat_map(|(item, inner)| self.shapes(item, input, inner)))
        };
        let one = |name, children| vec![Shape { name, label: None, span: input.span(&derivation.tokens), children }];
        let mut shapes = match &item.kind {
            Kind::Token(token) => one(token.name(), Vec::new()),
            Kind::Group(alternatives) => each(&mut alternatives[derivation.alternative].iter()),
            Kind::Repeat(repeat) => each(&mut repeat.parts()),
            &Kind::Rule(rule) => {
                let children = each(&mut self.rules[rule].alternatives[derivation.alternative].items.iter());
                match self.node_name(rule, derivation.alternative) {
                    Some(name) => one(name, children),
                    None => children,
                }
            }
        };
        if let Some(label) = item.label {
            let mut kinds = BTreeSet::new();
            self.labelled_kinds(item, &mut Vec::new(), &mut kinds);
            for shape in shapes.iter_mut().filter(|shape| kinds.contains(&shape.name)) {
                shape.label.get_or_insert_with(|| label.to_owned());
            }
        }
        shapes
    }

    /// The kinds of children that a label on `item` goes to: all but separators, and literals beside something else.
    fn labelled_kinds(&self, item: &Item, opened: &mut Vec<usize>, kinds: &mut BTreeSet<String>) {
        let sequences: Vec<&[Item]> = match &item.kind {
            Kind::Token(token) => return kinds.extend([token.name()]),
            Kind::Repeat(repeat) => return self.labelled_kinds(&repeat.item, opened, kinds),
            Kind::Group(alternatives) => alternatives.iter().map(Vec::as_slice).collect(),
            Kind::Rule(rule) if opened.contains(rule) => return,
            &Kind::Rule(rule) => {
                opened.push(rule);
                let alternatives =
                    || self.rules[rule].alternatives.iter().zip((0..).map(|at| self.node_name(rule, at)));
                kinds.extend(alternatives().filter_map(|(_, name)| name));
                alternatives().filter(|(_, name)| name.is_none()).map(|(hidden, _)| &hidden.items[..]).collect()
            }
        };
        for items in sequences {
            for item in items.iter().filter(|item| !item.is_literal() || items.iter().all(Item::is_literal)) {
                self.labelled_kinds(item, opened, kinds);
            }
        }
    }
}

/// Checks what holds for any input: children spell their parent and know it, and only a tree with errors has missing
/// or skipped parts.
///
/// # Errors
/// Says what does not hold.
pub fn check_lossless<K: Kinds>(tree: &Tree<'_, K>) -> Result<(), String> {
    let hold = |holds: bool, what: &str| holds.then_some(()).ok_or_else(|| format!("{what}:\n{tree:?}"));
    hold(String::from_iter(tree.root().leaves().map(|leaf| leaf.text())) == tree.text(), "the leaves lose text")?;
    hold(tree.errors().is_sorted_by_key(|error| error.span().start()), "the errors are out of order")?;
    for node in tree.root().descendants() {
        let mut at = node.span().start();
        for child in node.children_with_trivia() {
            hold(std::mem::replace(&mut at, child.span().end()) == child.span().start(), "children leave a gap")?;
            let (parent, is_broken) = match child {
                Element::Node(child) => (child.parent(), child.is_error()),
                Element::Token(token) => (Some(token.parent()), token.is_missing()),
            };
            hold(parent == Some(node), "a child has the wrong parent")?;
            hold(!is_broken || !tree.errors().is_empty(), "a repair has no error")?;
        }
        hold(at == node.span().end(), "children do not end with their parent")?;
    }
    Ok(())
}

/// Checks that a tree whose errors all have edits has skipped nothing but what those remove.
pub(crate) fn check_skipped<K: Kinds>(tree: &Tree<'_, K>) -> Result<(), String> {
    let edits = tree.errors().iter().map(|error| Some(error.repair()?.edits()).filter(|edits| !edits.is_empty()));
    let Some(edits) = Option::<Vec<_>>::from_iter(edits) else { return Ok(()) };
    let is_removed = |span: Span| {
        edits
            .iter()
            .copied()
            .flatten()
            .any(|edit| edit.span().start() <= span.start() && span.end() <= edit.span().end())
    };
    let mut skipped = tree.root().leaves().filter(|leaf| !leaf.is_trivia() && leaf.parent().is_error());
    match skipped.find(|leaf| !is_removed(leaf.span())) {
        Some(leaf) => Err(format!("no repair removes the skipped token at {:?}:\n{tree:?}", leaf.span())),
        None => Ok(()),
    }
}
