//! The states of the direct DFA as its code sees them: by bytes, and not by classes of characters.

use ll1_lexer::{Alphabet, ClassId, DfaState, DfaStateId, Lexicon, NextClassId, NextClasses};
use ll1_model::base::{CollectVec, Id, IdSet, IdVec, Map, graph};

/// A loop of states must stay in one function. One that would take about this many lines is left to the tables.
const MAX_LOOP_LINES: usize = 300;
/// So many ranges of bytes fit a line.
const RANGES_IN_LINE: usize = 3;

/// Some ASCII bytes, and either all or none of the bytes of other characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet {
    pub ascii: u128,
    pub wide: bool,
}

impl ByteSet {
    pub fn is_empty(self) -> bool {
        self.ascii == 0 && !self.wide
    }

    /// Its ASCII bytes as ranges, both ends included.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges = Vec::<(u8, u8)>::new();
        for byte in (0..128).filter(|byte| self.ascii >> byte & 1 == 1) {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }

    /// The lines that it adds to code which spells it out.
    fn extra_lines(self) -> usize {
        let ranges = (self.ascii & !(self.ascii << 1)).count_ones() as usize;
        if ranges > RANGES_IN_LINE { ranges } else { 0 }
    }
}

/// Where a state goes.
#[derive(Default)]
pub struct Exits {
    /// The bytes on which it stays.
    pub stay: ByteSet,
    pub go: Vec<(ByteSet, DfaStateId)>,
    /// Whether non-ASCII characters differ here.
    pub must_decode: bool,
}

/// What a token may stand before.
pub struct NextBytes {
    pub bytes: ByteSet,
    /// Whether that holds for the end of input.
    pub end: bool,
    /// Whether non-ASCII characters differ in that.
    pub must_decode: bool,
}

impl NextBytes {
    pub fn new(classes: &NextClasses, alphabet: &Alphabet) -> Self {
        let allows = |class| classes.contains(NextClassId::of(class));
        let ascii = (0..).zip(alphabet.ascii).map(|(byte, class)| u128::from(allows(class)) << byte).sum();
        let wide = alphabet.wide.iter().all(|run| allows(run.1));
        let must_decode = !wide && alphabet.wide.iter().any(|run| allows(run.1));
        Self { bytes: ByteSet { ascii, wide }, end: classes.contains(NextClassId::END), must_decode }
    }

    /// About as many as a test of it takes.
    pub fn lines(&self) -> usize {
        4 + self.bytes.extra_lines()
    }
}

#[derive(Default)]
pub struct ScanStates {
    pub exits: IdVec<DfaStateId, Exits>,
    /// About as many as the code of each takes.
    pub(super) lines: IdVec<DfaStateId, usize>,
    /// Those at which code gives up, since they are on a loop that is too large.
    pub tangled: IdSet<DfaStateId>,
}

impl ScanStates {
    pub(super) fn new(lexicon: &Lexicon, wide_classes: &IdSet<ClassId>) -> Self {
        let mut states = Self::default();
        for (id, state) in lexicon.direct.states.entries() {
            let exits = exits(id, state, &lexicon.alphabet, wide_classes);
            let arms: usize = exits.go.iter().map(|(bytes, _)| 2 + bytes.extra_lines()).sum();
            let tests =
                state.conditions.0.iter().map(|(_, classes)| NextBytes::new(classes, &lexicon.alphabet).lines());
            states.lines.push(3 + exits.stay.extra_lines() + arms + 2 * state.accepts.len() + tests.sum::<usize>());
            states.exits.push(exits);
        }
        let edges = states.exits.iter().map(|exits| exits.go.iter().map(|(_, to)| to.index()).collect_vec());
        for component in graph::components(&edges.collect_vec()) {
            let ids = || component.iter().map(|&node| DfaStateId::new(node));
            if ids().map(|id| states.lines[id]).sum::<usize>() > MAX_LOOP_LINES {
                states.tangled.extend(ids());
            }
        }
        states
    }

    pub(super) fn all_lines(&self) -> usize {
        self.lines.entries().filter(|(id, _)| !self.tangled.contains(*id)).map(|(_, lines)| lines).sum()
    }
}

fn exits(id: DfaStateId, state: &DfaState, alphabet: &Alphabet, wide_classes: &IdSet<ClassId>) -> Exits {
    let mut targets = Map::<_, ByteSet>::new();
    for (byte, &class) in alphabet.ascii.iter().enumerate() {
        if let Some(to) = state.edges[class] {
            targets.entry(to).or_default().ascii |= 1 << byte;
        }
    }
    let mut wide = wide_classes.iter().map(|class| state.edges[class]);
    let first = wide.next().flatten();
    let must_decode = wide.any(|to| to != first);
    if let Some(to) = first.filter(|_| !must_decode) {
        targets.entry(to).or_default().wide = true;
    }
    let stay = targets.get(&id).copied().unwrap_or_default();
    let go = targets.into_sorted().into_iter().filter_map(|(to, bytes)| (to != id).then_some((bytes, to)));
    Exits { stay, go: go.collect_vec(), must_decode }
}
