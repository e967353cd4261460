//! The tokens ahead of the parser.
//!
//! Which soft tokens exist depends on the reading. So each place is lexed with all of them, and if that gives a soft
//! token, again without it. The ways through `>>` and through `>` `>` meet again at the place after both.
//!
//! A scan for a *far* token, such as a regular expression, may run to the end of the input in vain. So those are left
//! out, unless a reading can take one that could begin there.

use alloc::vec::Vec;

use crate::lexer::{Lexed, Lexer, LexerState, LexerTables, add_soft, byte, has_soft};
use crate::store::Notes;
use crate::tables::{LookaheadInfo, NONE, RawTables, Shortcuts};
use crate::wording::is_word_byte;

/// A place between two tokens, and one way to read the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SpotId(pub(super) u32);

#[derive(Clone, Copy, Debug)]
struct Spot {
    state: LexerState,
    /// The token and the spot after it, once it has been lexed.
    read: Option<(Lexed, SpotId)>,
    /// The spot that reads the same place without this one's token, once that has been tried.
    other: Option<Option<SpotId>>,
    /// The one whose `other` this is.
    preferred: Option<SpotId>,
    /// Whether it is read with the far tokens too.
    is_far: bool,
    /// The spot that reads the same place so, once that is wanted.
    far: Option<SpotId>,
}

impl Spot {
    fn at(state: LexerState) -> Self {
        Self { state, read: None, other: None, preferred: None, is_far: false, far: None }
    }
}

#[derive(Debug, Default)]
pub(super) struct Lattice {
    spots: Vec<Spot>,
    /// The first spot with each state of the lexer.
    ids: Notes,
    /// The offset of the furthest spot.
    pub(super) furthest: usize,
    /// The same, if tokens that got no spot count too.
    pub(super) seen: usize,
    /// The offset after the last long stretch that was read and not kept.
    pub(super) passed: usize,
    /// All soft tokens but the far ones, and all.
    pub(crate) soft: [Vec<u64>; 2],
    fewer_soft: Vec<u64>,
    /// For a list of tokens: the ends of those that can be read as several kinds, with each kind, the preferred first.
    pub(super) twins: Vec<(usize, u16)>,
    /// The work of lexing soft tokens, which may be done in vain.
    pub(super) steps: u64,
}

impl Lattice {
    /// Makes the sets of soft tokens, if that has not been done.
    #[inline]
    pub(super) fn prepare(&mut self, tables: &LexerTables) {
        if self.soft[1].is_empty() {
            self.soft = soft_tokens(tables);
        }
    }

    pub(super) fn clear(&mut self) {
        self.spots.clear();
        self.ids.clear();
    }

    /// The spot at which a lexer stands.
    #[inline]
    pub(super) fn here(&mut self, lexer: &mut Lexer) -> SpotId {
        lexer.stacks.pin();
        let (state, new) = (lexer.state, self.spots.len() as u32);
        let hash = state.fingerprint(0);
        let (id, is_new) = self.ids.entry([state.at as u32, hash as u32, (hash >> 32) as u32], new);
        if !is_new && lexer.agree(&self.spots[*id as usize].state, &state) {
            return SpotId(*id);
        }
        *id = new;
        (self.furthest, self.seen) = (self.furthest.max(state.at), self.seen.max(state.at));
        self.add(Spot::at(state))
    }

    /// A spot for the token that a lexer has just read, which must have changed no more than its offset.
    pub(super) fn before(&mut self, lexer: &mut Lexer, token: Lexed) -> SpotId {
        let read = Some((token, self.here(lexer)));
        self.add(Spot { read, is_far: true, ..Spot::at(lexer.state.rewound(token.start)) })
    }

    #[inline]
    pub(super) fn state(&self, id: SpotId) -> &LexerState {
        &self.spots[id.0 as usize].state
    }

    /// The token at a spot, and the spot after it. This moves the lexer.
    #[inline]
    pub(super) fn read(&mut self, lexer: &mut Lexer, id: SpotId) -> (Lexed, SpotId) {
        match self.spots[id.0 as usize].read {
            Some(read) => read,
            None => self.lex(lexer, id),
        }
    }

    fn lex(&mut self, lexer: &mut Lexer, id: SpotId) -> (Lexed, SpotId) {
        lexer.state = *self.state(id);
        let read = (lexer.significant(&self.soft[usize::from(self.spots[id.0 as usize].is_far)]), self.here(lexer));
        self.spots[id.0 as usize].read = Some(read);
        read
    }

    /// The spot that reads the same place with the far tokens too.
    pub(super) fn with_far_tokens(&mut self, id: SpotId) -> SpotId {
        let Spot { state, far, .. } = self.spots[id.0 as usize];
        let far = far.unwrap_or_else(|| self.add(Spot { is_far: true, ..Spot::at(state) }));
        *self.spots[id.0 as usize].far.insert(far)
    }

