//! Words one conflict, or a choice that order keeps from being one.

use super::advice::Adviser;
use super::codes;
use super::evidence::{self, Evidence};
use super::example::{Finder, Pair};
use super::words::Words;
use crate::facts::Facts;
use crate::lower::{Production, Role, Step};
use crate::rewrite::{Cause, Obstacle};
use ll1_model::analysis::{ProductionId, Symbol, Table};
use ll1_model::base::{CollectVec, Diagnostic, TokenId, sort_by_key};

pub struct Reporter<'a> {
    facts: &'a Facts<'a>,
    words: Words<'a>,
    table: Table,
    finder: Finder<'a>,
}

impl<'a> Reporter<'a> {
    pub fn new(words: Words<'a>) -> Self {
        let facts = words.facts;
        Self { facts, words, table: Table::new(&facts.lowered.cfg, &facts.sets), finder: Finder::new(facts) }
    }

    /// One report for some causes that the author sees as one. It shows the first.
    pub fn explain(&self, causes: &[Cause], adviser: &mut Adviser) -> Diagnostic {
        let (cause, mut ids) = (&causes[0], causes[0].productions);
        sort_by_key(&mut ids, |&id| self.facts.lowered.productions[id].stops);
        let mut tokens = self.table.lookahead[ids[0]].intersection(&self.table.lookahead[ids[1]]).iter().collect_vec();
        sort_by_key(&mut tokens, |&token| (token == TokenId::END, !cause.tokens.contains(token)));
        let evidence = evidence::find(self.facts, &self.finder, ids, &tokens);
        let token = evidence.as_ref().map(|it| it.token).or(tokens.first().copied()).unwrap_or(TokenId::END);
        let is_ambiguous = evidence.as_ref().is_some_and(|it| it.pair.is_ambiguous);

        let mut diagnostic = headline(self.words, ids, token);
        if cause.obstacle == Obstacle::ActionOrder && !is_ambiguous && diagnostic.code != codes::DUPLICATE {
            diagnostic.code = codes::ACTION_ORDER;
            diagnostic.notes.push("the parser cannot read on until they differ, because an action that only one of them has would have to run first".into());
        }
        if let Some(evidence) = &evidence {
            self.add_readings(&mut diagnostic, ids, evidence);
            diagnostic.notes.extend(self.follow_chain(evidence));
        }
        if tokens.len() > 1 {
            let others =
                tokens.iter().filter(|&&other| other != token).take(6).map(|&it| self.words.token(it)).collect_vec();
            let more = if tokens.len() > 7 { ", and more" } else { "" };
            diagnostic.notes.push(format!("both also fit on {}{more}", others.join(", ")));
        }
        for id in causes.iter().flat_map(|cause| cause.productions) {
            let Production { place, stops, .. } = self.facts.lowered.productions[id];
            if !stops && place != diagnostic.place && diagnostic.related.iter().all(|(other, _)| *other != place) {
                diagnostic.related.push((place, "this takes part too".into()));
            }
        }
        adviser.advise(diagnostic, causes, ids, token, is_ambiguous)
    }

    fn add_readings(&self, diagnostic: &mut Diagnostic, ids: [ProductionId; 2], evidence: &Evidence) {
        let Evidence { context, pair: Pair { readings, is_ambiguous, .. }, .. } = evidence;
        diagnostic.example = Some(self.words.input(&readings[0].tokens));
        diagnostic.notes.push(match is_ambiguous {
            true => "the grammar is ambiguous: this input has two parses, which part at the •".into(),
            false => "the choice has to be made at the •".to_string(),
        });
        for (id, reading) in ids.into_iter().zip(readings) {
            let production = &self.facts.lowered.productions[id];
            let mut words = reading.tokens.iter().map(|&token| self.words.word(token)).collect_vec();
            words.insert(reading.rule_end, "⟩".into());
            words.insert(context.prefix.len().min(reading.rule_end), "•".into());
            words.insert(context.rule_start, format!("⟨{}:", self.words.rule(production.lhs).name));
            let way = way(self.words, production);
            diagnostic.notes.push(format!("{way}: {}", words.join(" ").replace(" ⟩", "⟩")));
        }
    }

