//! The tokens of an ANTLR grammar, and the ways to spell them, in the order in which they win ties.

use super::codes;
use super::commands::{Effect, Role};
use super::gather::Project;
use super::names::Names;
use super::patterns::{Patterns, has_case};
use super::regex::Regex;
use super::syntax::{DEFAULT_MODE, EOF, Item, ItemKind, Rule, RuleKind, is_token_name};
use ll1_model::base::{Diagnostic, Diagnostics, Place};
use ll1_model::naming;
use std::collections::{HashMap, HashSet};

pub struct Lexeme {
    /// The lexer rule. A literal that only parser rules have has none.
    pub rule: Option<String>,
    pub place: Place,
    pub token: String,
    pub mode: String,
    pub effect: Effect,
    pub ignores_case: bool,
    /// What it matches, whatever its `form`.
    pub regex: Regex,
    pub form: Form,
}

/// How a lexeme is written.
#[derive(Clone, PartialEq)]
pub enum Form {
    Literal(String),
    Pattern,
    /// An opener and a closer.
    Nested([String; 2]),
    /// Not at all, since it is never read. This is the first token that takes its text, if any does.
    Hidden(Option<String>),
}

pub struct Lexer {
    pub patterns: Patterns,
    pub lexemes: Vec<Lexeme>,
    /// Whether the header has `#[ignore_case]`.
    pub ignores_case: bool,
    /// The token that each literal of a parser rule means.
    pub by_literal: HashMap<String, String>,
}

impl Lexer {
    pub fn new(project: &Project, max_depth: usize, names: &mut Names, diagnostics: &mut Diagnostics) -> Self {
        let patterns = Patterns::new(project, max_depth, names, diagnostics);
        let mut lexer =
            Self { patterns, lexemes: Vec::new(), ignores_case: project.ignores_case(), by_literal: HashMap::new() };
        let modes: Vec<_> = project.files.iter().flat_map(|file| &file.modes).map(|mode| mode.text.as_str()).collect();
        let tokens = project.lexer_rules().filter(|rule| rule.kind == RuleKind::Token);
        let tokens: Vec<_> = tokens.map(|rule| (rule, Effect::of(rule, &modes, diagnostics))).collect();
        let is_own_type = |effect: &Effect| effect.token.is_none() && effect.role != Role::More;
        for (rule, _) in tokens.iter().filter(|it| is_own_type(&it.1)).chain(&tokens) {
            if let Some(text) = rule.literal() {
                lexer.by_literal.entry(text.into()).or_insert_with(|| rule.name.text.clone());
            }
        }
        project.parser_rules().flat_map(Rule::items).for_each(|item| lexer.add_literal(item, names));

        // A token and a skip cannot have one name.
        let mut visible: HashSet<_> = lexer.used(project).into_iter().map(|(token, _)| token.to_owned()).collect();
        visible.extend(tokens.iter().filter(|it| it.1.role == Role::Token).filter_map(|it| it.1.token.clone()));
        for (rule, effect) in tokens {
            let token = match (effect.role, &rule.name.text) {
                (Role::Token, own) => effect.token.as_ref().unwrap_or(own).clone(),
                (_, own) if visible.contains(own) => names.fresh(&format!("{own}_SKIPPED")),
                (_, own) => own.clone(),
            };
            lexer.add_rule(rule, token, effect, names, diagnostics);
        }
        lexer
    }

    /// The token that an item of a parser rule is, if it is one.
    pub fn token<'a>(&'a self, item: &'a Item) -> Option<&'a str> {
        match &item.kind {
            ItemKind::Name(name) if is_token_name(name) && name != EOF => Some(name),
            ItemKind::Literal(text) => self.by_literal.get(text).map(String::as_str),
            _ => None,
        }
    }

