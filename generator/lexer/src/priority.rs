//! Settles which lexeme wins where several match the same text.

use super::alphabet::Classes;
use super::automata::describe;
use super::subset::SparseDfa;
use super::witness::Witnesses;
use super::{Conditions, DfaStateId, Keyword, NextClassId, NextClasses, codes};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Id, IdVec, graph, sort_by_key};
use ll1_model::grammar::{Extent, Grammar, LexemeId, Spelling};

/// For each state, all the lexemes that match there, best first.
pub struct Ranking<'a> {
    grammar: &'a Grammar,
    matches: IdVec<DfaStateId, Vec<LexemeId>>,
    conditions: IdVec<DfaStateId, Conditions>,
}

impl<'a> Ranking<'a> {
    pub fn new(grammar: &'a Grammar, dfa: &SparseDfa) -> Self {
        let mut matches = dfa.accepts.clone();
        for lexemes in matches.iter_mut() {
            sort_by_key(lexemes, |&lexeme| (is_pattern(grammar, lexeme), lexeme));
        }
        Self { grammar, matches, conditions: dfa.conditions.clone() }
    }

    /// Leaves in each state of the DFA that was ranked the lexemes that could be read there if there were no
    /// `keywords`. A soft one is among them even behind a hard one, where the parser may be unable to take that.
    pub fn keep_winners(&self, dfa: &mut SparseDfa, keywords: &[Keyword]) {
        let mut is_keyword = IdVec::filled(false, self.grammar.lexemes.len());
        for keyword in keywords.iter() {
            is_keyword[keyword.lexeme] = true;
        }
        for (state, lexemes) in self.matches.entries() {
            let (mut winners, mut conditions, mut taken) = (Vec::new(), Conditions::default(), NextClasses::new());
            let mut is_taken = false;
            for &lexeme in lexemes.iter().filter(|&&lexeme| !is_keyword[lexeme]) {
                if is_taken && !self.is_soft(lexeme) {
                    continue;
                }
                let Some(next_classes) = self.conditions[state].of(lexeme) else {
                    winners.push(lexeme);
                    is_taken |= !self.is_soft(lexeme);
                    continue;
                };
                if self.is_soft(lexeme) || !next_classes.without(&taken).is_empty() {
                    winners.push(lexeme);
                    conditions.0.push((lexeme, next_classes.clone()));
                }
                if !self.is_soft(lexeme) {
                    taken.add(next_classes);
                }
            }
            (dfa.accepts[state], dfa.conditions[state]) = (winners, conditions);
        }
    }

    /// The literals that, however they are spelled, come first and have one and the same fit host behind them.
    pub fn keywords(&self) -> Vec<Keyword> {
        let grammar = self.grammar;
        let mut hosts = IdVec::<LexemeId, Vec<Option<LexemeId>>>::filled(Vec::new(), grammar.lexemes.len());
        let mut next_classes = IdVec::filled(None, grammar.lexemes.len());
        for (state, lexemes) in self.matches.entries() {
            for (rank, &lexeme) in lexemes.iter().enumerate().take_while(|(_, id)| !is_pattern(grammar, **id)) {
                hosts[lexeme].push(lexemes.get(1).copied().filter(|_| rank == 0));
                next_classes[lexeme] = self.conditions[state].of(lexeme);
            }
        }
        let keyword = |(id, hosts): (LexemeId, &Vec<Option<LexemeId>>)| {
            let (lexeme, host) = (&grammar.lexemes[id], (*hosts.first()?)?);
            let Spelling::Literal(text) = &lexeme.spelling else { return None };
            let fits = hosts.iter().all(|&other| other == Some(host))
                && lexeme.extent == Extent::Spelling
                && (text.is_ascii() || !lexeme.ignore_case)
                && is_pattern(grammar, host)
                && grammar.lexemes[host].extent == Extent::Spelling
                && !self.is_soft(host)
                && !grammar.tokens[grammar.lexemes[host].token].trivia;
            let (ignore_case, next_classes) = (lexeme.ignore_case, next_classes[id].cloned());
            fits.then(|| Keyword { lexeme: id, host, text: text.clone(), ignore_case, next_classes })
        };
        hosts.entries().filter_map(keyword).collect_vec()
    }

