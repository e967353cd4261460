//! An ANTLR grammar file, without its target code.

use ll1_model::base::Place;
use ll1_model::grammar::{Associativity, Count, Name};

/// The mode that ANTLR's lexer starts in.
pub const DEFAULT_MODE: &str = "DEFAULT_MODE";
pub const EOF: &str = "EOF";

#[derive(Clone)]
pub struct File {
    /// From its first word to its name.
    pub header: Place,
    pub name: Name,
    pub is_parser: bool,
    pub ignores_case: Option<bool>,
    /// The grammar that `tokenVocab` names.
    pub vocabulary: Option<Name>,
    pub imports: Vec<Name>,

    pub modes: Vec<Name>,
    pub rules: Vec<Rule>,
    pub comments: Vec<Comment>,
}

/// A comment, or target code that is to become one.
#[derive(Clone, Copy)]
pub struct Comment {
    pub place: Place,
    pub code: Option<TargetCode>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TargetCode {
    Action,
    Predicate,
    Superclass,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuleKind {
    Parser,
    Token,
    Fragment,
}

#[derive(Clone)]
pub struct Rule {
    pub place: Place,
    pub name: Name,
    pub kind: RuleKind,
    pub mode: String,
    /// Its own option, until that of its grammar is filled in.
    pub ignores_case: Option<bool>,
    pub alternatives: Vec<Alternative>,
    pub commands: Vec<Command>,
}

#[derive(Clone)]
pub struct Command {
    pub name: Name,
    pub value: Option<Name>,
}

/// A place that comparisons pass over.
#[derive(Clone, Copy)]
pub struct At(pub Place);

impl PartialEq for At {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone, PartialEq)]
pub struct Alternative {
    pub at: At,
    pub items: Vec<Item>,
    pub label: Option<String>,
    /// `<assoc=right>`
    pub is_right: bool,
    /// Whether it begins a looser level, and how the binary operator that it then is associates.
    pub is_looser: bool,
    pub associativity: Option<Associativity>,
    /// Whether it must be tried after operators that stand below it.
    pub is_last: bool,
}

#[derive(Clone, PartialEq)]
pub struct Item {
    pub at: At,
    pub label: Option<String>,
    pub kind: ItemKind,
}

#[derive(Clone, PartialEq)]
pub enum ItemKind {
    Name(String),
    Literal(String),
    Class(Class),
    /// `.`, or `~` and what it rules out.
    AnyBut(Vec<Item>),
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
}

#[derive(Clone, PartialEq)]
pub struct Repeat {
    pub item: Item,
    pub count: Count,
    pub is_lazy: bool,
    /// Also whether one more may follow the last item. ANTLR has no such form.
    pub separator: Option<(Item, bool)>,
}

/// A set of characters.
#[derive(Clone, Default, PartialEq)]
pub struct Class {
    pub is_negated: bool,
    pub ranges: Vec<(char, char)>,
    /// Each as a pattern spells it: `\p{Lu}`.
    pub properties: Vec<String>,
}

pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Alternative {
    pub fn new(at: At, items: Vec<Item>) -> Self {
        Self { at, items, label: None, is_right: false, is_looser: false, associativity: None, is_last: false }
    }
}

impl Item {
    pub fn is_name(&self, name: &str) -> bool {
        matches!(&self.kind, ItemKind::Name(own) if own == name)
    }

    fn visit<'a>(&'a self, found: &mut Vec<&'a Self>) {
        found.push(self);
        match &self.kind {
            ItemKind::Name(_) | ItemKind::Literal(_) | ItemKind::Class(_) => {}
            ItemKind::AnyBut(items) => items.iter().for_each(|item| item.visit(found)),
            ItemKind::Group(alternatives) => {
                alternatives.iter().flat_map(|it| &it.items).for_each(|it| it.visit(found))
            }
            ItemKind::Repeat(repeat) => {
                repeat.item.visit(found);
                repeat.separator.iter().for_each(|(separator, _)| separator.visit(found));
            }
        }
    }
}

impl Rule {
    /// All its items at any depth, in order.
    pub fn items(&self) -> Vec<&Item> {
        let mut found = Vec::new();
        self.alternatives.iter().flat_map(|it| &it.items).for_each(|item| item.visit(&mut found));
        found
    }

    /// Each mention of a rule or a token.
    pub fn mentions(&self) -> impl Iterator<Item = (&str, Place)> {
        self.items().into_iter().filter_map(|item| match &item.kind {
            ItemKind::Name(name) => Some((name.as_str(), item.at.0)),
            _ => None,
        })
    }

    /// Its text, if it is just one literal.
    pub fn literal(&self) -> Option<&str> {
        let [only] = &self.alternatives[..] else { return None };
        if let [Item { kind: ItemKind::Literal(text), .. }] = &only.items[..] { Some(text) } else { None }
    }
}
