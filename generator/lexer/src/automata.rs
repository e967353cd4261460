//! The NFA and the first DFA of a grammar's lexemes, within budgets.

use super::alphabet::Classes;
use super::expr::{Expr, ExprId, Exprs, Look};
use super::nfa::{MAX_NFA_STATES, Nfa, NfaStateId};
use super::pattern::PatternReader;
use super::subset::{MAX_DFA_STATES, Overflow, Subsets, determinize};
use super::{closer, codes};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Id, IdVec, Set};
use ll1_model::grammar::{Extent, Grammar, LexemeId, Stands, WholeWord};

pub struct Automata {
    pub exprs: Exprs,
    pub spellings: IdVec<LexemeId, ExprId>,
    pub classes: Classes,
    pub nfa: Nfa,
    pub subsets: Subsets,
    /// The first NFA state of each lexeme.
    firsts: Vec<NfaStateId>,
}

impl Automata {
    pub fn new(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        let (exprs, spellings) = read(grammar, diagnostics)?;
        let automata = Self::construct(grammar, exprs, spellings).and_then(|it| it.keep_words_whole(grammar));
        automata.map_err(|error| diagnostics.push(*error)).ok()
    }

    /// Builds the automata again if some literal must look at the character after it.
    fn keep_words_whole(self, grammar: &Grammar) -> Result<Self, Box<Diagnostic>> {
        let lexemes = grammar.lexemes.entries().filter(|(_, lexeme)| lexeme.whole_word == WholeWord::BesidePatterns);
        let mut barred = lexemes.map(|(id, _)| (id, self.word_continuations(grammar, id))).collect_vec();
        barred.retain(|(_, characters)| !characters.is_empty());
        if barred.is_empty() {
            return Ok(self);
        }
        let Self { mut exprs, mut spellings, .. } = self;
        for (id, characters) in barred {
            let look = Expr::Look(Look::NotBefore(exprs.sets.intern(characters)));
            let parts = vec![spellings[id], exprs.add(look)];
            spellings[id] = exprs.add(Expr::Sequence(parts));
        }
        Self::construct(grammar, exprs, spellings)
    }

    /// The lexeme that an NFA state belongs to.
    pub(super) fn owner(&self, state: NfaStateId) -> LexemeId {
        owner(&self.firsts, state)
    }

    fn construct(
        grammar: &Grammar,
        mut exprs: Exprs,
        spellings: IdVec<LexemeId, ExprId>,
    ) -> Result<Self, Box<Diagnostic>> {
        let size = |lexeme: LexemeId| exprs.measures[spellings[lexeme]].size;
        if spellings.ids().map(size).fold(0, usize::saturating_add) > MAX_NFA_STATES {
            let largest = spellings.ids().max_by_key(|&lexeme| size(lexeme)).unwrap_or(LexemeId(0));
            let limit = format!("with repetitions and fragments written out, the limit is {MAX_NFA_STATES} NFA states");
            return Err(too_large(grammar, largest, limit));
        }

        let mut nfa = Nfa::default();
        nfa.starts = grammar.modes.iter().map(|_| nfa.add_state()).collect();
        let mut line_starts = IdVec::new();
        if spellings.iter().any(|&spelling| exprs.measures[spelling].looks_back) {
            for mode in grammar.modes.ids() {
                let start = nfa.add_state();
                nfa.states[start].empty.push(nfa.starts[mode]);
                nfa.starts.push(start);
                line_starts.push(start);
            }
        }
        let mut firsts = Vec::new();
        for (id, lexeme) in grammar.lexemes.entries() {
            let first = nfa.branch(nfa.starts[lexeme.mode]);
            let spelling = match lexeme.extent {
                Extent::Until { stands: Stands::Alone | Stands::Indented, .. } => {
                    closer::with_crlf(&mut exprs, spellings[id])
                }
                _ => spellings[id],
            };
            nfa.add_lexeme(&exprs, spelling, first, id);
            while let Some(anchored) = nfa.anchored.pop() {
                nfa.states[line_starts[lexeme.mode]].empty.push(anchored);
            }

            firsts.push(first);
        }

        let classes = Classes::new(&exprs.sets).map_err(|set| {
            let user = nfa.states.entries().find(|(_, state)| state.edges.iter().any(|edge| edge.0 >= set));
            let lexeme = user.map_or(LexemeId(0), |(state, _)| owner(&firsts, state));
            too_large(grammar, lexeme, "the patterns have too many different character classes".into())
        })?;
        let subsets = determinize(&nfa, &classes).map_err(|overflow| {
            let limit = format!("the limit is {MAX_DFA_STATES} DFA states, and fewer if they are very large");
            too_large(grammar, culprit(&overflow, &firsts), limit)
        })?;
        Ok(Self { exprs, spellings, classes, nfa, subsets, firsts })
    }
}

