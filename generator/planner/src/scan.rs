//! Decides how much of lexing the first byte of a token settles.
//!
//! Where a byte can begin only one token, the parser decides on that byte alone, and scans the rest of the token
//! when it takes it. Such a token is *direct*. Any other is scanned whole before the parser sees it.

use super::scan_states::{ByteSet, ScanStates};
use super::scanner::{ReachableLexemes, graph_of};
use ll1_lexer::{ClassId, DfaStateId, Lexicon};
use ll1_model::base::{CollectVec, Id, IdSet, IdVec, Map, TokenId, TokenSet, graph};
use ll1_model::grammar::{Extent, Grammar, LexemeId, ModeId, Switch};

/// Code for a larger DFA would cost more to compile than it saves; the tables run it instead.
const MAX_CODED_STATES: usize = 600;
const MAX_CODED_LINES: usize = 7500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum First {
    /// The byte begins this token, or else an error. It leads to this state of the direct DFA.
    Direct(TokenId, DfaStateId),
    Scan,
}

/// What a scan has found that stops in some state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Nothing,
    /// A token that ends so many bytes back.
    Back(usize),
    /// That depends on the way there.
    Unknown,
}

pub struct ScanPlan {
    /// For each ASCII byte.
    pub first: [First; 128],
    /// The tokens that `first` names.
    pub direct: TokenSet,
    /// Whether to write the DFA as code.
    pub is_coded: bool,
    /// Whether every token is direct, and trivia cannot fail once begun. A byte that begins none is then an error.
    pub is_all_direct: bool,
    /// The classes that have non-ASCII characters.
    wide_classes: IdSet<ClassId>,
    /// Empty unless the DFA is written as code.
    pub states: ScanStates,
    /// Those of the direct DFA.
    pub reachable: ReachableLexemes,
}

