//! Writes part of the lexer's DFA as the functions that the planner has cut it into.
//!
//! The code only ever goes forward. Where it dies in a state that accepts nothing before the next character, or meets
//! a non-ASCII character that has to be looked up, it gives up, and the runtime reads that token by the tables.

use super::bytes::{WIDE, bridged, byte_pattern, pattern_with_end, skip_run};
use super::emitter::{Emitter, always_inline, index, mentions, number};
use super::flow::{self, End, Graph, Path, Statement, Var, Vars};
use super::kinds::code_span;
use super::lexemes::Lexemes;
use ll1_lexer::DfaStateId;
use ll1_model::base::{CollectVec, IdSet, IdVec, Map};
use ll1_model::grammar::LexemeId;
use ll1_planner::{ByteSet, Ending, Entrance, Inline, ScanFunction, ScanFunctionId, ScanFunctions, ScanStart};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::cell::Cell;

/// A comment shows at most so much of the text that leads to a state.
const MAX_SHOWN: usize = 24;

/// What a scanner gives.
pub enum Answer<'a> {
    /// An `rt::Found`.
    Lexeme(&'a Lexemes),
    /// The end of a direct token, or else where it gave up. At the `escapes` it leaves the token to the function
    /// `in_full`, which starts over.
    End { endings: Map<DfaStateId, Ending>, escapes: IdSet<DfaStateId>, in_full: &'a Ident },
}

pub struct Scanner<'a> {
    emitter: &'a Emitter<'a>,
    answer: Answer<'a>,
    pub functions: ScanFunctions,
    /// For each state, some short text that leads to it.
    pub examples: Map<DfaStateId, String>,
    /// For each function that has been written: its name, and whether it takes `start` and `soft`.
    signatures: Map<ScanFunctionId, (Ident, [bool; 2])>,
}

/// Node 0 chooses the first state, and node N + 1 is the function's state N.
struct Function<'a> {
    scanner: &'a Scanner<'a>,
    id: ScanFunctionId,
    function: &'a ScanFunction,
    /// Whether its code changes `at`.
    moves: Cell<bool>,
}

impl<'a> Scanner<'a> {
    pub fn new(emitter: &'a Emitter<'a>, start: ScanStart, answer: Answer<'a>) -> Self {
        let examples = examples(emitter, &start);
        let is_final = |id| is_final(emitter, &answer, id);
        let functions = ScanFunctions::new(&emitter.plan.scan.states, start, &is_final);
        Self { emitter, answer, functions, examples, signatures: Map::new() }
    }