    /// Why the token can follow the choice: where it comes from, and then each rule that can end with the next.
    fn follow_chain(&self, evidence: &Evidence) -> Vec<String> {
        let (path, lowered) = (&evidence.context.path, self.facts.lowered);
        let Some(follow_token) = evidence.follow_token else { return Vec::new() };
        let source = path.iter().rposition(|descent| !descent.followed || Some(*descent) == evidence.context.source);
        let token = self.words.token(follow_token);
        let mut notes = Vec::new();
        for (at, descent) in path.iter().enumerate().skip(source.unwrap_or(0)).filter(|(_, it)| it.followed) {
            let production = &lowered.productions[descent.production];
            let Some(inner) = lowered.cfg.productions[descent.production].rhs[descent.position].nonterminal() else {
                continue;
            };
            let (line, outer) =
                (self.words.sources.line_column(production.place).0, &self.words.rule(production.lhs).name);
            let inner_name = match self.facts.role(inner) {
                Role::Group | Role::Option | Role::Loop => self.words.excerpt(lowered.nonterminals[inner].place),
                _ => format!("`{}`", self.words.rule(inner).name),
            };
            if Some(at) == source {
                notes.push(format!(
                    "{token} can follow {inner_name}, in {} at line {line}",
                    self.words.excerpt(production.place)
                ));
            } else if self.facts.role(inner) == Role::Rule && inner_name != format!("`{outer}`") {
                notes.push(format!("so {token} can follow {inner_name}, which can end `{outer}` at line {line}"));
            }
        }
        notes
    }
}

/// What would be a conflict, did order not prefer the first production. `parses` shows both.
pub fn settled_by_order(words: Words, ids: [ProductionId; 2], token: TokenId, parses: [String; 2]) -> Diagnostic {
    let [taken, other] = ids.map(|id| &words.facts.lowered.productions[id]);
    let mut report = Diagnostic::new(codes::SETTLED_BY_ORDER, taken.place, headline(words, ids, token).message);
    report = match other.stops {
        true => report.label("this is taken, though leaving it out fits too"),
        false => report.label("this is taken").related(other.place, "though this fits too"),
    };
    let owners = [taken, other].map(|production| words.owner(production.place));
    let is_across = !other.stops && owners[0] != owners[1];
    if is_across {
        report.message = format!("`{}` and `{}` both fit when {} comes next", owners[0], owners[1], words.token(token));
    }
    for ((production, owner), parse) in [taken, other].into_iter().zip(owners).zip(parses) {
        let owner = if is_across { format!(" in `{owner}`") } else { String::new() };
        report.notes.push(format!("{}{owner}: {parse}", way(words, production)));
    }
    report
}

fn headline(words: Words, ids: [ProductionId; 2], token: TokenId) -> Diagnostic {
    let [a, b] = ids.map(|id| &words.facts.lowered.productions[id]);
    let (name, next) = (&words.rule(a.lhs).name, words.token(token));
    if b.stops {
        let message = format!("{next} could continue `{name}`, or follow what has been read of it");
        let label = match words.facts.role(a.lhs) {
            Role::Option => "taking this and skipping it both fit",
            Role::Loop | Role::AfterSeparator => "going on with this and leaving it both fit",
            _ => "going on with this and ending before it both fit",
        };
        Diagnostic::new(codes::GO_ON_OR_STOP, a.place, message).label(label)
    } else if symbols(words, a).eq(symbols(words, b)) {
        Diagnostic::new(codes::DUPLICATE, b.place, format!("`{name}` has duplicate alternatives"))
            .label("this is a duplicate")
            .related(a.place, "of this")
    } else {
        let message = format!("two alternatives of `{name}` both fit when {next} comes next");
        Diagnostic::new(codes::ALTERNATIVES, b.place, message).label("and so does this").related(a.place, "this fits")
    }
}

/// What stands before the parse that takes a production.
fn way(words: Words, production: &Production) -> String {
    match (production.stops, words.excerpt(production.place)) {
        (true, _) => "without it".to_string(),
        (false, text) if text.is_empty() => "with nothing".to_string(),
        (false, text) => format!("with {text}"),
    }
}

/// The symbols of a production, with each helper standing for its source text.
fn symbols<'a>(words: Words<'a>, production: &'a Production) -> impl Iterator<Item = Result<Symbol, &'a str>> {
    production.steps.iter().filter_map(Step::symbol).map(move |symbol| match symbol.nonterminal() {
        Some(id) if matches!(words.facts.role(id), Role::Group | Role::Option | Role::Loop) => {
            Err(words.sources.text(words.facts.lowered.nonterminals[id].place))
        }
        _ => Ok(symbol),
    })
}
