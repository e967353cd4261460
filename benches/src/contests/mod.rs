//! The contests, by language.

mod graphql;
mod java;
mod javascript;
mod json;
mod lua;
mod python;
mod toml;

use crate::contest::Contest;
use crate::slips::Language;

pub fn all() -> impl Iterator<Item = Contest> {
    let languages = [python::all, javascript::all, java::all, lua::all, graphql::all, toml::all, json::all];
    languages.into_iter().flat_map(|contests| contests())
}

pub const WITH_SLIPS: &[Language] = &[python::SLIPS, javascript::SLIPS, java::SLIPS, lua::SLIPS, json::SLIPS];
