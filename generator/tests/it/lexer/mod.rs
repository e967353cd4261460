//! The lexer generator, on tokens alone.

mod cases;
mod context;
mod random;

use ll1_generator::driver::{Options, compile_text};
use ll1_lexer::{self, Dfa, Lexicon};
use ll1_model::base::{Diagnostic, Diagnostics, FileId, Id, Place};
use ll1_model::grammar::*;

/// A grammar with no rules. Its tokens are named `T0`, `T1` and so on, each with the lexeme of that number.
struct Tokens(Grammar);

const NOWHERE: Place = Place { file: FileId(0), start: 0, end: 0 };

fn literal(text: &str) -> Spelling {
    Spelling::Literal(text.into())
}

fn pattern(text: &str) -> Spelling {
    Spelling::Pattern(text.into())
}

impl Tokens {
    fn new(spellings: impl IntoIterator<Item = Spelling>) -> Self {
        let mut grammar =
            compile_text("test", r#"#[whole_word(false)] grammar g; s = "a";"#, &Options::default()).grammar.unwrap();
        let model = grammar.lexemes[LexemeId(0)].clone();
        let token = Token { literal: None, ..grammar.tokens[model.token].clone() };
        grammar.tokens.truncate(1);
        grammar.rules.truncate(0);
        let lexemes = spellings.into_iter().enumerate().map(|(index, spelling)| {
            let token = grammar.tokens.push(Token { name: format!("T{index}"), ..token.clone() });
            Lexeme { token, spelling, place: NOWHERE, ..model.clone() }
        });
        grammar.lexemes = lexemes.collect();
        Self(grammar)
    }

    fn with(mut self, index: usize, change: impl FnOnce(&mut Token, &mut Lexeme)) -> Self {
        let lexeme = &mut self.0.lexemes[LexemeId::new(index)];
        change(&mut self.0.tokens[lexeme.token], lexeme);
        self
    }

    fn fragment(mut self, fragment: &str, text: &str) -> Self {
        self.0.fragments.push(Fragment {
            name: Name { text: fragment.into(), place: NOWHERE },
            spelling: pattern(text),
            place: NOWHERE,
        });
        self
    }

    fn try_build(&self) -> (Option<Lexicon>, Vec<Diagnostic>) {
        let mut diagnostics = Diagnostics::default();
        let lexicon = ll1_lexer::build(&self.0, &mut diagnostics);
        assert_eq!(lexicon.is_none(), diagnostics.has_errors());
        (lexicon, diagnostics.into_sorted())
    }

    #[track_caller]
    fn build(&self) -> Lexicon {
        let (lexicon, diagnostics) = self.try_build();
        assert_eq!(diagnostics, []);
        lexicon.unwrap()
    }

    /// The only diagnostic, which must have this code.
    #[track_caller]
    fn refusal(&self, code: &str) -> Diagnostic {
        let (_, mut diagnostics) = self.try_build();
        assert_eq!(Vec::from_iter(diagnostics.iter().map(|found| found.code.0)), [code], "{diagnostics:?}");
        diagnostics.remove(0)
    }
}

/// The lexemes that `dfa` accepts after all of `text`.
fn accepts(lexicon: &Lexicon, dfa: &Dfa, mode: ModeId, text: &str) -> Vec<usize> {
    let step = |state, c| dfa.states[state].edges[lexicon.alphabet.class_of(c)];
    let end = text.chars().try_fold(dfa.starts[mode], step);
    end.iter().flat_map(|&state| &dfa.states[state].accepts).map(|lexeme| lexeme.index()).collect()
}
