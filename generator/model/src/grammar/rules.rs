//! Rules, in the shape that the author gave them.

use super::{ActionId, FieldId, GuardId, NodeId, RuleId, TypeId};
use crate::base::{Place, TokenId};

#[derive(Clone, Debug)]
pub struct Rule {
    /// As the author would write it: `expr`, or `list<expr>`.
    pub name: String,
    /// The same without the guards in its arguments. Rules that agree in this share a derived type and a view.
    pub shared_name: String,
    /// What names its functions: snake case, valid after a prefix such as `parse_`, and unlike any other rule's.
    pub function: String,
    /// Its name in its declaration.
    pub place: Place,
    pub docs: Vec<String>,
    pub label: Option<String>,
    pub entry: bool,
    /// Whether the entry point has `#[recover]`, and whether it has `#[prefix]`.
    pub recovers: bool,
    pub prefix: bool,
    /// What gives its value where its input is broken. It has no bindings.
    pub fallback: Option<ActionId>,
    pub hidden: bool,
    /// Whether it, or the header, has `#[ordered]`.
    pub ordered: bool,
    pub ty: TypeId,
    /// The precedence levels, tightest first. Empty unless the rule has a `>` or an associativity.
    pub levels: Vec<Level>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// Always there if the level has a binary operator.
    pub associativity: Option<Associativity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

/// An alternative of a rule or of a group.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its guards and items, without the action.
    pub place: Place,
    /// An index into the rule's levels; zero in a group, and in a rule that has none.
    pub level: usize,
    pub greedy: Option<Place>,
    /// Whether it has `#[last]`, and so counts as if it stood after the others, though on its own level.
    pub is_last: bool,
    /// All must hold.
    pub guards: Vec<GuardId>,
    pub items: Vec<Item>,
    /// The tree node that it makes: none in a group, nor in a hidden rule without `as Name`.
    pub node: Option<NodeId>,
    /// It takes the values of the `kept` items. Without one those are the alternative's value: none is `()`, one
    /// stands for itself, and several make a tuple.
    pub action: Option<ActionId>,
}

#[derive(Clone, Debug)]
pub struct Item {
    /// Without its label and attributes.
    pub place: Place,
    pub kind: ItemKind,
    /// Its label in trees.
    pub field: Option<FieldId>,
    /// The type of its value, if something takes that. Nothing inside an item that is not kept is kept, and the item
    /// of a kept repetition always is. A kept item may be of type `()`.
    pub kept: Option<TypeId>,
    /// Whether the action asks for its `span!` or `text!`. Only for the items of a rule's own alternatives.
    pub spanned: bool,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    Token(TokenId),
    Rule(RuleId),
    /// `()` is a group of one alternative with no items.
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub item: Item,
    pub count: Count,
    pub separator: Option<Separator>,
    pub greedy: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Separator {
    pub item: Item,
    /// Whether one more may follow the last item.
    pub trailing: bool,
}

#[derive(Clone, Debug)]
pub struct Guard {
    pub place: Place,
    pub kind: GuardKind,
}

#[derive(Clone, Debug)]
pub enum GuardKind {
    /// The next tokens must, or must not, be one from each list in turn.
    Lookahead {
        tokens: Vec<Vec<TokenId>>,
        wanted: bool,
    },
    /// A Rust block, braces included.
    Condition(Place),
    Gap(GapGuard),
}

impl GuardKind {
    /// Whether it is `@end`, which is part of the language, where other lookaheads only settle choices.
    pub fn is_end(&self) -> bool {
        matches!(self, Self::Lookahead { tokens, .. } if tokens[0] == [TokenId::END])
    }
}

/// The trivia before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    Nothing,
    /// Some, but no line end.
    Blank,
    /// The end of input counts as one.
    LineEnd,
}

impl Gap {
    pub const ALL: [Self; 3] = [Self::Nothing, Self::Blank, Self::LineEnd];
}

/// A guard on the trivia before the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GapGuard {
    Touching,
    SameLine,
    NewLine,
}

impl GapGuard {
    pub const ALL: [Self; 3] = [Self::Touching, Self::SameLine, Self::NewLine];

    /// The word after `@`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Touching => "touching",
            Self::SameLine => "same_line",
            Self::NewLine => "new_line",
        }
    }

    pub fn admits(self, gap: Gap) -> bool {
        match self {
            Self::Touching => gap == Gap::Nothing,
            Self::SameLine => gap != Gap::LineEnd,
            Self::NewLine => gap == Gap::LineEnd,
        }
    }

    /// A bit for each of [`Gap::ALL`] that it admits.
    pub fn bits(self) -> u32 {
        Gap::ALL.into_iter().zip(0..).map(|(gap, bit)| u32::from(self.admits(gap)) << bit).sum()
    }
}

impl Alternative {
    /// Whether it is only guards. One that stands between items is a group of such an alternative.
    pub fn is_only_guards(&self) -> bool {
        self.items.is_empty() && !self.guards.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    AtMostOne,
    Any,
    AtLeastOne,
}