    /// Reports the lexemes that are not among the winners of any state of `dfa`, which is the DFA that was ranked.
    pub fn report_losers(&self, dfa: &SparseDfa, classes: &Classes, diagnostics: &mut Diagnostics) {
        let (mut wins, mut leads) = (IdVec::filled(false, self.grammar.lexemes.len()), Vec::new());
        if dfa.conditions.iter().all(Conditions::is_empty) {
            dfa.accepts.iter().flatten().for_each(|&lexeme| wins[lexeme] = true);
        } else {
            let can_end = self.endings(dfa, classes);
            for state in dfa.accepts.ids().filter(|&state| !dfa.accepts[state].is_empty()) {
                for next_class in classes.alphabet.next_classes() {
                    let is_longest = step(dfa, state, next_class).is_none_or(|next| can_end[next.index()]);
                    for lexeme in self.readings(state, next_class) {
                        wins[lexeme] |= is_longest;
                        leads.extend((!wins[lexeme] && leads.last() != Some(&lexeme)).then_some(lexeme));
                    }
                }
            }
        }
        if wins.iter().all(|&wins| wins) {
            return;
        }
        let witnesses = Witnesses::new(dfa, classes);
        let mut defeats = IdVec::<LexemeId, Vec<(LexemeId, DfaStateId)>>::filled(Vec::new(), wins.len());
        for &state in &witnesses.order {
            for &lexeme in self.matches[state].iter().filter(|&&lexeme| !wins[lexeme]) {
                let next_class = self.conditions[state].of(lexeme).and_then(|next_classes| next_classes.iter().next());
                let Some(competitor) = self.readings(state, next_class.unwrap_or(NextClassId::END)).pop() else {
                    continue;
                };
                if defeats[lexeme].len() < MAX_COMPETITORS
                    && defeats[lexeme].iter().all(|defeat| defeat.0 != competitor)
                {
                    defeats[lexeme].push((competitor, state));
                }
            }
        }
        for (lexeme, defeats) in defeats.entries().filter(|(lexeme, _)| !wins[*lexeme]) {
            if leads.contains(&lexeme) {
                diagnostics.push(always_shorter(self.grammar, lexeme));
                continue;
            }
            let defeats = defeats.iter().map(|&(competitor, state)| (competitor, witnesses.text(state))).collect_vec();
            diagnostics.push(never_wins(self.grammar, lexeme, &defeats));
        }
    }

    /// The lexemes that match in a state before a class, up to the first that is not soft.
    fn readings(&self, state: DfaStateId, next_class: NextClassId) -> Vec<LexemeId> {
        let allowed = self.matches[state].iter().filter(|&&lexeme| self.conditions[state].allow(lexeme, next_class));
        let mut lexemes = allowed.copied().collect_vec();
        lexemes.truncate(1 + lexemes.iter().take_while(|&&lexeme| self.is_soft(lexeme)).count());
        lexemes
    }

    /// For each state, whether a scan that comes there can end with no more matches, but for soft ones.
    fn endings(&self, dfa: &SparseDfa, classes: &Classes) -> Vec<bool> {
        let (mut sources, mut last) = (vec![Vec::new(); dfa.edges.len()], Vec::new());
        for (state, lexemes) in dfa.accepts.entries() {
            let is_free = |&next_class: &NextClassId| {
                lexemes.iter().all(|&lexeme| self.is_soft(lexeme) || !dfa.conditions[state].allow(lexeme, next_class))
            };
            for next_class in classes.alphabet.next_classes().filter(is_free) {
                match step(dfa, state, next_class) {
                    Some(next) => sources[next.index()].push(state.index()),
                    None => {
                        last.push(state.index());
                        break;
                    }
                }
            }
        }
        graph::reachable(&sources, last)
    }

    fn is_soft(&self, lexeme: LexemeId) -> bool {
        self.grammar.tokens[self.grammar.lexemes[lexeme].token].soft
    }
}

/// How many competitors a message names.
const MAX_COMPETITORS: usize = 3;

fn is_pattern(grammar: &Grammar, lexeme: LexemeId) -> bool {
    matches!(grammar.lexemes[lexeme].spelling, Spelling::Pattern(_))
}

fn step(dfa: &SparseDfa, state: DfaStateId, next_class: NextClassId) -> Option<DfaStateId> {
    dfa.step(state, next_class.class()?)
}

fn always_shorter(grammar: &Grammar, lexeme: LexemeId) -> Diagnostic {
    let message = format!("{} can never be read: a longer token matches wherever it does", describe(grammar, lexeme));
    Diagnostic::new(codes::SHADOWED_TOKEN, grammar.lexemes[lexeme].place, message)
        .note("the longest match wins, and what must follow a token does not count toward its length")
        .help("make the longer token `#[soft]`, or remove this one")
}

/// `defeats` has the competitors, each with a text that it takes.
fn never_wins(grammar: &Grammar, lexeme: LexemeId, defeats: &[(LexemeId, String)]) -> Diagnostic {
    let (name, place) = (describe(grammar, lexeme), grammar.lexemes[lexeme].place);
    let Some((first, example)) = defeats.first() else {
        return Diagnostic::new(codes::SHADOWED_TOKEN, place, format!("{name} matches no text at all"))
            .help("look for a class that has no characters");
    };
    let competitor = describe(grammar, *first);
    let who =
        if defeats.len() == 1 { format!("{competitor} takes") } else { format!("{competitor} and other tokens take") };
    let help = if is_pattern(grammar, lexeme) == is_pattern(grammar, *first) {
        format!("declare {name} before {competitor}, or remove it")
    } else {
        format!("make {competitor} `#[soft]`, or remove {name}")
    };
    let message = format!("{name} can never be read: {who} all that it matches");
    let mut error = Diagnostic::new(codes::SHADOWED_TOKEN, place, message)
        .note(format!("for example, {example:?} is read as {competitor}"))
        .note("of two matches of one length, a literal beats a pattern, and then the earlier declaration wins")
        .help(help);
    for (competitor, text) in defeats {
        error = error.related(grammar.lexemes[*competitor].place, format!("this takes {text:?}"));
    }
    error
}
