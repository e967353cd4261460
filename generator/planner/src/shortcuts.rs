//! Works out the runtime's [`Shortcuts`], and where a scan need not go on for soft tokens that do not exist.

use super::SoftTokens;
use super::lexer_tables::graph_of;
use super::tables::{OwnedShortcuts, Writer};
use ll1_lexer::{Dfa, DfaStateId, Lexicon};
use ll1_model::base::{CollectVec, Id, IdSet, IdVec, TokenId, TokenSet, graph};
use ll1_model::grammar::{Extent, Grammar, LexemeId, ModeId, Switch};
use ll1_runtime::support::unstable::TokenInfo;
use ll1_runtime::support::v2::{Found, Shortcuts};

/// For each state of a DFA, the lexemes that it accepts or leads to.
pub struct Prospects(IdVec<DfaStateId, IdSet<LexemeId>>);

impl Prospects {
    pub(super) fn new(dfa: &Dfa) -> Self {
        let mut sets = dfa.states.iter().map(|state| state.accepts.iter().copied().collect()).collect_vec();
        graph::solve_inclusions(&mut sets, &graph_of(dfa, |_| true));
        Self(sets.into())
    }

    fn tokens(&self, grammar: &Grammar, state: DfaStateId) -> TokenSet {
        self.0[state].iter().map(|lexeme| grammar.lexemes[lexeme].token).collect()
    }

    fn is_soft(&self, grammar: &Grammar, state: DfaStateId) -> bool {
        self.0[state].iter().all(|lexeme| grammar.tokens[grammar.lexemes[lexeme].token].soft)
    }

    /// If an edge leaves all tokens behind but soft ones, those that remain.
    pub fn gate(&self, grammar: &Grammar, from: DfaStateId, to: DfaStateId) -> Option<TokenSet> {
        (self.is_soft(grammar, to) && !self.is_soft(grammar, from)).then(|| self.tokens(grammar, to))
    }
}

impl OwnedShortcuts {
    pub(super) fn new(survey: &LexerSurvey, soft: &SoftTokens, tables: &mut Writer) -> Self {
        let grammar = survey.grammar;
        let (spaces, far) = (survey.spaces(), survey.far());
        let multiline = survey.multiline();
        let lexemes = grammar.lexemes.entries().map(|(id, lexeme)| {
            let flags = TokenInfo::read(&tables.words.tokens, lexeme.token.0).flags;
            let flags = [
                (Shortcuts::TRIVIA, flags & TokenInfo::TRIVIA != 0),
                (Shortcuts::MULTILINE, flags & TokenInfo::TRIVIA != 0 && multiline.contains(id)),
                (Shortcuts::SPECIAL, !survey.is_plain(id)),
                (Shortcuts::OPENS, flags & TokenInfo::OPENS != 0),
                (Shortcuts::CLOSES, flags & TokenInfo::CLOSES != 0),
                (Shortcuts::CONTINUES, flags & TokenInfo::CONTINUES != 0),
            ];
            [lexeme.token.0 as u16, flags.iter().filter(|flag| flag.1).map(|flag| flag.0).sum()]
        });
        Self {
            bytes: std::array::from_fn(|byte| survey.flags_of(byte as u8, spaces, &far)),
            signs: std::array::from_fn(|byte| survey.sign(byte as u8).map_or(Found::UNSURE, |lexeme| lexeme.0 as u16)),
            lexemes: lexemes.collect_vec(),
            spaces: spaces.map(|(_, token)| token.0 as u16),
            layout: tables.words.layout.len() as u8,
            has_modes: grammar.lexemes.iter().any(|lexeme| lexeme.switch != Switch::STAY),
            has_gaps: grammar.has_gap_guards(),
            gates: if soft.count > 0 { survey.gates(soft, tables) } else { Vec::new() },
            far,
        }
    }
}

pub(super) struct LexerSurvey<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    prospects: Prospects,
    /// The states on cycles that accept nothing, and for each state whether it leads to one.
    endless: Vec<usize>,
    is_unbounded: Vec<bool>,
}

impl<'a> LexerSurvey<'a> {
    pub(super) fn new(grammar: &'a Grammar, lexicon: &'a Lexicon) -> Self {
        let dfa = &lexicon.full;
        let endless = graph::cycles(&graph_of(dfa, |id| dfa.states[id].accepts.is_empty())).concat();
        // A state whose lexemes may all be ruled out is as bad as one that has none.
        let may_fail = |id: DfaStateId| {
            let state = &dfa.states[id];
            let is_soft = |&lexeme: &LexemeId| grammar.tokens[grammar.lexemes[lexeme].token].soft;
            state.accepts.iter().all(|lexeme| is_soft(lexeme) || state.conditions.of(*lexeme).is_some())
        };
        let risky = graph::cycles(&graph_of(dfa, may_fail)).concat();
        let is_unbounded = graph::reachable(&graph::reversed(&graph_of(dfa, |_| true)), risky);
        Self { grammar, lexicon, prospects: Prospects::new(dfa), endless, is_unbounded }
    }

    /// The tokens that an ASCII byte can begin, unless it may be no token's first, or that depends on what came before.
    pub(super) fn tokens_after(&self, byte: u8) -> Option<TokenSet> {
        let mut tokens = TokenSet::new();
        for state in self.begun_by(ModeId::MAIN, byte).into_iter().flatten() {
            tokens.add(&self.prospects.tokens(self.grammar, state));
        }
        let is_solid = self.flags_of(byte, None, &[]) & Shortcuts::SOLID != 0;
        (is_solid && self.lexicon.full.starts.len() == 1).then_some(tokens)
    }

