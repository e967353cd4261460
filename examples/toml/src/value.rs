//! Values and tables.

use crate::{Date, Time};
use std::collections::{BTreeMap, btree_map};
use std::fmt;

/// What a key holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A string of any of the four kinds, with its escapes undone.
    String(String),
    /// `42`, `0xFF`
    Integer(i64),
    /// `6.02e23`, `inf`
    Float(f64),
    /// `true`, `false`
    Boolean(bool),
    /// `1979-05-27T07:32:00-07:00`. The offset is in minutes east of UTC.
    OffsetDateTime(Date, Time, i16),
    /// `1979-05-27T07:32:00`
    LocalDateTime(Date, Time),
    /// `1979-05-27`
    LocalDate(Date),
    /// `07:32:00`
    LocalTime(Time),
    /// `[1, 2]`, or the tables of `[[headers]]`.
    Array(Vec<Value>),
    /// A table, however it was written.
    Table(Table),
}

/// Values by key, in the order of the keys.
#[derive(Clone, Default)]
pub struct Table {
    pub(crate) entries: BTreeMap<String, Value>,
    pub(crate) origin: Origin,
}

/// How a table came to be, which decides what may add to it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Origin {
    /// `a` in `[a.b]`. It may still be defined.
    #[default]
    Implied,
    /// `[a]` or `[[a]]`.
    Header,
    /// `a` in `a.b = 1`.
    Dotted,
    /// `{ … }`. Nothing may add to it.
    Inline,
}

impl Table {
    pub(crate) fn new(origin: Origin) -> Self {
        Self { entries: BTreeMap::new(), origin }
    }

    /// The value of `key`.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.entries.get(key)
    }

    /// Whether it has no keys.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }
}

impl<'t> IntoIterator for &'t Table {
    type Item = (&'t String, &'t Value);
    type IntoIter = btree_map::Iter<'t, String, Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.iter()
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entries.fmt(f)
    }
}
