//! The names that the author gives.

use crate::base::Place;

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
