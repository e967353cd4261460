//! Inputs for a grammar: its sentences, spelled with all sorts of trivia, and small edits of them.

use fastrand::Rng;

use super::grammar::{Grammar, Guard, Item, MAIN, Spelling};
use crate::grammar::Count;

/// Longer sentences are derived anew, since the judge is slow.
const MOST_ITEMS: usize = 18;

impl Grammar {
    /// Up to `count` sentences, each also with an edit, the shortest first. Guards, levels and the longest match make
    /// some of the sentences invalid.
    pub fn inputs(&self, count: usize, seed: u64) -> Vec<String> {
        let (rng, mut all) = (&mut Rng::with_seed(seed), Vec::new());
        for _ in 0..count {
            let Some(mut sentence) = (0..50).find_map(|_| self.sentence(rng)) else { continue };
            all.push(Speller::spell(self, &sentence, rng));
            let (at, other) = (rng.usize(..=sentence.len()), rng.choice(&sentence).copied());
            let end = sentence.len().min(at + rng.usize(..2));
            sentence.splice(at..end, other.filter(|_| at == end || rng.bool()));
            let mut edited = Speller::spell(self, &sentence, rng);
            if rng.u8(..3) == 0 {
                edited.clone_from(&all[all.len() - 1]);
                let at = rng.usize(..=edited.len());
                edited.replace_range(at..edited.len().min(at + rng.usize(..2)), ["", "", " ", "\n"][rng.usize(..4)]);
            }
            all.push(edited);
        }
        all.sort_by_key(|input| (input.len(), input.clone()));
        all.dedup();
        all
    }

    /// The tokens and guards of a random derivation, unless that grows too long.
    fn sentence(&self, rng: &mut Rng) -> Option<Vec<&Item>> {
        let (mut sentence, mut pending) = (Vec::new(), vec![&Item::Rule(0)]);
        for _ in 0..10 * MOST_ITEMS {
            let Some(item) = pending.pop() else { return Some(sentence).filter(|it| it.len() <= MOST_ITEMS) };
            match item {
                Item::Token(_) | Item::Guard(_) => sentence.push(item),
                Item::Rule(rule) => pending.extend(rng.choice(&self.rules[*rule].alternatives)?.items.iter().rev()),
                Item::Group(sequences) => pending.extend(rng.choice(sequences)?.iter().rev()),
                Item::Repeat(repeat) => {
                    for round in 0..Count::sample(repeat.count, rng) {
                        pending.extend(repeat.separator.iter().filter(|_| round > 0 || repeat.trailing && rng.bool()));
                        pending.push(&repeat.item);
                    }
                }
            }
        }
        None
    }
}

/// Writes tokens so that the lexer is likely to find them, and guards are likely to hold.
struct Speller<'s> {
    grammar: &'s Grammar,
    rng: &'s mut Rng,
    text: String,
    modes: Vec<&'s str>,
    depth: usize,
    is_line_ended: bool,
    /// The guard before the next token.
    guard: Option<&'s Guard>,
}

impl<'s> Speller<'s> {
    fn spell(grammar: &'s Grammar, sentence: &[&'s Item], rng: &'s mut Rng) -> String {
        let (text, modes) = (String::new(), Vec::new());
        let mut speller = Self { grammar, rng, text, modes, depth: 0, is_line_ended: false, guard: None };
        let layout = grammar.layout.as_ref();
        let blocks = layout.and_then(|layout| layout.blocks.as_ref());
        for item in sentence {
            match item {
                Item::Guard(guard) => speller.guard = Some(guard),
                Item::Token(token) if layout.is_some_and(|it| it.newline == *token) => speller.is_line_ended = true,
                Item::Token(token) if blocks.is_some_and(|[indent, _]| indent == token) => speller.depth += 1,
                Item::Token(token) if grammar.is_layout(token) => speller.depth = speller.depth.saturating_sub(1),
                Item::Token(token) => speller.token(token),
                _ => {}
            }
        }
        let end = speller.trivia(&["", "", "", "\n", " ", " #c"]);
        speller.text + end
    }

    fn spellings(&self) -> impl Iterator<Item = &'s Spelling> + use<'s> {
        let mode = self.modes.last().copied().unwrap_or(MAIN);
        self.grammar.spellings.iter().filter(move |spelling| spelling.mode == mode)
    }

    /// One of these, without comments if the mode has none, and empty if it skips nothing.
    fn trivia(&mut self, choices: &[&'static str]) -> &'static str {
        let skips = self.spellings().filter(|spelling| spelling.token.is_none()).count();
        let fitting = choices.iter().filter(|it| skips > 1 || (skips == 1 && it.trim().is_empty()));
        self.rng.choice(Vec::from_iter(fitting)).map_or("", |trivia| trivia)
    }

    fn token(&mut self, token: &str) {
        let mut spellings = self.spellings().chain(&self.grammar.spellings);
        let Some(spelling) = spellings.find(|it| it.token.as_deref() == Some(token)) else { return };
        let word = self.word(spelling);
        let would_join = self.text.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric);
        let choices: &[_] = match self.guard.take().filter(|_| self.rng.u8(..6) > 0) {
            _ if self.is_line_ended => &["\n", "\n", "\n", " \n", "\n\n", " #c\n", "\n #c\n"],
            Some(Guard::Touching) => &[""],
            Some(Guard::SameLine) => &[" ", " ", "~c~"],
            Some(Guard::NewLine) => &["\n", "\n", "#c\n", "~\n~"],
            _ if self.text.is_empty() && self.rng.u8(..8) > 0 => &[""],
            _ if self.rng.u8(..if self.grammar.layout.is_some() { 12 } else { 5 }) == 0 => &["\n", "\n  ", "~\n~", ""],
            _ if would_join => &[" ", " ", " ", " ", "~c~"],
            _ => &["", "", " "],
        };
        let trivia = self.trivia(choices);
        self.text += trivia;
        if std::mem::take(&mut self.is_line_ended) {
            self.text += &"  ".repeat(self.depth);
        }
        self.text += &word;
        if spelling.pops {
            self.modes.pop();
        }
        self.modes.extend(spelling.pushes.as_deref());
    }

    /// A text of the token. Often it is that of a literal, which then shadows it.
    fn word(&mut self, spelling: &Spelling) -> String {
        let literals =
            self.spellings().filter(|it| it.is_soft || spelling.is_soft).filter_map(|it| it.pattern.literal());
        let shadows = Vec::from_iter(literals.filter(|text| spelling.pattern.lengths(text).contains(&text.len())));
        match self.rng.choice(shadows).filter(|_| self.rng.u8(..5) < 2) {
            Some(shadow) => shadow.to_owned(),
            None => spelling.pattern.sample(self.rng),
        }
    }
}
