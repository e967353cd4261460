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
