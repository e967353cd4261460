//! Which attributes exist, where each may stand, and what argument it takes.

use super::codes;
use super::log::Log;
use crate::syntax::{Argument, Attribute, Text};
use ll1_model::base::{CollectVec, Diagnostic, Place};
use ll1_model::grammar::{Highlight, Name};

/// What attributes stand before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Site {
    Header,
    Token,
    Skip,
    ExternalToken,
    Rule,
    /// The first alternative of a rule, or one after `>`.
    LevelStart,
    Alternative,
    GroupAlternative,
    Repeat,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    Name,
    Text,
    Code,
    /// A number, or nothing.
    Count,
    /// A list of options, or nothing.
    Options,
    /// Rust, or nothing.
    Expression,
    Warnings,
}

/// The sites of an attribute, and how to say them.
type Sites = (&'static [Site], &'static str);

const HEADER: Sites = (&[Site::Header], "the header, `pub grammar name;`");
const ALLOW: Sites =
    (&[Site::Header, Site::Rule, Site::Token, Site::Skip, Site::ExternalToken], "the header, a rule or a token");
const RULE: Sites = (&[Site::Rule], "a rule");
const LEXEME: Sites = (&[Site::Token, Site::Skip], "a `token` or a `skip`");
const LEVEL: Sites = (&[Site::LevelStart], "the first alternative of a precedence level, after its `>`");
const GREEDY: Sites = (
    &[Site::Repeat, Site::LevelStart, Site::Alternative, Site::GroupAlternative],
    "an option, a loop or an alternative",
);

