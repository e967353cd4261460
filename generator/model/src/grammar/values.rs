//! Types, actions and derived types.

use super::{Decorations, DerivedId, Name, RuleId, TypeId};
use crate::base::Place;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    /// `&'src str`
    Text,
    Option(TypeId),
    Vec(TypeId),
    Tuple(Vec<TypeId>),
    /// The author's Rust, in which each parameter of the rule stands for its argument's type.
    Written {
        code: Place,
        arguments: Vec<(String, TypeId)>,
    },
    Derived(DerivedId),
}

#[derive(Clone, Debug)]
pub struct Action {
    /// The rule whose type it returns.
    pub rule: RuleId,
    /// One for each kept item of the alternative.
    pub bindings: Vec<Binding>,
    /// The label of each spanned item of the alternative.
    pub spanned: Vec<String>,
    /// Whether it needs the span or the text of the whole alternative.
    pub uses_span: bool,
    /// The recursive derived type that it gives, if it puts other such values inside. It then `uses_span`.
    pub nests: Option<DerivedId>,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub mutable: bool,
    pub ty: TypeId,
}

#[derive(Clone, Debug)]
pub enum Body {
    /// A Rust block, braces included, or the expression of a fallback.
    Code { block: Place, fallible: bool },
    /// Builds a derived type, and so has no effects. A struct has just the variant 0.
    Construct { ty: DerivedId, variant: usize },
}

/// A struct or an enum in the `ast` module.
#[derive(Clone, Debug)]
pub struct Derived {
    /// A valid identifier that no other derived type has.
    pub name: String,
    pub rule: RuleId,
    /// The lifetimes and then the type parameters that it needs, of `'src` and the header's.
    pub generics: Vec<String>,
    /// A struct has one variant.
    pub is_enum: bool,
    pub variants: Vec<Variant>,
    /// Its own, beside those of the header.
    pub decorations: Decorations,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    /// The first alternative that builds it.
    pub place: Place,
    pub docs: Vec<String>,
    pub shape: Shape,
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// `{ members…, span }`
    Named,
    /// `(members…, span)`
    Tuple,
    /// `(member)`, of a derived type with the same span.
    Wrapper,
}

/// A field of a [`Variant`]. The action that builds the variant has a binding with the same name.
#[derive(Clone, Debug)]
pub struct Member {
    /// A valid identifier, though perhaps only with `r#`.
    pub name: String,
    pub docs: Vec<String>,
    pub ty: TypeId,
    /// The types to box wherever `ty` holds them directly, in an option or in a tuple.
    pub boxed: Vec<TypeId>,
    pub contents: Contents,
}

/// Where a visitor finds values of derived types in a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Contents {
    Nothing,
    Derived(DerivedId),
    Each(Box<Contents>),
    Optional(Box<Contents>),
    Boxed(Box<Contents>),
    Tuple(Vec<Contents>),
}
