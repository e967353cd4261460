//! Keeps a literal from ending in the middle of a word.
//!
//! Beside a name `[a-z]+`, the longest match already reads `isok` as a name and not as `"is"`. It does not protect
//! `!isok` from `"!is"`, nor `isok` if the name is soft. So the literal's last word is run through the DFA, and the
//! literal must not stand before a word character with which a pattern that has matched that word can go on. Here
//! `"!is"` is read as `!is(?![a-z])`, and `"is"` stays as it is.

use super::DfaStateId;
use super::automata::Automata;
use super::expr::{CharSet, Expr};
use super::source::ranges;
use ll1_model::base::{CollectVec, IdSet};
use ll1_model::grammar::{Extent, Grammar, LexemeId, Spelling};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

impl Automata {
    /// The word characters before which a lexeme would cut a word in two, unless it is told not to stand there. Only a
    /// literal has any, and only where the longest match does not settle it.
    pub fn word_continuations(&self, grammar: &Grammar, id: LexemeId) -> CharSet {
        let lexeme = &grammar.lexemes[id];
        let (Spelling::Literal(text), Extent::Spelling) = (&lexeme.spelling, &lexeme.extent) else { return Vec::new() };
        let length = text.chars().rev().take_while(|&c| regex_syntax::is_word_character(c)).count();
        let (dfa, is_all_word) = (&self.subsets.dfa, length == text.chars().count());
        let is_hard = |other: LexemeId| !grammar.tokens[grammar.lexemes[other].token].soft;
        let is_rival = |&other: &LexemeId| {
            let pattern = &grammar.lexemes[other];
            matches!((&pattern.spelling, &pattern.extent), (Spelling::Pattern(_), Extent::Spelling))
                && !grammar.tokens[pattern.token].trivia
                && !(is_all_word && is_hard(other))
        };
        let is_longer = |state: DfaStateId| {
            let is_sure = |&other: &LexemeId| is_hard(other) && dfa.conditions[state].of(other).is_none();
            is_all_word && dfa.accepts[state].iter().any(is_sure)
        };

        let mut classes = IdSet::new();
        for state in self.after_word(grammar, id, length) {
            let rivals = dfa.accepts[state].iter().copied().filter(is_rival).collect_vec();
            for &(class, next) in dfa.edges[state].iter().filter(|edge| !rivals.is_empty() && !is_longer(edge.1)) {
                if self.subsets.members[next].iter().any(|&member| rivals.contains(&self.owner(member))) {
                    classes.insert(class);
                }
            }
        }
        if classes.is_empty() {
            return Vec::new();
        }
        let class = |set: &mut dyn Iterator<Item = &(char, char)>| {
            ClassUnicode::new(set.map(|&(first, last)| ClassUnicodeRange::new(first, last)))
        };
        let mut characters = class(&mut classes.iter().flat_map(|it| &self.classes.characters[it]));
        characters.intersect(&class(&mut super::source::word_characters(false).iter()));
        ranges(&characters)
    }

    /// The states to which the last `length` characters of a literal lead from the start of its mode. There may be
    /// several if it ignores case.
    fn after_word(&self, grammar: &Grammar, literal: LexemeId, length: usize) -> Vec<DfaStateId> {
        let (dfa, parts) = (&self.subsets.dfa, self.exprs.nodes[self.spellings[literal]].parts());
        let mut states = vec![dfa.starts[grammar.lexemes[literal].mode]];
        for &part in &parts[parts.len().saturating_sub(length)..] {
            let Expr::Set(set) = self.exprs.nodes[part] else { return Vec::new() };
            let step = |&state| self.classes.members[set].iter().filter_map(move |&class| dfa.step(state, class));
            states = states.iter().flat_map(step).collect_sorted();
        }
        states
    }
}
