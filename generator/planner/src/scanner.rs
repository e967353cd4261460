//! Works out the runtime's [`Scanner`], and where a scan need not go on for soft tokens that do not exist.

use super::SoftTokens;
use ll1_lexer::{Dfa, DfaState, DfaStateId, Lexicon};
use ll1_model::base::{CollectVec, Id, IdSet, IdVec, TokenId, TokenSet, graph};
use ll1_model::grammar::{Extent, Grammar, LexemeId, ModeId, Switch};
use ll1_runtime::internals::{ByteFlags, TokenFlags};
use ll1_runtime::support::{Found, Layout, Scanner};

/// For each state of a DFA, the lexemes that it accepts or leads to.
pub struct ReachableLexemes(IdVec<DfaStateId, IdSet<LexemeId>>);

impl ReachableLexemes {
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
    pub fn only_soft(&self, grammar: &Grammar, from: DfaStateId, to: DfaStateId) -> Option<TokenSet> {
        (self.is_soft(grammar, to) && !self.is_soft(grammar, from)).then(|| self.tokens(grammar, to))
    }
}

/// See [`Scanner`].
#[derive(Clone, Debug)]
pub struct OwnedScanner {
    pub bytes: [u8; 256],
    pub signs: Vec<u16>,
    pub classes: u32,
    pub lexemes: Vec<[u16; 2]>,
    pub spaces: Option<u16>,
    pub layout: Layout,
    pub has_modes: bool,
    pub has_gaps: bool,
    pub has_names: bool,
    pub soft: Vec<u64>,
    pub bounded_soft: Vec<u64>,
    pub unbounded: Vec<(u16, u128)>,
}

impl OwnedScanner {
    pub(super) fn new(survey: &LexerSurvey, soft: &SoftTokens, token_flags: &IdVec<TokenId, TokenFlags>) -> Self {
        let grammar = survey.grammar;
        let (spaces, unbounded, multiline) = (survey.spaces(), survey.unbounded(), survey.multiline());
        let lexemes = grammar.lexemes.entries().map(|(id, lexeme)| {
            let is_multiline = grammar.tokens[lexeme.token].trivia && multiline.contains(id);
            let own =
                TokenFlags::of([(TokenFlags::MULTILINE, is_multiline), (TokenFlags::SPECIAL, !survey.is_plain(id))]);
            [lexeme.token.0 as u16, token_flags[lexeme.token].with(own).0]
        });
        let is_bounded = |id: TokenId| unbounded.iter().all(|&(kind, _)| u32::from(kind) != id.0);
        Self {
            bytes: std::array::from_fn(|byte| survey.flags_of(byte as u8, spaces, &unbounded)),
            signs: (0..128).map(|byte| survey.sign(byte).map_or(Found::UNSURE, |lexeme| lexeme.0 as u16)).collect_vec(),
            classes: survey.lexicon.alphabet.classes as u32,
            lexemes: lexemes.collect_vec(),
            spaces: spaces.map(|(_, token)| token.0 as u16),
            layout: match &grammar.layout {
                None => Layout::None,
                Some(layout) if layout.indent.is_none() => Layout::Lines,
                Some(_) => Layout::Blocks,
            },
            has_modes: grammar.lexemes.iter().any(|lexeme| lexeme.switch != Switch::STAY),
            has_gaps: grammar.has_gap_guards(),
            has_names: survey.has_names(),
            soft: soft.set(soft.bits.iter().flatten().copied()),
            bounded_soft: soft.set(grammar.tokens.ids().filter(|&id| is_bounded(id)).filter_map(|id| soft.bits[id])),
            unbounded,
        }
    }

    pub(super) fn borrow(&self) -> Scanner<'_> {
        let Self { classes, spaces, layout, has_modes, has_gaps, has_names, .. } = *self;
        let Self { bytes, signs, lexemes, soft, bounded_soft, unbounded, .. } = self;
        Scanner {
            find: None,
            bytes,
            signs,
            classes,
            lexemes,
            spaces,
            layout,
            has_modes,
            has_gaps,
            has_names,
            soft,
            bounded_soft,
            unbounded,
        }
    }
}