    /// All its functions. The one that chooses by the first byte, if there is one, gets the attribute `first`.
    pub fn write(&mut self, names: &IdVec<ScanFunctionId, String>, first: &TokenStream) -> TokenStream {
        let mut written = Vec::new();
        for id in self.functions.all.ids().rev() {
            let (name, function) = (format_ident!("{}", names[id]), &self.functions.all[id]);
            let graph = Function { scanner: self, id, function, moves: Cell::new(false) };
            let (body, mutable) = (flow::body(&graph), graph.moves.get().then(|| quote!(mut)));
            let output = match self.answer {
                Answer::Lexeme(_) => quote!(rt::Found),
                Answer::End { .. } => quote!(Result<usize, usize>),
            };
            if let Entrance::FirstByte(_) = function.entrance {
                written.push(quote!(#first fn #name(bytes: &[u8], start: usize) -> #output { let #mutable at = start + 1; #body }));
                continue;
            }
            let text = body.to_string();
            let takes = ["start", "soft"].map(|name| mentions(&text, name));
            let bytes = format_ident!("{}bytes", if mentions(&text, "bytes") { "" } else { "_" });
            let is_numbered = matches!(function.entrance, Entrance::Numbered(_));
            let parameters = [
                Some((None, quote!(#bytes), quote!(&[u8]))),
                takes[0].then(|| (None, quote!(start), quote!(usize))),
                Some((mutable, quote!(at), quote!(usize))),
                is_numbered.then(|| (Some(quote!(mut)), quote!(state), quote!(u16))),
                takes[1].then(|| (None, quote!(soft), quote!(rt::SoftSet<'_>))),
            ];
            let (mutable, variables, types): (Vec<_>, Vec<_>, Vec<_>) = parameters.into_iter().flatten().collect();
            if let Inline::From(_) = function.inline {
                let shared = format_ident!("shared_{name}");
                written.push(
                    quote!(#[inline(never)] fn #shared(#(#variables: #types),*) -> #output { #name(#(#variables),*) }),
                );
            }
            let inline = if function.inline == Inline::None { quote!(#[inline]) } else { always_inline() };
            let docs = self.docs(&function.entrance);
            written.push(
                quote!(#(#[doc = #docs])* #inline fn #name(#(#mutable #variables: #types),*) -> #output { #body }),
            );
            self.signatures.insert(id, (name, takes));
        }
        written.into_iter().rev().collect()
    }

    fn docs(&self, entrance: &Entrance) -> Vec<String> {
        let after = |state: &DfaStateId| match &self.examples[state][..] {
            "" => "at the start of a token".to_owned(),
            text => format!("after text like {}", code_span(text)),
        };
        match entrance {
            Entrance::State(state) => vec![format!(" Reads on {}.", after(state))],
            Entrance::Numbered(states) => states
                .iter()
                .enumerate()
                .map(|(at, state)| format!(" In state {at}, reads on {}.", after(state)))
                .collect_vec(),
            Entrance::FirstByte(_) => Vec::new(),
        }
    }

    /// The lexeme that a state accepts, or else the nearest that it leads to.
    pub fn nearest_lexeme(&self, state: DfaStateId) -> Option<LexemeId> {
        let (mut queue, mut seen, mut next) = (vec![state], IdSet::new(), 0);
        while let Some(&id) = queue.get(next) {
            if let Some(&lexeme) = self.emitter.lexicon.direct.states[id].accepts.first() {
                return Some(lexeme);
            }
            queue
                .extend(self.emitter.plan.scan.states.exits[id].go.iter().map(|it| it.1).filter(|&to| seen.insert(to)));
            next += 1;
        }
        None
    }

    /// What to return in place of going to a state at the offset `at`. Its function, if it has one, has been written.
    pub fn enter(&self, caller: Option<ScanFunctionId>, state: DfaStateId, at: &TokenStream) -> TokenStream {
        let Some(id) = self.functions.owners[state] else { return self.result(state, at) };
        let (name, [start, soft]) = &self.signatures[&id];
        let name = match self.functions.all[id].inline {
            Inline::From(start) if caller != Some(start) => &format_ident!("shared_{name}"),
            _ => name,
        };
        let number = number_of(&self.functions.all[id], state).map(index).map(|it| quote!(#it));
        let arguments = [start.then(|| quote!(start)), Some(at.clone()), number, soft.then(|| quote!(soft))];
        let arguments = arguments.into_iter().flatten();
        quote!(#name(bytes, #(#arguments),*))
    }

    fn unsure(&self, at: &TokenStream) -> TokenStream {
        match self.answer {
            Answer::Lexeme(_) => quote!(rt::Found::unsure(#at)),
            Answer::End { .. } => quote!(Err(#at)),
        }
    }

    /// What to return where the scan ends in this state.
    fn result(&self, state: DfaStateId, at: &TokenStream) -> TokenStream {
        match &self.answer {
            Answer::Lexeme(_) if self.emitter.plan.scan.states.tangled.contains(state) => self.unsure(at),
            Answer::Lexeme(lexemes) => self.emitter.accepted(state, at, lexemes),
            Answer::End { escapes, in_full, .. } if escapes.contains(state) => quote!(#in_full(bytes, start)),
            Answer::End { endings, .. } => match endings[&state] {
                Ending::Back(bytes) => {
                    let bytes = (bytes > 0).then(|| index(bytes)).into_iter();
                    quote!(Ok(#at #(- #bytes)*))
                }
                Ending::Nothing | Ending::Unknown => self.unsure(at),
            },
        }
    }
}

/// Whether a state needs no code but a short answer.
fn is_final(emitter: &Emitter, answer: &Answer, id: DfaStateId) -> bool {
    let (states, state) = (&emitter.plan.scan.states, &emitter.lexicon.direct.states[id]);
    let exits = &states.exits[id];
    let is_plain = state.conditions.is_empty() && state.accepts.iter().all(|&it| emitter.soft_bit(it).is_none());
    matches!(answer, Answer::End { escapes, .. } if escapes.contains(id))
        || states.tangled.contains(id)
        || (exits.go.is_empty() && exits.stay.is_empty() && !exits.must_decode && is_plain)
}

fn examples(emitter: &Emitter, start: &ScanStart) -> Map<DfaStateId, String> {
    let longer = |text: &str, &(bytes, to): &(ByteSet, DfaStateId)| {
        let readable = (b'a'..=b'z').chain(b'0'..=b'9').chain(b'!'..=b'~').chain(0..=127);
        let next = readable.into_iter().find(|byte| bytes.ascii >> byte & 1 == 1).map_or('é', char::from);
        (to, text.chars().skip(usize::from(text.len() >= MAX_SHOWN)).chain([next]).collect::<String>())
    };
    let mut queue = match start {
        ScanStart::States(states) => states.iter().map(|&state| (state, String::new())).collect_vec(),
        ScanStart::FirstByte(starts) => starts.iter().map(|edge| longer("", edge)).collect_vec(),
    };
    let (mut examples, mut next) = (Map::new(), 0);
    while let Some((state, text)) = queue.get(next).cloned() {
        examples.entry(state).or_insert_with(|| {
            queue.extend(emitter.plan.scan.states.exits[state].go.iter().map(|edge| longer(&text, edge)));
            text
        });
        next += 1;
    }
    examples
}

/// The number by which a function that is a loop knows a state, if it has one.
fn number_of(function: &ScanFunction, state: DfaStateId) -> Option<usize> {
    let Entrance::Numbered(states) = &function.entrance else { return None };
    states.iter().position(|&other| other == state)
}

impl Function<'_> {
    fn node_of(&self, state: DfaStateId) -> Option<usize> {
        self.function.states.iter().position(|&other| other == state).map(|at| at + 1)
    }

    /// The node that an edge to a state jumps to, unless it returns.
    fn target(&self, state: DfaStateId) -> Option<usize> {
        if number_of(self.function, state).is_some() { Some(0) } else { self.node_of(state) }
    }

    /// Goes to a state without reading.
    fn begin(&self, state: DfaStateId) -> Path {
        let leave = || End::Return(self.scanner.enter(Some(self.id), state, &quote!(at)));
        Path::to(self.node_of(state).map_or_else(leave, |node| End::Jump(node, Vec::new())))
    }

    /// Reads one of some bytes, and goes to a state.
    fn edge(&self, bytes: ByteSet, to: DfaStateId) -> Path {
        let after = if bytes.wide { quote!(rt::after_character(bytes, at)) } else { quote!(at + 1) };
        let Some(node) = self.target(to) else {
            return Path::to(End::Return(self.scanner.enter(Some(self.id), to, &after)));
        };
        self.moves.set(true);
        let step = if bytes.wide { quote!(at = #after;) } else { quote!(at += 1;) };
        let state = number_of(self.function, to).map(index).into_iter();
        Path { statements: vec![Statement::Code(quote!(#step #(state = #state;)*))], end: End::Jump(node, Vec::new()) }
    }

    fn entrance(&self) -> Path {
        let (subject, mut arms) = match &self.function.entrance {
            Entrance::State(state) => return self.begin(*state),
            Entrance::FirstByte(starts) => {
                let arms = starts.iter().map(|&(bytes, state)| (byte_pattern(bytes), self.begin(state)));
                (quote!(rt::byte(bytes, start)), arms.collect_vec())
            }
            Entrance::Numbered(states) => {
                let arms = (0_u16..).map(number).zip(states).map(|(it, &state)| (quote!(#it), self.begin(state)));
                (quote!(state), arms.collect_vec())
            }
        };
        match arms.pop() {
            Some((_, only)) if arms.is_empty() => only,
            last => {
                arms.extend(last.map(|(_, path)| (quote!(_), path)));
                Path::to(End::Match(subject, arms))
            }
        }
    }

    /// The condition under which an edge leads to any token, if it leads only to soft ones.
    fn guard(&self, from: DfaStateId, to: DfaStateId) -> Option<TokenStream> {
        let emitter = self.scanner.emitter;
        let tokens = emitter.plan.scan.reachable.only_soft(emitter.grammar, from, to)?;
        Some(emitter.any_soft_test(tokens.iter().filter_map(|token| emitter.plan.soft.bits[token]).collect_vec()))
    }

    /// Chooses by the next byte. The edge with the most ranges comes last, where it need not leave out the others' bytes.
    fn choice(&self, id: DfaStateId) -> End {
        let (scanner, at) = (self.scanner, quote!(at));
        let (exits, stop) = (&scanner.emitter.plan.scan.states.exits[id], scanner.result(id, &at));
        let plain = exits.go.iter().filter(|&&(_, to)| self.guard(id, to).is_none()).collect_vec();
        let taken = plain.iter().fold(exits.stay.ascii, |all, (bytes, _)| all | bytes.ascii);
        let last = plain.iter().copied().max_by_key(|(bytes, _)| (bytes.wide, bytes.ranges().len()));
        let last = last.filter(|&&(bytes, _)| bytes.wide || bridged(bytes, taken) != bytes);
        let mut arms = Vec::new();
        for &(bytes, to) in exits.go.iter().filter(|&edge| Some(edge) != last) {
            let (pattern, guard) = (byte_pattern(bytes), self.guard(id, to).into_iter());
            arms.push((quote!(#pattern #(if #guard)*), self.edge(bytes, to)));
        }
        match last {
            Some(&(bytes, to)) if bytes.wide => {
                arms.push((pattern_with_end(ByteSet { ascii: !taken, wide: false }), Path::to(End::Return(stop))));
                arms.push((quote!(_), self.edge(bytes, to)));
                return End::Match(quote!(rt::byte(bytes, at)), arms);
            }
            Some(&(bytes, to)) => arms.push((byte_pattern(bridged(bytes, taken)), self.edge(bytes, to))),
            None => {}
        }
        let unsure = scanner.unsure(&at);
        if exits.must_decode && stop.to_string() != unsure.to_string() {
            arms.push((byte_pattern(WIDE), Path::to(End::Return(unsure))));
        }
        if arms.is_empty() {
            return End::Return(stop);
        }
        arms.push((quote!(_), Path::to(End::Return(stop))));
        End::Match(quote!(rt::byte(bytes, at)), arms)
    }
}

impl Graph for Function<'_> {
    fn successors(&self) -> Vec<Vec<usize>> {
        let exits = &self.scanner.emitter.plan.scan.states.exits;
        let onward = |&state: &DfaStateId| exits[state].go.iter().filter_map(|&(_, to)| self.target(to)).collect_vec();
        let firsts = self.function.entrance.states().into_iter().filter_map(|state| self.node_of(state)).collect_vec();
        std::iter::once(firsts).chain(self.function.states.iter().map(onward)).collect_vec()
    }

    fn title(&self, node: usize) -> String {
        let lexeme = self.scanner.nearest_lexeme(self.function.states[node.saturating_sub(1)]);
        lexeme.map_or("token", |lexeme| &self.scanner.emitter.rust.names.lexemes[lexeme]).to_owned()
    }

    fn parameters(&self, _: usize) -> Vec<&'static str> {
        Vec::new()
    }

    fn code(&self, node: usize, _: &[Var], _: &mut Vars) -> Path {
        let Some(&id) = node.checked_sub(1).map(|at| &self.function.states[at]) else { return self.entrance() };
        let stay = Some(self.scanner.emitter.plan.scan.states.exits[id].stay).filter(|stay| !stay.is_empty());
        self.moves.set(self.moves.get() || stay.is_some());
        Path { statements: stay.map(skip_run).map(Statement::Code).collect_vec(), end: self.choice(id) }
    }
}
