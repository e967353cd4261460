//! Says what to do about a conflict. No advice loses an input, and no fix picks a reading that is likely not meant.

use super::words::Words;
use super::{codes, edits};
use crate::facts::Facts;
use crate::lower::{Role, Step};
use crate::rewrite::Cause;
use ll1_model::analysis::{NonterminalId, ProductionId, Symbol};
use ll1_model::base::{CollectVec, Diagnostic, Place, TokenId};
use ll1_model::grammar::{Item, ItemKind, RuleId};

/// With more rules than this to mark, the header is the better place.
pub const MAX_RULES_TO_MARK: usize = 7;

pub struct Adviser<'a> {
    facts: &'a Facts<'a>,
    words: Words<'a>,
    /// The productions that would never win, were their rules ordered.
    losers: Vec<ProductionId>,
    /// The edits that would order a rule in which the first reading of some conflict is likely wrong.
    doubtful: Vec<edits::Edit>,
}

impl<'a> Adviser<'a> {
    pub fn new(words: Words<'a>) -> Self {
        let (facts, mut ordered) = (words.facts, words.facts.grammar.clone());
        ordered.rules.iter_mut().for_each(|rule| rule.ordered = true);
        let losers = crate::lookahead::never_win(&Facts::new(&ordered, facts.lowered));
        Self { facts, words, losers, doubtful: Vec::new() }
    }

    /// Adds help, and maybe a fix. `ids` are the two productions that the report shows, with a way to stop last.
    pub fn advise(
        &mut self,
        report: Diagnostic,
        causes: &[Cause],
        ids: [ProductionId; 2],
        token: TokenId,
        is_ambiguous: bool,
    ) -> Diagnostic {
        let (facts, words, header) = (self.facts, self.words, &self.facts.grammar.header);
        let [a, b] = ids.map(|id| &facts.lowered.productions[id]);
        let (name, next, first) = (&words.rule(a.lhs).name, words.token(token), words.excerpt(a.place));
        let ordering = |cause: &Cause| {
            edits::ordered(words.sources, words.rule(facts.lowered.productions[cause.productions[0]].lhs))
        };
        let ordering = causes.iter().map(ordering).collect_sorted();

        if report.code == codes::DUPLICATE {
            self.doubtful.extend(ordering);
            return report.help("remove one, or put a guard such as `if { … }` on the first");
        } else if header.strict && !is_ambiguous {
            return report.help("a strict grammar is not rewritten; `ll1 rewrite` shows it with shared beginnings factored out, where that is enough");
        } else if header.is_classroom {
            return report.help(match is_ambiguous {
                true => "change the rules so that each input has one parse; the `.ll1` language also has marks that settle this",
                false => "let the alternatives differ sooner; the `.ll1` language can also look further ahead",
            });
        } else if b.stops && self.is_safe_to_go_on(a.place) {
            let help = format!("to go on whenever {next} comes next, write #[greedy] {first}; that loses no input");
            return report.help(help).fix("mark it `#[greedy]`", vec![edits::greedy(words.sources, a.place)]);
        } else if let Some(help) = self.doubt(ids, is_ambiguous) {
            self.doubtful.extend(ordering);
            return report.help(help);
        }
        let winner = match (b.stops, first.is_empty()) {
            _ if self.losers.contains(&ids[1]) => {
                "this one will then never win, unless you move it before the other".to_owned()
            }
            (false, _) if !is_ambiguous => {
                "the parser will look as far as it must, and take the first that fits".to_owned()
            }
            (true, _) => "it will go on wherever the rest of the input still parses".to_owned(),
            (false, true) => "where both fit, the empty one will win".to_owned(),
            (false, false) => format!("where both fit, {first} will win"),
        };
        let other = match ids.map(|id| facts.first(id).1) {
            [true, true] if b.stops => "what stands here can be empty by itself, so it needs no `?`; or ",
            [true, true] => "let only one of them match nothing; or ",
            _ => "",
        };
        if header.strict {
            return report
                .help(format!("{other}do without `#[strict]`, and mark `{name}` with `#[ordered]`: {winner}"));
        }
        report
            .help(format!("{other}mark `{name}` with `#[ordered]`: {winner}"))
            .fix(format!("mark `{name}` with `#[ordered]`"), ordering)
    }

    /// `#[ordered]` settles every conflict of a rule, so one in doubt keeps the others from offering it as a fix.
    pub fn withhold_doubtful(&self, reports: &mut [Diagnostic]) {
        for report in reports {
            report.fix.take_if(|fix| fix.edits.iter().any(|edit| self.doubtful.contains(edit)));
        }
    }

