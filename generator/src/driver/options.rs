//! How a grammar is to be read, where its own text does not say.

use ll1_model::base::{Place, Sources};
use ll1_model::grammar::{Backend, Header};
use ll1_reader::classroom;
use std::path::Path;

/// The language that a grammar is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Ll1,
    Classroom(Option<classroom::Symbols>),
}

impl Notation {
    /// A file that ends in `.ll1` is in the grammar language, and any other in classroom notation.
    pub fn of(path: &Path) -> Self {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ll1")) {
            Self::Ll1
        } else {
            Self::Classroom(None)
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub notation: Notation,
    /// As if the grammar had `#[strict]`.
    pub strict: bool,
    /// This, the limits, the runtime and the name take the place of what the header says.
    pub backend: Option<Backend>,
    pub max_depth: Option<u32>,
    pub max_chain: Option<u32>,
    pub runtime: Option<String>,
    /// An identifier, for the module.
    pub name: Option<String>,
    /// A rule that is to be run even if no entry point leads to it.
    pub start: Option<String>,
    /// Stops before rewriting, so that no conflict is reported.
    pub as_written: bool,
    /// Leaves the syntax of the author's Rust to rustc. Without the `format` feature it always is.
    pub trust_rust: bool,
}

impl Options {
    pub(super) fn overrule(&self, header: &mut Header, sources: &mut Sources) {
        header.strict |= self.strict;
        header.backend = self.backend.unwrap_or(header.backend);
        header.max_depth = self.max_depth.or(header.max_depth);
        header.max_chain = self.max_chain.or(header.max_chain);
        if let Some(path) = &self.runtime {
            header.runtime = Some(Place::new(sources.add("the option `runtime`", path), 0..path.len()));
        }
        if let Some(name) = &self.name {
            header.name.text.clone_from(name);
        }
    }
}
