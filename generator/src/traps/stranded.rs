//! Tokens that a rule needs in a mode that does not have them.
//!
//! The flow of modes through the rules is followed by the top of the stack alone: a `#[pop]` may lead to any mode that
//! can lie below. So this finds too many modes for a place, and never too few.

use super::sentences::{Sentences, Site};
use super::subject::{MOST_SUSPECTS, Outcome, Subject};
use super::{codes, edits};
use ll1_model::analysis::{NonterminalId, Symbol};
use ll1_model::base::{CollectVec, Diagnostic, Id, IdSet, IdVec, TokenId, graph};
use ll1_model::grammar::{Extent, Grammar, Lexeme, ModeId, Switch};

/// How many symbols may be looked at, over all rounds.
const MAX_STEPS: usize = 2_000_000;

type Modes = IdSet<ModeId>;

pub fn tokens(subject: &Subject) -> Vec<Diagnostic> {
    let (grammar, sentences) = (subject.grammar, &subject.sentences);
    // No rule shows where a skip changes the mode.
    let is_visible = grammar.lexemes.iter().all(|it| it.switch == Switch::STAY || !grammar.tokens[it.token].trivia);
    let Some(uses) = (grammar.modes.len() > 1 && is_visible).then(|| flow(subject)).flatten() else {
        return Vec::new();
    };
    let (mut suspects, mut needed_in_main) = (Vec::new(), IdSet::new());
    for (site, token, modes) in &uses {
        if !modes.is_empty() && modes.iter().all(|mode| subject.lexeme(*token, mode).is_none()) {
            suspects.push((*site, *token));
        } else if modes.contains(ModeId::MAIN) {
            needed_in_main.insert(*token);
        }
    }
    let mut blamed = Vec::new();
    let warn = |&(site, token): &(Site, TokenId)| {
        let lexeme = grammar.lexemes.iter().find(|it| it.token == token)?;
        let sentence = sentences.through(site, token)?;
        let draft = subject.draft(&sentence)?;
        let mode = draft.words[sentence.focus].mode;
        if blamed.contains(&(token, mode)) || subject.read(&draft) != Outcome::Stumbles(sentence.focus) {
            return None;
        }
        blamed.push((token, mode));
        let (name, needed, own) = (subject.name(token), &grammar.modes[mode], &grammar.modes[lexeme.mode]);
        let message = format!("{name} can never be read here, in the mode `{needed}`");
        let declaration = edits::declaration(grammar, subject.sources, lexeme);
        let mut warning = Diagnostic::new(codes::STRANDED, sentences.place(site), message)
            .label(format!("this belongs to the mode `{own}`"))
            .help(format!("declare it in `{needed}`: `{declaration}`"));
        warning.example = Some(draft.text());
        // Once it is declared, a literal no longer declares itself in `main`.
        let also = (grammar.tokens[token].declares_itself() && needed_in_main.contains(token)).then_some(ModeId::MAIN);
        let declare = |mode| edits::declare(grammar, subject.sources, mode, &declaration);
        let edits: Option<Vec<_>> = also.into_iter().chain([mode]).map(declare).collect();
        Some(match edits.filter(|_| is_plain(grammar, lexeme)) {
            Some(edits) => warning.fix(format!("declare {name} in `{needed}`"), edits),
            None => warning,
        })
    };
    suspects.iter().take(MOST_SUSPECTS).filter_map(warn).collect_vec()
}

/// Whether a declaration with no attributes means the same.
fn is_plain(grammar: &Grammar, lexeme: &Lexeme) -> bool {
    grammar.tokens[lexeme.token].declares_itself()
        || lexeme.switch == Switch::STAY && lexeme.extent == Extent::Spelling && !lexeme.ignore_case
}

/// Each token in a rule, and the modes that the lexer may be in before it. Gives up past its budget.
fn flow(subject: &Subject) -> Option<Vec<(Site, TokenId, Modes)>> {
    let (grammar, sentences) = (subject.grammar, &subject.sentences);
    let (cfg, below) = (&sentences.cfg, modes_below(grammar));
    if cfg.nonterminals * grammar.modes.len() > MAX_STEPS {
        return None;
    }
    // The modes that each nonterminal may begin in, and for each of those the modes that it may end in.
    let mut starts = IdVec::<NonterminalId, Modes>::filled(Modes::new(), cfg.nonterminals);
    let mut ends = IdVec::filled(IdVec::filled(Modes::new(), grammar.modes.len()), cfg.nonterminals);
    let mut token_of = IdVec::<NonterminalId, _>::filled(None, cfg.nonterminals);
    for token in grammar.tokens.ids() {
        token_of[sentences.of_token(token)] = Some(token);
        // Where it has no lexeme, the flow goes on as if it had a plain one.
        ends[sentences.of_token(token)] = grammar.modes.ids().map(|mode| Modes::from_iter([mode])).collect();
    }
    for lexeme in grammar.lexemes.iter() {
        ends[sentences.of_token(lexeme.token)][lexeme.mode] = match lexeme.switch {
            Switch::STAY => continue,
            Switch { push: Some(mode), .. } => Modes::from_iter([mode]),
            Switch { pops: 1, .. } => below[lexeme.mode.index()].clone(),
            Switch { .. } => grammar.modes.ids().collect(),
        };
    }
    for (id, _) in grammar.rules.entries().filter(|(_, rule)| rule.entry) {
        starts[Sentences::of_rule(id)].insert(ModeId::MAIN);
    }
    let mut before = cfg.productions.iter().map(|it| vec![Modes::new(); it.rhs.len()]).collect_vec();
    let (mut grew, mut steps) = (true, 0);
    while std::mem::take(&mut grew) {
        for (id, production) in cfg.productions.entries().filter(|(_, it)| token_of[it.lhs].is_none()) {
            for start in starts[production.lhs].clone().iter() {
                let mut modes = Modes::from_iter([start]);
                for (position, inner) in production.rhs.iter().filter_map(|it| it.nonterminal()).enumerate() {
                    grew |= starts[inner].add(&modes);
                    before[id.index()][position].add(&modes);
                    for mode in std::mem::take(&mut modes).iter() {
                        modes.add(&ends[inner][mode]);
                    }
                }
                grew |= ends[production.lhs][start].add(&modes);
                steps += production.rhs.len();
            }
            steps += 1;
        }
        if steps > MAX_STEPS {
            return None;
        }
    }
    let mut uses = Vec::new();
    for ((production, written), before) in cfg.productions.entries().zip(before) {
        for (position, modes) in before.into_iter().enumerate() {
            let Symbol::Nonterminal(inner) = written.rhs[position] else { continue };
            uses.extend(token_of[inner].map(|token| (Site { production, position }, token, modes)));
        }
    }
    Some(uses)
}

/// For each mode, those that a `#[pop]` in it may lead to.
fn modes_below(grammar: &Grammar) -> Vec<Modes> {
    let (mut below, mut replaced) = (vec![Modes::new(); grammar.modes.len()], vec![Vec::new(); grammar.modes.len()]);
    below[ModeId::MAIN.index()].insert(ModeId::MAIN);
    for lexeme in grammar.lexemes.iter() {
        match lexeme.switch {
            Switch { push: None, .. } => {}
            Switch { push: Some(inner), pops: 0 } => _ = below[inner.index()].insert(lexeme.mode),
            Switch { push: Some(other), pops: 1 } => replaced[other.index()].push(lexeme.mode.index()),
            Switch { push: Some(other), .. } => below[other.index()] = grammar.modes.ids().collect(),
        }
    }
    graph::solve_inclusions(&mut below, &replaced);
    below
}
