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
            let at = rng.usize(..=tokens.len());
            let removed = [0, 1, 1, tokens.len()][rng.usize(..4)].min(tokens.len() - at);
            tokens.splice(at..at + removed, rng.choice(&alphabet).copied().filter(|_| removed == 0 || rng.bool()));
        }
        all.push(tokens);
    }
    all.sort_by_key(|tokens| (tokens.len(), tokens.clone()));
    all.dedup();
    all.iter().map(|tokens| Input::spell(tokens, rng)).collect()
}

/// Chooses freely for a while, and then takes the lowest ways out.
pub(crate) fn sentence(bnf: &Bnf, heights: &[Option<usize>], rng: &mut Rng) -> Vec<Token> {
    let (mut tokens, mut pending, mut free) = (Vec::new(), vec![Symbol::Nonterminal(0)], 0..rng.usize(1..16));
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
