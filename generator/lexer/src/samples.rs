//! A text for each token, for the examples in messages.

use super::witness::Witnesses;
use super::{DfaStateId, Lexicon};
use ll1_model::base::{CollectVec, IdVec, TokenId, sort_by_key};
use ll1_model::grammar::{Extent, Grammar, LexemeId, ModeId, Spelling, Stands};

/// In how many states of each rank to look for a sample. What stands around a token may rule out the first few.
const MAX_STATES: usize = 16;

impl Lexicon {
    /// The length of the longest start of `text` that is a lexeme of `mode` for which `is_visible` holds, and the best
    /// such lexeme. Extents are not followed.
    pub fn longest_match(
        &self,
        mode: ModeId,
        text: &str,
        is_visible: impl Fn(LexemeId) -> bool,
    ) -> Option<(usize, LexemeId)> {
        self.longest_match_after("", mode, text, is_visible)
    }

    /// The same for a text that stands after another.
    pub fn longest_match_after(
        &self,
        before: &str,
        mode: ModeId,
        text: &str,
        is_visible: impl Fn(LexemeId) -> bool,
    ) -> Option<(usize, LexemeId)> {
        let starts_line =
            before.is_empty() || before.ends_with('\n') || before.ends_with('\r') && !text.starts_with('\n');
        let starts = if starts_line { &self.full.line_starts } else { &self.full.starts };
        let (mut state, mut best) = (&self.full.states[starts[mode]], None);
        for (at, c) in text.char_indices() {
            let Some(next) = state.edges[self.alphabet.class_of(c)] else { break };
            state = &self.full.states[next];
            let end = at + c.len_utf8();
            let mut lexemes = state.accepts_before(self.alphabet.next_class(&text[end..]));
            best = lexemes.find(|&lexeme| is_visible(lexeme)).map(|lexeme| (end, lexeme)).or(best);
        }
        best
    }

    /// Whether `text`, after `before` and before some character or none, is read as `lexeme` with a spelling of this
    /// length, where no other soft token is wanted.
    pub fn can_read(&self, grammar: &Grammar, lexeme: LexemeId, before: &str, text: &str, length: usize) -> bool {
        let is_visible = |other| other == lexeme || !grammar.tokens[grammar.lexemes[other].token].soft;
        let mode = grammar.lexemes[lexeme].mode;
        let reads = |text: &str| self.longest_match_after(before, mode, text, is_visible) == Some((length, lexeme));
        reads(text) || self.next_chars.iter().any(|c| reads(&format!("{text}{c}")))
    }

    /// The whole token that starts with the spelling `opener` and holds `body`, if that can be read as `lexeme`
    /// where no other soft token is wanted. Without a closer there is no room for a body, and it is left out.
    pub fn spell(&self, grammar: &Grammar, lexeme: LexemeId, opener: &str, body: &str) -> Option<String> {
        let rest = match (&grammar.lexemes[lexeme].extent, &self.closers[lexeme]) {
            (Extent::Nested { closer }, _) => {
                closed(body, closer).filter(|rest| rest.find(opener).is_none_or(|at| at >= body.len()))?
            }
            (_, Some(closer)) if closer.stands == Stands::Anywhere => closed(body, &closer.text(opener))?,
            (_, Some(closer)) => {
                let closer = closer.text(opener);
                if closer.contains(['\n', '\r']) || body.lines().any(|line| line.ends_with(&closer)) {
                    return None;
                }
                let ending = |is_needed| if is_needed { "\n" } else { "" };
                [ending(!opener.ends_with('\n')), body, ending(!body.is_empty()), &closer].concat()
            }
            _ => String::new(),
        };
        let text = [opener, &rest].concat();
        ["", " "].iter().any(|before| self.can_read(grammar, lexeme, before, &text, opener.len())).then_some(text)
    }
}

/// A body and its closer, unless that would be found sooner.
fn closed(body: &str, closer: &str) -> Option<String> {
    Some([body, closer].concat()).filter(|text| text.find(closer) == Some(body.len()))
}

/// `witnesses` are those of the full DFA.
pub fn build(grammar: &Grammar, lexicon: &Lexicon, witnesses: &Witnesses) -> IdVec<TokenId, String> {
    // The cheapest states where each lexeme comes first, and the cheapest where it is behind another.
    let mut states = IdVec::<LexemeId, [Vec<DfaStateId>; 2]>::filled(Default::default(), grammar.lexemes.len());
    for &state in &witnesses.order {
        for (rank, &lexeme) in lexicon.full.states[state].accepts.iter().enumerate() {
            let states = &mut states[lexeme][rank.min(1)];
            states.extend((states.len() < MAX_STATES).then_some(state));
        }
    }
    let mut lexemes = grammar.lexemes.entries().collect_vec();
    sort_by_key(&mut lexemes, |(_, lexeme)| lexeme.mode);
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
        // A hard token may hide every text of a soft one.
        let hidden = || states[id][1].first().map(|&state| witnesses.text(state));
        samples[lexeme.token] = openers.find_map(spell).or_else(hidden).unwrap_or_default();
    }
    samples
}
