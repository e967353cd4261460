//! What can be wrong with a document whose syntax is right.

use std::fmt;

/// The error of one of the grammar's `try` actions. [`ll1::Error::downcast_ref`] gives it back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Invalid {
    /// This key already has a value.
    Duplicate(String),
    /// This key holds no table, or one that cannot be added to from here.
    Closed(String),
    /// Dotted keys nest tables too deeply.
    TooDeep,
    /// This part of a number, date, time or escape is too large or too small.
    OutOfRange(&'static str),
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Duplicate(key) => write!(f, "`{key}` is already defined"),
            Self::Closed(key) => write!(f, "`{key}` is already defined, and cannot be added to here"),
            Self::TooDeep => write!(f, "this key nests tables too deeply"),
            Self::OutOfRange(part) => write!(f, "the {part} is out of range"),
        }
    }
}

impl std::error::Error for Invalid {}
