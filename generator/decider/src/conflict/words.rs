//! Spells tokens, inputs and pieces of the grammar for messages.

use crate::facts::Facts;
use ll1_lexer::Lexicon;
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Place, Sources, TokenId};
use ll1_model::grammar::{ModeId, Rule};

#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub facts: &'a Facts<'a>,
    /// Without one, examples spell tokens by their names.
    pub lexicon: Option<&'a Lexicon>,
    pub sources: &'a Sources,
}

impl<'a> Words<'a> {
    /// Whether the text of a soft token could be read as another token.
    pub fn is_ambiguous_soft(&self, id: TokenId) -> bool {
        let grammar = self.facts.grammar;
        let other = |lexicon: &Lexicon| {
            lexicon.longest_match(ModeId::MAIN, &self.spelling(id), |lexeme| grammar.lexemes[lexeme].token != id)
        };
        grammar.tokens[id].soft && self.lexicon.and_then(other).is_some()
    }

    pub fn rule(&self, id: NonterminalId) -> &'a Rule {
        &self.facts.grammar.rules[self.facts.lowered.nonterminals[id].rule]
    }

    /// The rule in whose text a place lies, without its arguments. Lowering moves alternatives among rules.
    pub fn owner(&self, place: Place) -> &'a str {
        let holds = |outer: Place| outer.file == place.file && outer.start <= place.start && place.end <= outer.end;
        let owner = self.facts.grammar.rules.iter().find(|rule| rule.alternatives.iter().any(|it| holds(it.place)));
        owner.and_then(|rule| rule.name.split('<').next()).unwrap_or_default()
    }

    pub fn token(&self, id: TokenId) -> String {
        let token = &self.facts.grammar.tokens[id];
        match id {
            TokenId::END => "the end of input".into(),
            _ => format!("`{}`", one_line(token.literal.as_ref().unwrap_or(&token.name))),
        }
    }

    /// The author's text, on one short line.
    pub fn excerpt(&self, place: Place) -> String {
        let text = self.sources.text(place).split_whitespace().collect_vec().join(" ");
        match text.char_indices().nth(70) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text,
        }
    }

    /// A token of an example, on one line.
    pub fn word(&self, id: TokenId) -> String {
        one_line(&self.spelling(id))
    }

    fn spelling(&self, id: TokenId) -> String {
        let token = &self.facts.grammar.tokens[id];
        let sample = self.lexicon.map(|lexicon| &lexicon.samples[id]).filter(|sample| !sample.is_empty());
        sample.or(token.literal.as_ref()).unwrap_or(&token.name).clone()
    }

    /// Text that reads as these tokens.
    pub fn input(&self, tokens: &[TokenId]) -> String {
        let grammar = self.facts.grammar;
        let is_skipped = |blank: &&str| {
            let found = self.lexicon.and_then(|lexicon| lexicon.longest_match(ModeId::MAIN, blank, |_| true));
            grammar.lexemes.is_empty()
                || found.is_some_and(|(_, lexeme)| grammar.tokens[grammar.lexemes[lexeme].token].trivia)
        };
        let blank =
            [" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or(if self.lexicon.is_some() { "" } else { " " });
        let (mut text, mut depth) = (String::new(), 0usize);
        for &token in tokens {
            match &grammar.layout {
                Some(layout) if token == layout.newline => text.push('\n'),
                Some(layout) if Some(token) == layout.indent => depth += 1,
                Some(layout) if Some(token) == layout.dedent => depth = depth.saturating_sub(1),
                Some(_) if text.ends_with('\n') => text += &("  ".repeat(depth) + &self.spelling(token)),
                _ => text += &format!("{}{}", if text.is_empty() { "" } else { blank }, self.spelling(token)),
            }
        }
        text
    }
}

fn one_line(text: &str) -> String {
    text.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t")
}