/// How a message names a lexeme.
pub fn describe(grammar: &Grammar, lexeme: LexemeId) -> String {
    let token = &grammar.tokens[grammar.lexemes[lexeme].token];
    match token.name.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}…`", &token.name[..cut]),
        None if token.trivia && token.name == "skip" => "a `skip`".into(),
        None => format!("`{}`", token.name),
    }
}

fn read(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<(Exprs, IdVec<LexemeId, ExprId>)> {
    let mut reader = PatternReader::new(&grammar.fragments);
    let mut errors = grammar.fragments.iter().filter_map(|fragment| reader.check(fragment).err()).collect_vec();
    let mut spellings = IdVec::new();
    for (id, lexeme) in grammar.lexemes.entries() {
        let is_whole = lexeme.whole_word == WholeWord::Always;
        match reader.read(&lexeme.spelling, lexeme.ignore_case, lexeme.place) {
            Ok(expr) if reader.exprs.measures[expr].shortest == 0 => {
                let message = format!("{} matches the empty string", describe(grammar, id));
                let help = "make it take at least one character, as with `+` for `*`; a rule can make it optional";
                errors.push(Diagnostic::new(codes::EMPTY_TOKEN, lexeme.place, message).help(help).into());
            }
            Ok(expr)
                if reader.exprs.measures[expr].is_lazy && (is_whole || reader.exprs.measures[expr].looks_ahead) =>
            {
                let message = "a token with a lazy repetition cannot look at what follows it";
                let help = "leave out of what repeats the characters at which it must stop, as in `[^\\r\\n]*`";
                errors.push(Diagnostic::new(codes::UNSUPPORTED_PATTERN, lexeme.place, message).help(help).into());
            }
            Ok(expr) if is_whole => _ = spellings.push(reader.whole_word(expr)),
            Ok(expr) => _ = spellings.push(expr),
            Err(error) => errors.push(error),
        }
    }
    let is_sound = errors.is_empty();
    for found in errors.into_iter().map(|error| *error).chain(reader.warnings) {
        diagnostics.push(found);
    }
    is_sound.then_some((reader.exprs, spellings))
}

fn too_large(grammar: &Grammar, lexeme: LexemeId, limit: String) -> Box<Diagnostic> {
    let message = format!("{} makes the lexer too large", describe(grammar, lexeme));
    Diagnostic::new(codes::LEXER_TOO_LARGE, grammar.lexemes[lexeme].place, message)
        .note(limit)
        .help("match more loosely, as with `+` for a count, and check the text in an action")
        .into()
}

/// The lexeme that a state belongs to, given the first state of each.
fn owner(firsts: &[NfaStateId], state: NfaStateId) -> LexemeId {
    LexemeId::new(firsts.partition_point(|&first| first <= state).saturating_sub(1))
}

/// The lexeme whose own NFA states make the most, and the largest, different sets in the latest DFA states.
fn culprit(overflow: &Overflow, firsts: &[NfaStateId]) -> LexemeId {
    const LOOKED_AT: usize = 50_000;
    let (mut seen, mut weights, mut looked_at) = (Set::new(), IdVec::filled(0, firsts.len()), 0);
    for members in overflow.0.iter().rev() {
        for part in members.chunk_by(|&a, &b| owner(firsts, a) == owner(firsts, b)).filter(|&part| seen.insert(part)) {
            weights[owner(firsts, part[0])] += part.len();
        }
        looked_at += members.len();
        if looked_at > LOOKED_AT {
            break;
        }
    }
    weights.ids().max_by_key(|&lexeme| weights[lexeme]).unwrap_or(LexemeId(0))
}