    fn is_plain(&self, id: LexemeId) -> bool {
        self.grammar.lexemes[id].extent == Extent::Spelling && self.grammar.lexemes[id].switch == Switch::STAY
    }

    fn after(&self, state: DfaStateId, byte: u8) -> Option<DfaStateId> {
        self.lexicon.full.states[state].edges[self.lexicon.alphabet.ascii[usize::from(byte)]]
    }

    /// Where an ASCII byte leads in a mode, in a line and at its start.
    fn begun_by(&self, mode: ModeId, byte: u8) -> [Option<DfaStateId>; 2] {
        [&self.lexicon.full.starts, &self.lexicon.full.line_starts].map(|starts| self.after(starts[mode], byte))
    }

    /// The state after any run of spaces, and the trivia that it always accepts.
    fn spaces(&self) -> Option<(DfaStateId, TokenId)> {
        let (state, lexeme) = self.lexeme_of(b' ')?;
        let token = self.grammar.lexemes[lexeme].token;
        (self.after(state, b' ') == Some(state) && self.grammar.tokens[token].trivia).then_some((state, token))
    }

    /// The lexeme that an ASCII byte always is by itself, unless that is trivia or a blank.
    fn sign(&self, byte: u8) -> Option<LexemeId> {
        let (state, lexeme) = self.lexeme_of(byte).filter(|_| !byte.is_ascii_whitespace())?;
        let is_whole = self.lexicon.full.states[state].edges.iter().all(Option::is_none);
        (is_whole && !self.grammar.tokens[self.grammar.lexemes[lexeme].token].trivia).then_some(lexeme)
    }

    /// The state after a first byte, and the lexeme that it accepts whatever stands around it and whatever is soft.
    fn lexeme_of(&self, byte: u8) -> Option<(DfaStateId, LexemeId)> {
        let [Some(id), Some(at_line_start)] = self.begun_by(ModeId::MAIN, byte) else { return None };
        let state = &self.lexicon.full.states[id];
        let lexeme = *state.accepts.first().filter(|_| id == at_line_start && state.conditions.is_empty())?;
        (self.is_plain(lexeme) && !self.grammar.tokens[self.grammar.lexemes[lexeme].token].soft).then_some((id, lexeme))
    }

    fn flags_of(&self, byte: u8, spaces: Option<(DfaStateId, TokenId)>, far: &[(u16, u128)]) -> u8 {
        if !byte.is_ascii() {
            return if far.is_empty() { 0 } else { Shortcuts::FAR };
        }
        let begun = self.begun_by(ModeId::MAIN, byte);
        // A lexeme with `#[more]` may end as any token.
        let may_be_trivia = |id: LexemeId| {
            self.grammar.lexemes[id].extent == Extent::More
                || self.grammar.tokens[self.grammar.lexemes[id].token].trivia
        };
        let begins_trivia = begun.iter().flatten().any(|&state| self.prospects.0[state].iter().any(may_be_trivia));
        let flags = [
            (Shortcuts::SOLID, !begins_trivia && !byte.is_ascii_whitespace()),
            (Shortcuts::BARREN, begun == [None; 2]),
            (Shortcuts::ENDS_SPACES, spaces.is_some_and(|(state, _)| self.after(state, byte).is_none())),
            (Shortcuts::BOUNDED, begun.iter().flatten().all(|state| !self.is_unbounded[state.index()])),
            (
                Shortcuts::LIKE_SPACE,
                spaces.is_some_and(|(it, _)| begun == [Some(it); 2] && self.after(it, byte) == Some(it)),
            ),
            (Shortcuts::FAR, far.iter().any(|(_, bytes)| bytes >> byte & 1 == 1)),
        ];
        flags.iter().filter(|flag| flag.1).map(|flag| flag.0).sum()
    }

    /// The lexemes that may hold a CR or an LF.
    fn multiline(&self) -> IdSet<LexemeId> {
        let mut lexemes = IdSet::new();
        for state in self.lexicon.full.states.ids() {
            for to in b"\r\n".iter().filter_map(|&byte| self.after(state, byte)) {
                lexemes.add(&self.prospects.0[to]);
            }
        }
        lexemes
    }

    fn gates(&self, soft: &SoftTokens, tables: &mut Writer) -> Vec<u32> {
        let mut gates = vec![0; self.lexicon.full.states.len()];
        for (from, targets) in graph_of(&self.lexicon.full, |_| true).into_iter().enumerate() {
            for to in targets {
                if let Some(tokens) = self.prospects.gate(self.grammar, Id::new(from), Id::new(to)) {
                    gates[to] = tables.list(tokens.iter().filter_map(|token| soft.bits[token]));
                }
            }
        }
        gates
    }

    /// The soft tokens that lie beyond a cycle of states which accept nothing.
    fn far(&self) -> Vec<(u16, u128)> {
        let (dfa, mut tokens) = (&self.lexicon.full, TokenSet::new());
        for &state in &self.endless {
            if self.prospects.is_soft(self.grammar, Id::new(state)) {
                tokens.add(&self.prospects.tokens(self.grammar, Id::new(state)));
            }
        }
        let mut far = tokens.iter().map(|token| (token.0 as u16, 0)).collect_vec();
        for (mode, byte) in dfa.starts.ids().flat_map(|mode| (0..128).map(move |byte| (mode, byte))) {
            for state in self.begun_by(mode, byte).into_iter().flatten().filter(|_| !tokens.is_empty()) {
                let begun = self.prospects.tokens(self.grammar, state);
                far.iter_mut()
                    .for_each(|(kind, bytes)| *bytes |= u128::from(begun.contains(TokenId((*kind).into()))) << byte);
            }
        }
        far
    }
}
