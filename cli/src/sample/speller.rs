//! Turns tokens into text: follows the modes, lays out lines, and keeps neighbours from running together.

use super::words::Words;
use fastrand::Rng;
use ll1_lexer::Lexicon;
use ll1_model::base::{IdVec, TokenId};
use ll1_model::grammar::{Extent, Gap, GapGuard, Grammar, LexemeId, ModeId, Stands, Switch};

/// How often to try for a text that stays apart from the token before it.
const TRIES: usize = 6;
const INDENT: &str = "    ";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// The shortest text of each token. The tokens may be part of an input, so they can start in any mode.
    Excerpt,
    /// Random texts, with no blanks where a person would leave them out.
    Natural,
    /// Random texts, with blanks wherever they are allowed.
    Spaced,
}

pub struct Speller<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    words: Words<'a>,
    lexemes: IdVec<TokenId, Vec<LexemeId>>,
    /// The trivia that can part two tokens, plainest first.
    gaps: IdVec<ModeId, Vec<String>>,
    /// The trivia that change the mode.
    doors: IdVec<ModeId, Vec<LexemeId>>,
}

#[derive(Clone, Copy)]
struct Spelled {
    lexeme: LexemeId,
    start: usize,
    /// The length of what its pattern matches.
    opener: usize,
}

struct Draft {
    style: Style,
    text: String,
    /// The stack of modes, above `main`.
    modes: Vec<ModeId>,
    /// The last token on this line.
    last: Option<Spelled>,
    depth: usize,
    /// What the trivia before the next token must satisfy.
    guards: Vec<GapGuard>,
}

impl Draft {
    fn mode(&self) -> ModeId {
        self.modes.last().copied().unwrap_or(ModeId::MAIN)
    }
}

impl<'a> Speller<'a> {
    pub fn new(grammar: &'a Grammar, lexicon: &'a Lexicon) -> Self {
        let mut lexemes = IdVec::filled(Vec::new(), grammar.tokens.len());
        let mut doors = IdVec::filled(Vec::new(), grammar.modes.len());
        for (id, lexeme) in grammar.lexemes.entries() {
            lexemes[lexeme.token].push(id);
            if grammar.tokens[lexeme.token].trivia && lexeme.switch != Switch::STAY {
                doors[lexeme.mode].push(id);
            }
        }
        let trivia = grammar.tokens.ids().filter(|&token| grammar.tokens[token].trivia);
        let mut texts = vec![" ".to_owned(), "\t".into(), "\n".into()];
        texts.extend(trivia.map(|token| lexicon.samples[token].clone()));
        texts.retain(|text| grammar.layout.is_none() || !text.contains('\n'));
        let gaps = grammar.modes.ids().map(|mode| {
            texts.iter().filter(|text| reads_as_gap(grammar, lexicon, mode, ("x", text, ""))).cloned().collect()
        });
        Self { grammar, lexicon, words: Words::new(grammar, lexicon), lexemes, gaps: gaps.collect(), doors }
    }

    /// Gives nothing if these tokens cannot stand in this order. Only a parse can tell for sure that they do.
    pub fn spell(
        &mut self,
        tokens: &[TokenId],
        mut guards: &[(usize, GapGuard)],
        style: Style,
        random: &mut Rng,
    ) -> Option<String> {
        let mut draft =
            Draft { style, text: String::new(), modes: Vec::new(), last: None, depth: 0, guards: Vec::new() };
        for (at, &token) in tokens.iter().enumerate() {
            let here = guards.split_off(..guards.partition_point(|guard| guard.0 <= at))?;
            draft.guards = here.iter().map(|guard| guard.1).collect();
            match &self.grammar.layout {
                Some(layout) if token == layout.newline => {
                    draft.text.push('\n');
                    draft.last = None;
                }
                Some(layout) if Some(token) == layout.indent => draft.depth += 1,
                Some(layout) if Some(token) == layout.dedent => draft.depth = draft.depth.saturating_sub(1),
                _ => self.token(&mut draft, token, random)?,
            }
        }
        // The last token may need something to stand before.
        if let Some(last) = draft.last.filter(|_| style != Style::Excerpt) {
            let mut gaps = [""].into_iter().chain(self.gaps[draft.mode()].iter().map(String::as_str));
            draft.text += gaps.find(|gap| self.is_read(&draft.text, last, gap, false))?;
        }
        Some(draft.text)
    }

    fn token(&mut self, draft: &mut Draft, token: TokenId, random: &mut Rng) -> Option<()> {
        if self.lexeme(token, draft.mode(), random).is_none() {
            match random.choice(&self.doors[draft.mode()]) {
                _ if draft.style == Style::Excerpt => {
                    draft.modes.push(self.grammar.lexemes[*self.lexemes[token].first()?].mode)
                }
                door => self.append(draft, *door?, false, random)?,
            }
        }
        (0..TRIES).find_map(|attempt| {
            let lexeme = self.lexeme(token, draft.mode(), random)?;
            self.append(draft, lexeme, draft.style == Style::Excerpt && attempt == 0, random)
        })
    }

