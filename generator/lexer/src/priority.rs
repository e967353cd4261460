//! Settles which lexeme wins where several match the same text.

use super::alphabet::Classes;
use super::automata::describe;
use super::subset::SparseDfa;
use super::witness::Witnesses;
use super::{DfaStateId, Keyword, codes};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, IdVec};
use ll1_model::grammar::{Extent, Grammar, LexemeId, Spelling};

/// For each state, all the lexemes that match there, best first.
pub struct Ranking<'a> {
    grammar: &'a Grammar,
    matches: IdVec<DfaStateId, Vec<LexemeId>>,
}

impl<'a> Ranking<'a> {
    pub fn new(grammar: &'a Grammar, dfa: &SparseDfa) -> Self {
        let mut matches = dfa.accepts.clone();
        for lexemes in matches.iter_mut() {
            lexemes.sort_by_key(|&lexeme| (is_pattern(grammar, lexeme), lexeme));
        }
        Self { grammar, matches }
    }

    /// For each state, the lexemes that could be read there if there were no `keywords`.
    pub fn winners(&self, keywords: &[Keyword]) -> IdVec<DfaStateId, Vec<LexemeId>> {
        let mut is_keyword = IdVec::filled(false, self.grammar.lexemes.len());
        for keyword in keywords.iter() {
            is_keyword[keyword.lexeme] = true;
        }
        let winners = |lexemes: &Vec<LexemeId>| {
            let mut lexemes = lexemes.iter().copied().filter(|&lexeme| !is_keyword[lexeme]).collect_vec();
            lexemes.truncate(1 + lexemes.iter().take_while(|&&lexeme| self.is_soft(lexeme)).count());
            lexemes
        };
        self.matches.iter().map(winners).collect()
    }

    /// The literals that, however they are spelled, come first and have one and the same fit host behind them.
    pub fn keywords(&self) -> Vec<Keyword> {
        let grammar = self.grammar;
        let mut hosts = IdVec::<LexemeId, Vec<Option<LexemeId>>>::filled(Vec::new(), grammar.lexemes.len());
        for lexemes in self.matches.iter() {
            for (rank, &lexeme) in lexemes.iter().enumerate().take_while(|(_, id)| !is_pattern(grammar, **id)) {
                hosts[lexeme].push(lexemes.get(1).copied().filter(|_| rank == 0));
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
            fits.then(|| Keyword { lexeme: id, host, text: text.clone(), ignore_case: lexeme.ignore_case })
        };
        hosts.entries().filter_map(keyword).collect_vec()
    }

    /// Reports the lexemes that are not among the winners of any state of `dfa`, which is the DFA that was ranked.
    pub fn report_losers(&self, dfa: &SparseDfa, classes: &Classes, diagnostics: &mut Diagnostics) {
        let mut wins = IdVec::filled(false, self.grammar.lexemes.len());
        for &lexeme in dfa.accepts.iter().flatten() {
            wins[lexeme] = true;
        }
        if wins.iter().all(|&wins| wins) {
            return;
        }
        let witnesses = Witnesses::new(dfa, classes);
        let mut defeats = IdVec::<LexemeId, Vec<(LexemeId, DfaStateId)>>::filled(Vec::new(), wins.len());
        for &state in &witnesses.order {
            let Some(&rival) = dfa.accepts[state].last() else { continue };
            for &lexeme in self.matches[state].iter().filter(|&&lexeme| !wins[lexeme]) {
                if defeats[lexeme].len() < MAX_RIVALS && defeats[lexeme].iter().all(|defeat| defeat.0 != rival) {
                    defeats[lexeme].push((rival, state));
                }
            }
        }
        for (lexeme, defeats) in defeats.entries().filter(|(lexeme, _)| !wins[*lexeme]) {
            let defeats = defeats.iter().map(|&(rival, state)| (rival, witnesses.text(state))).collect_vec();
            diagnostics.push(never_wins(self.grammar, lexeme, &defeats));
        }
    }

    fn is_soft(&self, lexeme: LexemeId) -> bool {
        self.grammar.tokens[self.grammar.lexemes[lexeme].token].soft
    }
}

/// How many rivals a message names.
const MAX_RIVALS: usize = 3;

fn is_pattern(grammar: &Grammar, lexeme: LexemeId) -> bool {
    matches!(grammar.lexemes[lexeme].spelling, Spelling::Pattern(_))
}

/// `defeats` has the rivals, each with a text that it takes.
fn never_wins(grammar: &Grammar, lexeme: LexemeId, defeats: &[(LexemeId, String)]) -> Diagnostic {
    let (name, place) = (describe(grammar, lexeme), grammar.lexemes[lexeme].place);
    let Some((first, example)) = defeats.first() else {
        return Diagnostic::new(codes::SHADOWED_TOKEN, place, format!("{name} matches no text at all"))
            .help("look for a class that has no characters");
    };
    let rival = describe(grammar, *first);
    let who = if defeats.len() == 1 { format!("{rival} takes") } else { format!("{rival} and other tokens take") };
    let help = if is_pattern(grammar, lexeme) == is_pattern(grammar, *first) {
        format!("declare {name} before {rival}, or remove it")
    } else {
        format!("make {rival} `#[soft]`, or remove {name}")
    };
    let message = format!("{name} can never be read: {who} all that it matches");
    let mut error = Diagnostic::new(codes::SHADOWED_TOKEN, place, message)
        .note(format!("for example, {example:?} is read as {rival}"))
        .note("of two matches of one length, a literal beats a pattern, and then the earlier declaration wins")
        .help(help);
    for (rival, text) in defeats {
        error = error.related(grammar.lexemes[*rival].place, format!("this takes {text:?}"));
    }
    error
}
