//! Words one conflict.

use super::codes;
use super::example::{Context, Finder, Reading};
use crate::facts::Facts;
use crate::lower::{Production, Role, Step};
use crate::rewrite::{Cause, Obstacle};
use ll1_lexer::Lexicon;
use ll1_model::analysis::{NonterminalId, ProductionId, Symbol, Table};
use ll1_model::base::{CollectVec, Diagnostic, Order, Place, PushAll, Sources, TokenId};
use ll1_model::grammar::{ModeId, Rule};

pub struct Reporter<'a> {
    facts: &'a Facts<'a>,
    lexicon: Option<&'a Lexicon>,
    sources: &'a Sources,
    table: Table,
    finder: Finder<'a>,
}

/// What the search found out about a conflict on one token.
struct Evidence {
    token: TokenId,
    context: Context,
    readings: [Reading; 2],
    /// Whether both readings are of one input.
    is_ambiguous: bool,
}

impl<'a> Reporter<'a> {
    pub fn new(facts: &'a Facts<'a>, lexicon: Option<&'a Lexicon>, sources: &'a Sources) -> Self {
        Self { facts, lexicon, sources, table: Table::new(&facts.lowered.cfg, &facts.sets), finder: Finder::new(facts) }
    }

    pub fn explain(&self, cause: &Cause) -> Diagnostic {
        let mut ids = cause.productions;
        ids.order_by_key(|&id| self.facts.lowered.productions[id].stops);
        let mut tokens = self.table.lookahead[ids[0]].intersection(&self.table.lookahead[ids[1]]).iter().collect_vec();
        tokens.order_by_key(|&token| (token == TokenId::END, !cause.tokens.contains(token)));
        let evidence = self.evidence(ids, &tokens);
        let token = evidence.as_ref().map(|it| it.token).or(tokens.first().copied()).unwrap_or(TokenId::END);

        let mut diagnostic =
            self.headline(ids, token, cause.obstacle, evidence.as_ref().is_some_and(|it| it.is_ambiguous));
        if let Some(evidence) = &evidence {
            self.add_readings(&mut diagnostic, ids, evidence);
            diagnostic.notes.push_all(self.follow_chain(evidence));
        }
        if tokens.len() > 1 {
            let others = tokens.iter().filter(|&&other| other != token).take(6).map(|&it| self.token(it)).collect_vec();
            let more = if tokens.len() > 7 { ", and more" } else { "" };
            diagnostic.notes.push(format!("both also fit on {}{more}", others.join(", ")));
        }
        diagnostic
    }

    fn evidence(&self, ids: [ProductionId; 2], tokens: &[TokenId]) -> Option<Evidence> {
        let lhs = self.facts.lowered.productions[ids[0]].lhs;
        let situations = tokens.iter().take(3).filter_map(|&token| {
            let begins_both = ids.iter().all(|&id| self.facts.first(id).0.contains(token));
            Some((token, self.finder.context(lhs, (!begins_both).then_some(token))?))
        });
        let mut best = None;
        for (token, context) in situations {
            if let Some(readings) = self.finder.finish(&context, ids, token) {
                return Some(Evidence { token, context, readings, is_ambiguous: true });
            }
            if best.is_none()
                && let [Some([a, _]), Some([b, _])] = ids.map(|id| self.finder.finish(&context, [id, id], token))
            {
                best = Some(Evidence { token, context, readings: [a, b], is_ambiguous: false });
            }
        }
        best
    }