pub(super) struct LexerSurvey<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    reachable: ReachableLexemes,
    /// The states on cycles that accept nothing, and for each state whether it leads to one.
    endless: Vec<usize>,
    may_overshoot: Vec<bool>,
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
        let may_overshoot = graph::reachable(&graph::reversed(&graph_of(dfa, |_| true)), risky);
        Self { grammar, lexicon, reachable: ReachableLexemes::new(dfa), endless, may_overshoot }
    }

    /// The tokens that an ASCII byte can begin, unless it may be no token's first, or that depends on what came before.
    pub(super) fn tokens_after(&self, byte: u8) -> Option<TokenSet> {
        let mut tokens = TokenSet::new();
        for state in self.begun_by(ModeId::MAIN, byte).into_iter().flatten() {
            tokens.add(&self.reachable.tokens(self.grammar, state));
        }
        let is_token = self.flags_of(byte, None, &[]) & ByteFlags::BEGINS_NO_TRIVIA != 0;
        (is_token && self.lexicon.full.starts.len() == 1 && self.grammar.external.is_none()).then_some(tokens)
    }

    /// See [`Scanner::has_names`].
    fn has_names(&self) -> bool {
        let literal = |lexeme: LexemeId| self.grammar.tokens[self.grammar.lexemes[lexeme].token].literal.as_ref();
        let leads_to_pattern =
            |state| self.reachable.0[state].iter().any(|id| literal(id).is_none() || !self.is_plain(id));
        let begins_pattern = |byte: u8| {
            let mut states = self.lexicon.full.starts.ids().flat_map(|mode| self.begun_by(mode, byte)).flatten();
            !byte.is_ascii() || states.any(leads_to_pattern)
        };
        let keywords = self.grammar.lexemes.ids().filter_map(literal);
        keywords.filter(|text| text.ends_with(char::is_alphabetic)).any(|text| begins_pattern(text.as_bytes()[0]))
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

    fn flags_of(&self, byte: u8, spaces: Option<(DfaStateId, TokenId)>, unbounded: &[(u16, u128)]) -> u8 {
        if !byte.is_ascii() {
            return if unbounded.is_empty() { 0 } else { ByteFlags::BEGINS_UNBOUNDED };
        }
        let begun = self.begun_by(ModeId::MAIN, byte);
        // A lexeme with `#[more]` may end as any token.
        let may_be_trivia = |id: LexemeId| {
            self.grammar.lexemes[id].extent == Extent::More
                || self.grammar.tokens[self.grammar.lexemes[id].token].trivia
        };
        let begins_trivia = begun.iter().flatten().any(|&state| self.reachable.0[state].iter().any(may_be_trivia));
        let flags = [
            (ByteFlags::BEGINS_NO_TRIVIA, !begins_trivia && !byte.is_ascii_whitespace()),
            (ByteFlags::BEGINS_NOTHING, begun == [None; 2]),
            (ByteFlags::ENDS_SPACES, spaces.is_some_and(|(state, _)| self.after(state, byte).is_none())),
            (ByteFlags::NEVER_OVERSHOOTS, begun.iter().flatten().all(|state| !self.may_overshoot[state.index()])),
            (
                ByteFlags::LIKE_SPACE,
                spaces.is_some_and(|(it, _)| begun == [Some(it); 2] && self.after(it, byte) == Some(it)),
            ),
            (ByteFlags::BEGINS_UNBOUNDED, unbounded.iter().any(|(_, bytes)| bytes >> byte & 1 == 1)),
        ];
        flags.iter().filter(|flag| flag.1).map(|flag| flag.0).sum()
    }

    /// The lexemes that may hold a CR or an LF.
    fn multiline(&self) -> IdSet<LexemeId> {
        let mut lexemes = IdSet::new();
        for state in self.lexicon.full.states.ids() {
            for to in b"\r\n".iter().filter_map(|&byte| self.after(state, byte)) {
                lexemes.add(&self.reachable.0[to]);
            }
        }
        lexemes
    }

    /// For each state, the soft tokens that it leads to, if it is the first on its way to lead to no others.
    pub(super) fn only_soft(&self) -> IdVec<DfaStateId, Option<TokenSet>> {
        let mut only_soft = IdVec::filled(None, self.lexicon.full.states.len());
        for (from, targets) in graph_of(&self.lexicon.full, |_| true).into_iter().enumerate() {
            for to in targets.into_iter().map(DfaStateId::new) {
                only_soft[to] = self.reachable.only_soft(self.grammar, Id::new(from), to).or(only_soft[to].take());
            }
        }
        only_soft
    }

    /// The soft tokens that lie beyond a cycle of states which accept nothing.
    fn unbounded(&self) -> Vec<(u16, u128)> {
        let (dfa, mut tokens) = (&self.lexicon.full, TokenSet::new());
        for &state in &self.endless {
            if self.reachable.is_soft(self.grammar, Id::new(state)) {
                tokens.add(&self.reachable.tokens(self.grammar, Id::new(state)));
            }
        }
        let mut unbounded = tokens.iter().map(|token| (token.0 as u16, 0)).collect_vec();
        for (mode, byte) in dfa.starts.ids().flat_map(|mode| (0..128).map(move |byte| (mode, byte))) {
            for state in self.begun_by(mode, byte).into_iter().flatten().filter(|_| !tokens.is_empty()) {
                let begun = self.reachable.tokens(self.grammar, state);
                unbounded
                    .iter_mut()
                    .for_each(|(kind, bytes)| *bytes |= u128::from(begun.contains(TokenId((*kind).into()))) << byte);
            }
        }
        unbounded
    }
}

/// The edges among the states that are `wanted`, as a graph.
pub(super) fn graph_of(dfa: &Dfa, wanted: impl Fn(DfaStateId) -> bool) -> Vec<Vec<usize>> {
    let targets = |(id, state): (_, &DfaState)| {
        state.edges.iter().flatten().filter(|&&to| wanted(id) && wanted(to)).map(|to| to.index()).collect_sorted()
    };
    dfa.states.entries().map(targets).collect_vec()
}