    fn lexeme(&self, token: TokenId, mode: ModeId, random: &mut Rng) -> Option<LexemeId> {
        let in_mode = self.lexemes[token].iter().filter(|&&lexeme| self.grammar.lexemes[lexeme].mode == mode);
        random.choice(in_mode.copied().collect::<Vec<_>>())
    }

    /// Changes nothing if it fails.
    fn append(&mut self, draft: &mut Draft, lexeme: LexemeId, plain: bool, random: &mut Rng) -> Option<()> {
        let (text, opener) = self.words.text(lexeme, plain, random)?;
        let fits = |gap: &str| {
            let before = [last_character(&draft.text), gap].concat();
            self.lexicon.can_read(self.grammar, lexeme, &before, &text, opener)
        };
        let gap = match draft.last {
            Some(last) => self.gap(draft, last, (lexeme, &text), &fits)?.to_owned(),
            None if draft.depth == 0 && !fits("") => self.gaps[draft.mode()].iter().find(|gap| fits(gap))?.clone(),
            None => INDENT.repeat(draft.depth),
        };
        draft.text.push_str(&gap);
        draft.last = Some(Spelled { lexeme, start: draft.text.len(), opener });
        draft.text.push_str(&text);
        self.grammar.lexemes[lexeme].switch.apply(&mut draft.modes);
        Some(())
    }

    /// Whether the token that ends `text` is still read once `rest` follows. If `cautious`, any soft token may be wanted.
    fn is_read(&self, text: &str, token: Spelled, rest: &str, cautious: bool) -> bool {
        let (grammar, (before, own)) = (self.grammar, text.split_at(token.start));
        let is_soft = |other: LexemeId| other != token.lexeme && grammar.tokens[grammar.lexemes[other].token].soft;
        let lexeme = &grammar.lexemes[token.lexeme];
        let found =
            self.lexicon.longest_match_after(before, lexeme.mode, &[own, rest].concat(), |it| cautious || !is_soft(it));
        let ends_line = matches!(lexeme.extent, Extent::Until { stands: Stands::Alone | Stands::Indented, .. });
        found.is_some_and(|(length, found)| length == token.opener && (found == token.lexeme || is_soft(found)))
            && (!ends_line || rest.is_empty() || rest.starts_with(['\n', '\r']))
    }

    /// What to put before `text`. It must be a gap after which that `fits`.
    fn gap(
        &self,
        draft: &Draft,
        last: Spelled,
        (next, text): (LexemeId, &str),
        fits: &dyn Fn(&str) -> bool,
    ) -> Option<&str> {
        let (grammar, before) = (self.grammar, &draft.text[last.start..]);
        let is_literal = |lexeme: LexemeId| grammar.tokens[grammar.lexemes[lexeme].token].literal.is_some();
        let is_operand =
            matches!(before, ")" | "]") || !is_literal(last.lexeme) && !before.ends_with(['+', '-', '*', '/', '=']);
        let hugs = matches!(before, "(" | "[" | "." | "::" | "@" | "$")
            || matches!(text, ")" | "]" | "," | ";" | ":")
            || before.ends_with(char::is_whitespace)
            || text.starts_with(char::is_whitespace)
            || is_operand && matches!(text, "(" | "[" | "." | "::")
            || (before, text) == ("{", "}");
        // Any soft token might be wanted, unless there is no other way.
        let is_apart = |gap: &str, cautious: bool| {
            self.is_read(&draft.text, last, &[gap, text].concat(), cautious)
                && (gap.is_empty()
                    || reads_as_gap(grammar, self.lexicon, grammar.lexemes[next].mode, (before, gap, text)))
        };
        let gaps = self.gaps[draft.mode()].iter().map(String::as_str);
        let blank = gaps.clone().next().filter(|&gap| gap == " " && (!hugs || draft.style == Style::Spaced));
        let is_admitted = |text: &&str| {
            let gap = match *text {
                "" => Gap::Nothing,
                text if text.contains('\n') => Gap::LineEnd,
                _ => Gap::Blank,
            };
            draft.guards.iter().all(|guard| guard.admits(gap))
        };
        let mut candidates = blank.into_iter().chain([""]).chain(gaps).filter(|gap| is_admitted(gap) && fits(gap));
        candidates.clone().find(|gap| is_apart(gap, true)).or_else(|| candidates.find(|gap| is_apart(gap, false)))
    }
}

fn last_character(text: &str) -> &str {
    &text[text.char_indices().next_back().map_or(0, |(at, _)| at)..]
}

/// Whether the middle one of three texts is read as trivia that leaves the mode as it is.
fn reads_as_gap(grammar: &Grammar, lexicon: &Lexicon, mode: ModeId, (before, gap, after): (&str, &str, &str)) -> bool {
    let token = |lexeme: LexemeId| &grammar.tokens[grammar.lexemes[lexeme].token];
    let found = lexicon.longest_match_after(before, mode, &[gap, after].concat(), |lexeme| !token(lexeme).soft);
    found.is_some_and(|(end, id)| {
        let lexeme = &grammar.lexemes[id];
        let is_whole = match lexeme.extent {
            Extent::Spelling => end == gap.len(),
            Extent::More => false,
            _ => gap == lexicon.samples[lexeme.token],
        };
        is_whole && token(id).trivia && lexeme.switch == Switch::STAY
    })
}
