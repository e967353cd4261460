//! The ids by which rules and values name one another.

use crate::base::id;

id! {
    /// A rule, or one instance of a rule with parameters.
    RuleId
}
id! {
    /// A test at the start of an alternative.
    GuardId
}
id! {
    /// A Rust type. Two ids may well name the same one, since only rustc can tell.
    TypeId
}
id! {
    /// What makes the value of one alternative.
    ActionId
}
id! {
    /// A type that `#[ast]` derives.
    DerivedId
}
id! {
    /// A kind of tree node.
    NodeId
}
id! {
    /// A label.
    FieldId
}

impl TypeId {
    pub const UNIT: Self = Self(0);
    pub const TEXT: Self = Self(1);
}