    /// Each token that parser rules use, with its first use.
    pub fn used<'a>(&'a self, project: &'a Project) -> Vec<(&'a str, Place)> {
        let (items, mut seen) = (project.parser_rules().flat_map(Rule::items), HashSet::new());
        items.filter_map(|item| Some((self.token(item)?, item.at.0))).filter(|(token, _)| seen.insert(*token)).collect()
    }

    /// Whether a token is written as this literal.
    pub fn is_spelled(&self, token: &str, text: &str) -> bool {
        self.lexemes.iter().any(|it| it.token == token && matches!(&it.form, Form::Literal(own) if own == text))
    }

    /// Those that are written.
    pub fn live(&self) -> impl Iterator<Item = &Lexeme> + Clone {
        self.lexemes.iter().filter(|lexeme| !matches!(lexeme.form, Form::Hidden(_)))
    }

    fn add_literal(&mut self, item: &Item, names: &mut Names) {
        let ItemKind::Literal(text) = &item.kind else { return };
        if !self.by_literal.contains_key(text) {
            let token = names.fresh(&naming::literal_name(text));
            self.by_literal.insert(text.clone(), token.clone());
            self.lexemes.push(Lexeme {
                rule: None,
                place: item.at.0,
                token,
                mode: DEFAULT_MODE.into(),
                effect: Effect::default(),
                ignores_case: self.ignores_case && text.contains(has_case),
                regex: Regex::Text(text.clone()),
                form: Form::Literal(text.clone()),
            });
        }
    }

    fn add_rule(
        &mut self,
        rule: &Rule,
        token: String,
        effect: Effect,
        names: &mut Names,
        diagnostics: &mut Diagnostics,
    ) {
        let (name, place) = (&rule.name.text, rule.name.place);
        let pattern = self.patterns.get(name);
        let (mut regex, mut ignores_case) = (pattern.regex.clone(), pattern.ignores_case);
        let mut form = pattern.nested.clone().filter(|_| effect.role != Role::More).map_or(Form::Pattern, Form::Nested);
        if let Some((text, folds)) = self.patterns.text(name) {
            (regex, ignores_case) = (Regex::Text(text.clone()), folds);
            // The header's attribute holds for every literal.
            if folds || !self.ignores_case || !text.contains(has_case) {
                form = Form::Literal(text);
            }
        } else if self.patterns.is_nullable(&regex) {
            if effect.pops > 0 || effect.push.is_some() {
                let message =
                    format!("`{name}` changes the mode even where it matches no text, which a token here cannot");
                let help = "let the token that comes before or after it change the mode";
                diagnostics.push(Diagnostic::new(codes::PARTIAL_TOKEN, place, message).help(help));
            }
            regex = self.patterns.nonempty(&regex, names);
        }
        if regex == Regex::NEVER {
            form = Form::Hidden(None);
        }
        let (rule, mode) = (Some(name.clone()), rule.mode.clone());
        self.lexemes.push(Lexeme { rule, place, token, mode, effect, ignores_case, regex, form });
    }

    /// Says where the result falls short of ANTLR, and where both fall short of what the grammar seems to say.
    pub fn warn(&self, project: &Project, diagnostics: &mut Diagnostics) {
        let mut explained: HashSet<_> = self.live().map(|lexeme| lexeme.token.as_str()).collect();
        for lexeme in &self.lexemes {
            let Form::Hidden(competitor) = &lexeme.form else { continue };
            let name = match (&lexeme.rule, &lexeme.regex) {
                (None, Regex::Text(text)) => format!("{text:?}"),
                (rule, _) => format!("`{}`", rule.as_ref().unwrap_or(&lexeme.token)),
            };
            let why = competitor
                .as_ref()
                .map_or("it matches no text".into(), |it| format!("earlier tokens, such as `{it}`, take its text"));
            diagnostics.push(Diagnostic::new(
                codes::NEVER_MATCHES,
                lexeme.place,
                format!("{name} is never read: {why}"),
            ));
            explained.insert(&lexeme.token);
        }
        for (token, place) in self.used(project).into_iter().filter(|(token, _)| !explained.contains(token)) {
            let message = format!("no lexer rule hands `{token}` to the parser");
            diagnostics.push(Diagnostic::new(codes::NEVER_MATCHES, place, message));
        }

        let written = self.live().filter(|lexeme| lexeme.form == Form::Pattern);
        let mut needed = self.patterns.needed_by(written.clone().map(|lexeme| &lexeme.regex));
        needed.extend(written.filter_map(|lexeme| lexeme.rule.as_deref()));
        for Rule { name, .. } in project.lexer_rules().filter(|rule| needed.contains(rule.name.text.as_str())) {
            let Some(depth) = self.patterns.get(&name.text).depth else { continue };
            let message = format!("`{}` calls itself, and is read as in ANTLR only to a depth of {depth}", name.text);
            let help = "for any depth, use `#[nested]`, `#[until]` or a mode";
            diagnostics.push(Diagnostic::new(codes::PARTIAL_TOKEN, name.place, message).help(help));
        }
    }
}
