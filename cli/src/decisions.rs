//! Lists the decisions that need more than one token.

use crate::output::{counted, visible};
use ll1_decider::factored::{Check, Choice, Factored};
use ll1_model::base::{Place, Sources, TokenSet, render};
use ll1_model::grammar::{Grammar, GuardKind, RuleId};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};

/// The most tokens that a line of text names.
const MOST_TOKENS: usize = 6;

/// The decisions of a parser that need more than one token.
pub struct Decisions<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    by_place: BTreeMap<(Place, Kind), Decision>,
    /// The parser may make the decision of one place at several points, and these count each.
    one_token: usize,
    all: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Choice,
    SoftToken,
    Guard,
}

struct Decision {
    rule: Option<RuleId>,
    /// The next tokens on which it looks further.
    tokens: TokenSet,
    /// The most tokens that it looks at, unless there is no bound.
    reach: Option<usize>,
}

impl<'a> Decisions<'a> {
    pub fn new(grammar: &'a Grammar, factored: &Factored, sources: &'a Sources) -> Self {
        let (mut by_place, mut one_token, mut all) = (BTreeMap::new(), 0, 0);
        for fork in factored.lookahead.iter().flat_map(|lookahead| lookahead.forks.iter()) {
            all += 1;
            if fork.reach == Some(1) {
                one_token += 1;
                continue;
            }
            let new = Decision { rule: Some(fork.rule), tokens: TokenSet::new(), reach: fork.reach };
            let kind = if fork.rereads { Kind::SoftToken } else { Kind::Choice };
            let decision = by_place.entry((fork.place, kind)).or_insert(new);
            decision.tokens.add(&fork.tokens);
            decision.reach = decision.reach.zip(fork.reach).map(|(a, b)| a.max(b));
        }
        for guard in grammar.reached_guards() {
            if let GuardKind::Lookahead { tokens, .. } = &guard.kind
                && let [first, _, ..] = &tokens[..]
            {
                let decision =
                    Decision { rule: None, tokens: first.iter().copied().collect(), reach: Some(tokens.len()) };
                by_place.insert((guard.place, Kind::Guard), decision);
            }
        }
        for state in factored.states.iter() {
            let looks_further = match &state.choice {
                Choice::Arms(arms) if arms.len() > 1 => false,
                Choice::Test { checks, .. } => {
                    checks.iter().any(|it| matches!(it, Check::Ahead { tokens, .. } if tokens.len() > 1))
                }
                _ => continue,
            };
            all += 1;
            one_token += usize::from(!looks_further);
        }
        Self { grammar, sources, by_place, one_token, all }
    }

    /// A line for each place.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.by_place.iter().map(|(&(place, kind), decision)| {
            let rule = self.rule(decision).unwrap_or_default();
            let subject = match kind {
                Kind::Choice => format!("`{rule}`"),
                Kind::SoftToken => format!("reading a soft token in `{rule}`"),
                Kind::Guard => "a guard".into(),
            };
            let reach = decision.reach.map_or("as far as it must".into(), |reach| format!("at up to {reach} tokens"));
            let mut tokens = self.tokens(decision);
            let more = tokens.drain(MOST_TOKENS.min(tokens.len())..).count();
            let more = if more > 0 { format!(" and {more} more") } else { String::new() };
            let place = render::location(self.sources, place);
            visible(&format!("{place}: {subject} looks {reach}, on {}{more}", tokens.join(" "))).into_owned()
        })
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        self.lines().try_for_each(|line| writeln!(out, "{line}"))?;
        writeln!(out, "one token is enough for {} of {}", self.one_token, counted(self.all, "decision"))
    }

    pub fn json(&self) -> Value {
        let places = self.by_place.iter().map(|(&(place, kind), decision)| {
            let ((line, column), file) = (self.sources.line_column(place), &self.sources.files[place.file].name);
            let kind = match kind {
                Kind::Choice => "choice",
                Kind::SoftToken => "soft token",
                Kind::Guard => "guard",
            };
            json!({
                "file": file, "line": line, "column": column, "start": place.start, "end": place.end,
                "kind": kind, "rule": self.rule(decision), "tokens": self.tokens(decision), "reach": decision.reach,
            })
        });
        json!({"all": self.all, "one_token": self.one_token, "places": Value::from_iter(places)})
    }

    fn rule(&self, decision: &Decision) -> Option<&str> {
        decision.rule.map(|id| self.grammar.rules[id].name.as_str())
    }

    fn tokens(&self, decision: &Decision) -> Vec<&str> {
        decision.tokens.iter().map(|id| self.grammar.tokens[id].name.as_str()).collect()
    }
}
