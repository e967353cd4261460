//! Inputs for a grammar: sentences, near misses and noise.

use std::ops::Range;

use fastrand::Rng;
use ll1_runtime::Span;

use crate::bnf::{Bnf, Symbol, height};
use crate::grammar::Token;

/// Text that is made of tokens and blanks.
#[derive(Clone, Debug)]
pub struct Input {
    /// What a parser is given.
    pub text: String,
    pub(crate) tokens: Vec<Token>,
    spans: Vec<Span>,
}

impl Input {
    /// Each letter begins a token, and digits go on with one.
    pub fn read(text: &str) -> Self {
        let (mut tokens, mut spans) = (Vec::new(), Vec::new());
        for (at, byte) in text.bytes().enumerate().filter(|(_, byte)| byte.is_ascii_lowercase()) {
            tokens.push(Token(byte - b'a'));
            spans.push(Span::new(at, at + 1 + text[at + 1..].bytes().take_while(u8::is_ascii_digit).count()));
        }
        Self { text: text.to_owned(), tokens, spans }
    }

    fn spell(tokens: &[Token], rng: &mut Rng) -> Self {
        let blank = |rng: &mut Rng| ["", " ", " ", "  "][rng.usize(..4)];
        let mut text = blank(rng).to_owned();
        for (at, token) in tokens.iter().enumerate() {
            text.push(token.letter());
            text.extend((!token.is_literal()).then(|| at.to_string()));
            text += blank(rng);
        }
        Self::read(&text)
    }

    /// The bytes of some tokens. No tokens lie where the next one starts.
    pub(crate) fn span(&self, tokens: &Range<usize>) -> Span {
        let start = self.spans.get(tokens.start).map_or(self.text.len(), |span| span.start());
        Span::new(start, if tokens.is_empty() { start } else { self.spans[tokens.end - 1].end() })
    }
}

/// Up to `count` different sentences, and as many that have had a slip or two.
pub(crate) fn inputs(bnf: &Bnf, count: usize, rng: &mut Rng) -> Vec<Input> {
    let (heights, alphabet) = (bnf.heights(), Vec::from_iter(bnf.tokens()));
    let mut all = Vec::new();
    for _ in 0..count {
        let mut tokens = sentence(bnf, &heights, rng);
        all.push(tokens.clone());
        for _ in 0..rng.u8(1..=2) {
            slip(&mut tokens, &alphabet, &[0, 1, 1, usize::MAX], rng);
        }
        all.push(tokens);
    }
    all.sort_by_key(|tokens| (tokens.len(), tokens.clone()));
    all.dedup();
    all.iter().map(|tokens| Input::spell(tokens, rng)).collect()
}

/// The symbols of a long sentence: enough for generated code to note checkpoints in one loop, and then in another within it.
const LONG: usize = 1_500;

/// Long sentences, if the grammar has any, each with a few slips.
pub(crate) fn long_inputs(bnf: &Bnf, count: usize, rng: &mut Rng) -> Vec<Input> {
    let (heights, alphabet) = (bnf.heights(), Vec::from_iter(bnf.tokens()));
    let input = |_| {
        let mut tokens = vec![Symbol::Nonterminal(0)];
        // Each round grows some nonterminal, as long as another is left.
        for _ in 0..3 * LONG {
            let open = Vec::from_iter((0..tokens.len()).filter(|&at| matches!(tokens[at], Symbol::Nonterminal(_))));
            let Some(&at) = rng.choice(&open).filter(|_| tokens.len() < LONG) else { break };
            let Symbol::Nonterminal(lhs) = tokens[at] else { break };
            let goes_on = |rhs: &&Vec<_>| open.len() > 3 || height(rhs, &heights) > heights[lhs];
            if let Some(rhs) = rng
                .choice(Vec::from_iter(bnf.rows[lhs].iter().filter(goes_on)))
                .or(bnf.rows[lhs].first().filter(|_| bnf.rows[lhs].len() == 1))
            {
                tokens.splice(at..=at, rhs.iter().copied());
            }
        }
        tokens.reverse();
        let mut tokens = derive(bnf, &heights, tokens, 0, rng);
        for _ in 0..rng.u8(1..=3) {
            slip(&mut tokens, &alphabet, &[0, 1], rng);
        }
        Input::spell(&tokens, rng)
    };
    (0..count).map(input).collect()
}

pub(crate) fn pumped_inputs(bnf: &Bnf, length: usize, rng: &mut Rng) -> Vec<Input> {
    let pump = |Input { tokens, .. }: Input| {
        let mut cuts = [(); 4].map(|()| rng.usize(..=tokens.len()));
        cuts.sort_unstable();
        let [a, b, c, d] = cuts;
        let times = length.checked_div(b - a + d - c)?;
        let parts =
            [&tokens[..a], &tokens[a..b].repeat(times), &tokens[b..c], &tokens[c..d].repeat(times), &tokens[d..]];
        Some(Input::spell(&parts.concat(), rng))
    };
    inputs(bnf, 3, &mut Rng::with_seed(length as u64)).into_iter().filter_map(pump).collect()
}

/// Inserts a token, or removes or replaces one of these numbers of tokens.
fn slip(tokens: &mut Vec<Token>, alphabet: &[Token], counts: &[usize], rng: &mut Rng) {
    let at = rng.usize(..=tokens.len());
    let removed = counts[rng.usize(..counts.len())].min(tokens.len() - at);
    tokens.splice(at..at + removed, rng.choice(alphabet).copied().filter(|_| removed == 0 || rng.bool()));
}

/// Chooses freely for a while, and then takes the lowest ways out.
pub(crate) fn sentence(bnf: &Bnf, heights: &[Option<usize>], rng: &mut Rng) -> Vec<Token> {
    derive(bnf, heights, vec![Symbol::Nonterminal(0)], rng.usize(1..16), rng)
}

/// The same from some symbols, the last first, with so many `free` choices.
fn derive(bnf: &Bnf, heights: &[Option<usize>], mut pending: Vec<Symbol>, free: usize, rng: &mut Rng) -> Vec<Token> {
    let (mut tokens, mut free) = (Vec::new(), 0..free);
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Token(token) => tokens.push(token),
            Symbol::Nonterminal(lhs) => {
                let is_free = bnf.rows[lhs].len() == 1 || free.next().is_some();
                let ways = bnf.rows[lhs].iter().filter(|rhs| is_free || height(rhs, heights) == heights[lhs]);
                pending.extend(rng.choice(Vec::from_iter(ways)).into_iter().flatten().rev());
            }
        }
    }
    tokens
}

/// Short text of any sort: tokens, blanks, and characters that begin no token.
pub fn noise(rng: &mut Rng) -> String {
    let characters = Vec::from_iter("aaabbbcccdddeeffghij    07é€\n\0\u{feff}".chars());
    (0..rng.usize(..16)).filter_map(|_| rng.choice(&characters)).collect()
}
