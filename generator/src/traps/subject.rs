//! The grammar that is searched for traps, and a way to try inputs on its parser.

use super::sentences::{Sentence, Sentences};
use ll1_decider::conflict;
use ll1_decider::factored::Factored;
use ll1_lexer::Lexicon;
use ll1_model::base::{Sources, TokenId};
use ll1_model::grammar::{Extent, Grammar, Lexeme, LexemeId, ModeId, RuleId, Spelling, Switch};
use ll1_planner::Plan;
use ll1_runtime::support::{Input, ScanFunction, parse};
use std::cell::{Cell, OnceCell};

/// How many suspects of one kind are looked into.
pub const MOST_SUSPECTS: usize = 32;

pub struct Subject<'a> {
    pub grammar: &'a Grammar,
    pub lexicon: &'a Lexicon,
    pub sources: &'a Sources,
    pub sentences: Sentences<'a>,
    factored: &'a Factored,
    /// Most grammars never need it.
    plan: OnceCell<Plan>,
}

/// An input, as the tokens that it is meant to be.
pub struct Draft {
    entry: RuleId,
    pub words: Vec<Word>,
}

pub struct Word {
    token: TokenId,
    /// The mode in which it has to be read.
    pub mode: ModeId,
    /// What stands before it.
    pub gap: String,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// It parses, as the tokens that were meant.
    Read,
    /// This is the first word that is misread or refused. The end of input comes after the last.
    Stumbles(usize),
    /// The author's Rust would decide.
    Unknown,
}

impl Outcome {
    pub fn gets_past(self, word: usize) -> bool {
        self == Self::Read || matches!(self, Self::Stumbles(at) if at > word)
    }
}

impl Draft {
    pub fn text(&self) -> String {
        let mut text = String::new();
        for word in &self.words {
            text += &word.gap;
            text += &word.text;
        }
        text
    }
}

impl<'a> Subject<'a> {
    pub fn new(grammar: &'a Grammar, lexicon: &'a Lexicon, factored: &'a Factored, sources: &'a Sources) -> Self {
        Self { grammar, lexicon, sources, sentences: Sentences::new(grammar), factored, plan: OnceCell::new() }
    }

    /// How a message names a token.
    pub fn name(&self, token: TokenId) -> String {
        format!("`{}`", self.grammar.tokens[token].name)
    }

    pub fn lexeme(&self, token: TokenId, mode: ModeId) -> Option<&'a Lexeme> {
        self.grammar.lexemes.iter().find(|it| it.token == token && it.mode == mode)
    }

    /// A text that is meant as a lexeme.
    pub fn sample(&self, lexeme: &'a Lexeme) -> &'a str {
        match (&lexeme.spelling, &lexeme.extent) {
            (Spelling::Literal(text), Extent::Spelling) => text,
            _ => &self.lexicon.samples[lexeme.token],
        }
    }

    /// The longest match, with every soft token switched on.
    pub fn longest(&self, mode: ModeId, text: &str) -> Option<(usize, LexemeId)> {
        self.lexicon.longest_match(mode, text, |_| true)
    }

    /// The skip that takes all of a text.
    pub fn skip_of(&self, mode: ModeId, text: &str) -> Option<&'a Lexeme> {
        let (length, lexeme) = self.longest(mode, text)?;
        Some(&self.grammar.lexemes[lexeme]).filter(|it| length == text.len() && self.grammar.tokens[it.token].trivia)
    }

    /// Spells a sentence, with a blank between its tokens wherever one is skipped.
    pub fn draft(&self, sentence: &Sentence) -> Option<Draft> {
        let (mut words, mut modes, mut depth) = (Vec::<Word>::new(), Vec::new(), 0_usize);
        for &token in &sentence.tokens {
            let mode = modes.last().copied().unwrap_or(ModeId::MAIN);
            let lexeme = self.lexeme(token, mode);
            let text = match (&self.grammar.layout, lexeme) {
                (_, Some(Lexeme { extent: Extent::Scan { .. }, .. })) => return None,
                (_, Some(lexeme)) => self.sample(lexeme),
                (Some(layout), _) if token == layout.newline => "\n",
                (Some(layout), _) if [layout.indent, layout.dedent].contains(&Some(token)) => {
                    depth = if Some(token) == layout.indent { depth + 1 } else { depth.saturating_sub(1) };
                    ""
                }
                _ => Some(&self.lexicon.samples[token]).filter(|sample| !sample.is_empty())?,
            };
            let before = words.iter().rev().find_map(|word| word.text.chars().next_back());
            let gap = match before {
                _ if text.is_empty() || text.starts_with(char::is_whitespace) => String::new(),
                Some('\n') => "  ".repeat(depth),
                Some(last) if !last.is_whitespace() && self.skip_of(mode, " ").is_some() => " ".to_owned(),
                _ => String::new(),
            };
            words.push(Word { token, mode, gap, text: text.to_owned() });
            lexeme.map_or(Switch::STAY, |it| it.switch).apply(&mut modes);
        }
        Some(Draft { entry: sentence.entry, words })
    }

    /// Whether the parser is sure to refuse `token` in place of a sentence's focus. This needs no tables.
    pub fn refuses(&self, sentence: &Sentence, token: TokenId) -> bool {
        let input = [&sentence.tokens[..sentence.focus], &[token]].concat();
        let entry = self.factored.entries.iter().find(|entry| entry.0 == sentence.entry);
        entry.is_some_and(|entry| conflict::refusal(self.factored, entry.1, &input) == Some(sentence.focus))
    }

    /// Runs the parser.
    pub fn read(&self, draft: &Draft) -> Outcome {
        let plan = self.plan.get_or_init(|| Plan::new(self.grammar, self.lexicon, self.factored));
        let Some(entry) = plan.entries.iter().position(|entry| entry.rule == draft.entry) else {
            return Outcome::Unknown;
        };
        let (text, asked) = (draft.text(), Cell::new(false));
        let scanners = vec![(|_, _| None) as ScanFunction; self.grammar.lexemes.len()];
        let tables = plan.tables.borrow(&scanners);
        let mut condition = |_: u32, _: usize, _: &str| asked.replace(true);
        let tree: ll1_runtime::Tree = parse(&tables, Input::new(&text, None), entry, &mut condition).into_tree(
            &tables,
            &text,
            plan.entries[entry].root,
        );
        if asked.get() {
            return Outcome::Unknown;
        }
        let (error, mut end) = (tree.errors().first().map(|error| error.span().range().start), 0);
        for (index, word) in draft.words.iter().enumerate() {
            let start = end + word.gap.len();
            end = start + word.text.len();
            let found = tree.token_at(start).map(|it| (TokenId(it.kind().into()), it.span().range()));
            if start < end && (found != Some((word.token, start..end)) || error.is_some_and(|at| at < end)) {
                return Outcome::Stumbles(index);
            }
        }
        if error.is_some() { Outcome::Stumbles(draft.words.len()) } else { Outcome::Read }
    }
}