    fn headline(&self, ids: [ProductionId; 2], token: TokenId, obstacle: Obstacle, is_ambiguous: bool) -> Diagnostic {
        let [a, b] = ids.map(|id| &self.facts.lowered.productions[id]);
        let (name, next) = (&self.rule(a.lhs).name, self.token(token));
        let same_symbols = self.symbols(a).eq(self.symbols(b));
        let mut diagnostic = if b.stops {
            let message = format!("{next} could continue `{name}`, or follow what has been read of it");
            let label = match self.facts.role(a.lhs) {
                Role::Option => "taking this and skipping it both fit",
                Role::Loop | Role::AfterSeparator => "going on with this and leaving it both fit",
                _ => "going on with this and ending before it both fit",
            };
            Diagnostic::new(codes::GO_ON_OR_STOP, a.place, message).label(label)
        } else if same_symbols {
            return Diagnostic::new(codes::DUPLICATE, b.place, format!("`{name}` has duplicate alternatives"))
                .label("this is a duplicate")
                .related(a.place, "of this")
                .help("remove one, or put a guard such as `if { … }` on the first");
        } else {
            let message = format!("two alternatives of `{name}` both fit when {next} comes next");
            Diagnostic::new(codes::ALTERNATIVES, b.place, message)
                .label("and so does this")
                .related(a.place, "this fits")
        };
        let guard = "start one with a lookahead such as `&(Name \"=\")` or a condition `if { … }`";
        let can_be_empty = |id| self.facts.first(id).1;
        diagnostic.help = Some(match obstacle {
            Obstacle::Levels => "operators that begin with the same token must share a level; make the longer one a token of its own".into(),
            Obstacle::ActionOrder if !is_ambiguous => {
                diagnostic.code = codes::ACTION_ORDER;
                diagnostic.notes.push("the parser cannot read on until they differ, because an action that only one of them has would have to run first".into());
                format!("let both use the same rule for the part that they share, or {guard}")
            }
            Obstacle::Strict if !is_ambiguous => "a strict grammar is not rewritten; `ll1 rewrite` shows it with shared beginnings factored out, where that is enough".into(),
            _ if self.facts.grammar.header.is_classroom => {
                "change the rules so that each input has one parse; the `.ll1` language also has marks that settle this".into()
            }
            _ if b.stops && matches!(self.facts.role(a.lhs), Role::Corner(_)) && self.ends_with_own_rule(a) => {
                "to rank operators, give the rule precedence levels: put `#[left]` or `#[right]` before this, and `>` before each looser level".into()
            }
            _ if b.stops => format!("to go on whenever {next} comes next, write #[greedy] {}", self.excerpt(a.place)),
            _ if can_be_empty(ids[0]) && can_be_empty(ids[1]) => "let only one of them match nothing".into(),
            _ if can_be_empty(ids[0]) || can_be_empty(ids[1]) => {
                let longer = if can_be_empty(ids[0]) { b } else { a };
                format!("to prefer reading {next} over reading nothing, write #[greedy] {}", self.excerpt(longer.place))
            }
            _ if is_ambiguous => format!("change one so that they no longer overlap, or {guard}"),
            _ => format!("move what they share into one rule that both use, and tell them apart afterwards; or {guard}"),
        });
        diagnostic
    }

    fn add_readings(&self, diagnostic: &mut Diagnostic, ids: [ProductionId; 2], evidence: &Evidence) {
        let Evidence { context, readings, is_ambiguous, .. } = evidence;
        diagnostic.example = Some(self.input(&readings[0].tokens));
        diagnostic.notes.push(match is_ambiguous {
            true => "the grammar is ambiguous: this input has two parses, which part at the •".into(),
            false => "the choice has to be made at the •".to_string(),
        });
        for (id, reading) in ids.into_iter().zip(readings) {
            let production = &self.facts.lowered.productions[id];
            let mut words = reading.tokens.iter().map(|&token| self.word(token)).collect_vec();
            words.insert(reading.rule_end, "⟩".into());
            words.insert(context.prefix.len().min(reading.rule_end), "•".into());
            words.insert(context.rule_start, format!("⟨{}:", self.rule(production.lhs).name));
            let way = match (production.stops, self.excerpt(production.place)) {
                (true, _) => "without it".to_string(),
                (false, text) if text.is_empty() => "with nothing".to_string(),
                (false, text) => format!("with {text}"),
            };
            diagnostic.notes.push(format!("{way}: {}", words.join(" ").replace(" ⟩", "⟩")));
        }
    }

