//! Puts values into tables, by TOML's rules on what may be defined where.

use crate::value::Origin;
use crate::{Invalid, Table, Value};
use std::collections::btree_map::Entry;

/// How deep a dotted key may take a value. The parser limits only brackets, and dropping a value recurses.
const MAX_DEPTH: usize = 128;

/// `a.b.c`
pub(crate) struct Key {
    parents: Vec<String>,
    name: String,
}

impl Key {
    pub(crate) fn new(mut parts: Vec<String>) -> Result<Self, Invalid> {
        let name = parts.pop().expect("the grammar asks for one part or more");
        if parts.len() > MAX_DEPTH { Err(Invalid::TooDeep) } else { Ok(Self { parents: parts, name }) }
    }
}

/// A document, as far as it has been read.
#[derive(Default)]
pub(crate) struct Builder {
    root: Table,
    /// The key of the last header.
    section: Vec<String>,
}

impl Builder {
    /// `key = value`
    pub(crate) fn insert(&mut self, (key, value): (Key, Value)) -> Result<(), Invalid> {
        define(follow_header(&mut self.root, &self.section)?, key, value)
    }

    /// `[key]`
    pub(crate) fn open_table(&mut self, key: Key) -> Result<(), Invalid> {
        match self.open(&key)?.or_insert_with(|| Value::Table(Table::default())) {
            Value::Table(table) if table.origin == Origin::Implied => table.origin = Origin::Header,
            _ => return Err(Invalid::Duplicate(key.name)),
        }
        Ok(())
    }

    /// `[[key]]`
    pub(crate) fn open_array_element(&mut self, key: Key) -> Result<(), Invalid> {
        let element = Value::Table(Table::new(Origin::Header));
        match self.open(&key)? {
            Entry::Vacant(entry) => _ = entry.insert(Value::Array(vec![element])),
            Entry::Occupied(entry) => match entry.into_mut() {
                Value::Array(items) if is_made_by_headers(items) => items.push(element),
                _ => return Err(Invalid::Closed(key.name)),
            },
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Table {
        self.root
    }

    fn open(&mut self, key: &Key) -> Result<Entry<'_, String, Value>, Invalid> {
        self.section.clone_from(&key.parents);
        self.section.push(key.name.clone());
        Ok(follow_header(&mut self.root, &key.parents)?.entries.entry(key.name.clone()))
    }
}

/// `{ key = value, … }`
pub(crate) fn inline_table(pairs: Vec<(Key, Value)>) -> Result<Table, Invalid> {
    let mut table = Table::new(Origin::Inline);
    for (key, value) in pairs {
        define(&mut table, key, value)?;
    }
    Ok(table)
}

fn is_made_by_headers(items: &[Value]) -> bool {
    matches!(items.last(), Some(Value::Table(table)) if table.origin == Origin::Header)
}

/// The table that a header's `path` names. In an array of tables, that is the last.
fn follow_header<'t>(mut table: &'t mut Table, path: &[String]) -> Result<&'t mut Table, Invalid> {
    for name in path {
        let value = match table.entries.entry(name.clone()).or_insert_with(|| Value::Table(Table::default())) {
            Value::Array(items) => items.last_mut(),
            value => Some(value),
        };
        table = match value {
            Some(Value::Table(inner)) if inner.origin != Origin::Inline => inner,
            _ => return Err(Invalid::Closed(name.clone())),
        };
    }
    Ok(table)
}

fn define(mut table: &mut Table, key: Key, value: Value) -> Result<(), Invalid> {
    if !key.parents.is_empty() && key.parents.len() + height(&value) > MAX_DEPTH {
        return Err(Invalid::TooDeep);
    }
    for name in key.parents {
        table = match table.entries.entry(name.clone()).or_insert_with(|| Value::Table(Table::default())) {
            Value::Table(inner) if matches!(inner.origin, Origin::Implied | Origin::Dotted) => inner,
            _ => return Err(Invalid::Closed(name)),
        };
        table.origin = Origin::Dotted;
    }
    if table.entries.contains_key(&key.name) {
        return Err(Invalid::Duplicate(key.name));
    }
    table.entries.insert(key.name, value);
    Ok(())
}

fn height(value: &Value) -> usize {
    let below = match value {
        Value::Array(items) => items.iter().map(height).max(),
        Value::Table(table) => table.entries.values().map(height).max(),
        _ => None,
    };
    below.map_or(0, |height| height + 1)
}