/// Each attribute's name, argument, sites, and an example of its use.
const KNOWN: [(&str, Takes, Sites, &str); 34] = [
    ("allow", Takes::Warnings, ALLOW, "allow(W0101, W0102)"),
    ("also", Takes::Nothing, LEXEME, "also"),
    ("ast", Takes::Options, (&[Site::Header, Site::Rule], "the header or a rule"), "ast(derive(Eq, Hash), owned)"),
    ("backend", Takes::Name, HEADER, "backend(table)"),
    ("fallback", Takes::Expression, RULE, "fallback(Expr::Broken(span!()))"),
    ("first_error", Takes::Nothing, HEADER, "first_error"),
    ("greedy", Takes::Nothing, GREEDY, "greedy"),
    ("hidden", Takes::Nothing, RULE, "hidden"),
    ("highlight", Takes::Name, (&[Site::Token, Site::Skip, Site::ExternalToken], "a token"), "highlight(string)"),
    ("ignore_case", Takes::Nothing, (&[Site::Header, Site::Token, Site::Skip], "a token or the header"), "ignore_case"),
    (
        "label",
        Takes::Text,
        (&[Site::Token, Site::Skip, Site::ExternalToken, Site::Rule], "a token or a rule"),
        r#"label("a name")"#,
    ),
    ("last", Takes::Nothing, (&[Site::LevelStart, Site::Alternative], "one of a rule's own alternatives"), "last"),
    ("left", Takes::Nothing, LEVEL, "left"),
    ("max_chain", Takes::Code, HEADER, "max_chain(10000)"),
    ("max_depth", Takes::Code, HEADER, "max_depth(1000)"),
    ("max_lookahead", Takes::Code, HEADER, "max_lookahead(10000)"),
    ("more", Takes::Nothing, (&[Site::Skip], "a `skip`"), "more"),
    ("nested", Takes::Text, LEXEME, r#"nested("*/")"#),
    ("nonassoc", Takes::Nothing, LEVEL, "nonassoc"),
    ("ordered", Takes::Nothing, (&[Site::Header, Site::Rule], "a rule or the header"), "ordered"),
    ("pop", Takes::Count, LEXEME, "pop(2)"),
    ("prefix", Takes::Nothing, RULE, "prefix"),
    ("push", Takes::Name, LEXEME, "push(Mode)"),
    ("recover", Takes::Nothing, RULE, "recover"),
    ("right", Takes::Nothing, LEVEL, "right"),
    ("runtime", Takes::Code, HEADER, "runtime(::ll1)"),
    ("scan", Takes::Code, LEXEME, "scan(path::to::function)"),
    ("soft", Takes::Nothing, (&[Site::Header, Site::Token], "a `token` or the header"), "soft"),
    ("strict", Takes::Nothing, HEADER, "strict"),
    ("until", Takes::Text, LEXEME, r#"until("*/")"#),
    ("until_indented_line", Takes::Text, LEXEME, r#"until_indented_line("$1")"#),
    ("until_line", Takes::Text, LEXEME, r#"until_line("$1")"#),
    ("views", Takes::Nothing, HEADER, "views"),
    ("whole_word", Takes::Nothing, (&[Site::Header, Site::Token, Site::Skip], "a token or the header"), "whole_word"),
];

/// Those attributes of one thing that are well formed and in their place, each once.
pub(super) struct Attributes<'a>(Vec<&'a Attribute>);

impl<'a> Attributes<'a> {
    pub fn check(written: &'a [Attribute], site: Site, log: &mut Log<'_>) -> Self {
        let mut valid = Self(Vec::new());
        for attribute in written {
            match valid.problem(attribute, site, log) {
                Some(error) => log.push(error),
                None => valid.0.push(attribute),
            }
        }
        valid
    }

    fn problem(&self, attribute: &Attribute, site: Site, log: &mut Log<'_>) -> Option<Diagnostic> {
        let name = attribute.name.text.as_str();
        let error = |message: String| Diagnostic::new(codes::BAD_ATTRIBUTE, attribute.place, message);
        let Some(&(_, takes, (sites, place), example)) = KNOWN.iter().find(|known| known.0 == name) else {
            let here = KNOWN.iter().filter(|known| known.2.0.contains(&site)).map(|known| known.0).collect_vec();
            let help = match log.closest(name, KNOWN.iter().map(|known| known.0)) {
                Some(likely) => format!("did you mean `{likely}`?"),
                None if here.is_empty() => "no attribute can stand here".to_owned(),
                None => format!("what can stand here: `{}`", here.join("`, `")),
            };
            return Some(error(format!("there is no attribute named `{name}`")).help(help));
        };
        if !sites.contains(&site) {
            return Some(error(format!("`#[{name}]` cannot stand here")).help(format!("it belongs before {place}")));
        }
        let fits = match &attribute.argument {
            _ if takes == Takes::Expression => true,
            None => matches!(takes, Takes::Nothing | Takes::Count | Takes::Options),
            Some(Argument::Name(_)) => matches!(takes, Takes::Name | Takes::Code | Takes::Options | Takes::Warnings),
            Some(Argument::Text(text)) => takes == Takes::Text && !text.value.is_empty(),
            Some(Argument::Code(_)) => matches!(takes, Takes::Code | Takes::Count | Takes::Options | Takes::Warnings),
        };
        if !fits {
            let wanted = match takes {
                Takes::Nothing => "no argument",
                Takes::Name => "a name",
                Takes::Text => "a string that is not empty",
                Takes::Code => "a path or a number",
                Takes::Options => "a list of options",
                Takes::Expression => "an expression",
                Takes::Count => "a number, or no argument",
                Takes::Warnings => "the codes of warnings",
            };
            return Some(error(format!("`#[{name}]` takes {wanted}")).help(format!("for example, `#[{example}]`")));
        }
        let first = self.place(name).filter(|_| takes != Takes::Warnings)?;
        let error = error(format!("`#[{name}]` is given twice")).related(first, "first given here").help("remove one");
        if log.sources.text(first) != log.sources.text(attribute.place) {
            return Some(error);
        }
        Some(error.fix(format!("remove the second `#[{name}]`"), vec![(removal(attribute.place, log), String::new())]))
    }

    fn get(&self, name: &str) -> Option<&'a Attribute> {
        self.0.iter().copied().find(|attribute| attribute.name.text == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn place(&self, name: &str) -> Option<Place> {
        self.get(name).map(|attribute| attribute.place)
    }

    pub fn name(&self, name: &str) -> Option<&'a Name> {
        if let Some(Argument::Name(name)) = &self.get(name)?.argument { Some(name) } else { None }
    }

    pub fn text(&self, name: &str) -> Option<&'a Text> {
        if let Some(Argument::Text(text)) = &self.get(name)?.argument { Some(text) } else { None }
    }

    pub fn label(&self) -> Option<String> {
        self.text("label").map(|text| text.value.clone())
    }

    pub fn highlight(&self, log: &mut Log<'_>) -> Option<Highlight> {
        let name = self.name("highlight")?;
        let found = Highlight::ALL.iter().find(|known| known.1 == name.text);
        if found.is_none() {
            let help = format!("choose from `{}`", Highlight::ALL.map(|known| known.1).join("`, `"));
            log.report(codes::BAD_ATTRIBUTE, name.place, format!("`{}` is no way to highlight", name.text), help);
        }
        found.map(|known| known.0)
    }

    pub fn code(&self, name: &str) -> Option<Place> {
        Some(match self.get(name)?.argument.as_ref()? {
            Argument::Name(Name { place, .. }) | Argument::Text(Text { place, .. }) | Argument::Code(place) => *place,
        })
    }

    /// An argument from 1 to `most`.
    pub fn number(&self, name: &str, most: u32, log: &mut Log<'_>) -> Option<u32> {
        let place = self.code(name)?;
        let number = log.sources.text(place).replace('_', "").parse().ok().filter(|number| (1..=most).contains(number));
        if number.is_none() {
            let example = KNOWN.iter().find(|known| known.0 == name)?.3;
            let message = format!("`#[{name}]` takes a number from 1 to {most}");
            log.report(codes::BAD_ATTRIBUTE, place, message, format!("for example, `#[{example}]`"));
        }
        number
    }

    /// The first given of `names`, which exclude one another.
    pub fn one_of(&self, names: &[&str], log: &mut Log<'_>) -> Option<&'a str> {
        let mut given = self.0.iter().filter(|attribute| names.contains(&attribute.name.text.as_str()));
        let first = given.next()?;
        for other in given {
            let message = format!("`#[{}]` contradicts `#[{}]`", other.name.text, first.name.text);
            log.report(codes::BAD_ATTRIBUTE, other.place, message, "remove one");
        }
        Some(&first.name.text)
    }
}

/// An attribute with the white space after it, or with the blanks before it if it ends a line that it does not begin.
fn removal(place: Place, log: &Log<'_>) -> Place {
    let (text, range) = (&log.sources.files[place.file].text, place.range());
    let (before, after) = (text[..range.start].trim_end_matches([' ', '\t']), &text[range.end..]);
    if after.starts_with(['\r', '\n']) && !before.ends_with(['\r', '\n']) {
        Place::new(place.file, before.len()..range.end)
    } else {
        Place::new(place.file, range.start..text.len() - after.trim_start().len())
    }
}
