//! What can be known of a grammar even when it has errors.

use ll1_model::base::Place;
use ll1_model::grammar::Header;

#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// Missing only if the files have syntax errors and no header could be read.
    pub header: Option<Header>,
    /// For each entry point, what follows `parse_` in its function's name, and its written type.
    pub entries: Vec<(String, Option<Place>)>,
    /// Every definition and reference, in source order.
    pub symbols: Vec<Mention>,
}

/// One mention of something.
#[derive(Clone, Debug)]
pub struct Mention {
    /// Without any `r#`. For a literal, its value.
    pub name: String,
    pub place: Place,
    pub kind: SymbolKind,
    /// The `place` of its first definition, which all mentions of one thing share. Missing if the name is unknown.
    pub definition: Option<Place>,
    /// The whole declaration, if this mention is the name of one.
    pub declaration: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// Also an unknown name in a rule.
    Rule,
    Token,
    /// A token, mentioned by its text.
    Literal,
    Fragment,
    Mode,
    /// A rule's parameter.
    Parameter,
    Label,
    /// The name after `as`.
    Node,
}
