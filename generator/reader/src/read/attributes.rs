//! Which attributes exist, where each may stand, and what argument it takes.

use super::codes;
use super::log::Log;
use crate::syntax::{Argument, Attribute, Text};
use ll1_model::base::{CollectVec, Diagnostic, Place};
use ll1_model::grammar::{Highlight, Name, WholeWord};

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
enum ArgumentKind {
    Nothing,
    Name,
    Text,
    Code,
    /// A number, or nothing.
    Count,
    /// `false`, or nothing.
    Switch,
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
const KNOWN: [(&str, ArgumentKind, Sites, &str); 34] = [
    ("allow", ArgumentKind::Warnings, ALLOW, "allow(W0101, W0102)"),
    ("also", ArgumentKind::Nothing, LEXEME, "also"),
    (
        "ast",
        ArgumentKind::Options,
        (&[Site::Header, Site::Rule], "the header or a rule"),
        "ast(derive(Eq, Hash), owned)",
    ),
    ("backend", ArgumentKind::Name, HEADER, "backend(table)"),
    ("fallback", ArgumentKind::Expression, RULE, "fallback(Expr::Broken(span!()))"),
    ("first_error", ArgumentKind::Nothing, HEADER, "first_error"),
    ("greedy", ArgumentKind::Nothing, GREEDY, "greedy"),
    ("hidden", ArgumentKind::Nothing, RULE, "hidden"),
    (
        "highlight",
        ArgumentKind::Name,
        (&[Site::Token, Site::Skip, Site::ExternalToken], "a token"),
        "highlight(string)",
    ),
    (
        "ignore_case",
        ArgumentKind::Nothing,
        (&[Site::Header, Site::Token, Site::Skip], "a token or the header"),
        "ignore_case",
    ),
    (
        "label",
        ArgumentKind::Text,
        (&[Site::Token, Site::Skip, Site::ExternalToken, Site::Rule], "a token or a rule"),
        r#"label("a name")"#,
    ),
    (
        "last",
        ArgumentKind::Nothing,
        (&[Site::LevelStart, Site::Alternative], "one of a rule's own alternatives"),
        "last",
    ),
    ("left", ArgumentKind::Nothing, LEVEL, "left"),
    ("max_chain", ArgumentKind::Code, HEADER, "max_chain(10000)"),
    ("max_depth", ArgumentKind::Code, HEADER, "max_depth(1000)"),
    ("max_lookahead", ArgumentKind::Code, HEADER, "max_lookahead(10000)"),
    ("more", ArgumentKind::Nothing, (&[Site::Skip], "a `skip`"), "more"),
    ("nested", ArgumentKind::Text, LEXEME, r#"nested("*/")"#),
    ("nonassoc", ArgumentKind::Nothing, LEVEL, "nonassoc"),
    ("ordered", ArgumentKind::Nothing, (&[Site::Header, Site::Rule], "a rule or the header"), "ordered"),
    ("pop", ArgumentKind::Count, LEXEME, "pop(2)"),
    ("prefix", ArgumentKind::Nothing, RULE, "prefix"),
    ("push", ArgumentKind::Name, LEXEME, "push(Mode)"),
    ("recover", ArgumentKind::Nothing, RULE, "recover"),
    ("right", ArgumentKind::Nothing, LEVEL, "right"),
    ("runtime", ArgumentKind::Code, HEADER, "runtime(::ll1)"),
    ("scan", ArgumentKind::Code, LEXEME, "scan(path::to::function)"),
    ("soft", ArgumentKind::Nothing, (&[Site::Header, Site::Token], "a `token` or the header"), "soft"),
    ("strict", ArgumentKind::Nothing, HEADER, "strict"),
    ("until", ArgumentKind::Text, LEXEME, r#"until("*/")"#),
    ("until_indented_line", ArgumentKind::Text, LEXEME, r#"until_indented_line("$1")"#),
    ("until_line", ArgumentKind::Text, LEXEME, r#"until_line("$1")"#),
    ("views", ArgumentKind::Nothing, HEADER, "views"),
    (
        "whole_word",
        ArgumentKind::Switch,
        (&[Site::Header, Site::Token, Site::Skip], "a token or the header"),
        "whole_word(false)",
    ),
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
            _ if takes == ArgumentKind::Expression => true,
            None => matches!(
                takes,
                ArgumentKind::Nothing | ArgumentKind::Count | ArgumentKind::Switch | ArgumentKind::Options
            ),
            Some(Argument::Name(name)) if takes == ArgumentKind::Switch => name.text == "false",
            Some(Argument::Name(_)) => matches!(
                takes,
                ArgumentKind::Name | ArgumentKind::Code | ArgumentKind::Options | ArgumentKind::Warnings
            ),
            Some(Argument::Text(text)) => takes == ArgumentKind::Text && !text.value.is_empty(),
            Some(Argument::Code(_)) => matches!(
                takes,
                ArgumentKind::Code | ArgumentKind::Count | ArgumentKind::Options | ArgumentKind::Warnings
            ),
        };
        if !fits {
            let wanted = match takes {
                ArgumentKind::Nothing => "no argument",
                ArgumentKind::Name => "a name",
                ArgumentKind::Text => "a string that is not empty",
                ArgumentKind::Code => "a path or a number",
                ArgumentKind::Options => "a list of options",
                ArgumentKind::Expression => "an expression",
                ArgumentKind::Count => "a number, or no argument",
                ArgumentKind::Switch => "`false`, or no argument",
                ArgumentKind::Warnings => "the codes of warnings",
            };
            return Some(error(format!("`#[{name}]` takes {wanted}")).help(format!("for example, `#[{example}]`")));
        }
        let first = self.place(name).filter(|_| takes != ArgumentKind::Warnings)?;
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

    pub fn whole_word(&self) -> Option<WholeWord> {
        Some(if self.get("whole_word")?.argument.is_none() { WholeWord::Always } else { WholeWord::Never })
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
