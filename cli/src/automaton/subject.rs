//! What is being looked at, whether it came as patterns, an automaton file or a grammar.

use super::{label, pattern};
use crate::load::GrammarArgs;
use crate::outcome::Failure;
use ll1_lexer::{
    Automata, Classes, Conditions, Exprs, MAX_DFA_STATES, MAX_NFA_STATES, Nfa, NfaStateId, Ranking, Subsets,
    determinize,
};
use ll1_model::base::{Diagnostics, IdVec};
use ll1_model::grammar::{Extent, LexemeId, ModeId};

pub struct Subject {
    pub draft: Draft,
    pub classes: Classes,
    /// Each state accepts only the lexemes that can win there.
    pub subsets: Subsets,
}

/// An NFA, and the names of its parts.
#[derive(Clone, Default)]
pub struct Draft {
    pub origin: Origin,
    pub exprs: Exprs,
    pub nfa: Nfa,
    /// Empty if the states go by their numbers.
    pub state_names: Vec<String>,
    /// Empty unless the automaton is a grammar's.
    pub modes: IdVec<ModeId, String>,
    pub lexemes: IdVec<LexemeId, String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Pattern,
    File,
    Patterns,
    /// `is_plain` if the automaton alone says how the input is cut into tokens.
    Grammar {
        is_plain: bool,
    },
}

impl Draft {
    pub fn of_patterns(patterns: &[String]) -> Result<Self, Failure> {
        let origin = if patterns.len() == 1 { Origin::Pattern } else { Origin::Patterns };
        let mut draft = Self { origin, ..Self::default() };
        let start = draft.nfa.add_state();
        draft.nfa.starts.push(start);
        for pattern in patterns {
            let first = if origin == Origin::Pattern { start } else { draft.nfa.branch(start) };
            draft.add_pattern(pattern, first)?;
        }
        Ok(draft)
    }

    /// Adds a lexeme that is matched from `first`.
    pub fn add_pattern(&mut self, pattern: &str, first: NfaStateId) -> Result<(), Failure> {
        let expr = pattern::read(&mut self.exprs, pattern)?;
        let measure = self.exprs.measures[expr];
        if measure.looks_back || measure.looks_ahead || measure.sees_end {
            let message = format!("`{pattern}` looks at the text around it, which only a token of a grammar can do");
            return Err(Failure::invalid(message));
        } else if measure.is_lazy {
            let help = "help: to repeat what is optional, or the reverse, use brackets, as in `(a+)?`";
            return Err(Failure::invalid(format!(
                "`{pattern}` has a lazy repetition, which only a token of a grammar can have\n{help}"
            )));
        } else if measure.size.saturating_add(self.nfa.states.len()) > MAX_NFA_STATES {
            let message = format!("`{pattern}` is too large: the limit is {MAX_NFA_STATES} NFA states");
            return Err(Failure::invalid(message));
        }
        self.nfa.add_lexeme(&self.exprs, expr, first, self.lexemes.push(pattern.into()));
        Ok(())
    }

    /// The DFA, whose states accept all that their NFA states do.
    pub fn determinize(&self) -> Result<(Classes, Subsets), Failure> {
        let too_large = |limit: String| {
            let names: Vec<_> = self.lexemes.iter().map(|name| format!("`{name}`")).collect();
            Failure::invalid(format!("the DFA of {} is too large: {limit}", names.join(" and ")))
        };
        let classes = Classes::new(&self.exprs.sets).map_err(|_| too_large("it has too many classes".into()))?;
        let subsets = determinize(&self.nfa, &classes).map_err(|_| {
            too_large(format!("the limit is {MAX_DFA_STATES} states, and fewer if they are very large"))
        })?;
        Ok((classes, subsets))
    }

    pub fn finish(self) -> Result<Subject, Failure> {
        let (classes, mut subsets) = self.determinize()?;
        // Lexemes have their states in order, so the first is the earliest.
        subsets.dfa.accepts.iter_mut().for_each(|lexemes| lexemes.truncate(1));
        Ok(Subject { draft: self, classes, subsets })
    }
}

impl Subject {
    /// The grammar's rules may have conflicts.
    pub fn of_grammar(args: &GrammarArgs) -> Result<Self, Failure> {
        let grammar = args.as_written()?.grammar.ok_or(Failure::Reported)?;
        if grammar.external.is_some() {
            return Err(Failure::invalid("this grammar has no lexer of its own: its tokens are `extern`"));
        }
        let automata = Automata::new(&grammar, &mut Diagnostics::default());
        let Automata { exprs, classes, nfa, mut subsets, .. } = automata.ok_or(Failure::Reported)?;
        Ranking::new(&grammar, &subsets.dfa).keep_winners(&mut subsets.dfa, &[]);
        let is_plain = grammar.modes.len() == 1
            && grammar.layout.is_none()
            && grammar
                .lexemes
                .iter()
                .all(|lexeme| lexeme.extent == Extent::Spelling && !grammar.tokens[lexeme.token].soft);
        let lexemes = grammar.lexemes.iter().map(|lexeme| grammar.tokens[lexeme.token].name.clone()).collect();
        let (origin, modes) = (Origin::Grammar { is_plain }, grammar.modes.clone());
        Ok(Self { draft: Draft { origin, exprs, nfa, state_names: Vec::new(), modes, lexemes }, classes, subsets })
    }

    /// Whether it cuts a text into tokens, and does not just accept or reject it.
    pub fn is_lexer(&self) -> bool {
        matches!(self.draft.origin, Origin::Patterns | Origin::Grammar { .. })
    }

    pub fn names(&self, lexemes: &[LexemeId]) -> Vec<&str> {
        lexemes.iter().map(|&lexeme| self.draft.lexemes[lexeme].as_str()).collect()
    }

    /// The names of a state's lexemes, each with what it must stand before.
    pub fn accepted(&self, lexemes: &[LexemeId], conditions: &Conditions) -> Vec<String> {
        let name = |&lexeme: &LexemeId| match conditions.of(lexeme) {
            Some(next_classes) => {
                format!("{} {}", self.draft.lexemes[lexeme], label::next_classes(next_classes, &self.classes))
            }
            None => self.draft.lexemes[lexeme].clone(),
        };
        lexemes.iter().map(name).collect()
    }

    /// What the start of that index is for, if there is more than one.
    pub fn mode(&self, index: usize) -> Option<String> {
        let modes = &*self.draft.modes;
        match index.checked_sub(modes.len()) {
            _ if self.draft.nfa.starts.len() == 1 => None,
            None => modes.get(index).cloned(),
            Some(index) => modes.get(index).map(|mode| format!("{mode} at a line's start")),
        }
    }
}
