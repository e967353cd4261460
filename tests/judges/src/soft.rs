//! Grammars in which one text can be several tokens, judged by trying every way to read the input.

use fastrand::Rng;
use ll1_runtime::{Kinds, Tree};

use crate::grammar::{Grammar, Item, Kind, Token};
use crate::inputs::Input;
use crate::judge::{Judge, Verdict};
use crate::print::Style;

/// An input with more readings than this is not tried.
const MOST_READINGS: usize = 200;

/// Tokens of which each also matches the texts of those before it. All but the last are soft.
#[derive(Clone, Copy, Debug)]
pub enum Shadowing {
    /// `"a"` and `B`.
    Two,
    /// `"a"`, `B` and `D`.
    Three,
}

impl Shadowing {
    fn tokens(self) -> &'static [Token] {
        match self {
            Self::Two => &[Token(0), Token(1)],
            Self::Three => &[Token(0), Token(1), Token(3)],
        }
    }

    /// The grammar's declarations, with these tokens.
    pub fn print(self, grammar: &Grammar, style: Style) -> String {
        let (names, own) = match self {
            Self::Two => (&["token B "][..], "token B = r\"[ab][0-9]*\";"),
            Self::Three => {
                (&["token B ", "token D "][..], "#[soft] token B = r\"[ab][0-9]*\"; token D = r\"[abd][0-9]*\";")
            }
        };
        let text = grammar.print(style);
        let rest = text.split_inclusive('\n').filter(|line| !names.iter().any(|name| line.starts_with(name)));
        format!("#[soft] token A = \"a\"; {own}\n{}", String::from_iter(rest))
    }

    /// The same tokens, of which some are now spelled like the keyword, and then every way to read that text. Those
    /// that take a keyword sooner come first. There are none if there would be very many.
    pub fn readings(self, input: &Input, rng: &mut Rng) -> Vec<Input> {
        let mut text = String::new();
        for word in (0..input.tokens.len()).map(|at| &input.text[input.span(&(at..at + 1)).range()]) {
            let is_shadowed = self.tokens().iter().any(|token| word.starts_with(token.letter()));
            text += if is_shadowed && rng.bool() { "a" } else { word };
            text += " ";
        }
        let input = Input::read(&text);
        let mut all = vec![input.clone()];
        for (at, token) in input.tokens.iter().enumerate() {
            let Some(first) = self.tokens().iter().position(|it| it == token) else { continue };
            let with = |mut reading: Input, token| {
                reading.tokens[at] = token;
                reading
            };
            let ways = &self.tokens()[first..];
            all = all.iter().flat_map(|reading| ways.iter().map(|&token| with(reading.clone(), token))).collect();
            if all.len() > MOST_READINGS {
                return Vec::new();
            }
        }
        all
    }
}

impl Grammar {
    /// The same with no labels. They would go to `"a"` in more places once it is declared.
    #[must_use]
    pub fn unlabelled(mut self) -> Self {
        let alternatives = self.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
        alternatives.flat_map(|alternative| &mut alternative.items).for_each(unlabel);
        self
    }
}

fn unlabel(item: &mut Item) {
    item.label = None;
    match &mut item.kind {
        Kind::Token(_) | Kind::Rule(_) => {}
        Kind::Repeat(repeat) => unlabel(&mut repeat.item),
        Kind::Group(alternatives) => alternatives.iter_mut().flatten().for_each(unlabel),
    }
}

impl Judge<'_> {
    /// Checks the tree of a text that has these readings. It is that of the first which is a sentence, or of any if
    /// `is_ordered`, since an earlier alternative counts before a later keyword. If none is, the error is that of all
    /// those that get furthest.
    ///
    /// # Errors
    /// Says how the tree is wrong.
    pub fn check_readings<K: Kinds>(
        &self,
        readings: &[Input],
        is_ordered: bool,
        tree: &Tree<'_, K>,
    ) -> Result<(), String> {
        let (mut furthest, mut failure) = (None, None);
        for reading in readings {
            match (self.verdict(reading), &mut furthest) {
                (Verdict::Invalid { span, expected }, Some(Verdict::Invalid { span: best, expected: all })) => {
                    if span.start() > best.start() {
                        (*best, *all) = (span, expected);
                    } else if span == *best {
                        all.extend(expected);
                    }
                }
                (invalid @ Verdict::Invalid { .. }, _) => furthest = Some(invalid),
                (verdict, _) => match self.check_tree(reading, &verdict, tree) {
                    Err(this) if is_ordered => failure = failure.or(Some(this)),
                    outcome => return outcome,
                },
            }
        }
        match (failure, furthest) {
            (Some(failure), _) => Err(failure),
            (None, Some(verdict)) => self.check_tree(&readings[0], &verdict, tree),
            (None, None) => Ok(()),
        }
    }

    /// Checks the completions at the end of a text that has these readings, unless all go wrong before that.
    ///
    /// # Errors
    /// Says which are wanted.
    pub fn check_completions(&self, readings: &[Input], found: &[&str]) -> Result<(), String> {
        let mut wanted = Vec::from_iter(readings.iter().flat_map(|reading| self.next_tokens(reading)).map(Token::name));
        wanted.sort();
        wanted.dedup();
        let mut found = Vec::from_iter(found.iter().copied().map(Token::respell));
        found.sort();
        if wanted.is_empty() || found == wanted { Ok(()) } else { Err(format!("completes {found:?}, not {wanted:?}")) }
    }
}
