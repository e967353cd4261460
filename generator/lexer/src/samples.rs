//! A text for each token, for the examples in messages.

use super::witness::Witnesses;
use super::{DfaStateId, Lexicon};
use ll1_model::base::{CollectVec, IdVec, TokenId};
use ll1_model::grammar::{Extent, Grammar, LexemeId, ModeId, Spelling};

impl Lexicon {
    /// The length of the longest start of `text` that is a lexeme of `mode` for which `is_visible` holds, and the best
    /// such lexeme. Extents are not followed.
    pub fn longest_match(
        &self,
        mode: ModeId,
        text: &str,
        is_visible: impl Fn(LexemeId) -> bool,
    ) -> Option<(usize, LexemeId)> {
        let (mut state, mut best) = (&self.full.states[self.full.starts[mode]], None);
        for (at, c) in text.char_indices() {
            let Some(next) = state.edges[self.alphabet.class_of(c)] else { break };
            state = &self.full.states[next];
            if let Some(&lexeme) = state.accepts.iter().find(|&&lexeme| is_visible(lexeme)) {
                best = Some((at + c.len_utf8(), lexeme));
            }
        }
        best
    }

    /// The whole token that starts with the spelling `opener` and holds `body`, if that would be read as `lexeme`
    /// where no other soft token is wanted. Without a closer there is no room for a body, and it is left out.
    pub fn spell(&self, grammar: &Grammar, lexeme: LexemeId, opener: &str, body: &str) -> Option<String> {
        let (closer, nests) = match (&grammar.lexemes[lexeme].extent, &self.closers[lexeme]) {
            (Extent::Nested { closer }, _) => (closer.clone(), true),
            (_, Some(closer)) => (closer.text(opener), false),
            _ => (String::new(), false),
        };
        let body = if closer.is_empty() { "" } else { body };
        let text = [opener, body, &closer].concat();
        let rest = &text[opener.len()..];
        let closes =
            rest.find(&closer) == Some(body.len()) && !(nests && rest.find(opener).is_some_and(|at| at < body.len()));
        let is_visible = |other| other == lexeme || !grammar.tokens[grammar.lexemes[other].token].soft;
        let found = self.longest_match(grammar.lexemes[lexeme].mode, &text, is_visible);
        (closes && found == Some((opener.len(), lexeme))).then_some(text)
    }
}

/// `witnesses` are those of the full DFA.
pub fn build(grammar: &Grammar, lexicon: &Lexicon, witnesses: &Witnesses) -> IdVec<TokenId, String> {
    // The cheapest state where each lexeme comes first, and the cheapest where it is behind a soft one.
    let mut states = IdVec::<LexemeId, [Option<DfaStateId>; 2]>::filled([None; 2], grammar.lexemes.len());
    for &state in &witnesses.order {
        for (rank, &lexeme) in lexicon.full.states[state].accepts.iter().enumerate() {
            states[lexeme][rank.min(1)].get_or_insert(state);
        }
    }
    let mut lexemes = grammar.lexemes.entries().collect_vec();
    lexemes.sort_by_key(|(_, lexeme)| lexeme.mode);
    let mut samples = IdVec::filled(String::new(), grammar.tokens.len());
    for (id, lexeme) in lexemes {
        if !samples[lexeme.token].is_empty() {
            continue;
        }
        let written = match &lexeme.spelling {
            Spelling::Literal(text) => Some(text.clone()),
            Spelling::Pattern(_) => None,
        };
        let mut openers = written.into_iter().chain(states[id].iter().flatten().map(|&state| witnesses.text(state)));
        let spell =
            |opener: String| ["", " ", "a", "\n"].iter().find_map(|body| lexicon.spell(grammar, id, &opener, body));
        samples[lexeme.token] = openers.find_map(spell).unwrap_or_default();
    }
    samples
}
