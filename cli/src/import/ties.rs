//! Makes the same token win each tie as in ANTLR.
//!
//! There the earlier rule wins. Here it does too, but a literal beats any pattern. So a literal that an earlier pattern
//! overlaps is written as a pattern, and a lexeme that never wins is left out.

use super::lexemes::{Form, Lexer};
use ll1_lexer::Automata;
use ll1_model::base::{Id, graph};

/// `automata` are those of the live lexemes. Returns whether a token has had to give up `#[nested]`, and if so does
/// nothing else, since the automata are then out of date.
pub fn settle(lexer: &mut Lexer, automata: &Automata) -> bool {
    let mut lexemes: Vec<_> = lexer.lexemes.iter_mut().filter(|it| !matches!(it.form, Form::Hidden(_))).collect();
    let dfa = &automata.subsets.dfa;
    // For each lexeme: whether it wins anywhere, and the earlier ones that match some text of its.
    let (mut wins, mut competitors) = (vec![false; lexemes.len()], vec![Vec::new(); lexemes.len()]);
    let successors: Vec<Vec<_>> =
        dfa.edges.iter().map(|edges| edges.iter().map(|edge| edge.1.index()).collect()).collect();
    let is_live = graph::reachable(
        &graph::reversed(&successors),
        dfa.accepts.entries().filter(|it| !it.1.is_empty()).map(|it| it.0.index()),
    );
    let mut is_stale = false;
    for (state, matches) in dfa.accepts.entries() {
        let mut matches = matches.clone();
        matches.sort_unstable();
        let mut is_open = true;
        for (rank, &id) in matches.iter().enumerate() {
            wins[id.index()] |= is_open;
            is_open &= dfa.conditions[state].of(id).is_some();
            competitors[id.index()].extend(matches[..rank].iter().map(|competitor| competitor.index()));
            // Only its opener competes with other tokens, where in ANTLR the whole of it does.
            let is_contested = rank > 0 || successors[state.index()].iter().any(|&next| is_live[next]);
            if matches!(lexemes[id.index()].form, Form::Nested(_)) && is_contested {
                (lexemes[id.index()].form, is_stale) = (Form::Pattern, true);
            }
        }
    }
    for at in (0..lexemes.len()).filter(|_| !is_stale) {
        if !wins[at] {
            lexemes[at].form =
                Form::Hidden(competitors[at].iter().min().map(|&competitor| lexemes[competitor].token.clone()));
        } else if competitors[at].iter().any(|&competitor| lexemes[competitor].form == Form::Pattern) {
            lexemes[at].form = Form::Pattern;
        }
    }
    is_stale
}
