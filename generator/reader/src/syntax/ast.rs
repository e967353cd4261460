//! The syntax tree of one file. After an error it holds whatever could be read.

pub use ll1_model::grammar::{Count, Name};

use ll1_model::base::{Diagnostic, Place};

#[derive(Clone, Debug, Default)]
pub struct File {
    /// Its `//!` comments.
    pub docs: Vec<String>,
    pub declarations: Vec<Declaration>,
    /// Every comment, doc comments and those in Rust code included.
    pub comments: Vec<Place>,
    /// Names that text skipped after an error seems to declare.
    pub lost_names: Vec<String>,
    /// The errors for actions that are plainly another tool's notation.
    pub not_rust: Vec<Diagnostic>,
}

/// A string or a raw string.
#[derive(Clone, Debug)]
pub struct Text {
    pub value: String,
    pub raw: bool,
    /// Quotes included.
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    /// From its first attribute to its `;` or `}`, without doc comments.
    pub place: Place,
    /// One for each comment, as `#[doc = …]` would hold it: with the blank after `///`.
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub kind: DeclarationKind,
}

#[derive(Clone, Debug)]
pub enum DeclarationKind {
    Header(Header),
    /// From `use` to `;`.
    Use(Place),
    Include(Text),
    Token(TokenDeclaration),
    Mode(Mode),
    Layout(Layout),
    External(External),
    Rule(Rule),
}

/// Any but `#[doc = …]`, which counts as a doc comment.
#[derive(Clone, Debug)]
pub struct Attribute {
    /// From `#` to `]`.
    pub place: Place,
    pub name: Name,
    pub argument: Option<Argument>,
}

/// What stands between an attribute's parentheses.
#[derive(Clone, Debug)]
pub enum Argument {
    Name(Name),
    Text(Text),
    /// A path, a number, or any other tokens.
    Code(Place),
}

#[derive(Clone, Debug)]
pub struct Header {
    pub visibility: Option<Place>,
    pub name: Name,
    /// What stands between `<` and `>`.
    pub generics: Option<Place>,
    /// Each name, and its type.
    pub parameters: Vec<(Name, Place)>,
}

#[derive(Clone, Debug)]
pub struct TokenDeclaration {
    pub role: TokenRole,
    /// Only a skip may have none.
    pub name: Option<Name>,
    /// Missing after an error, and in `token Name;`.
    pub spelling: Option<Text>,
}

/// The keyword of a [`TokenDeclaration`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenRole {
    Token,
    Skip,
    Pattern,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Name,
    /// All of the kind [`DeclarationKind::Token`].
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// The line end, and perhaps the indent and the dedent.
    pub names: Vec<Name>,
    /// The word `after`, and the tokens that it lists.
    pub after: Option<(Name, Vec<Terminal>)>,
    pub brackets: Vec<(Terminal, Terminal)>,
}

/// `extern token Type { … }`
#[derive(Clone, Debug)]
pub struct External {
    pub ty: Place,
    pub variants: Vec<Variant>,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub place: Place,
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub name: Name,
    pub payload: Option<Place>,
    pub literal: Option<Text>,
}

/// A mention of a token.
#[derive(Clone, Debug)]
pub enum Terminal {
    Name(Name),
    Literal(Text),
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// Its `pub`.
    pub public: Option<Place>,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: Option<Place>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its guards and items. If it has none, the token before it.
    pub place: Place,
    /// Those on either side of its `=`, `|` or `>`.
    pub docs: Vec<String>,
    /// Whether `>` stands before it.
    pub looser: bool,
    /// A `#[greedy]` just before an option or a loop belongs to that item instead.
    pub attributes: Vec<Attribute>,
    pub guards: Vec<Guard>,
    pub items: Vec<Item>,
    /// The name after `as`.
    pub node: Option<Name>,
    pub action: Option<Action>,
}

#[derive(Clone, Copy, Debug)]
pub struct Action {
    /// Braces included.
    pub block: Place,
    /// Whether `try` stands before it.
    pub fallible: bool,
}

#[derive(Clone, Debug)]
pub struct Guard {
    pub place: Place,
    pub kind: GuardKind,
}

#[derive(Clone, Debug)]
pub enum GuardKind {
    /// `&(…)` if `wanted`, else `!(…)`, with the choices for each position.
    Lookahead {
        tokens: Vec<Vec<Terminal>>,
        wanted: bool,
    },
    /// The block after `if`, braces included.
    Condition(Place),
    Gap(ll1_model::grammar::GapGuard),
    /// `@end`
    End,
}

#[derive(Clone, Debug)]
pub struct Item {
    /// Without its label and attributes.
    pub place: Place,
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub label: Option<Label>,
    pub kind: ItemKind,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub name: Name,
    pub mutable: bool,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    /// A token, a rule or a parameter, and any arguments.
    Name(Name, Vec<Item>),
    Literal(Text),
    /// `.`, and the tokens after its `-`.
    Any(Vec<Terminal>),
    /// `()` has one alternative with no items. So has a guard that stands after an item, with no parentheses.
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub item: Item,
    pub count: Count,
    pub separator: Option<Item>,
    /// Whether the separator follows `%%`.
    pub trailing: bool,
}
