//! The lexer generator, on tokens alone.

mod cases;
mod random;

use ll1_generator::base::{Diagnostic, Diagnostics, FileId, Id, IdVec, Place};
use ll1_generator::grammar::*;
use ll1_generator::lexer::{self, Dfa, Lexicon};

/// A grammar with no rules. Its tokens are named `T0`, `T1` and so on, each with the lexeme of that number.
struct Tokens(Grammar);

const NOWHERE: Place = Place { file: FileId(0), start: 0, end: 0 };

fn literal(text: &str) -> Spelling {
    Spelling::Literal(text.into())
}

fn pattern(text: &str) -> Spelling {
    Spelling::Pattern(text.into())
}

fn name(text: &str) -> Name {
    Name { text: text.into(), place: NOWHERE }
}

impl Tokens {
    fn new(spellings: impl IntoIterator<Item = Spelling>) -> Self {
        let header = Header {
            name: name("test"),
            visibility: Visibility::Public,
            docs: Vec::new(),
            generics: None,
            parameters: Vec::new(),
            uses: Vec::new(),
            runtime: None,
            backend: Backend::Descent,
            strict: false,
            max_depth: None,
            max_chain: None,
        };
        let token = |name: String| Token {
            variant: name.clone(),
            name,
            literal: None,
            label: None,
            docs: Vec::new(),
            place: NOWHERE,
            trivia: false,
            soft: false,
            ty: TypeId::TEXT,
            external: None,
        };
        let mut tokens = IdVec::from(vec![token("$".into())]);
        let lexemes = spellings.into_iter().enumerate().map(|(index, spelling)| Lexeme {
            token: tokens.push(token(format!("T{index}"))),
            mode: ModeId::MAIN,
            spelling,
            ignore_case: false,
            extent: Extent::Spelling,
            switch: Switch::Stay,
            place: NOWHERE,
        });
        Self(Grammar {
            header,
            lexemes: lexemes.collect(),
            tokens,
            modes: vec!["main".into()].into(),
            fragments: Vec::new(),
            layout: None,
            external: None,
            rules: IdVec::new(),
            nodes: IdVec::new(),
            fields: IdVec::new(),
            types: IdVec::new(),
            actions: IdVec::new(),
            guards: IdVec::new(),
            derived: IdVec::new(),
        })
    }

    fn with(mut self, index: usize, change: impl FnOnce(&mut Token, &mut Lexeme)) -> Self {
        let lexeme = &mut self.0.lexemes[LexemeId::new(index)];
        change(&mut self.0.tokens[lexeme.token], lexeme);
        self
    }

    fn fragment(mut self, fragment: &str, text: &str) -> Self {
        self.0.fragments.push(Fragment { name: name(fragment), spelling: pattern(text), place: NOWHERE });
        self
    }

    fn try_build(&self) -> (Option<Lexicon>, Vec<Diagnostic>) {
        let mut diagnostics = Diagnostics::default();
        let lexicon = lexer::build(&self.0, &mut diagnostics);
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