    /// Why the token can follow the choice: where it comes from, and then each rule that can end with the next.
    fn follow_chain(&self, evidence: &Evidence) -> Vec<String> {
        let (path, lowered) = (&evidence.context.path, self.facts.lowered);
        let source = path.iter().rposition(|descent| {
            let after = &lowered.cfg.productions[descent.production].rhs[descent.position + 1..];
            !descent.followed || self.facts.sets.first_of(after.iter().copied()).0.contains(evidence.token)
        });
        let token = self.token(evidence.token);
        let mut notes = Vec::new();
        for (at, descent) in path.iter().enumerate().skip(source.unwrap_or(0)).filter(|(_, it)| it.followed) {
            let production = &lowered.productions[descent.production];
            let Some(inner) = lowered.cfg.productions[descent.production].rhs[descent.position].nonterminal() else {
                continue;
            };
            let (line, outer) = (self.sources.line_column(production.place).0, &self.rule(production.lhs).name);
            let inner_name = match self.facts.role(inner) {
                Role::Group | Role::Option | Role::Loop => self.excerpt(lowered.nonterminals[inner].place),
                _ => format!("`{}`", self.rule(inner).name),
            };
            if Some(at) == source {
                notes.push(format!(
                    "{token} can follow {inner_name}, in {} at line {line}",
                    self.excerpt(production.place)
                ));
            } else if self.facts.role(inner) == Role::Rule && inner_name != format!("`{outer}`") {
                notes.push(format!("so {token} can follow {inner_name}, which can end `{outer}` at line {line}"));
            }
        }
        notes
    }

    fn ends_with_own_rule(&self, production: &Production) -> bool {
        let last = production.steps.iter().rev().filter_map(Step::symbol).nth(1).and_then(Symbol::nonterminal);
        last.is_some_and(|id| {
            self.facts.role(id) == Role::Rule && std::ptr::eq(self.rule(id), self.rule(production.lhs))
        })
    }

    /// The symbols of a production, with each helper standing for its source text.
    fn symbols(&self, production: &'a Production) -> impl Iterator<Item = Result<Symbol, &'a str>> {
        production.steps.iter().filter_map(Step::symbol).map(|symbol| match symbol.nonterminal() {
            Some(id) if matches!(self.facts.role(id), Role::Group | Role::Option | Role::Loop) => {
                Err(self.sources.text(self.facts.lowered.nonterminals[id].place))
            }
            _ => Ok(symbol),
        })
    }

    fn rule(&self, id: NonterminalId) -> &'a Rule {
        &self.facts.grammar.rules[self.facts.lowered.nonterminals[id].rule]
    }

    fn token(&self, id: TokenId) -> String {
        let token = &self.facts.grammar.tokens[id];
        match id {
            TokenId::END => "the end of input".into(),
            _ => format!("`{}`", token.literal.as_ref().unwrap_or(&token.name)),
        }
    }

    /// The author's text, on one short line.
    fn excerpt(&self, place: Place) -> String {
        let text = self.sources.text(place).split_whitespace().collect_vec().join(" ");
        match text.char_indices().nth(70) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text,
        }
    }

    fn word(&self, id: TokenId) -> String {
        let token = &self.facts.grammar.tokens[id];
        let sample = self.lexicon.map(|lexicon| &lexicon.samples[id]).filter(|sample| !sample.is_empty());
        sample.or(token.literal.as_ref()).unwrap_or(&token.name).clone()
    }

    /// Text that reads as these tokens.
    fn input(&self, tokens: &[TokenId]) -> String {
        let grammar = self.facts.grammar;
        let is_skipped = |blank: &&str| {
            let found = self.lexicon.and_then(|lexicon| lexicon.longest_match(ModeId::MAIN, blank, |_| true));
            grammar.lexemes.is_empty()
                || found.is_some_and(|(_, lexeme)| grammar.tokens[grammar.lexemes[lexeme].token].trivia)
        };
        let blank =
            [" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or(if self.lexicon.is_some() { "" } else { " " });
        let (mut text, mut depth) = (String::new(), 0usize);
        for &token in tokens {
            match &grammar.layout {
                Some(layout) if token == layout.newline => text.push('\n'),
                Some(layout) if token == layout.indent => depth += 1,
                Some(layout) if token == layout.dedent => depth = depth.saturating_sub(1),
                Some(_) if text.ends_with('\n') => text += &("  ".repeat(depth) + &self.word(token)),
                _ => text += &format!("{}{}", if text.is_empty() { "" } else { blank }, self.word(token)),
            }
        }
        text
    }
}
