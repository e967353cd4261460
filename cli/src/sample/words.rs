//! Random texts for tokens, by walking the DFA.

use fastrand::Rng;
use ll1_lexer::{ClassId, DfaStateId, Lexicon};
use ll1_model::base::{Id, IdVec};
use ll1_model::grammar::{Grammar, LexemeId, Spelling};
use std::collections::VecDeque;

/// The most that a text spends freely before it takes the shortest way to its end. A letter costs one and anything
/// else two, which keeps numbers and escapes small enough to mean something.
const MOST_FREEDOM: usize = 6;
/// How often to try for a text that reads back.
const TRIES: usize = 20;
const UNREACHABLE: u32 = u32::MAX;

pub struct Words<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    /// The characters to pick from; the likelier ones come several times.
    pool: Vec<(char, ClassId)>,
    /// A character of each class, the plainest first.
    plainest: Vec<(char, ClassId)>,
    sources: IdVec<DfaStateId, Vec<DfaStateId>>,
    /// For each lexeme, once it is asked for: how far each state is from one that accepts it.
    distances: IdVec<LexemeId, Option<IdVec<DfaStateId, u32>>>,
}

impl<'a> Words<'a> {
    pub fn new(grammar: &'a Grammar, lexicon: &'a Lexicon) -> Self {
        let classed = |c| (c, lexicon.alphabet.class_of(c));
        let letters = ('a'..='z').cycle().take(26 * 8);
        let pool = letters.chain('0'..='9').chain(' '..='~').chain("éλ名".chars()).map(classed).collect();

        let wide = lexicon.alphabet.wide.iter().map(|run| run.0);
        let printable = "1a \n".chars().chain('a'..='z').chain(' '..='~').chain("éλ名".chars());
        let all = printable.chain(wide.clone().filter(|c| c.is_alphanumeric())).chain('\0'..='\x7f').chain(wide);
        let mut seen = IdVec::filled(false, lexicon.alphabet.classes);
        let plainest = all.map(classed).filter(|&(_, class)| !std::mem::replace(&mut seen[class], true)).collect();

        let mut sources = IdVec::filled(Vec::new(), lexicon.full.states.len());
        for (id, state) in lexicon.full.states.entries() {
            for &target in state.edges.iter().flatten() {
                if sources[target].last() != Some(&id) {
                    sources[target].push(id);
                }
            }
        }
        Self { grammar, lexicon, pool, plainest, sources, distances: IdVec::filled(None, grammar.lexemes.len()) }
    }

    /// A text that is read as `lexeme`, and the length of its opener. A `plain` one is as short as can be.
    pub fn text(&mut self, lexeme: LexemeId, plain: bool, random: &mut Rng) -> Option<(String, usize)> {
        let declared = &self.grammar.lexemes[lexeme];
        (0..TRIES).find_map(|attempt| {
            let is_varied = !plain || attempt >= TRIES / 2;
            let opener = match &declared.spelling {
                Spelling::Literal(text) if attempt < TRIES / 2 => text.clone(),
                _ if plain && attempt == 0 => self.lexicon.samples[declared.token].clone(),
                _ => self.walk(lexeme, if is_varied { random.usize(1..=MOST_FREEDOM) } else { 0 }, random)?,
            };
            // The parser may be ready for a soft keyword here, so keep off them if there is any other text.
            let is_keyword = self.lexicon.longest_match(declared.mode, &opener, |_| true).is_some_and(|(_, first)| {
                first != lexeme && matches!(self.grammar.lexemes[first].spelling, Spelling::Literal(_))
            });
            if is_keyword && attempt < TRIES - 2 {
                return None;
            }
            let body: String = (0..random.usize(1..=4)).map(|_| random.lowercase()).collect();
            let text =
                [&body, " ", "", "\n"].iter().find_map(|body| self.lexicon.spell(self.grammar, lexeme, &opener, body));
            Some((text?, opener.len()))
        })
    }

    fn walk(&mut self, lexeme: LexemeId, mut freedom: usize, random: &mut Rng) -> Option<String> {
        let dfa = &self.lexicon.full;
        let distances = self.distances[lexeme].get_or_insert_with(|| distances(self.lexicon, &self.sources, lexeme));
        let mode = self.grammar.lexemes[lexeme].mode;
        let (anywhere, on_new_line) = (dfa.starts[mode], dfa.line_starts[mode]);
        let starts_line = distances[anywhere] == UNREACHABLE || anywhere != on_new_line && random.bool();
        let (mut text, mut state) = (String::new(), if starts_line { on_new_line } else { anywhere });
        let step = |state: DfaStateId, &(c, class): &(char, ClassId)| {
            dfa.states[state].edges[class].filter(|&next| distances[next] != UNREACHABLE).map(|next| (c, next))
        };
        while freedom > 0 {
            let mut steps: Vec<_> = self.pool.iter().filter_map(|entry| step(state, entry)).collect();
            // Now and then every next state is as likely as any other, so that escapes and exponents come up.
            if random.u8(..4) == 0 {
                random.shuffle(&mut steps);
                steps.sort_by_key(|step| step.1);
                steps.dedup_by_key(|step| step.1);
            }
            let Some((c, next)) = random.choice(steps) else { break };
            freedom = freedom.saturating_sub(if c.is_alphabetic() { 1 } else { 2 });
            text.push(c);
            state = next;
        }
        while distances[state] > 0 {
            let mut steps = self.plainest.iter().filter_map(|entry| step(state, entry));
            let (c, next) = steps.find(|&(_, next)| distances[next] < distances[state])?;
            text.push(c);
            state = next;
        }
        Some(text)
    }
}

fn distances(
    lexicon: &Lexicon,
    sources: &IdVec<DfaStateId, Vec<DfaStateId>>,
    lexeme: LexemeId,
) -> IdVec<DfaStateId, u32> {
    let accepting = lexicon.full.states.entries().filter(|(_, state)| state.accepts.contains(&lexeme));
    let mut queue: VecDeque<_> = accepting.map(|(id, _)| (id, 0)).collect();
    let mut distances = vec![UNREACHABLE; sources.len()];
    while let Some((state, distance)) = queue.pop_front() {
        if distances[state.index()] == UNREACHABLE {
            distances[state.index()] = distance;
            queue.extend(sources[state].iter().map(|&source| (source, distance + 1)));
        }
    }
    distances.into()
}