    /// The spot that reads the same place as if this one's token did not exist, if that is soft and there is a way.
    #[inline]
    pub(super) fn other(&mut self, lexer: &mut Lexer, id: SpotId) -> Option<SpotId> {
        match self.spots[id.0 as usize] {
            Spot { other: Some(other), .. } => other,
            Spot { read: Some((token, after)), state, is_far, .. } if is_soft(lexer.tables, token.kind) => {
                let other = self
                    .relex(lexer, id, token, after)
                    .map(|read| self.add(Spot { read: Some(read), preferred: Some(id), is_far, ..Spot::at(state) }));
                *self.spots[id.0 as usize].other.insert(other)
            }
            _ => None,
        }
    }

    /// The kinds of a token in a list of tokens, if it has several.
    pub(super) fn twins_of(&self, token: Lexed) -> impl Iterator<Item = u16> {
        let twins = &self.twins[self.twins.partition_point(|&(end, _)| end < token.end)..];
        twins.iter().take_while(move |&&(end, _)| end == token.end && token.start < end).map(|twin| twin.1)
    }

    fn relex(&mut self, lexer: &mut Lexer, id: SpotId, token: Lexed, after: SpotId) -> Option<(Lexed, SpotId)> {
        if lexer.external.is_some() {
            let mut kinds = self.twins_of(token);
            kinds.find(|&kind| kind == token.kind)?;
            return Some((Lexed { kind: kinds.next()?, ..token }, after));
        }
        self.steps += (token.end - token.start) as u64;
        self.fewer_soft.clone_from(&self.soft[usize::from(self.spots[id.0 as usize].is_far)]);
        let mut tried = Some(id);
        while let Some(Spot { read: Some((token, _)), preferred, .. }) = tried.map(|id| self.spots[id.0 as usize]) {
            switch_off(lexer.tables, &mut self.fewer_soft, token.kind);
            tried = preferred;
        }
        lexer.state = *self.state(id);
        let other = lexer.significant(&self.fewer_soft);
        // Where nothing else matches, the lexer gives a token that is switched off.
        let is_on = !is_soft(lexer.tables, other.kind) || switch_off(lexer.tables, &mut self.fewer_soft, other.kind);
        is_on.then(|| (other, self.here(lexer)))
    }

    fn add(&mut self, spot: Spot) -> SpotId {
        self.spots.push(spot);
        SpotId(self.spots.len() as u32 - 1)
    }
}

#[inline]
pub(crate) fn is_soft(tables: &RawTables, kind: u16) -> bool {
    tables.token(kind).soft != NONE
}

/// The far tokens that could begin where a token does.
#[inline]
pub(crate) fn far_tokens<'a>(lexer: &Lexer<'a>, token: Lexed) -> impl Iterator<Item = u16> + use<'a> {
    let first = byte(lexer.text.as_bytes(), token.start);
    let shortcuts = lexer.tables.shortcuts.as_ref().filter(|it| it.bytes[usize::from(first)] & Shortcuts::FAR != 0);
    let far = shortcuts.map_or(&[][..], |shortcuts| shortcuts.far);
    far.iter().filter(move |(_, bytes)| !first.is_ascii() || bytes >> first & 1 == 1).map(|&(kind, _)| kind)
}

#[cold]
fn soft_tokens(tables: &LexerTables) -> [Vec<u64>; 2] {
    let mut all = alloc::vec![0];
    (0..tables.invalid()).for_each(|kind| add_soft(&mut all, tables.token(kind).soft));
    let mut near = all.clone();
    for &(kind, _) in tables.shortcuts.map_or(&[][..], |shortcuts| shortcuts.far) {
        switch_off(tables, &mut near, kind);
    }
    [near, all]
}

/// Takes a kind of token out of a set of soft ones, and says whether it was in it.
pub(crate) fn switch_off(tables: &RawTables, set: &mut [u64], kind: u16) -> bool {
    let bit = tables.token(kind).soft as usize;
    let was_on = has_soft(set, bit);
    if was_on {
        set[bit / 64] &= !(1 << (bit % 64));
    }
    was_on
}

/// Whether a soft token that can stand where it does may be read as `other` all the same.
pub(crate) fn yields(lexer: &Lexer, info: &LookaheadInfo, token: Lexed, other: Lexed) -> bool {
    let is_in_word = |at: usize| lexer.text.as_bytes().get(at).copied().is_some_and(is_word_byte);
    let cuts_word = is_in_word(other.end.wrapping_sub(1)) && is_in_word(other.end);
    lexer.tables.holds(info.yielding, token.kind)
        && other.start == token.start
        && (other.end == token.end || (info.is_ordered == 1 && !cuts_word))
}
