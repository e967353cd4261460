//! Writes the lexer's sections of the tables.

use super::scanner::{LexerSurvey, graph_of};
use super::tables::{Writer, word};
use super::{SoftTokens, edges};
use ll1_lexer::{DfaState, DfaStateId, Lexicon, NextClasses, Trim};
use ll1_model::base::{CollectVec, Id, IdVec, Map, TokenSet, graph};
use ll1_model::grammar::{Extent, Grammar, LexemeId, Stands};
use ll1_runtime::internals::{self as format, ContextInfo, LexemeInfo, NONE, StateInfo};

pub fn write(grammar: &Grammar, lexicon: &Lexicon, survey: &LexerSurvey, soft: &SoftTokens, tables: &mut Writer) {
    let (alphabet, dfa) = (&lexicon.alphabet, &lexicon.full);
    tables.words.ascii = alphabet.ascii.iter().copied().map(word).collect_vec();
    tables.words.wide = alphabet.wide.iter().flat_map(|&(first, class)| [first.into(), word(class)]).collect_vec();
    tables.words.modes = dfa.starts.iter().copied().map(word).collect_vec();

    let (bodies, only_soft) = (bodies(lexicon), survey.only_soft());
    let rows = edges::pack(dfa, &mut tables.words.edges);
    for (id, state) in dfa.states.entries() {
        let is_sure = |lexeme: &LexemeId| {
            !grammar.tokens[grammar.lexemes[*lexeme].token].soft && state.conditions.of(*lexeme).is_none()
        };
        let info = StateInfo {
            base: rows[id].0,
            fallback: rows[id].1,
            accepts: tables.list(state.accepts.iter().copied().map(word)),
            lexeme: state.accepts.first().copied().filter(is_sure).map_or(NONE, word),
            only_soft: tables.list(only_soft[id].iter().flat_map(TokenSet::iter).filter_map(|token| soft.bits[token])),
            body: bodies[id].map_or(NONE, word),
        };
        info.write(&mut tables.words.states);
    }

    let mut scanners = 0..;
    for (id, lexeme) in grammar.lexemes.entries() {
        let (pops, pushes) = (lexeme.switch.pops, lexeme.switch.push.map_or(NONE, word));
        let extent = match (&lexeme.extent, &lexicon.closers[id]) {
            (Extent::Nested { closer }, _) => format::Extent::Nested(tables.string(closer)),
            (Extent::More, _) => format::Extent::More,
            (Extent::Scan { .. }, _) => format::Extent::Scan(scanners.next().unwrap_or_default()),
            (Extent::Until { .. }, Some(closer)) => {
                let [(start, start_run), (end, end_run)] = closer.trims.each_ref().map(|trim| match trim {
                    Trim::Count(count) => (*count as u32, 0),
                    Trim::AnyOf(characters) => (0, tables.string(characters)),
                });
                let parts = closer.parts.iter().map(|part| tables.string(part)).collect_vec();
                let list = tables.list([start, end, start_run, end_run].into_iter().chain(parts));
                match closer.stands {
                    Stands::Anywhere => format::Extent::Until(list),
                    Stands::Alone => format::Extent::UntilLine(list),
                    Stands::Indented => format::Extent::UntilIndentedLine(list),
                }
            }
            (Extent::Spelling | Extent::Until { .. }, _) => format::Extent::Spelling,
        };
        LexemeInfo { token: word(lexeme.token), pops, pushes, extent: extent.encode() }
            .write(&mut tables.words.lexemes);
    }
    if dfa.sees_context() {
        context(lexicon, tables).write(&mut tables.words.context);
    }
}

fn context(lexicon: &Lexicon, tables: &mut Writer) -> ContextInfo {
    let dfa = &lexicon.full;
    let cases = |state: &DfaState| {
        let mut cases = Map::<_, NextClasses>::new();
        for next_class in lexicon.alphabet.next_classes().filter(|_| !state.conditions.is_empty()) {
            cases.entry(state.accepts_before(next_class).map(word).collect_vec()).or_default().insert(next_class);
        }
        let cases = cases.into_sorted().into_iter().filter(|(lexemes, _)| lexemes.len() < state.accepts.len());
        let pairs =
            cases.flat_map(|(lexemes, next_classes)| [tables.set(&next_classes), tables.list(lexemes)]).collect_vec();
        tables.list(pairs)
    };
    let cases = dfa.states.iter().map(cases).collect_vec();
    let line_starts = tables.list(dfa.line_starts.iter().copied().map(word).filter(|_| dfa.sees_line_starts()));
    ContextInfo { line_starts, cases: tables.list(cases) }
}

/// For each state inside something like a string, the lexeme that it leads to.
fn bodies(lexicon: &Lexicon) -> IdVec<DfaStateId, Option<LexemeId>> {
    let dfa = &lexicon.full;
    let mut bodies = IdVec::filled(None, dfa.states.len());
    let unfinished = graph_of(dfa, |id| dfa.states[id].accepts.is_empty());
    for component in graph::cycles(&unfinished) {
        let states = || component.iter().map(|&id| DfaStateId::new(id));
        let inside = graph::reachable(&unfinished, component.iter().copied());
        let exits = dfa
            .states
            .iter()
            .zip(inside)
            .filter(|(_, inside)| *inside)
            .flat_map(|(state, _)| state.edges.iter().flatten());
        let lexeme = exits.filter_map(|&to| dfa.states[to].accepts.first().copied()).min();
        for id in states() {
            let takes = lexicon.alphabet.ascii.iter().filter(|&&class| dfa.states[id].edges[class].is_some()).count();
            bodies[id] = lexeme.filter(|_| takes > 64);
        }
    }
    bodies
}