    /// A grammar from a specification has many such rules, and each round of marks brings more to light.
    pub fn suggest_header(&self, reports: &mut [Diagnostic]) {
        let edits = reports
            .iter()
            .flat_map(|it| &it.fix)
            .flat_map(|fix| &fix.edits)
            .filter(|(_, text)| text.contains("#[ordered]"));
        let count =
            edits.collect_sorted().len() + self.facts.grammar.reached_rules().filter(|rule| rule.ordered).count();
        if let Some(last) = reports
            .iter_mut()
            .max_by_key(|it| it.place)
            .filter(|_| count > MAX_RULES_TO_MARK && !self.facts.all_ordered)
        {
            last.notes.push(format!("{count} rules need `#[ordered]` so far; on the header, it holds for all"));
        }
    }

    /// Whether the option or the loop at a place loses no input by always going on, in any of its copies.
    fn is_safe_to_go_on(&self, place: Place) -> bool {
        let facts = self.facts;
        let is_helper = |role| matches!(role, Role::Option | Role::Loop | Role::AfterSeparator);
        let helpers = facts.lowered.nonterminals.entries().filter(|(_, it)| it.place == place && is_helper(it.role));
        let helpers = helpers.map(|(id, _)| id).collect_vec();
        let is_safe = |&id: &NonterminalId| {
            let can_be_empty = facts.lowered.nonterminals[id].productions.iter().filter(|&&it| facts.first(it).1);
            let contested = facts.sets.first[id].intersection(&facts.sets.follow[id]);
            can_be_empty.count() == 1 && contested.without(&facts.safe_to_go_on(id)).is_empty()
        };
        !helpers.is_empty() && helpers.iter().all(is_safe)
    }

    /// What to do instead, if order alone would likely give a wrong tree.
    fn doubt(&self, ids: [ProductionId; 2], is_ambiguous: bool) -> Option<String> {
        let [a, b] = ids.map(|id| &self.facts.lowered.productions[id]);
        let (name, later) = (&self.words.rule(a.lhs).name, self.words.excerpt(b.place));
        if b.stops {
            let help = "to rank operators, give the rule precedence levels: put `#[left]` or `#[right]` before each binary one, and `>` before each looser level";
            return lacks_levels(self.facts, ids[0]).then(|| help.into());
        }
        // The later spells out a token that the earlier takes as part of a rule, as in `e "is" e | e "is" "not" e`.
        let [early, late] = [a, b].map(|it| it.steps.iter().filter_map(Step::symbol));
        let is_special = match early.zip(late).find(|(early, late)| early != late) {
            Some((Symbol::Operand(_), Symbol::Terminal(_))) => is_ambiguous,
            Some((Symbol::Nonterminal(_), Symbol::Terminal(_))) => self.losers.contains(&ids[1]),
            _ => false,
        };
        is_special.then(|| {
            format!(
                "to let the more specific one win, move {later} before the other, and mark `{name}` with `#[ordered]`"
            )
        })
    }
}

/// Whether it is an operator after an operand, in a rule without levels that can also end with an operand.
pub fn lacks_levels(facts: &Facts, id: ProductionId) -> bool {
    let (grammar, production) = (facts.grammar, &facts.lowered.productions[id]);
    let Role::Corner(own) = facts.role(production.lhs) else { return false };
    let is_own = |item: &Item| matches!(item.kind, ItemKind::Rule(rule) if rule == own);
    let last = production.steps.iter().rev().filter_map(Step::symbol).nth(1).and_then(Symbol::nonterminal);
    let is_binary = last == Some(crate::lower::nonterminal_of(own));
    let rule = &grammar.rules[own];
    rule.levels.is_empty()
        && (is_binary || rule.alternatives.iter().any(|it| it.items.len() > 1 && it.items.last().is_some_and(is_own)))
}

/// Adds help to the report that rewriting a rule is past the budget.
pub fn past_budget(words: Words, rule: RuleId, report: Diagnostic) -> Diagnostic {
    let (header, rule) = (&words.facts.grammar.header, &words.facts.grammar.rules[rule]);
    let advice = "the parser will then look ahead instead, and take the first alternative that fits";
    if header.is_classroom || header.strict {
        report
    } else if rule.ordered {
        report.help(format!("mark the header with `#[ordered]`: {advice}"))
    } else {
        report.help(format!("mark `{}`, or the header, with `#[ordered]`: {advice}", rule.name))
    }
}
