//! The declarations of tokens and fragments, as text.

use super::commands::Role;
use super::draft::Draft;
use super::lexemes::{Form, Lexeme};
use super::names::written;
use super::patterns::has_case;
use super::regex::Regex;
use super::syntax::{DEFAULT_MODE, Rule, RuleKind};
use ll1_model::base::Place;
use std::collections::{HashMap, HashSet};

pub struct Declarations<'a> {
    /// For each lexer rule, what it has become.
    pub of_rule: HashMap<&'a str, Vec<String>>,
    /// For the literals that cannot declare themselves.
    pub of_literals: Vec<(Place, String)>,
    /// The tokens that a rule can spell by their text.
    pub literals: HashSet<&'a str>,
    /// The tokens that rules use and that no text is read as.
    pub unspelled: Vec<(&'a str, Place)>,
}

impl<'a> Declarations<'a> {
    pub fn new(draft: &'a Draft) -> Self {
        let (lexer, project) = (&draft.lexer, &draft.project);
        let spelled: HashSet<_> = lexer.live().map(|lexeme| lexeme.token.as_str()).collect();
        let unspelled = lexer.used(project).into_iter().filter(|(token, _)| !spelled.contains(token)).collect();
        let literals = if draft.has_ties_settled { literals(draft) } else { HashSet::new() };
        let mut all = Self { of_rule: HashMap::new(), of_literals: Vec::new(), literals, unspelled };

        // A fragment goes if only literals were made of it. One that ANTLR's grammar did not use either stays.
        let called: HashSet<_> = project.lexer_rules().flat_map(Rule::mentions).map(|(name, _)| name).collect();
        let spare =
            project.lexer_rules().filter(|it| it.kind == RuleKind::Fragment && !called.contains(it.name.text.as_str()));
        let spare: Vec<_> = spare.map(|rule| Regex::Fragment(rule.name.text.clone())).collect();
        let roots = lexer.live().filter(|lexeme| lexeme.form == Form::Pattern).map(|lexeme| &lexeme.regex);
        let needed = lexer.patterns.needed_by(roots.chain(&spare));
        for pattern in lexer.patterns.all.iter().filter(|pattern| needed.contains(pattern.name.as_str())) {
            let text = format!("pattern {} = {};", pattern.name, spell(draft, &pattern.regex, pattern.ignores_case));
            all.of_rule.entry(&pattern.owner).or_default().push(text);
        }

        let mut declared = HashSet::new();
        for lexeme in &lexer.lexemes {
            let is_hidden = matches!(lexeme.form, Form::Hidden(_));
            let is_repeated = !is_hidden && !declared.insert((&lexeme.token, &lexeme.mode));
            let is_fragment = |rule: &&str| {
                needed.contains(rule) && {
                    let pattern = lexer.patterns.get(rule);
                    pattern.regex == lexeme.regex && pattern.ignores_case == lexeme.ignores_case
                }
            };
            let fragment = lexeme.rule.as_deref().filter(is_fragment).map(|rule| Regex::Fragment(rule.into()));
            let text = declaration(draft, lexeme, fragment.as_ref().unwrap_or(&lexeme.regex), is_repeated);
            let is_unreached =
                matches!(&lexeme.form, Form::Literal(text) if draft.unreached_literals.contains(&text.to_lowercase()));
            match &lexeme.rule {
                Some(rule) => all.of_rule.entry(rule).or_default().push(text),
                None if is_hidden || all.literals.contains(lexeme.token.as_str()) && !is_unreached => {}
                None => all.of_literals.push((lexeme.place, text)),
            }
        }
        all
    }
}

/// The tokens that have one text, which no other token has.
fn literals(draft: &Draft) -> HashSet<&str> {
    let (mut by_text, mut by_token) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
    for lexeme in draft.lexer.live() {
        by_token.entry(lexeme.token.as_str()).or_default().push(lexeme);
        if let Form::Literal(text) = &lexeme.form {
            by_text.entry(text.to_lowercase()).or_default().push(lexeme);
        }
    }
    let is_literal = |lexemes: &Vec<&Lexeme>| {
        let own = lexemes[0];
        let Form::Literal(text) = &own.form else { return false };
        // A literal that declares itself would take a skip's text for its own.
        let clashes = |other: &&Lexeme| {
            other.token != own.token
                && (other.effect.role == Role::Token || own.rule.is_none())
                && (other.form == own.form || other.ignores_case || own.ignores_case)
        };
        lexemes.iter().all(|it| it.form == own.form) && !by_text[&text.to_lowercase()].iter().any(clashes)
    };
    by_token.into_iter().filter(|(_, lexemes)| is_literal(lexemes)).map(|(token, _)| token).collect()
}

/// The name of a mode here.
pub fn mode(draft: &Draft, name: &str) -> String {
    match name {
        DEFAULT_MODE => "main".into(),
        "main" => draft.added.main.clone(),
        _ => written(name),
    }
}

fn spell(draft: &Draft, regex: &Regex, ignores_case: bool) -> String {
    regex.pattern(&|name| Some(draft.lexer.patterns.get(name).ignores_case).filter(|&own| own != ignores_case))
}

fn declaration(draft: &Draft, lexeme: &Lexeme, regex: &Regex, is_repeated: bool) -> String {
    let (effect, mut attributes) = (&lexeme.effect, Vec::new());
    attributes.extend(is_repeated.then(|| "also".to_owned()));
    attributes.extend((effect.role == Role::More).then(|| "more".into()));
    let (spelling, needs_mark) = match &lexeme.form {
        Form::Literal(text) => (format!("{text:?}"), !draft.lexer.ignores_case),
        Form::Nested([opener, closer]) => {
            attributes.push(format!("nested({closer:?})"));
            (format!("{opener:?}"), false)
        }
        Form::Pattern | Form::Hidden(_) => (spell(draft, regex, lexeme.ignores_case), may_have_case(regex)),
    };
    attributes.extend((lexeme.ignores_case && needs_mark).then(|| "ignore_case".into()));
    attributes.extend(
        (effect.pops > 0).then(|| if effect.pops == 1 { "pop".into() } else { format!("pop({})", effect.pops) }),
    );
    attributes.extend(effect.push.iter().map(|name| format!("push({})", mode(draft, name))));
    let attributes: String = attributes.iter().map(|attribute| format!("#[{attribute}] ")).collect();
    let keyword = if effect.role == Role::Token { "token" } else { "skip" };
    let text = format!("{attributes}{keyword} {} = {spelling};", lexeme.token);
    if matches!(lexeme.form, Form::Hidden(_)) { format!("// Never read: {text}\n") } else { text }
}

fn may_have_case(regex: &Regex) -> bool {
    regex.parts().iter().any(|part| match part {
        Regex::Text(text) => text.contains(has_case),
        Regex::Class(class) => !class.properties.is_empty() || class.ranges.iter().any(|&(a, b)| (a..=b).any(has_case)),
        other => matches!(other, Regex::Fragment(_)),
    })
}