impl ScanPlan {
    pub fn new(grammar: &Grammar, lexicon: &Lexicon) -> Self {
        let dfa = &lexicon.direct;
        let switches =
            grammar.lexemes.iter().any(|lexeme| lexeme.switch != Switch::STAY || lexeme.extent == Extent::More);
        // What a token is may then depend on the tokens before it, which only the runtime's lexer keeps track of.
        let has_state = switches || grammar.has_gap_guards() || grammar.layout.is_some() || grammar.external.is_some();
        let wide_classes = lexicon.alphabet.wide.iter().map(|(_, class)| *class).collect();
        let is_small = !grammar.lexemes.is_empty() && dfa.states.len() <= MAX_CODED_STATES;
        let states =
            is_small.then(|| ScanStates::new(lexicon, &wide_classes)).filter(|it| it.all_lines() <= MAX_CODED_LINES);
        let is_coded = states.is_some();
        let mut plan = Self {
            first: [First::Scan; 128],
            direct: TokenSet::new(),
            is_coded,
            is_all_direct: false,
            states: states.unwrap_or_default(),
            wide_classes,
            reachable: ReachableLexemes::new(dfa),
        };
        if has_state || !is_coded {
            return plan;
        }

        let [start, line_start] = [&dfa.starts, &dfa.line_starts].map(|starts| &dfa.states[starts[ModeId::MAIN]]);
        let (edges, unfinished) = (graph_of(dfa, |_| true), graph_of(dfa, |id| dfa.states[id].accepts.is_empty()));
        let endless = graph::cycles(&unfinished).concat();
        let is_plain = |id: LexemeId| {
            let lexeme = &grammar.lexemes[id];
            lexeme.extent == Extent::Spelling
                && !grammar.tokens[lexeme.token].soft
                && lexicon.keywords.iter().all(|it| it.host != id)
        };
        // The one token that a state leads to, unless a scan from there could run far past it and have to come back.
        let only_token = |from: DfaStateId| {
            let reached = graph::reachable(&edges, [from.index()]);
            let accepting =
                || dfa.states.entries().filter(|(id, state)| reached[id.index()] && !state.accepts.is_empty());
            let token = grammar.lexemes[accepting().next()?.1.accepts[0]].token;
            let beyond = graph::reachable(&edges, accepting().map(|(id, _)| id.index()));
            let is_only = accepting()
                .flat_map(|(_, state)| &state.accepts)
                .all(|&id| is_plain(id) && grammar.lexemes[id].token == token)
                && accepting().all(|(_, state)| state.conditions.is_empty())
                && plan.states.tangled.iter().all(|id| !reached[id.index()]);
            (is_only && endless.iter().all(|&id| !beyond[id])).then_some(First::Direct(token, from))
        };
        let anywhere = start.edges.entries().map(|(class, &to)| to.filter(|_| to == line_start.edges[class]));
        let by_class: IdVec<_, _> = anywhere.map(|to| to.and_then(only_token).unwrap_or(First::Scan)).collect();
        let first_edges = || start.edges.entries().chain(line_start.edges.entries());
        plan.first = lexicon.alphabet.ascii.map(|class| by_class[class]);

        // A sign is direct even if it is a keyword of a token that takes any other character.
        let mut signs = IdSet::new();
        for keyword in lexicon.keywords.iter().filter(|it| it.next_classes.is_none() && is_plain(it.lexeme)) {
            let &[byte] = keyword.text.as_bytes() else { continue };
            let class = lexicon.alphabet.ascii[usize::from(byte)];
            let Some(to) = start.edges[class].filter(|&to| Some(to) == line_start.edges[class]) else { continue };
            let (state, token) = (&dfa.states[to], grammar.lexemes[keyword.lexeme].token);
            let is_alone =
                lexicon.keywords.iter().filter(|it| it.text.eq_ignore_ascii_case(&keyword.text)).count() == 1;
            let is_all = state.edges.iter().all(Option::is_none) && state.conditions.is_empty();
            let is_sign = !byte.is_ascii_alphabetic() && !grammar.tokens[token].trivia;
            let is_hosted = state.accepts.first() == Some(&keyword.host)
                && !grammar.tokens[grammar.lexemes[keyword.host].token].soft;
            if is_sign && is_alone && is_all && is_hosted {
                plan.first[usize::from(byte)] = First::Direct(token, to);
                signs.insert(keyword.lexeme);
            }
        }

        // Taking a token must know whether it has been scanned, so one that can also come the other way always does.
        let scanned =
            first_edges().filter(|&(class, _)| plan.wide_classes.contains(class) || by_class[class] == First::Scan);
        let reached = graph::reachable(&edges, scanned.filter_map(|(_, to)| Some((*to)?.index())));
        let lexemes = dfa
            .states
            .iter()
            .zip(reached)
            .filter(|(_, reached)| *reached)
            .flat_map(|(state, _)| state.accepts.iter().copied());
        let keywords = lexicon.keywords.iter().map(|keyword| keyword.lexeme).filter(|&id| !signs.contains(id));
        for lexeme in lexemes.chain(keywords) {
            let token = grammar.lexemes[lexeme].token;
            let is_spoilt = |first: &&mut First| matches!(first, First::Direct(same, _) if *same == token && !grammar.tokens[token].trivia);
            for first in plan.first.iter_mut().filter(is_spoilt) {
                *first = First::Scan;
            }
        }
        let token = |first: &First| if let First::Direct(token, _) = *first { Some(token) } else { None };
        plan.direct = plan.first.iter().filter_map(token).collect();
        let is_settled = |(class, to): (ClassId, &Option<DfaStateId>)| {
            let byte = lexicon.alphabet.ascii.iter().position(|&other| other == class);
            match (to, byte.map(|byte| plan.first[byte])) {
                (None, _) => true,
                (Some(to), Some(First::Direct(token, _))) if !plan.wide_classes.contains(class) => {
                    let reached = graph::reachable(&edges, [to.index()]);
                    let mut later = dfa.states.ids().filter(|id| reached[id.index()]);
                    !grammar.tokens[token].trivia
                        || later.all(|id| !dfa.states[id].accepts.is_empty() && !plan.states.exits[id].must_decode)
                }
                _ => false,
            }
        };
        plan.is_all_direct = plan.has_direct() && signs.is_empty() && first_edges().all(is_settled);
        plan
    }

    /// Whether a direct token is any run of some blanks, the space among them. What is left of such a run is a run
    /// too, so it can be passed in pieces.
    pub fn is_run_of_blanks(&self, token: TokenId, lexicon: &Lexicon) -> bool {
        let dfa = &lexicon.direct;
        let [(bytes, state)] = self.starts(token)[..] else { return false };
        let mut edges = dfa.states[dfa.starts[ModeId::MAIN]].edges.iter().zip(dfa.states[state].edges.iter());
        bytes.ascii >> b' ' & 1 == 1 && edges.all(|(&first, &later)| later == first.filter(|&to| to == state))
    }

