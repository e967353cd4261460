//! A grammar with its names resolved, its rules with parameters instantiated and its types worked out.
//!
//! Both front ends make one. Rust code stays text here: a [`Place`] in the sources.

mod rules;
mod tokens;
mod values;

pub use rules::*;
pub use tokens::*;
pub use values::*;

use crate::base::{IdVec, Place, TokenId};

#[derive(Clone, Debug)]
pub struct Grammar {
    pub header: Header,
    /// The first is [`TokenId::END`].
    pub tokens: IdVec<TokenId, Token>,
    pub lexemes: IdVec<LexemeId, Lexeme>,
    /// The first is `main`.
    pub modes: IdVec<ModeId, String>,
    pub fragments: Vec<Fragment>,
    pub layout: Option<Layout>,
    /// The type of the tokens of the author's own lexer. A grammar that has one has no lexemes.
    pub external: Option<Place>,
    pub rules: IdVec<RuleId, Rule>,
    pub nodes: IdVec<NodeId, Kind>,
    pub fields: IdVec<FieldId, Kind>,
    /// Each type once. The first two are [`TypeId::UNIT`] and [`TypeId::TEXT`].
    pub types: IdVec<TypeId, Type>,
    pub actions: IdVec<ActionId, Action>,
    pub guards: IdVec<GuardId, Guard>,
    pub derived: IdVec<DerivedId, Derived>,
}

/// A name, without any `r#`, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

/// A kind of tree node, or a label.
#[derive(Clone, Debug)]
pub struct Kind {
    /// As the author spelled it.
    pub name: String,
    /// Its variant in the generated enum: a valid identifier that no other variant has.
    pub variant: String,
}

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
