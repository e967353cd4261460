//! The lexer generator: patterns, then Thompson's NFA, the subset construction and minimisation.
//!
//! The automata read classes of characters, so a large Unicode class costs one edge. A generated lexer finds the
//! class of an ASCII byte at once, and decodes UTF-8 only where non-ASCII characters differ.
//!
//! This part of `ll1-generator` is unstable: any release may change it.

#![doc(hidden)]

mod alphabet;
mod automata;
mod closer;
pub mod codes;
mod context;
mod expr;
mod lexicon;
mod minimize;
mod nfa;
mod pattern;
mod priority;
mod references;
mod samples;
mod source;
mod subset;
mod witness;
mod words;

pub use alphabet::Classes;
pub use automata::Automata;
pub use expr::{CharSet, Expr, ExprId, Exprs, Look, SetId};
pub use lexicon::*;
pub use minimize::{Minimal, minimize};
pub use nfa::{MAX_NFA_STATES, Nfa, NfaState, NfaStateId};
pub use pattern::PatternReader;
pub use priority::Ranking;
pub use subset::{MAX_DFA_STATES, Overflow, SparseDfa, Subsets, determinize};
pub use witness::{Witnesses, representative};

use ll1_model::base::{Diagnostics, IdVec};
use ll1_model::grammar::{Extent, Grammar};

/// Builds the lexer from a grammar's tokens, lexemes, modes and fragments. Gives nothing if it reports an error.
pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Lexicon> {
    let earlier_errors = diagnostics.error_count();
    let Automata { exprs, spellings, classes, subsets: Subsets { mut dfa, .. }, .. } =
        Automata::new(grammar, diagnostics)?;
    let closers = grammar.lexemes.entries().map(|(id, lexeme)| {
        let Extent::Until { closer, place, stands } = &lexeme.extent else { return None };
        closer::build(closer, *place, *stands, &exprs, spellings[id]).map_err(|error| diagnostics.push(*error)).ok()
    });
    let closers = closers.collect();

    let ranking = Ranking::new(grammar, &dfa);
    ranking.keep_winners(&mut dfa, &[]);
    ranking.report_losers(&dfa, &classes, diagnostics);
    if diagnostics.error_count() > earlier_errors {
        return None;
    }

    let minimal = minimize(&dfa).dfa;
    let full = minimal.to_dense(classes.alphabet.classes, grammar.modes.len());
    let keywords = ranking.keywords();
    let direct = if keywords.is_empty() {
        full.clone()
    } else {
        ranking.keep_winners(&mut dfa, &keywords);
        minimize(&dfa).dfa.to_dense(classes.alphabet.classes, grammar.modes.len())
    };

    let witnesses = Witnesses::new(&minimal, &classes);
    let has_conditions = minimal.conditions.iter().any(|conditions| !conditions.is_empty());
    let next_chars = classes.characters.iter().filter(|_| has_conditions).map(|set| representative(set).0).collect();
    let mut lexicon =
        Lexicon { alphabet: classes.alphabet, full, direct, keywords, closers, next_chars, samples: IdVec::new() };
    lexicon.samples = samples::build(grammar, &lexicon, &witnesses);
    Some(lexicon)
}
