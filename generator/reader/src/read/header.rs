//! The header, and the `use` declarations.

use super::allow::is_allow;
use super::attributes::{Attributes, Site};
use super::code;
use super::codes;
use super::gather::Gathered;
use super::log::Log;
use crate::syntax::{self, Declaration, DeclarationKind};
use ll1_model::base::{Map, Place, Set};
use ll1_model::grammar::{AstOptions, Backend, Header, Name, Outputs, Parameter, Visibility, WholeWord};
use ll1_model::naming;

/// The header's settings that only the front end needs.
#[derive(Clone, Copy, Default)]
pub(super) struct HeaderSettings {
    pub ast: bool,
    pub ordered: bool,
    pub ignore_case: Option<Place>,
    pub soft: Option<Place>,
    pub whole_word: Option<(WholeWord, Place)>,
    pub views: Option<Place>,
    pub first_error: Option<Place>,
}

impl HeaderSettings {
    /// What holds for a literal that does not say otherwise.
    pub fn whole_word(&self) -> WholeWord {
        self.whole_word.map_or(WholeWord::BesidePatterns, |given| given.0)
    }
}

pub(super) fn is_header(declaration: &Declaration) -> bool {
    matches!(declaration.kind, DeclarationKind::Header(_))
}

pub(super) fn read(files: &Gathered, log: &mut Log<'_>) -> (Header, HeaderSettings) {
    let name = Name { text: naming::module_name(&log.sources.files[log.root].name), place: Place::new(log.root, 0..0) };
    let mut header = Header {
        name,
        visibility: Visibility::Public,
        docs: files.docs.clone(),
        generics: None,
        parameters: Vec::new(),
        uses: Vec::new(),
        runtime: None,
        backend: Backend::Descent,
        strict: false,
        max_depth: None,
        max_chain: None,
        max_lookahead: None,
        outputs: Outputs::default(),
        ast: AstOptions::default(),
        is_classroom: false,
    };
    let (mut options, mut first, mut imports) = (HeaderSettings::default(), None, Set::new());
    for declaration in &files.declarations {
        match &declaration.kind {
            DeclarationKind::Header(written) if declaration.place.file != log.root => {
                ignore_included(written, declaration, log);
            }
            DeclarationKind::Header(written) => match first {
                Some(first) => log.duplicate("the header", written.name.place, first),
                None => {
                    first = Some(written.name.place);
                    header.docs.splice(0..0, declaration.docs.iter().cloned());
                    signature(written, &mut header, log);
                    options =
                        settings(&Attributes::check(&declaration.attributes, Site::Header, log), &mut header, log);
                }
            },
            DeclarationKind::Use(place) => {
                Attributes::check(&declaration.attributes, Site::Other, log);
                // Each file imports what it needs, and Rust refuses to import a name twice.
                if imports.insert(code::words(log.sources.text(*place))) {
                    header.uses.push(*place);
                }
            }
            DeclarationKind::Include(_) => drop(Attributes::check(&declaration.attributes, Site::Other, log)),
            _ => {}
        }
    }
    (header, options)
}

/// An included file may be a grammar in its own right, and so have a header.
fn ignore_included(written: &syntax::Header, declaration: &Declaration, log: &mut Log<'_>) {
    if !(declaration.attributes.iter().all(is_allow) && written.parameters.is_empty()) {
        let help = "only the attributes and parameters of the outermost file count";
        log.report(codes::IGNORED_HEADER, declaration.place, "the header of an included file is ignored", help);
    }
}

fn signature(written: &syntax::Header, header: &mut Header, log: &mut Log<'_>) {
    let usable = |name: &Name, what: &str, log: &mut Log<'_>| {
        let reserved = naming::is_reserved(&name.text);
        if reserved {
            log.report(
                codes::NAME_CLASH,
                name.place,
                format!("Rust does not let `{}` name {what}", name.text),
                "rename it",
            );
        }
        !reserved
    };
    if usable(&written.name, "a module", log) {
        header.name = written.name.clone();
    }
    header.visibility = written.visibility.map_or(Visibility::Private, Visibility::Written);
    header.generics = written.generics;
    if let Some(place) = written.generics.filter(|&place| code::generics(log.sources.text(place)).contains(&"'src")) {
        log.report(codes::NAME_CLASH, place, "`'src` is declared already", "it is the input's lifetime; just use it");
        header.generics = None;
    }
    let mut seen = Map::new();
    for (name, ty) in &written.parameters {
        if let Some(first) = seen.insert(&name.text, name.place) {
            log.duplicate(&format!("the parameter `{}`", name.text), name.place, first);
        } else if usable(name, "a parameter", log) {
            header.parameters.push(Parameter { name: name.clone(), ty: *ty });
        }
    }
}

fn settings(attributes: &Attributes<'_>, header: &mut Header, log: &mut Log<'_>) -> HeaderSettings {
    match attributes.name("backend") {
        Some(name) if name.text == "table" => header.backend = Backend::Table,
        Some(name) if name.text != "descent" => {
            let message = format!("there is no back end named `{}`", name.text);
            log.report(codes::BAD_ATTRIBUTE, name.place, message, "the back ends are `descent` and `table`");
        }
        _ => {}
    }
    header.runtime = attributes.code("runtime");
    header.strict = attributes.has("strict");
    header.ast = super::options::read(attributes.code("ast"), true, log);
    header.outputs =
        Outputs { views: attributes.has("views"), first_error: attributes.has("first_error"), recovers: false };
    header.max_depth = attributes.number("max_depth", u32::MAX, log);
    header.max_chain = attributes.number("max_chain", u32::MAX, log);
    header.max_lookahead = attributes.number("max_lookahead", u32::MAX, log);
    HeaderSettings {
        ast: attributes.has("ast"),
        ordered: attributes.has("ordered"),
        ignore_case: attributes.place("ignore_case"),
        soft: attributes.place("soft"),
        whole_word: attributes.whole_word().zip(attributes.place("whole_word")),
        views: attributes.place("views"),
        first_error: attributes.place("first_error"),
    }
}
