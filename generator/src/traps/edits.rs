//! Says where in the author's text a fix goes.

use ll1_model::base::{FileId, Place, Sources};
use ll1_model::grammar::{Grammar, Lexeme, ModeId};
use ll1_reader::syntax::{self, Declaration, DeclarationKind};

pub type Edit = (Place, String);

/// Gives a token an attribute. A literal that declared itself gets a declaration for that.
pub fn mark(grammar: &Grammar, sources: &Sources, lexeme: &Lexeme, attribute: &str) -> Option<Edit> {
    if grammar.tokens[lexeme.token].declares_itself() {
        return declare(
            grammar,
            sources,
            ModeId::MAIN,
            &format!("{attribute} {}", declaration(grammar, sources, lexeme)),
        );
    }
    let holds = |it: &Declaration| it.place.start <= lexeme.place.start && lexeme.place.end <= it.place.end;
    let found = find(sources, lexeme.place.file, &|it| matches!(it.kind, DeclarationKind::Token(_)) && holds(it))?;
    Some(before(sources, found.place, attribute))
}

/// Gives the header an attribute.
pub fn mark_header(grammar: &Grammar, sources: &Sources, attribute: &str) -> Option<Edit> {
    let header = find(sources, grammar.header.name.place.file, &|it| matches!(it.kind, DeclarationKind::Header(_)))?;
    Some(before(sources, header.place, attribute))
}

/// What declares a lexeme, without attributes.
pub fn declaration(grammar: &Grammar, sources: &Sources, lexeme: &Lexeme) -> String {
    let token = &grammar.tokens[lexeme.token];
    let name = if grammar.tokens[lexeme.token].declares_itself() { &token.variant } else { &token.name };
    format!("token {name} = {};", sources.text(lexeme.place))
}

/// Adds a declaration to a mode. For `main` it goes before the first rule.
pub fn declare(grammar: &Grammar, sources: &Sources, mode: ModeId, text: &str) -> Option<Edit> {
    if mode == ModeId::MAIN {
        let file = grammar.rules.iter().find(|rule| rule.entry)?.place.file;
        let all = parse(sources, file);
        // A doc comment may stand between the two, and belongs to the rule.
        let earlier = all.iter().take_while(|it| !matches!(it.kind, DeclarationKind::Rule(_))).last();
        return Some(after(sources, earlier.unwrap_or(all.last()?).place, text));
    }
    let member = grammar.lexemes.iter().rfind(|it| it.mode == mode)?.place;
    let holds = |it: &Declaration| it.place.start <= member.start && member.end <= it.place.end;
    let last = find(sources, member.file, &|it| matches!(it.kind, DeclarationKind::Token(_)) && holds(it))?;
    Some(after(sources, last.place, text))
}

fn parse(sources: &Sources, file: FileId) -> Vec<Declaration> {
    syntax::parse(file, &sources.files[file].text, &mut Default::default()).declarations
}

fn find(sources: &Sources, file: FileId, fits: &dyn Fn(&Declaration) -> bool) -> Option<Declaration> {
    let mut all = parse(sources, file);
    while let Some(declaration) = all.pop() {
        match declaration.kind {
            DeclarationKind::Mode(mode) => all.extend(mode.declarations),
            _ if fits(&declaration) => return Some(declaration),
            _ => {}
        }
    }
    None
}

/// A new line with the same indent if the place begins one, and otherwise a blank.
fn gap(sources: &Sources, place: Place) -> String {
    let before = sources.text(Place { start: 0, end: place.start, ..place });
    let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    if line.trim().is_empty() { format!("\n{line}") } else { " ".to_owned() }
}

fn before(sources: &Sources, place: Place, text: &str) -> Edit {
    (Place { end: place.start, ..place }, format!("{text}{}", gap(sources, place)))
}

fn after(sources: &Sources, place: Place, text: &str) -> Edit {
    // A comment that ends the line stays on it.
    let rest = &sources.files[place.file].text[place.end as usize..];
    let rest = rest.split(['\n', '\r']).next().unwrap_or(rest);
    let (end, gap) = match rest.trim_start().starts_with("//") {
        true => (place.end + rest.len() as u32, format!("\n{}", gap(sources, place).trim_start_matches('\n'))),
        false => (place.end, gap(sources, place)),
    };
    (Place { start: end, end, ..place }, format!("{gap}{text}"))
}
