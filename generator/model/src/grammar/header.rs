//! What holds for a whole grammar.

use super::Name;
use crate::base::Place;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    #[default]
    Descent,
    Table,
}

#[derive(Clone, Debug)]
pub struct Header {
    /// The module's name: a valid identifier, though perhaps only with `r#`.
    pub name: Name,
    pub visibility: Visibility,
    pub docs: Vec<String>,
    /// What stands between `<` and `>`.
    pub generics: Option<Place>,
    pub parameters: Vec<Parameter>,
    /// Whole `use` declarations.
    pub uses: Vec<Place>,
    pub runtime: Option<Place>,
    pub backend: Backend,
    pub strict: bool,
    /// Whether it is in classroom notation, which has no marks to advise.
    pub is_classroom: bool,
    pub max_depth: Option<u32>,
    pub max_chain: Option<u32>,
    pub max_lookahead: Option<u32>,
    pub outputs: Outputs,
    pub ast: AstOptions,
}

/// What is generated, beside or in place of the usual functions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outputs {
    pub views: bool,
    pub first_error: bool,
    /// Whether the machine can run actions: for an entry point with `#[recover]`, or for trees whose conditions need them.
    pub recovers: bool,
}

/// What stands in `#[ast(…)]`.
#[derive(Clone, Debug, Default)]
pub struct AstOptions {
    /// Whether there is any.
    pub are_given: bool,
    pub owned: bool,
    pub spans: Spans,
    pub visit: bool,
    pub decorations: Decorations,
}

/// Which parts of a derived type say where they stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spans {
    None,
    #[default]
    Nodes,
    All,
}

/// The author's attributes for a derived type.
#[derive(Clone, Debug, Default)]
pub struct Decorations {
    /// The path of each.
    pub derives: Vec<Place>,
    /// What stands between `#[` and `]`.
    pub attributes: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Private,
    /// That of a file with no header.
    Public,
    Written(Place),
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub ty: Place,
}
