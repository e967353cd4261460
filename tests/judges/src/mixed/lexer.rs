//! What can be read at a place in the text. It knows modes and trivia, and leaves the choice of token to `cuts`.

use std::cmp::Reverse;
use std::ops::Range;

use super::grammar::{END, Grammar, MAIN, Spelling};
use super::layout::Lines;
use super::words::is_word_byte;

/// A token in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Lexeme<'g> {
    pub token: &'g str,
    pub span: Range<usize>,
}

/// A spelling that matches here, and its longest match.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'g> {
    pub spelling: &'g Spelling,
    pub length: usize,
}

/// One way to have read the start of a text.
#[derive(Clone)]
pub(super) struct Lexer<'g> {
    grammar: &'g Grammar,
    text: &'g str,
    at: usize,
    /// The modes that have been entered, above the outer one.
    modes: Vec<&'g str>,
    lines: Option<Lines<'g>>,
    pub lexemes: Vec<Lexeme<'g>>,
}

impl<'g> Lexer<'g> {
    pub fn new(grammar: &'g Grammar, text: &'g str) -> Self {
        let lines = grammar.layout.as_ref().map(Lines::new);
        Self { grammar, text, at: 0, modes: Vec::new(), lines, lexemes: Vec::new() }
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    /// Passes the trivia, and adds the layout tokens that it makes and the end of input. Fails on wrong indentation.
    pub fn pass_trivia(&mut self) -> Option<()> {
        let mut line_ends = Vec::new();
        loop {
            let length = match self.candidates().first() {
                Some(best) if best.spelling.token.is_none() => best.length,
                None if self.lines.is_some() && self.is_at_line_end_or_indent() => 1,
                _ => break,
            };
            let trivia = self.at..self.at + length;
            // A line end inside a comment makes no token.
            if self.text[trivia.clone()].trim().is_empty() {
                line_ends.extend(trivia.filter(|&at| self.text.as_bytes()[at] == b'\n'));
            }
            self.at += length;
        }
        // Nor does one in a mode.
        if let Some(lines) = self.lines.as_mut().filter(|_| self.modes.is_empty()) {
            lines.cross(self.text, &line_ends, self.at, &mut self.lexemes)?;
        }
        if self.is_at_end() {
            self.lexemes.push(Lexeme { token: END, span: self.at..self.at });
        }
        Some(())
    }

    /// Layout needs no skip for these.
    fn is_at_line_end_or_indent(&self) -> bool {
        let (before, rest) = self.text.split_at(self.at);
        let is_in_indent = before.trim_end_matches(' ').chars().next_back().is_none_or(|last| last == '\n');
        rest.starts_with('\n') || (is_in_indent && self.modes.is_empty() && rest.starts_with(' '))
    }

    /// All that match here: the longest first, then literals before patterns, then in the order of declaration.
    pub fn candidates(&self) -> Vec<Candidate<'g>> {
        let matching = self.spellings().filter(|spelling| !self.splits_a_word(spelling)).filter_map(|spelling| {
            let length = spelling.pattern.lengths(&self.text[self.at..]).pop_last().filter(|&length| length > 0)?;
            Some(Candidate { spelling, length })
        });
        let mut all = Vec::from_iter(matching);
        all.sort_by_key(|candidate| (Reverse(candidate.length), candidate.spelling.pattern.literal().is_none()));
        all
    }

    fn spellings(&self) -> impl Iterator<Item = &'g Spelling> {
        let mode = self.modes.last().copied().unwrap_or(MAIN);
        self.grammar.spellings.iter().filter(move |spelling| spelling.mode == mode)
    }

    /// A literal that ends in a word does not match where a pattern token that matches that word would run on.
    fn splits_a_word(&self, spelling: &Spelling) -> bool {
        let rest = &self.text[self.at..];
        let Some(literal) = spelling.pattern.literal().filter(|&literal| rest.starts_with(literal)) else {
            return false;
        };
        let word = literal.bytes().rev().take_while(|&byte| is_word_byte(byte)).count();
        let runs_on = |other: &Spelling| {
            let lengths = other.pattern.lengths(&rest[literal.len() - word..]);
            other.token.is_some() && lengths.contains(&word) && lengths.last() > Some(&word)
        };
        word > 0
            && rest.as_bytes().get(literal.len()).is_some_and(|&next| is_word_byte(next))
            && self.spellings().any(runs_on)
    }

    /// Reads some lexemes again, and succeeds if the last and those after it are one from each list in turn. A later one is
    /// read with just the soft tokens of its list.
    pub fn looks_like(mut self, known: &[Lexeme], places: &[Vec<String>]) -> Option<()> {
        let first = known.len() - 1;
        self.pass_trivia();
        for at in 0..first + places.len() {
            let listed = |token: &str| at < first || places[at - first].iter().any(|it| it == token);
            if at == self.lexemes.len() && !self.is_at_end() {
                let is_read = |it: &Candidate| match known.get(at) {
                    Some(known) => it.spelling.token.as_deref() == Some(known.token) && it.length == known.span.len(),
                    None => !it.spelling.is_soft || it.spelling.token.as_deref().is_some_and(listed),
                };
                self = self.after(self.candidates().into_iter().find(is_read)?)?;
                self.pass_trivia();
            }
            listed(self.lexemes.get(at).map_or(END, |lexeme| lexeme.token)).then_some(())?;
        }
        Some(())
    }

    /// The lexer after it has read a candidate, unless that is a skip.
    pub fn after(&self, Candidate { spelling, length }: Candidate<'g>) -> Option<Self> {
        let (mut next, token) = (self.clone(), spelling.token.as_deref()?);
        next.at += length;
        next.lexemes.push(Lexeme { token, span: self.at..next.at });
        if spelling.pops {
            next.modes.pop();
        }
        next.modes.extend(spelling.pushes.as_deref());
        next.lines.iter_mut().for_each(|lines| lines.note(token));
        Some(next)
    }
}