    /// For each state of a direct token, how its scan ends if it goes no further.
    pub fn endings(&self, token: TokenId, lexicon: &Lexicon) -> Map<DfaStateId, Ending> {
        let (dfa, mut endings) = (&lexicon.direct, Map::new());
        let mut work = self.starts(token).into_iter().map(|(_, state)| (state, Ending::Nothing)).collect_vec();
        while let Some((id, arriving)) = work.pop() {
            let state = &dfa.states[id];
            let ending = match endings.get(&id) {
                _ if !state.accepts.is_empty() => Ending::Back(0),
                Some(&known) if known != arriving => Ending::Unknown,
                _ => arriving,
            };
            if endings.insert(id, ending) != Some(ending) {
                let onward = |(class, to): (ClassId, &Option<DfaStateId>)| match ending {
                    Ending::Back(bytes) if !self.wide_classes.contains(class) => {
                        Some(((*to)?, Ending::Back(bytes + 1)))
                    }
                    Ending::Nothing => Some(((*to)?, Ending::Nothing)),
                    _ => Some(((*to)?, Ending::Unknown)),
                };
                work.extend(state.edges.entries().filter_map(onward));
            }
        }
        endings
    }

    /// The states of a direct token that begin an escape: they lead from a run of any text, which could have ended at
    /// once, back to that run.
    pub fn escapes(&self, token: TokenId, lexicon: &Lexicon) -> IdSet<DfaStateId> {
        let (dfa, mut escapes) = (&lexicon.direct, IdSet::new());
        let (edges, accepts) = (graph_of(dfa, |_| true), |id: DfaStateId| !dfa.states[id].accepts.is_empty());
        for (run, _) in self.endings(token, lexicon).into_entries() {
            let onward = || dfa.states[run].edges.iter().flatten().copied();
            let takes_any = self.wide_classes.iter().all(|class| dfa.states[run].edges[class] == Some(run));
            if takes_any && onward().any(accepts) {
                for to in onward().filter(|&to| to != run && !accepts(to)) {
                    if graph::reachable(&edges, [to.index()])[run.index()] {
                        escapes.insert(to);
                    }
                }
            }
        }
        escapes
    }

    /// Whether a direct token may be there even though its code gives up: it cannot tell how far it went past a shorter
    /// match, or met a character that only the tables can tell.
    pub fn may_need_tables(&self, token: TokenId, lexicon: &Lexicon) -> bool {
        let is_unsure = |(id, ending)| ending == Ending::Unknown || self.states.exits[id].must_decode;
        self.endings(token, lexicon).into_entries().into_iter().any(is_unsure)
    }

    /// The one way to spell a direct token, if it has only one and that is ASCII.
    pub fn only_spelling(&self, token: TokenId, lexicon: &Lexicon) -> Option<Vec<u8>> {
        let (dfa, mut word) = (&lexicon.direct, Vec::new());
        let [(bytes, mut id)] = self.starts(token)[..] else { return None };
        word.push(bytes.ascii.is_power_of_two().then_some(bytes.ascii.trailing_zeros() as u8)?);
        loop {
            let state = &dfa.states[id];
            let mut onward =
                (0..=127).zip(lexicon.alphabet.ascii).filter_map(|(byte, class)| Some((byte, state.edges[class]?)));
            match (onward.next(), onward.next()) {
                _ if self.wide_classes.iter().any(|class| state.edges[class].is_some()) => return None,
                (None, _) => return Some(word),
                (Some((byte, to)), None) if state.accepts.is_empty() && word.len() < dfa.states.len() => {
                    word.push(byte);
                    id = to;
                }
                _ => return None,
            }
        }
    }

    pub fn is_direct(&self, token: TokenId) -> bool {
        self.direct.contains(token)
    }

    pub fn is_space_direct(&self) -> bool {
        self.first[usize::from(b' ')] != First::Scan
    }

    pub fn has_direct(&self) -> bool {
        !self.direct.is_empty()
    }

    /// The bytes that begin a direct token, grouped by the state that they lead to. Empty for any other token.
    pub fn starts(&self, token: TokenId) -> Vec<(ByteSet, DfaStateId)> {
        let mut starts = Vec::<(ByteSet, _)>::new();
        for (byte, first) in (0..).zip(self.first) {
            if let First::Direct(same, state) = first
                && same == token
            {
                match starts.iter_mut().find(|(_, other)| *other == state) {
                    Some((bytes, _)) => bytes.ascii |= 1 << byte,
                    None => starts.push((ByteSet { ascii: 1u128 << byte, wide: false }, state)),
                }
            }
        }
        starts
    }
}
